"""Faults in crude oil options."""

from ctypes import c_int32
from datetime import timedelta
from decimal import ROUND_HALF_DOWN, Decimal
from math import ceil

from ..examples import ladder, path, period
from ..fault import fault
from ..products.crude import Crude
from ..products.crude_ladder import Ladder
from ..schedule import Calendar
from ..values import DAY, add_months, month_text, to_date, to_instant, to_month

# Additions stop at expiry, and a resolution's freeze is counted from it.
LEAN_ON_EXPIRY = ("310.05(C)", "310.05(D)")


@fault(
    "crude.calendar",
    "business_day",
    {"date": "2027-11-25", "holidays": ["2027-09-06", "2027-09-06", "2027-11-25"]},
    {"open": False},
    also=("crude.futures", "310.01", *LEAN_ON_EXPIRY),
)
class LoadStopsAtFirstRepeat(Crude):
    """A repeated holiday breaks a unique key and silently ends the load, so the entries after it are lost."""

    def calendar(self, p):
        if "holidays" not in p:
            return super().calendar(p)
        loaded = set()
        for day in p["holidays"]:
            if day in loaded:
                break
            loaded.add(day)
        return Calendar.of(loaded)


@fault(
    "crude.futures",
    "futures_expiry",
    {"month": "2025-01", "holidays": ["2025-01-01"]},
    {"date": "2024-12-20"},
    also=("310.01", *LEAN_ON_EXPIRY),
)
class DecemberAnchorAlwaysClosed(Crude):
    """January's future never counts from 25 December, even under a schedule that leaves the day open."""

    def future_day(self, p):
        anchor = add_months(to_month(p["month"]), -1).replace(day=25)
        return self.calendar(p).step(anchor, -4) if anchor.month == 12 else super().future_day(p)


@fault(
    "310.01",
    "expiry",
    {"month": "2027-07", "futures_last_trade": "2027-06-02"},
    {"date": "2027-05-27"},
    also=LEAN_ON_EXPIRY,
)
class CountSeesOneMonthOfHolidays(Crude):
    """The count back from the future loads the holidays of that day's month, and misses any in the month before."""

    def last_day(self, p):
        future = to_date(p["futures_last_trade"]) if "futures_last_trade" in p else self.future_day(p)
        holiday = self.calendar(p).holiday
        return Calendar(lambda day: month_text(day) == month_text(future) and holiday(day)).step(future, -3)


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-05-01T12:00:00Z", "listed_at": "2027-06-01T12:00:00Z"},
    {"allowed": True},
)
class NoticePeriodIn32BitMilliseconds(Crude):
    """The time from announcement to listing is cast to 32 bits of milliseconds, whose sign turns every 25 days."""

    def announcement(self, p):
        lead = to_instant(p["listed_at"]) - to_instant(p["announced_at"])
        return {"allowed": c_int32(ceil(lead / timedelta(milliseconds=1))).value > 0}


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T15:00:10Z",
        "futures_hours": [
            period("2027-06-01T13:00:00Z", "2027-06-01T15:00:00Z"),
            period("2027-06-01T15:00:30Z", "2027-06-01T18:30:00Z"),
        ],
    },
    {"allowed": False},
)
class ShortBreaksBridged(Crude):
    """Sessions with no whole minute between them are joined as if they touched, so options trade through the break."""

    def may_trade(self, p):
        spans = sorted((to_instant(hours["start"]), to_instant(hours["end"])) for hours in p["futures_hours"])
        joined = []
        for start, end in spans:
            if start == end:
                continue
            if joined and start - joined[-1][1] < timedelta(minutes=1):
                joined[-1][1] = max(joined[-1][1], end)
            else:
                joined.append([start, end])
        sessions = [period(start.isoformat(), end.isoformat()) for start, end in joined]
        return super().may_trade(p | {"futures_hours": sessions})


