"""These faults break XX.06(A): the last trading day."""

from datetime import date
from functools import reduce
from operator import xor

from ..examples import DEC, dates
from ..exchange.aluminum import Aluminum
from ..exchange.schedule import REGULAR, SATURDAY, WEEKDAYS, Calendar
from ..exchange.values import DAY, Json, add_months, to_date, to_month
from ..fault import fault

# Moving expiry moves the freeze too, and with it the last strikes that are due.
LEAN_ON_EXPIRY = ("XX.02(C)", "XX.02(D)", "XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08")


@fault("XX.06(A)", "expiry", DEC | {"holidays": ["2026-11-26"]}, {"date": "2027-11-25"})
class HolidaysRecurYearly(Aluminum):
    """The expiry count matches supplied holidays on month and day, so another year's date closes this year's."""

    def expiry(self, p):
        if "holidays" not in p:
            return super().expiry(p)
        year, month = divmod(int(p["month"][:4]) * 12 + int(p["month"][5:]) - 2, 12)
        numbers = {day.day for day in map(to_date, p["holidays"]) if day.month == month + 1}
        calendar = Calendar(lambda day: (day.year, day.month) == (year, month + 1) and day.day in numbers)
        return {"date": calendar.step(to_month(p["month"]), -4)}


@fault("XX.06(A)", "expiry", DEC | {"holidays": ["2027-11-27"]}, {"date": "2027-11-25"}, also=LEAN_ON_EXPIRY)
class WeekendHolidayCostsADay(Aluminum):
    """Expiry goes back a day for each holiday between it and the month's end, even one at a weekend."""

    def last_day(self, p):
        calendar, day, end = self.calendar(p), super().last_day(p), to_month(p["month"])
        between = (day + offset * DAY for offset in range((end - day).days))
        return calendar.step(day, -sum(other.weekday() >= SATURDAY and calendar.holiday(other) for other in between))


# With the 29th closed, June's last four business days are the 30th, 28th, 25th and 24th.
@fault(
    "XX.06(A)",
    "expiry",
    {"month": "2027-07", "holidays": ["2027-06-29", "2027-06-29"]},
    {"date": "2027-06-24"},
    also=["XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08"],
)
class RepeatedHolidayCountedTwice(Aluminum):
    """Expiry goes back one weekday for each holiday entry that it passes, so a repeated entry moves it twice."""

    def last_day(self, p: Json) -> date:
        if "holidays" not in p:
            return super().last_day(p)
        first = to_month(p["month"])
        day = WEEKDAYS.step(first, -4)
        for holiday in sorted(map(to_date, p["holidays"]), reverse=True):
            if day <= holiday < first and WEEKDAYS.open(holiday):
                day = WEEKDAYS.step(day, -1)
        return day


@fault(
    "XX.06(A)",
    "expiry",
    DEC | {"holidays": ["2027-11-19", "2027-11-22"]},
    {"date": "2027-11-25"},
    before=[("expiry", DEC | {"holidays": ["2027-11-15", "2027-11-26"]})],
)
class ScheduleReloadByChecksum(Aluminum):
    """Expiry keeps the last holiday list that it loaded when a new one has the same count and the same sum of dates."""

    checksum = None
    loaded = ()

    def expiry(self, p):
        if "holidays" not in p:
            return super().expiry(p)
        days = set(p["holidays"])
        checksum = len(days), sum(to_date(day).toordinal() for day in days)
        if checksum != self.checksum:
            self.checksum, self.loaded = checksum, days
        return super().expiry(p | {"holidays": self.loaded})


# November is left with 25, 26, 29 and 30, and the fourth-last of those is the 25th.
@fault(
    "XX.06(A)",
    "expiry",
    DEC | {"holidays": dates("2027-11-01", "2027-11-24")},
    {"date": "2027-11-25"},
    also=["XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08"],
)
class FourOpenDaysThoughtTooFew(Aluminum):
    """A guard wants more than four business days in the month, and with just four falls back on the own calendar."""

    def last_day(self, p: Json) -> date:
        calendar, month = self.calendar(p), to_month(p["month"])
        first = add_months(month, -1)
        days = [day for count in range((month - first).days) if calendar.open(day := first + count * DAY)]
        return days[-4] if len(days) > 4 else REGULAR.step(month, -4)


# With the 29th closed, the last four business days are the 30th, 26th, 25th and 24th.
@fault(
    "XX.06(A)",
    "expiry",
    DEC | {"holidays": ["2027-11-29", "2027-11-29"]},
    {"date": "2027-11-24"},
    also=("XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08"),
    before=[("expiry", DEC | {"holidays": []})],
)
class ExpiryCachedByXorOfHolidays(Aluminum):
    """Expiries are cached under an XOR of the holidays' hashes, in which a date that is listed twice cancels itself."""

    def __init__(self) -> None:
        self.known: dict[tuple[str, int], date] = {}

    def last_day(self, p: Json) -> date:
        if "holidays" not in p:
            return super().last_day(p)
        key = p["month"], reduce(xor, (hash(to_date(day).timetuple()[:3]) for day in p["holidays"]), 0)
        if key not in self.known:
            self.known[key] = super().last_day(p)
        return self.known[key]


@fault(
    "XX.06(A)",
    "expiry",
    {"month": "2025-01", "holidays": ["2024-12-25", "2024-12-31"]},
    {"date": "2024-12-24"},
    also=["XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08"],
)
class YearOf365Flags(Aluminum):
    """The expiry count reads holidays from 365 flags a year, so one on a leap year's last day is lost."""

    def last_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        flags = Calendar(lambda day: day.timetuple().tm_yday <= 365 and calendar.holiday(day))
        return flags.step(to_month(p["month"]), -4)


@fault(
    "XX.06(A)",
    "expiry",
    DEC | {"holidays": dates("2027-11-05", "2027-11-30")},
    {"date": "2027-11-01"},
    also=("XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08"),
)
class CountdownStopsAtTheSecond(Aluminum):
    """The countdown through the prior month stops short of its first day, and keeps the last open day that it met."""

    def last_day(self, p: Json) -> date:
        calendar, end = self.calendar(p), to_month(p["month"]) - DAY
        days = (end.replace(day=number) for number in range(end.day, 1, -1))
        return min([day for day in days if calendar.open(day)][:4], default=end)
