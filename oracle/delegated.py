"""Clauses that point to a table outside the chapter. The table's values are always arguments."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple


class StrikeRange(NamedTuple):
    first: Decimal
    last: Decimal
    step: Decimal


def exceeds(position: int, level: int | None) -> bool:
    """117101.D, 401A01.F, 309A01.E: long or short by more than a limit or accountability level."""
    return level is not None and abs(position) > level


def reportable(position: int, level: int | None) -> bool:
    """117101.D, 401A01.F, 309A01.E: long or short by the reportable level or more."""
    return level is not None and abs(position) >= level


def within_limit(price: Decimal, reference: Decimal, limit: Decimal) -> bool:
    """117103, 309A01.F: no further from the reference price than the table allows."""
    return abs(price - reference) <= limit


def strike_eligible(strike: Decimal, ranges: Iterable[StrikeRange]) -> bool:
    """117102, 309A01.I: a strike that one of the table's ranges holds."""
    return any(first <= strike <= last and (strike - first) % step == 0 for first, last, step in ranges)
