"""A market range says what a market can bring to a system. A default run asks nothing outside it."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from typing import NamedTuple

from clausecheck.protocol.values import MAX_DAYS, MAX_PLACES, MAX_WHOLE, MAX_WHOLE_DIGITS, parse_decimal

LARGEST = Decimal(10**MAX_WHOLE_DIGITS - 1)


class Bounds(NamedTuple):
    """These are the numbers that generated cases reach for: a market's, or under --strict the protocol's."""

    lowest: Decimal  # of a futures price or a strike
    highest: Decimal  # of any price
    places: int
    contracts: int = 1_000_000  # open in one series
    rows: int = 5_000  # in a book, a ladder or any other list
    money: Decimal = Decimal(9 * 10**9)  # in one amount. A 64-bit integer holds this much to nine decimals
    seed: int = 2**31 - 1


PROTOCOL_LIMITS = Bounds(-LARGEST, LARGEST, MAX_PLACES, MAX_WHOLE, MAX_DAYS, LARGEST, MAX_WHOLE)


@dataclass(frozen=True)
class MarketRange:
    """The futures price lies from `lowest` to `highest`, and no price has more than `places` decimals."""

    lowest: str
    highest: str
    _: KW_ONLY
    places: int = 8
    rates: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # parameters that have a range of their own

    def __post_init__(self) -> None:
        if type(self.places) is not int or not 0 <= self.places <= MAX_PLACES:
            raise ValueError(f"a market range takes from 0 to {MAX_PLACES} places, not {self.places!r}")
        if (bounds := self.bounds()).lowest >= bounds.highest:
            raise ValueError(f"a market range runs from low to high, not from {self.lowest} to {self.highest}")

    def bounds(self) -> Bounds:
        lowest, highest = (parse_decimal("each end of a market range", str(end)) for end in (self.lowest, self.highest))
        return Bounds(lowest, highest, self.places)
