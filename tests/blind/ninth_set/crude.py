"""Faults in crude oil options."""

from decimal import ROUND_HALF_DOWN, Decimal
from math import ceil, floor

from ..examples import DEC, book, ladder, path, period
from ..fault import fault
from ..products.crude import Crude
from ..products.crude_ladder import Ladder
from ..schedule import REGULAR, WEEKDAYS
from ..values import DAY, add_months, to_date, to_instant, to_month

GUARD = 5000


# The business day before the 25th is the 23rd, and three before that is the 18th.
@fault(
    "crude.futures",
    "futures_expiry",
    DEC | {"holidays": ["2027-11-24", "2027-11-25"]},
    {"date": "2027-11-18"},
    also=["310.01", "310.05(C)", "310.05(D)"],
)
class ClosedTwentyFifthClearsOneHoliday(Crude):
    """The count's starting day steps off a weekend and one holiday, and stays on a second holiday next to it."""

    def future_day(self, p):
        calendar = self.calendar(p)
        day = WEEKDAYS.on_or_before(add_months(to_month(p["month"]), -1).replace(day=25))
        return calendar.step(day if calendar.open(day) else WEEKDAYS.step(day, -1), -3)


# With no holidays the future may end on Thursday the 25th, and the option ends on Monday the 22nd.
@fault("310.01", "expiry", DEC | {"holidays": [], "futures_last_trade": "2027-11-25"}, {"date": "2027-11-22"})
class GivenFuturesDayRolledOnBuiltInCalendar(Crude):
    """A given last day of the future is rolled off the built-in holidays, though the request's schedule opens it."""

    def last_day(self, p):
        if "futures_last_trade" in p:
            p = p | {"futures_last_trade": REGULAR.on_or_before(to_date(p["futures_last_trade"])).isoformat()}
        return super().last_day(p)


# 05:45 UTC is 1:45 in New York, and 06:15 UTC is 1:15 after the clocks go back.
@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-11-07T05:45:00Z", "listed_at": "2027-11-07T06:15:00Z"},
    {"allowed": True},
)
class AnnouncementOrderedByWallClock(Crude):
    """Announcement and listing are compared as New York clock times, which misorders them in the repeated hour."""

    def announcement(self, p):
        announced, listed = (self.local(p[key]).replace(tzinfo=None) for key in ("announced_at", "listed_at"))
        return {"allowed": announced < listed}


@fault(
    "310.02",
    "assign",
    book("70", 2, ("B", 1_000_000, {"month": "2035-12"}), ("A", 2), month="2025-12"),
    {"assigned": {"A": 2}},
)
class SeriesKeyedByOneDigitYear(Crude):
    """A series is keyed by its ticker, with one digit for the year, so shorts ten years away are assigned too."""

    def series(self, row):
        month, *rest = super().series(row)
        return month[3:], *rest


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T10:00:00-04:00",
        "futures_hours": [period("2027-06-01T09:00:00-04:00", "2027-06-01T09:00:00-04:00")],
    },
    {"allowed": False},
)
class EmptySessionTakenAsOvernight(Crude):
    """A session that does not end after its start is taken to run overnight, so an empty one lasts a day."""

    def may_trade(self, p):
        hours = [
            span | {"end": (end + DAY).isoformat()}
            if (end := to_instant(span["end"])) <= to_instant(span["start"])
            else span
            for span in p["futures_hours"]
        ]
        return super().may_trade(p | {"futures_hours": hours})


# The tie goes down to -2.50, so the band ends at 7.50 and 8.00 is unlisted, wherever the ladder's floor is.
@fault(
    "310.05(B)",
    "strikes",
    path("-2.25"),
    ladder("0.50 7.50 0.50", "10 32.50 2.50"),
    also=["310.05(C)", "310.05(D)"],
)
class NegativeTieRoundedTowardZero(Crude):
    """Ties use the library's half-down mode, which goes toward zero and so upward for a negative settlement."""

    class ladder(Ladder):
        def money(self, price):
            return int((price / self.step).to_integral_value(ROUND_HALF_DOWN))


@fault(
    "310.05(C)",
    "strikes",
    path("70", "2600"),
    ladder("35 57.50 2.50", "60 2610 0.50", "2612.50 2635 2.50"),
    also=["310.05(D)"],
)
class BandGrowthStoppedByLoopGuard(Crude):
    """A guard against runaway loops stops the band from growing by more than 5,000 strikes in one day."""

    class ladder(Ladder):
        def settle(self, price):
            lowest, highest = self.low + self.count - GUARD, self.high - self.count + GUARD
            super().settle(min(max(price, lowest * self.step), highest * self.step))


