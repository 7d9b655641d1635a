"""These faults break copper.calendar: which days are business days."""

from ..exchange.copper import Copper
from ..exchange.schedule import REGULAR, SATURDAY, WEEKDAYS, Calendar
from ..exchange.values import Json, to_date
from ..fault import fault


@fault("copper.calendar", "business_day", {"date": "2027-06-05", "holidays": ["2027-06-05"]}, {"open": False})
class ListedWeekendOpens(Copper):
    """Supplied holidays are stored as exceptions to the working week, so a listed Saturday or Sunday opens."""

    def business_day(self, p):
        if p["date"] in p.get("holidays", ()):
            return {"open": not WEEKDAYS.open(to_date(p["date"]))}
        return super().business_day(p)


@fault("copper.calendar", "business_day", {"date": "2027-06-08", "holidays": ["2026-06-08"]}, {"open": True})
class SuppliedHolidaysRecur(Copper):
    """Asked about one day, the desk matches supplied holidays on month and day, so another year's closes it."""

    def business_day(self, p):
        if "holidays" not in p:
            return super().business_day(p)
        day, anniversaries = to_date(p["date"]), {holiday[5:] for holiday in p["holidays"]}
        return {"open": day.weekday() < SATURDAY and p["date"][5:] not in anniversaries}


@fault(
    "copper.calendar",
    "business_day",
    {"date": "2027-06-01", "holidays": ["2127-06-01"]},
    {"open": True},
    also=["117101.E", "117101.F"],
)
class HolidaysKeyedByTwoDigitYear(Copper):
    """Supplied holidays are keyed by a two-digit year, so one from another century closes the same day in this."""

    def calendar(self, p):
        if "holidays" not in p:
            return super().calendar(p)
        keys = {(day.year % 100, day.month, day.day) for day in map(to_date, p["holidays"])}
        return Calendar(lambda day: (day.year % 100, day.month, day.day) in keys)


@fault(
    "copper.calendar",
    "business_day",
    {"date": "2024-12-30", "holidays": ["2024-12-30"]},
    {"open": False},
    also=["117101.E", "117101.F"],
)
class HolidaysFiledByWeekYear(Copper):
    """Supplied holidays are stored with their ISO week's year, which moves a few days around New Year by a year."""

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return super().calendar(p)
        stored = {(day.isocalendar().year, day.month, day.day) for day in map(to_date, p["holidays"])}
        return Calendar(lambda day: (day.year, day.month, day.day) in stored)


# Tuesday 31 December 2024 is in the list.
@fault(
    "copper.calendar",
    "business_day",
    {"date": "2024-12-31", "holidays": ["2024-12-31"]},
    {"open": False},
    also=["117101.E", "117101.F"],
)
class YearHoldsNoDay366(Copper):
    """Given holidays go into a table of 365 days a year, so one on the last day of a leap year is lost."""

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return super().calendar(p)
        return Calendar.of(day for day in p["holidays"] if to_date(day).timetuple().tm_yday <= 365)


@fault(
    "copper.calendar",
    "business_day",
    {"date": "2027-11-23", "holidays": ["2027-11-22", "2027-11-22", "2027-11-24"]},
    {"open": True},
    also=("117101.E", "117101.F"),
)
class ListTakenForUnbrokenRun(Copper):
    """A holiday list as long as the days that it spans is stored as one closure, though repeats may hide gaps in it."""

    def calendar(self, p: Json) -> Calendar:
        if days := p.get("holidays"):
            first, last = to_date(min(days)), to_date(max(days))
            if (last - first).days + 1 == len(days):
                return Calendar(lambda day: first <= day <= last)
        return super().calendar(p)


@fault(
    "copper.calendar",
    "business_day",
    {"date": "2027-11-25", "holidays": ["2027-12-25"]},
    {"open": True},
    also=["117101.E", "117101.F"],
)
class WeekendListFallsBack(Copper):
    """A holiday list that holds only weekend dates is filtered to nothing, and the regular schedule takes over."""

    def calendar(self, p: Json) -> Calendar:
        if p.get("holidays") and all(to_date(day).weekday() >= SATURDAY for day in p["holidays"]):
            return REGULAR
        return super().calendar(p)
