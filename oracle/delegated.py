"""These clauses point to a table outside the chapter. The table's values are always arguments."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple


class StrikeRange(NamedTuple):
    first: Decimal
    last: Decimal
    step: Decimal


def exceeds(position: int, level: int | None) -> bool:
    """117101.D, 401A01.F, 309A01.E: return whether a position, long or short, is above the level."""
    return level is not None and abs(position) > level


def reportable(position: int, level: int | None) -> bool:
    """117101.D, 401A01.F, 309A01.E: return whether a position, long or short, is at the reportable level or above."""
    return level is not None and abs(position) >= level


def within_limit(price: Decimal, reference: Decimal, limit: Decimal) -> bool:
    """117103, 309A01.F: a price may lie no further from the reference price than the table allows."""
    return abs(price - reference) <= limit


def strike_eligible(strike: Decimal, ranges: Iterable[StrikeRange]) -> bool:
    """117102, 309A01.I: a strike is eligible if one of the table's ranges holds it."""
    return any(first <= strike <= last and (strike - first) % step == 0 for first, last, step in ranges)