# The band is 68 to 72, and the first multiples of 2.50 beyond it are 67.50 and 72.50.
@fault(
    "310.05(D)",
    "strikes",
    path("70") | {"resolution": {"increment": "1", "count": 2, "wing_count": 1}},
    ladder("67.50", "68 72 1", "72.50"),
)
class WingSoughtFromNextBandStrike(Crude):
    """A wing is sought from one increment past the band, which skips any wing strike that lies nearer than that."""

    class ladder(Ladder):
        def want_wings(self):
            above = ceil((self.high + 1) * self.step / self.wing_step) - 1
            below = floor((self.low - 1) * self.step / self.wing_step) + 1
            self.want(max(above, self.top) + 1, above + self.wing_count, self.wing_step)
            self.want(below - self.wing_count, min(below, self.bottom) - 1, self.wing_step)
            self.top, self.bottom = above + self.wing_count, below - self.wing_count


# The move to 73 calls for six strikes, of which two may appear the next day.
@fault(
    "310.05(D)",
    "strikes",
    path("70", "70", "73") | {"resolution": {"count": 6, "wing_count": 0, "max_new_per_day": 2}},
    ladder("67 74 0.50"),
)
class UnusedDailyCapCarriedOver(Crude):
    """The daily cap is a running allowance, so what a quiet day leaves unused is spent on a later one."""

    class ladder(Ladder):
        allowance = 0

        def settle(self, price):
            self.allowance += self.cap or 0
            super().settle(price)

        def release(self, price, cap):
            if cap is not None:
                cap = min(self.allowance, len(self.waiting))
                self.allowance -= cap
            super().release(price, cap)


# One strike appears on 10 November, before the freeze. If it ends with expiry day, 74 joins, but never 74.50.
@fault(
    "310.05(D)",
    "strikes",
    path("70", "73", "73", "73", "73", start="2027-11-08")
    | {"resolution": {"count": 6, "wing_count": 0, "max_new_per_day": 1, "freeze_days": 3}},
    ladder("67 73.50 0.50"),
)
class BacklogDrainsThroughFreeze(Crude):
    """A freeze stops strikes from being queued, but those already waiting on the daily cap go on appearing."""

    def replay(self, p):
        result, calendar, expiry = super().replay(p), self.calendar(p), self.last_day(p)
        frozen = calendar.step(expiry, -1 - p.get("resolution", {}).get("freeze_days", 0))
        eve = calendar.step(expiry, -1)
        for day in p["days"][1:]:
            if result.waiting and frozen <= to_date(day["date"]) < eve:
                result.release(Decimal(day["settlement"]), result.cap)
        return result


# Expiry is 16 November. With the 10th and 11th closed, the 8th is frozen under either reading.
@fault(
    "310.05(D)",
    "strikes",
    path("70", "70", "70", "71", start="2027-11-02")
    | {
        "holidays": ["2027-11-10", "2027-11-11", "2027-11-25"],
        "resolution": {"count": 2, "wing_count": 0, "freeze_days": 5},
    },
    ladder("69 71 0.50"),
)
class FreezeCountsHolidaysAsDays(Crude):
    """A freeze is counted in weekdays, so each holiday inside it makes it start a day late."""

    def replay(self, p):
        calendar, resolution = self.calendar(p), p.get("resolution", {})
        last = calendar.on_or_before(
            WEEKDAYS.step(calendar.step(self.last_day(p), -1), -resolution.get("freeze_days", 0))
        )
        result = self.ladder(resolution, Decimal(p["days"][0]["settlement"]))
        for day in p["days"][1:]:
            if to_date(day["date"]) < last:
                result.settle(Decimal(day["settlement"]))
        return result


@fault(
    "310.06",
    "check_price",
    {"price": "21474836.48", "both_liquidate": False},
    {"valid": True, "premium": "21474836480"},
)
class TickCountOverflowsInt(Crude):
    """A price's count of ticks is held in a signed 32-bit integer, and one that does not fit is refused."""

    def tradable(self, price):
        return super().tradable(price) and price / self.tick < 2**31


@fault("310.07", "price_limit", {"price": "1000000.05", "reference": "0.05"}, {"allowed": True})
class NoLimitHeldAsRowOfNines(Crude):
    """The absence of a price limit is entered as a limit of 999,999.99, which is then enforced."""

    def price_limit(self, p):
        return {"allowed": abs(Decimal(p["price"]) - Decimal(p["reference"])) <= Decimal("999999.99")}
