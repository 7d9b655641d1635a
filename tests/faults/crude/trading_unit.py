"""These faults break 310.02: the futures position that an option gives."""

from decimal import Decimal

from ..examples import book
from ..exchange.crude import Crude
from ..exchange.lottery import Book
from ..exchange.values import Json
from ..fault import fault


@fault("310.02", "assign", book("72.50", 5, *[("A", 1_000_000)] * 2148), {"assigned": {"A": 5}})
class OpenInterestWrapsAt32Bits(Crude):
    """An exercise is capped at the open interest, summed in a signed 32-bit field that wraps past two billion."""

    def draw(self, p):
        open_interest = (sum(self.book(p).values()) + 2**31) % 2**32 - 2**31
        return super().draw(p | {"exercised": max(0, min(p["exercised"], open_interest))})


@fault("310.02", "assign", book("100000.50", 1, ("A", 1)), {"futures_price": "100000.50"})
class FuturesPriceInSixDigits(Crude):
    """The futures price is written in a general format that keeps only six significant digits."""

    def assign(self, p):
        return super().assign(p) | {"futures_price": Decimal(f"{float(p['strike']):g}")}


@fault(
    "310.02",
    "assign",
    book("72", 2, ("A", 2), ("B", 500, {"month": "2031-12"}), month="2021-12"),
    {"assigned": {"A": 2}},
)
class SeriesByOneDigitYear(Crude):
    """Series are matched by a ticker with a one-digit year, so shorts ten years away are assigned too."""

    def series(self, row):
        month, *rest = super().series(row)
        return month[3:], *rest


@fault("310.02", "assign", book("72", 65537, ("A", 65536), ("B", 1)), {"assigned": {"A": 65536, "B": 1}})
class FlatTestInSixteenBits(Crude):
    """The test for an empty row looks at 16 bits of its quantity, so a short of a multiple of 65,536 is skipped."""

    def rows(self, p):
        return [row for row in super().rows(p) if row["quantity"] % 2**16]


# A's rows add up to three, and all five short contracts are exercised.
@fault("310.02", "assign", book("72", 5, ("A", 3), ("B", 2), ("A", 0)), {"assigned": {"A": 3, "B": 2}})
class ZeroRowClosesPosition(Crude):
    """A row of no contracts is read as closing the position, and wipes out that member's earlier rows."""

    def book(self, p: Json) -> Book:
        held: Book = {}
        for row in self.rows(p):
            held[row["member"]] = held.get(row["member"], 0) + row["quantity"] if row["quantity"] else 0
        return held


@fault("310.02", "assign", book("70", 3, ("M", 2, {"strike": "170"}), ("M1", 3)), {"assigned": {"M1": 3}})
class PositionKeyWithoutSeparator(Crude):
    """Positions are pooled under name and strike run together, so a name's last digit can pass for a strike's first."""

    def rows(self, p: Json) -> list[Json]:
        pooled: dict[str, Json] = {}
        for row in p["shorts"]:
            key = f"{row['member']}{Decimal(row['strike']):.2f}{row['right']}{row['month']}"
            pooled.setdefault(key, row | {"quantity": 0})["quantity"] += row["quantity"]
        return super().rows(p | {"shorts": list(pooled.values())})


@fault(
    "310.02",
    "assign",
    book("72.00", 5, ("A", 2), *[(f"M{number}", 0) for number in range(1000)], ("A", 3)),
    {"assigned": {"A": 5}},
)
class LaterBatchReplacesTheTotal(Crude):
    """Shorts are summed in batches of a thousand rows, and a member's sum in a later batch replaces the earlier."""

    def book(self, p: Json) -> Book:
        shorts: Book = {}
        for start in range(0, len(p["shorts"]), 1000):
            shorts |= super().book(p | {"shorts": p["shorts"][start : start + 1000]})
        return shorts
