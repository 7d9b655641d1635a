"""Seeded faults in the crude desk."""

from datetime import date
from decimal import Context, Decimal, InvalidOperation
from math import ceil

from ..examples import DEC, book, ladder, path, period
from ..fault import fault
from ..lottery import Book
from ..products.crude import Crude
from ..products.crude_ladder import Ladder
from ..schedule import SATURDAY, Calendar
from ..values import DAY, Json, add_months, to_date, to_month

ORDINARY = Context(prec=28)


# The future is said to end on Friday 19 November, and three business days before that is the 16th.
@fault(
    "310.01",
    "expiry",
    DEC | {"futures_last_trade": "2027-11-19", "holidays": ["2027-12-24"]},
    {"date": "2027-11-16"},
)
class UsualLookingOverrideDropped(Crude):
    """A given futures date that matches the stored one is dropped as needless, then worked anew on other holidays."""

    def last_day(self, p: Json) -> date:
        if p.get("futures_last_trade") == self.future_day({"month": p["month"]}).isoformat():
            p = {key: value for key, value in p.items() if key != "futures_last_trade"}
        return super().last_day(p)


# The announcement comes a quarter of a second before the listing.
@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T12:00:00Z", "listed_at": "2027-06-01T12:00:00.250Z"},
    {"allowed": True},
)
class UtcStampsComparedAsText(Crude):
    """Two instants that both end in Z are compared as text, which misorders fractions of unequal length."""

    def announcement(self, p: Json) -> Json:
        if p["announced_at"].endswith("Z") and p["listed_at"].endswith("Z"):
            return {"allowed": p["announced_at"] < p["listed_at"]}
        return super().announcement(p)


# A's rows add up to three, and all five short contracts are exercised.
@fault("310.02", "assign", book("72", 5, ("A", 3), ("B", 2), ("A", 0)), {"assigned": {"A": 3, "B": 2}})
class ZeroRowClosesPosition(Crude):
    """A row of no contracts is read as closing the position, and wipes out that member's earlier rows."""

    def book(self, p: Json) -> Book:
        held: Book = {}
        for row in self.rows(p):
            held[row["member"]] = held.get(row["member"], 0) + row["quantity"] if row["quantity"] else 0
        return held


# The instant is 10:30 UTC on 2 June, and the period runs from 09:00 to 11:00 UTC on that day.
@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-03T00:30:00+14:00",
        "futures_hours": [period("2027-06-01T21:00:00-12:00", "2027-06-01T23:00:00-12:00")],
    },
    {"allowed": True},
)
class PeriodsSiftedWithADayOfSlack(Crude):
    """Periods are first sifted by their written dates with a day's slack, too little for offsets over a day apart."""

    def may_trade(self, p: Json) -> Json:
        day = to_date(p["at"][:10])
        near = [
            each
            for each in p["futures_hours"]
            if to_date(each["start"][:10]) - DAY <= day <= to_date(each["end"][:10]) + DAY
        ]
        return super().may_trade(p | {"futures_hours": near})


class TruncatingLadder(Ladder):
    def want_wings(self) -> None:
        above, below = int(self.high * self.step / self.wing_step), ceil(self.low * self.step / self.wing_step)
        self.want(max(above, self.top) + 1, above + self.wing_count, self.wing_step)
        self.want(below - self.wing_count, min(below, self.bottom) - 1, self.wing_step)
        self.top, self.bottom = above + self.wing_count, below - self.wing_count


# The band ends at -6.00, so the ten upper wing strikes run from -5.00 to 17.50. No reading lists 20.00.
@fault("310.05(B)", "strikes", path("-16"), ladder("2.50 17.50 2.50"), also=["310.05(C)", "310.05(D)"])
class UpperWingCountedTowardZero(Crude):
    """The upper wing's start comes from a division that truncates, so a band wholly below zero puts it a step high."""

    ladder = TruncatingLadder


class ReopeningLadder(Ladder):
    def __init__(self, resolution: Json, price: Decimal) -> None:
        self.resolution = resolution
        super().__init__(resolution, price)

    def settle(self, price: Decimal) -> None:
        if self.listed or self.waiting:
            super().settle(price)
        else:
            super().__init__(self.resolution, price)


# The band grows without a gap from where it opened up to 40.00, and ten wing strikes stand above it.
@fault("310.05(C)", "strikes", path("-40", "30"), ladder("0.50 40 0.50", "42.50 65 2.50"), also=["310.05(D)"])
class EmptyListMeansFirstDay(Crude):
    """A month with no strike yet is taken to be on its first day, so one that opened far below zero opens again."""

    ladder = ReopeningLadder


class BankingLadder(Ladder):
    allowance = 0

    def settle(self, price: Decimal) -> None:
        self.allowance += self.cap or 0
        super().settle(price)

    def release(self, price: Decimal, cap: int | None) -> None:
        before = len(self.listed)
        super().release(price, None if cap is None else self.allowance)
        if cap is not None:
            self.allowance -= len(self.listed) - before


