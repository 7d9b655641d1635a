"""These faults break audjpy.calendar: which days are business days."""

from datetime import date

from ..exchange.audjpy import AudJpy
from ..exchange.schedule import REGULAR, Calendar, easter
from ..exchange.values import DAY, Json, to_date
from ..fault import fault


@fault("audjpy.calendar", "business_day", {"date": "2027-03-26", "holidays": ["2027-01-01"]}, {"open": True})
class GoodFridaySurvivesReplacement(AudJpy):
    """Good Friday is computed apart from the holiday table, so it stays closed under a list that omits it."""

    def calendar(self, p):
        table = super().calendar(p)
        return (
            Calendar(lambda day: table.holiday(day) or day + 2 * DAY == easter(day.year))
            if p.get("holidays")
            else table
        )


@fault(
    "audjpy.calendar",
    "business_day",
    {"date": "2020-06-19", "holidays": ["2020-06-19"]},
    {"open": False},
    also=("audjpy.futures", "309A01.D", "309A01.H", "309A02", "309A02.B"),
)
class JuneteenthGateFiltersSuppliedDays(AudJpy):
    """The rule that Juneteenth starts in 2022 is applied to supplied lists too, and reopens an earlier 19 June."""

    def calendar(self, p):
        holiday = super().calendar(p).holiday
        return Calendar(lambda day: holiday(day) and not (day.year < 2022 and (day.month, day.day) == (6, 19)))


@fault(
    "audjpy.calendar",
    "business_day",
    {"date": "2027-12-03", "holidays": ["2027-01-23"]},
    {"open": True},
    also=["audjpy.futures", "309A01.D", "309A01.H", "309A02", "309A02.A", "309A02.B"],
)
class DateKeysWithoutPadding(AudJpy):
    """Supplied holidays are keyed by year, month and day run together unpadded, so 23 January closes 3 December."""

    def key(self, day: date) -> str:
        return f"{day.year}{day.month}{day.day}"

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return super().calendar(p)
        keys = {self.key(to_date(day)) for day in p["holidays"]}
        return Calendar(lambda day: self.key(day) in keys)


# The list replaces the usual holidays, and Thanksgiving is not in it.
@fault(
    "audjpy.calendar",
    "business_day",
    {"date": "2027-11-25", "holidays": ["2027-07-05", "2027-12-24"]},
    {"open": True},
    also=["audjpy.futures", "309A01.D", "309A01.H", "309A02", "309A02.B"],
)
class FamiliarListTakenForOwnCalendar(AudJpy):
    """A list that names only usual holidays is taken for the own calendar, so those that it leaves out stay closed."""

    def calendar(self, p: Json) -> Calendar:
        days = p.get("holidays")
        return REGULAR if days and all(REGULAR.holiday(to_date(day)) for day in days) else super().calendar(p)


@fault(
    "audjpy.calendar",
    "business_day",
    {"date": "2024-01-02", "holidays": ["2024-12-31"]},
    {"open": True},
    also=["audjpy.futures", "309A01.D", "309A01.H", "309A02", "309A02.B"],
)
class HolidaysByWeekNumber(AudJpy):
    """Given holidays are filed by calendar year, week number and weekday, so a year's two ends can share an entry."""

    def entry(self, day: date) -> tuple[int, ...]:
        return day.year, *day.isocalendar()[1:]

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return super().calendar(p)
        filed = {self.entry(to_date(day)) for day in p["holidays"]}
        return Calendar(lambda day: self.entry(day) in filed)