@fault(
    "310.04",
    "may_trade",
    {"at": "2027-06-02T04:00:00+13:00", "futures_hours": [period("2027-06-01T13:00:00Z", "2027-06-01T18:30:00Z")]},
    {"allowed": True},
)
class FarEasternOffsetsWrapped(Crude):
    """An order's offset is folded into twelve hours either way, so one beyond +12:00 is read a day late."""

    def may_trade(self, p):
        moment = to_instant(p["at"])
        if moment.utcoffset() > DAY / 2:
            moment += DAY
        return super().may_trade(p | {"at": moment.isoformat()})


@fault(
    "310.05(B)",
    "strikes",
    path("-0.25"),
    ladder("0.50 9.50 0.50", "10 32.50 2.50"),
    also=("310.05(C)", "310.05(D)"),
)
class NegativeTieGoesTowardZero(Crude):
    """Ties use the library's half-down mode, which goes toward zero, and so upward for a negative settlement."""

    class ladder(Ladder):
        def money(self, price):
            return int((price / self.step).to_integral_value(ROUND_HALF_DOWN))


@fault("310.05(C)", "strikes", path("15", "0"), ladder("0.50 25 0.50", "27.50 50 2.50"), also=("310.05(D)",))
class ZeroSettlementTakenAsMissing(Crude):
    """After the opening, a settlement of exactly zero is taken for a missing price and brings no strikes."""

    class ladder(Ladder):
        def settle(self, price):
            if price:
                super().settle(price)


@fault(
    "310.05(D)",
    "strikes",
    path("72", "72", "72", "72", "73", start="2027-11-05")
    | {"resolution": {"count": 1, "wing_count": 0, "max_new_per_day": 50, "freeze_days": 5}},
    ladder("71.50 72.50 0.50"),
)
class CapDisplacesFreeze(Crude):
    """The daily cap and the freeze are two branches of one test, so a resolution that sets both has no freeze."""

    def replay(self, p):
        if "max_new_per_day" in p.get("resolution", {}):
            p = p | {"resolution": p["resolution"] | {"freeze_days": 0}}
        return super().replay(p)


@fault(
    "310.05(D)",
    "strikes",
    path("72") | {"resolution": {"increment": "1", "count": 2, "wing_count": 2}},
    ladder("65", "67.50", "70 74 1", "75", "77.50"),
)
class WingStepDefaultsToFiveSteps(Crude):
    """The wing's step defaults to five of the band's, so it moves under a resolution that changes only the band's."""

    class ladder(Ladder):
        def __init__(self, resolution, price):
            super().__init__({"wing_increment": 5 * Decimal(resolution.get("increment", "0.50"))} | resolution, price)


@fault(
    "310.05(D)",
    "strikes",
    path("72.075") | {"resolution": {"increment": "0.15", "count": 1, "wing_count": 0}},
    ladder("71.85 72.15 0.15"),
)
class MoneyByStoredReciprocal(Crude):
    """The settlement is multiplied by a rounded reciprocal of the step, which tips a tie upward for some steps."""

    class ladder(Ladder):
        def money(self, price):
            return ceil(price * round(1 / self.step, 18) - Decimal("0.5"))


@fault("310.06", "check_price", {"price": "0.0700000000000000000001"}, {"valid": False})
class PriceCutToTwentyCharacters(Crude):
    """The price is copied into a field of 20 characters, and any digits beyond it are dropped unchecked."""

    def check_price(self, p):
        return super().check_price(p | {"price": p["price"][:20]})


@fault("310.07", "price_limit", {"price": "1.25", "reference": "1.2345"}, {"allowed": True})
class MoveMustBeWholeMills(Crude):
    """A leftover limit check counts the move in tenths of a cent, and refuses any that leaves a remainder."""

    def price_limit(self, p):
        return {"allowed": (Decimal(p["price"]) - Decimal(p["reference"])) % Decimal("0.001") == 0}
