"""These faults break crude.calendar: which days are business days."""

from datetime import date
from itertools import pairwise

from ..examples import dates
from ..exchange.crude import Crude
from ..exchange.schedule import REGULAR, Calendar, easter, observed
from ..exchange.values import DAY, Json, to_date
from ..fault import fault

# Additions stop at expiry, and a resolution's freeze is counted from it.
LEAN_ON_EXPIRY = ("310.05(C)", "310.05(D)")
LATER_LISTS = ["310.05(C)", "310.05(D)"]


@fault("crude.calendar", "business_day", {"date": "2026-07-03", "holidays": ["2026-07-04"]}, {"open": True})
class SuppliedHolidayObserved(Crude):
    """A supplied 19 June, 4 July or 25 December is recognised, and moved off a weekend like the built-in one."""

    def calendar(self, p):
        if "holidays" not in p:
            return super().calendar(p)
        fixed = ("06-19", "07-04", "12-25")
        return Calendar.of(observed(to_date(day)).isoformat() if day[5:] in fixed else day for day in p["holidays"])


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
    "crude.calendar",
    "business_day",
    {"date": "2027-06-01", "holidays": [*dates("2000-01-01", "2011-12-31"), "2027-06-01"]},
    {"open": False},
    also=["crude.futures", "310.01", "310.05(C)", "310.05(D)"],
)
class HolidayTableOverflows(Crude):
    """The holiday table has room for 4,096 entries and silently drops the rest."""

    def calendar(self, p):
        return super().calendar(p | {"holidays": p["holidays"][:4096]} if "holidays" in p else p)


@fault(
    "crude.calendar",
    "business_day",
    {"date": "2027-06-01", "holidays": ["2026-11-26", "2027-11-27"]},
    {"open": True},
    also=["crude.futures", "310.01", "310.05(C)", "310.05(D)"],
)
class ClosuresJoinedAcrossYears(Crude):
    """Successive holidays are joined into one closure when month and day run on, without a look at the year."""

    def calendar(self, p: Json) -> Calendar:
        whole, days = super().calendar(p), sorted(set(map(to_date, p.get("holidays", ()))))
        joined = [(a, b) for a, b in pairwise(days) if (a.month, a.day + 1) == (b.month, b.day) and (b - a).days > 1]
        return Calendar(lambda day: whole.holiday(day) or any(first < day < last for first, last in joined))


@fault(
    "crude.calendar",
    "business_day",
    {"date": "2027-06-02", "holidays": ["2027-06-01", "2027-06-04"]},
    {"open": True},
    also=["crude.futures", "310.01", *LATER_LISTS],
)
class ThreeDayGapIsAWeekend(Crude):
    """Supplied holidays three days apart are joined into one closure, as if they were always a Friday and a Monday."""

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return REGULAR
        closed = set(map(to_date, p["holidays"]))
        for first, second in pairwise(sorted(closed)):
            if second - first == 3 * DAY:
                closed |= {first + DAY, second - DAY}
        return Calendar(closed.__contains__)


@fault(
    "crude.calendar", "business_day", {"date": "2029-03-30"}, {"open": False}, also=("310.01", "310.05(C)", "310.05(D)")
)
class GoodFridayStaysInEastersMonth(Crude):
    """Good Friday is found by lowering Easter's day of the month, so it is lost when Easter is 1 or 2 April."""

    def calendar(self, p: Json) -> Calendar:
        if "holidays" in p:
            return super().calendar(p)

        def lost(day: date) -> bool:
            return day + 2 * DAY == easter(day.year) and easter(day.year).day <= 2

        return Calendar(lambda day: REGULAR.holiday(day) and not lost(day))