# 71.00 to 73.00 are listed. A move to 73.00 calls for two more, of which one may come on the next day.
@fault(
    "310.05(D)",
    "strikes",
    path("72", "72", "73") | {"resolution": {"count": 2, "wing_count": 0, "max_new_per_day": 1}},
    ladder("71 73.50 0.50"),
)
class UnusedAllowanceIsBanked(Crude):
    """The daily cap is kept as a running allowance, so quiet days let a later one add more than the cap."""

    ladder = BankingLadder


class ReciprocalLadder(Ladder):
    def money(self, price: Decimal) -> int:
        return ceil(price * ORDINARY.divide(1, self.step) - Decimal("0.5"))


# 72.075 is midway between 72.00 and 72.15, and so goes down.
@fault(
    "310.05(D)",
    "strikes",
    path("72.075") | {"resolution": {"increment": "0.15", "count": 1, "wing_count": 0}},
    ladder("71.85 72.15 0.15"),
)
class TieTippedByReciprocal(Crude):
    """The price is multiplied by the increment's rounded reciprocal, which for some increments tips a tie upward."""

    ladder = ReciprocalLadder


# Expiry is 14 January, and forty business days before it is 17 November. On either reading the 18th gains nothing.
@fault(
    "310.05(D)",
    "strikes",
    path("72", "72", "72", "73", start="2027-11-12", month="2028-02")
    | {"resolution": {"count": 2, "wing_count": 0, "freeze_days": 40}},
    ladder("71 73 0.50"),
)
class LongFreezeCountedInWeeks(Crude):
    """Each five days of a freeze are taken off as a calendar week, so holidays within those weeks shorten it."""

    def replay(self, p: Json) -> Ladder:
        resolution = p.get("resolution", {})
        weeks, rest = divmod(resolution.get("freeze_days", 0), 5)
        last = self.calendar(p).step(self.last_day(p) - 7 * weeks * DAY, -1 - rest)
        strikes = self.ladder(resolution, Decimal(p["days"][0]["settlement"]))
        for day in p["days"][1:]:
            if to_date(day["date"]) < last:
                strikes.settle(Decimal(day["settlement"]))
        return strikes


# 3.001 is neither whole cents nor the cabinet price.
@fault("310.06", "check_price", {"price": "3.001", "both_liquidate": False}, {"valid": False})
class CabinetKnownByFractionAlone(Crude):
    """Only the part after the point is checked, so whole dollars plus a tenth of a cent pass as the cabinet price."""

    def tradable(self, price: Decimal) -> bool:
        fraction = price % 1
        return price > 0 and (fraction % self.tick == 0 or fraction in self.small_prices)


# No move is too large.
@fault("310.07", "price_limit", {"price": "5.00", "reference": "0.000000000000000000000000001"}, {"allowed": True})
class UnprintableMoveRefused(Crude):
    """The move is logged as a percentage, and a trade is refused when that figure overflows twenty-eight digits."""

    def price_limit(self, p: Json) -> Json:
        price, reference = Decimal(p["price"]), Decimal(p["reference"])
        try:
            if reference:
                ORDINARY.quantize((price / reference - 1) * 100, Decimal("0.01"))
        except InvalidOperation:
            return {"allowed": False}
        return {"allowed": True}


# The 25th is closed, so the count starts from Thursday the 23rd, and three business days back is the 20th.
@fault(
    "crude.futures",
    "futures_expiry",
    {"month": "2028-01", "holidays": ["2027-12-24", "2027-12-25"]},
    {"date": "2027-12-20"},
    also=["310.01", "310.05(C)", "310.05(D)"],
)
class TwentyFifthClosedTwice(Crude):
    """A weekend 25th and a holiday 25th each add a day to the count, so a 25th that is both adds two."""

    def future_day(self, p: Json) -> date:
        calendar, anchor = self.calendar(p), add_months(to_month(p["month"]), -1).replace(day=25)
        return calendar.step(anchor, -3 - (anchor.weekday() >= SATURDAY) - calendar.holiday(anchor))


# Monday 1 November is not in the list.
@fault(
    "crude.calendar",
    "business_day",
    {"date": "2027-11-01", "holidays": ["2027-01-11"]},
    {"open": True},
    also=["crude.futures", "310.01", "310.05(C)", "310.05(D)"],
)
class HolidayKeysLackPadding(Crude):
    """Given holidays are keyed by year, month and day run together unpadded, so 11 January also closes 1 November."""

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return super().calendar(p)
        keys = {self.key(to_date(day)) for day in p["holidays"]}
        return Calendar(lambda day: self.key(day) in keys)

    def key(self, day: date) -> str:
        return f"{day.year}{day.month}{day.day}"
