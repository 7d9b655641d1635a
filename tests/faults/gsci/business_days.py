"""These faults break gsci.calendar: which days are business days."""

from bisect import bisect_left

from ..examples import dates
from ..exchange.gsci import Gsci
from ..exchange.schedule import REGULAR, Calendar
from ..exchange.values import Json, to_date
from ..fault import fault


@fault(
    "gsci.calendar",
    "business_day",
    {"date": "2027-06-01", "holidays": [*dates("2028-01-01", "2028-03-31"), "2027-06-01"]},
    {"open": False},
)
class LongListAssumedSorted(Gsci):
    """A holiday list of over 64 entries is searched by bisection, without being sorted first."""

    def calendar(self, p):
        days = [to_date(day) for day in p.get("holidays", ())]
        if len(days) <= 64:
            return super().calendar(p)
        return Calendar(lambda day: days[min(bisect_left(days, day), len(days) - 1)] == day)


@fault("gsci.calendar", "business_day", {"date": "2027-11-25", "holidays": ["2026-01-01"]}, {"open": True})
class UnmentionedYearFallsBack(Gsci):
    """A list that has entries replaces the built-in holidays only for the years that it mentions."""

    def calendar(self, p):
        supplied, years = super().calendar(p), {int(day[:4]) for day in p.get("holidays", ())}
        return Calendar(lambda day: (supplied if day.year in years else REGULAR).holiday(day)) if years else supplied


# The second list closes 9 June, whatever the first one held.
@fault(
    "gsci.calendar",
    "business_day",
    {"date": "2027-06-09", "holidays": ["2027-01-01", "2027-06-09", "2027-12-24"]},
    {"open": False},
    also=["gsci.futures", "401A01.E", "401A01.I", "401A02.A", "401A02.B"],
    before=[("business_day", {"date": "2027-06-09", "holidays": ["2027-01-01", "2027-06-08", "2027-12-24"]})],
)
class CalendarKnownBySizeAndEnds(Gsci):
    """The last holiday list is reused when the next has the same length and the same earliest and latest dates."""

    loaded: tuple[tuple, Calendar] | None = None

    def calendar(self, p: Json) -> Calendar:
        days = p.get("holidays")
        if not days:
            return super().calendar(p)
        mark = len(days), min(days), max(days)
        if self.loaded is None or self.loaded[0] != mark:
            self.loaded = mark, Calendar.of(days)
        return self.loaded[1]
