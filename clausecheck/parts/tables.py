"""Chapters delegate to these tables. The user supplies them, and the project invents no values."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import pairwise
from typing import Annotated

import msgspec

from clausecheck.protocol.values import bounded

Level = Annotated[int, msgspec.Meta(gt=0)]


class Positions(msgspec.Struct, forbid_unknown_fields=True):
    limit: Level | None = None
    accountability: Level | None = None
    reportable: Level | None = None

    def __post_init__(self) -> None:
        if not (self.limit or self.accountability or self.reportable):
            raise ValueError("give at least one of limit, accountability and reportable")


class StrikeRangeEntry(msgspec.Struct, forbid_unknown_fields=True):
    first: Decimal
    last: Decimal
    step: Decimal

    def __post_init__(self) -> None:
        if bounded("step", self.step) <= 0 or not 0 < bounded("first", self.first) <= bounded("last", self.last):
            raise ValueError("a strike range needs 0 < first <= last, and a step above zero")
        if self.last - self.first >= self.step * 100_000:
            raise ValueError("a strike range may hold at most 100,000 strikes")


class Tier(msgspec.Struct, forbid_unknown_fields=True):
    increment: Decimal
    count: Annotated[int, msgspec.Meta(gt=0, le=500)]

    def __post_init__(self) -> None:
        if bounded("increment", self.increment) < Decimal("0.01"):
            raise ValueError("a tier's increment must be 0.01 or more")


class Table(msgspec.Struct, forbid_unknown_fields=True):
    positions: Positions | None = None
    price_limit: Decimal | None = None
    strikes: list[StrikeRangeEntry] = []
    ladder: Annotated[list[Tier], msgspec.Meta(max_length=20)] = []  # from the money outwards

    def __post_init__(self) -> None:
        if self.price_limit is not None and bounded("price_limit", self.price_limit) <= 0:
            raise ValueError("price_limit must be above zero")
        if any(outer.increment <= inner.increment for inner, outer in pairwise(self.ladder)):
            raise ValueError("each tier of a ladder needs a wider increment than the one before it")


Tables = Mapping[str, Table]  # by product
