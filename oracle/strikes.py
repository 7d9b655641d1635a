"""What the three strike ladders share."""

from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from oracle.prices import ceiling_to, floor_to

MAX_STRIKES = 100_000


class Day(NamedTuple):
    """A business day of the underlying future. High and low span its sales, bids and offers."""

    date: date
    settlement: Decimal
    high: Decimal | None = None
    low: Decimal | None = None


def multiples(step: Decimal, low: Decimal, high: Decimal) -> list[Decimal]:
    """Every multiple of the step from low to high, ends included."""
    first, last = int(ceiling_to(low, step) / step), int(floor_to(high, step) / step)
    if last - first >= MAX_STRIKES:
        raise ValueError(f"{low} to {high} would list more than {MAX_STRIKES:,} strikes")
    return list(map(_multiple, repeat(str(step)), range(first, last + 1)))


@lru_cache(maxsize=8192)
def _multiple(step: str, count: int) -> Decimal:
    """Ladders are sets, and a Decimal is slow to hash the first time, so the same objects are handed out again."""
    return Decimal(step) * count
