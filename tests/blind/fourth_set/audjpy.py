"""Faults in AUD/JPY."""

from collections import Counter
from decimal import ROUND_DOWN, Decimal
from fractions import Fraction
from math import floor
from unicodedata import normalize

from .. import lottery
from ..examples import DEC, book, dates
from ..fault import fault
from ..products.audjpy import AudJpy
from ..values import DAY, add_months, month_text, to_month

COMPOSED, DECOMPOSED = "Cr\u00e9dit", "Cre\u0301dit"


@fault("309A01.D", "underlying", DEC | {"futures_last_trades": {"2026-12": "2026-12-14"}}, {"month": "2027-12"})
class MovedEndsKeyedWithoutYear(AudJpy):
    """The coming year's futures look up their supplied ends by month alone, and so take those of other years."""

    def future_month(self, p):
        moved = p.get("futures_last_trades", {})
        by_month = {month[5:]: end for month, end in moved.items()}
        coming = (month_text(add_months(to_month(p["month"]), months)) for months in range(12))
        found = {month: by_month[month[5:]] for month in coming if month[5:] in by_month}
        return super().future_month(p | {"futures_last_trades": moved | found})


# The option ends on the 3rd and the future on the 13th, with only the 10th open between them.
@fault(
    "309A01.D",
    "underlying",
    DEC | {"holidays": dates("2027-12-06", "2027-12-09")},
    {"month": "2028-03"},
    also=["309A02.B"],
)
class GapCheckedOnlyForMovedFutures(AudJpy):
    """The two-day gap is checked only when some future's end is supplied, so closures alone never roll the future."""

    def future_month(self, p):
        return super().future_month(p) if p.get("futures_last_trades") else next(self.candidates(p))


@fault(
    "309A01.H",
    "expiry",
    {"month": "2027-02"},
    {"date": "2027-02-05", "at": "2027-02-05T09:00:00-06:00"},
    also=["309A01.D", "309A02", "309A02.B"],
)
class FridayCountedFromFuture(AudJpy):
    """The Friday is taken as ten days before the future's usual Monday, and moves when a holiday moves the future."""

    def last_day(self, p):
        return self.calendar(p).on_or_before(self.futures_expiry(p)["date"] - 10 * DAY)


@fault("309A02.A", "fixing", {"aud_usd": "0.0120", "jpy_usd": "0.5000"}, {"price": "0.02"})
class FixingUsesOptionHalfTicks(AudJpy):
    """The fixing is rounded on the option's table of prices, so a cross under five ticks may land on a half tick."""

    def fixing(self, p):
        rate = Fraction(p["aud_usd"]) / Fraction(p["jpy_usd"])
        if rate < 5 * Fraction(self.tick):
            return {"price": floor(rate * 200 + Fraction(1, 2)) * self.tick / 2}
        return super().fixing(p)


@fault("309A02.A", "at_expiry", DEC | {"right": "call", "strike": "98.5", "price": "98.50"}, {"exercised": True})
class AtTheMoneyBySpelling(AudJpy):
    """A call is above its strike by value but equal to it by spelling, so a trailing zero has it abandoned."""

    def at_expiry(self, p):
        if p["right"] == "call":
            return {"exercised": Decimal(p["price"]) > Decimal(p["strike"]) or p["price"] == p["strike"]}
        return super().at_expiry(p)


@fault(
    "309A02.B", "assign", book("98.50", 5, (COMPOSED, 2), (DECOMPOSED, 3)), {"assigned": {COMPOSED: 2, DECOMPOSED: 3}}
)
class NamesMergedByNormalForm(AudJpy):
    """Members are matched on a Unicode normal form, so two whose accents are encoded differently become the first."""

    def book(self, p):
        first_spelling, merged = {}, Counter()
        for member, quantity in super().book(p).items():
            merged[first_spelling.setdefault(normalize("NFC", member), member)] += quantity
        return merged


@fault(
    "309A02.B",
    "assign",
    book("98.50", 300000, ("A", 200000), ("B", 100000)),
    {"assigned": {"A": 200000, "B": 100000}},
)
class BatchesDrawOnOpeningBook(AudJpy):
    """A vast exercise is drawn in batches, each against the opening shorts, so a member may get more than it holds."""

    batch = 100000

    def draw(self, p):
        shorts, random, assigned = self.book(p), self.random(p), Counter()
        for done in range(0, p["exercised"], self.batch):
            assigned.update(lottery.draw(shorts, min(self.batch, p["exercised"] - done), random))
        return assigned


@fault("309A02.B", "assign", book("98.50", 2, ("A", 2), ("B", 500, {"month": "2028-12"})), {"assigned": {"A": 2}})
class SeriesCodeLacksYear(AudJpy):
    """The series code has the month but not the year, so shorts of the same month in another year join the draw."""

    def series(self, row):
        month, right, strike = super().series(row)
        return month[5:], right, strike


@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98.50", "contracts": 1, "accepted_on": "2027-12-03", "settlement": "98.525"},
    {"buyer_gains": "5000", "writer_gains": "-5000"},
)
class MarkCountsWholeTicks(AudJpy):
    """The mark values a whole number of ticks, and drops the rest of a settlement that is off the tick."""

    def gain_per_contract(self, p):
        tick_value = self.tick * self.multiplier
        return (super().gain_per_contract(p) / tick_value).to_integral_value(ROUND_DOWN) * tick_value
