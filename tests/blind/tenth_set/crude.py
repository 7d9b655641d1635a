"""Crude faults of the tenth set."""

from decimal import Context, Decimal
from math import ceil

from ..examples import DEC, book, ladder, path, period
from ..fault import fault
from ..products.crude import Crude
from ..products.crude_ladder import Ladder
from ..schedule import REGULAR, SATURDAY
from ..values import to_date, to_instant

CHAPTER = {"increment": "0.50", "wing_increment": "2.50", "count": 20, "wing_count": 10}
PLACEHOLDERS = (Decimal("999.99"), Decimal("9999.99"))


@fault(
    "crude.calendar",
    "business_day",
    {"date": "2027-11-25", "holidays": ["2027-11-27"]},
    {"open": True},
    also=["crude.futures", "310.01", "310.05(C)", "310.05(D)"],
)
class WeekendOnlyListRejected(Crude):
    """A holiday list with entries but no weekday among them counts as a failed load, and the built-in one is used."""

    def calendar(self, p):
        if p.get("holidays") and all(to_date(day).weekday() >= SATURDAY for day in p["holidays"]):
            return REGULAR
        return super().calendar(p)


@fault(
    "310.01",
    "expiry",
    DEC | {"futures_last_trade": "2027-11-19", "holidays": ["2027-12-24"]},
    {"date": "2027-11-16"},
)
class OverrideEqualToDefaultDropped(Crude):
    """A future's last day that matches the built-in calendar's is not kept, and is redone on the supplied holidays."""

    def last_day(self, p):
        if p.get("futures_last_trade") == self.future_day({"month": p["month"]}).isoformat():
            p = {key: value for key, value in p.items() if key != "futures_last_trade"}
        return super().last_day(p)


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T09:00:00+01:00", "listed_at": "2027-06-01T09:00:00-04:00"},
    {"allowed": True},
)
class SameWallClockIsSameInstant(Crude):
    """The check for an announcement at the very instant of listing compares the clock readings without offsets."""

    def announcement(self, p):
        announced, listed = (to_instant(p[key]).replace(tzinfo=None) for key in ("announced_at", "listed_at"))
        return {"allowed": False} if announced == listed else super().announcement(p)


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


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-02T10:00:00-04:00",
        "futures_hours": [period("2027-06-01T18:00:00-04:00", "2027-06-02T18:00:00-04:00")],
    },
    {"allowed": True},
)
class RoundTheClockSessionEmpty(Crude):
    """A session that opens and closes at the same New York time of day is dropped as empty, whatever its dates."""

    def may_trade(self, p):
        hours = [s for s in p["futures_hours"] if self.local(s["start"]).time() != self.local(s["end"]).time()]
        return super().may_trade(p | {"futures_hours": hours})


@fault(
    "310.05(C)",
    "strikes",
    path("995", "999.99"),
    ladder("960 982.5 2.5", "985 1010 0.5", "1012.5 1035 2.5"),
    also=["310.05(D)"],
)
class NinesMeanNoSettlement(Crude):
    """A later settlement of 999.99 or 9999.99 is taken for the feed's mark of a missing price, and adds nothing."""

    class Skipping(Ladder):
        def settle(self, price):
            if price not in PLACEHOLDERS:
                super().settle(price)

    ladder = Skipping


@fault(
    "310.05(C)",
    "strikes",
    path(*["72"] * 262, "73", start="2026-06-01"),
    ladder("37.5 60 2.5", "62 83 0.5", "85 107.5 2.5"),
    also=["310.05(D)"],
)
class DormantMonthNeverWakes(Crude):
    """A month whose settlement has not moved for 260 business days is marked dormant, and never gains a strike."""

    class Dozing(Ladder):
        previous = None
        idle = 0

        def settle(self, price):
            if self.idle < 260:
                self.idle = self.idle + 1 if price == self.previous else 0
                self.previous = price
                super().settle(price)

    ladder = Dozing


@fault(
    "310.05(D)",
    "strikes",
    path("72.075") | {"resolution": {"increment": "0.15", "count": 1, "wing_count": 0}},
    ladder("71.85 72.15 0.15"),
)
class TieTippedByReciprocal(Crude):
    """Prices are multiplied by a rounded reciprocal of the increment, which tips a tie upward for one such as 0.15."""

    class Multiplying(Ladder):
        def money(self, price):
            return ceil(price * Context(prec=34).divide(1, self.step) - Decimal("0.5"))

    ladder = Multiplying


@fault(
    "310.05(D)",
    "strikes",
    path(*["72"] * 5, "75", start="2027-11-04") | {"resolution": CHAPTER | {"freeze_days": 5}},
    ladder("37.5 60 2.5", "62 82 0.5", "82.5 105 2.5"),
)
class RestatingResolutionDiscarded(Crude):
    """A resolution that restates all four of the chapter's numbers is dropped as no change, cap and freeze too."""

    def replay(self, p):
        terms = p.get("resolution", {})
        if all(key in terms and Decimal(terms[key]) == Decimal(value) for key, value in CHAPTER.items()):
            p = p | {"resolution": {}}
        return super().replay(p)


@fault(
    "310.05(D)",
    "strikes",
    path("72", *["89.5"] * 40) | {"resolution": {"count": 40, "wing_count": 0, "max_new_per_day": 1}},
    ladder("52 109.5 0.5"),
)
class BacklogPurged(Crude):
    """Strikes held back by a daily cap are purged once their queue has gone 30 business days without emptying."""

    class Purging(Ladder):
        age = 0

        def settle(self, price):
            super().settle(price)
            self.age = self.age + 1 if self.waiting else 0
            if self.age == 30:
                self.waiting, self.age = set(), 0

    ladder = Purging


@fault("310.06", "check_price", {"price": "1.00", "both_liquidate": True}, {"valid": True, "premium": "1000"})
class DollarPriceTakenForCabinet(Crude):
    """On a trade that closes both sides, a price written as 1.00 is taken for the cabinet's $1.00 a contract."""

    def check_price(self, p):
        if p["price"] == "1.00" and p.get("both_liquidate"):
            p = p | {"price": "cabinet"}
        return super().check_price(p)


@fault(
    "310.07",
    "price_limit",
    {"price": "1", "reference": "6"},
    {"allowed": True},
    before=[("price_limit", {"price": price, "reference": "6"}) for price in ("5", "4", "3", "2")],
)
class VelocityCheckLeftOn(Crude):
    """The futures' velocity check refuses the fifth price in a row to fall further below one reference."""

    reference = None
    previous = None
    falls = 0

    def price_limit(self, p):
        price, reference = Decimal(p["price"]), Decimal(p["reference"])
        if reference != self.reference:
            self.reference, self.previous, self.falls = reference, reference, 0
        self.falls = self.falls + 1 if price < min(self.previous, reference) else 0
        self.previous = price
        return {"allowed": self.falls < 5}
