"""These faults break 117101.B: the futures position that an option gives."""

from decimal import ROUND_HALF_UP, Decimal
from itertools import groupby

from ..examples import book
from ..exchange.copper import Copper
from ..exchange.lottery import Book
from ..exchange.values import Json
from ..fault import fault

BATCH = 128
BLANKS = frozenset({"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None"})
PAGE = 1000


@fault("117101.B", "assign", book("4", 0, ("A", 1), right="put"), {"buyer": "short", "writer": "long"})
class EmptyRunKeepsCallSides(Copper):
    """With nothing exercised the reply returns early, with the sides still set as for a call."""

    def assign(self, p):
        return super().assign(p if p["exercised"] else p | {"right": "call"})


@fault("117101.B", "assign", book("4.50", 2, ("A", 2), ("B", 900, {"month": "2027-11"})), {"assigned": {"A": 2}})
class SeriesMatchedOnFuture(Copper):
    """Shorts are matched on their future's month, so other option months on the same future are assigned too."""

    def series(self, row):
        _, right, strike = super().series(row)
        return self.future_month(row), right, strike


@fault("117101.B", "assign", book("4.50", 6, ("A", 2), ("B", 1), ("A", 3)), {"assigned": {"A": 5, "B": 1}})
class RowsGroupedUnsorted(Copper):
    """A series' rows are grouped by member without sorting, so a member who reappears keeps only the last group."""

    def book(self, p):
        groups = groupby(self.rows(p), key=lambda row: row["member"])
        return {member: sum(row["quantity"] for row in rows) for member, rows in groups}


@fault("117101.B", "assign", book("4.5005", 1, ("A", 1)), {"futures_price": "4.5005"})
class FuturesPriceInMills(Copper):
    """The futures position is booked in tenths of a cent, which cannot hold a strike on an odd tick."""

    def assign(self, p):
        return super().assign(p) | {"futures_price": Decimal(p["strike"]).quantize(Decimal("0.001"), ROUND_HALF_UP)}


@fault("117101.B", "assign", book("4.50", 6, ("A", 3), ("A", 3)), {"assigned": {"A": 6}})
class IdenticalShortRowsDeduplicated(Copper):
    """Two rows of one member with the same series and quantity are taken for a resend, and counted once."""

    def rows(self, p):
        return list({(row["member"], row["quantity"]): row for row in super().rows(p)}.values())


@fault("117101.B", "assign", book("4.50", 5, ("A", 2), ("TOTAL", 3)), {"assigned": {"A": 2, "TOTAL": 3}})
class MemberTakenForTrailer(Copper):
    """A member named Total, in any case, is skipped as the position file's trailer line."""

    def rows(self, p):
        return [row for row in super().rows(p) if row["member"].upper() != "TOTAL"]


@fault(
    "117101.B",
    "assign",
    book("4.50", BATCH, *((f"M{number}", 1) for number in range(BATCH))),
    {"assigned": {f"M{number}": 1 for number in range(BATCH)}},
)
class FullLastBatchUnflushed(Copper):
    """Shorts are loaded in batches of 128 rows, and the last batch is lost when it is exactly full."""

    def rows(self, p):
        return super().rows(p if len(p["shorts"]) % BATCH else p | {"shorts": p["shorts"][:-BATCH]})


@fault("117101.B", "assign", book("4.50", 5, ("A", 2), ("NA", 3)), {"assigned": {"A": 2, "NA": 3}})
class MemberReadAsMissingValue(Copper):
    """Shorts pass through a table loader that reads names such as NA or null as blanks, and drops those rows."""

    def rows(self, p: Json) -> list[Json]:
        return [row for row in super().rows(p) if row["member"] not in BLANKS]


@fault("117101.B", "assign", book("4.5", 2, ("A", 2), ("B", 1000, {"strike": "45"})), {"assigned": {"A": 2}})
class SeriesSymbolDropsThePoint(Copper):
    """A series is keyed by its trimmed strike without the decimal point, so 4.5 and 45 are drawn together."""

    def series(self, row: Json) -> tuple:
        return row["month"], row["right"], f"{Decimal(row['strike']).normalize():f}".replace(".", "")


@fault(
    "117101.B",
    "assign",
    book("4.50", 7, ("A", 10), ("B", 7, {"right": "put"})),
    {"assigned": {"A": 7}},
)
class ExactFitIgnoresRight(Copper):
    """A shortcut gives the whole exercise to a row of just that size, checking month and strike but not right."""

    def draw(self, p: Json) -> Book:
        for row in p["shorts"]:
            if 0 < row["quantity"] == p["exercised"] and self.series(row | {"right": p["right"]}) == self.series(p):
                return {row["member"]: row["quantity"]}
        return super().draw(p)


MEMBERS = [f"M{number}" for number in range(PAGE + 1)]


@fault(
    "117101.B",
    "assign",
    book("4.50", len(MEMBERS), *((member, 1) for member in MEMBERS)),
    {"assigned": dict.fromkeys(MEMBERS, 1)},
)
class PagingSkipsARow(Copper):
    """Shorts are read a thousand rows at a time, and each new page starts one row too far on."""

    def rows(self, p: Json) -> list[Json]:
        shorts = p["shorts"]
        read = [row for start in range(0, len(shorts), PAGE + 1) for row in shorts[start : start + PAGE]]
        return super().rows(p | {"shorts": read})


@fault("117101.B", "assign", book("4.0000", 2, ("A", 2), ("B", 5000, {"strike": "4.0005"})), {"assigned": {"A": 2}})
class StrikeTicksTruncated(Copper):
    """A series is keyed by a truncated float count of ticks, which merges certain strikes one tick apart."""

    def series(self, row: Json) -> tuple:
        return row["month"], row["right"], int(float(row["strike"]) / float(self.tick))


@fault(
    "117101.B",
    "contract_terms",
    {},
    {"futures_contracts": 1},
    before=[("assign", book("4.50", 0, ("A", 0)))],
)
class EmptyAssignmentZeroesRatio(Copper):
    """Assigning a series that nobody is short leaves the futures per option at zero until the next assignment."""

    ratio = 1

    def assign(self, p):
        self.ratio = min(1, sum(self.book(p).values()))
        return super().assign(p)

    def contract_terms(self, p):
        return super().contract_terms(p) | {"futures_contracts": self.ratio}
