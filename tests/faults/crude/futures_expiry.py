"""These faults break crude.futures: the future's last trading day."""

from datetime import date

from ..examples import DEC, dates
from ..exchange.crude import Crude
from ..exchange.schedule import SATURDAY, WEEKDAYS, Calendar
from ..exchange.values import DAY, Json, add_months, month_text, to_date, to_month
from ..fault import fault

# Additions stop at expiry, and a resolution's freeze is counted from it.
LEAN_ON_EXPIRY = ("310.05(C)", "310.05(D)")
EPOCH = date(1970, 1, 1)
LATER_LISTS = ["310.05(C)", "310.05(D)"]


@fault("crude.futures", "futures_expiry", {"month": "2028-01", "holidays": ["2027-12-22"]}, {"date": "2027-12-20"})
class EarlierYearsPruned(Crude):
    """Supplied holidays before the delivery year are pruned as past, though January's future ends in December."""

    def futures_expiry(self, p):
        if "holidays" in p:
            p = p | {"holidays": [day for day in p["holidays"] if day[:4] >= p["month"][:4]]}
        return super().futures_expiry(p)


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


# The 25th is closed, so the count starts from 2 January: 31, 30 and 27 December.
@fault(
    "crude.futures",
    "futures_expiry",
    {"month": "2025-02", "holidays": ["2025-01-01", *dates("2025-01-03", "2025-01-24")]},
    {"date": "2024-12-27"},
    also=("310.01", "310.05(C)", "310.05(D)"),
)
class CountReentersYearAtDay365(Crude):
    """A count back out of January resumes at day 365 of the old year, and so misses a leap year's last day."""

    def back(self, calendar: Calendar, day: date, count: int) -> date:
        while count:
            day = date(day.year - 1, 1, 1) + 364 * DAY if day.timetuple().tm_yday == 1 else day - DAY
            count -= calendar.open(day)
        return day

    def future_day(self, p: Json) -> date:
        calendar, anchor = self.calendar(p), add_months(to_month(p["month"]), -1).replace(day=25)
        return self.back(calendar, anchor, 3 if calendar.open(anchor) else 4)

    def last_day(self, p: Json) -> date:
        future = to_date(p["futures_last_trade"]) if "futures_last_trade" in p else self.future_day(p)
        return self.back(self.calendar(p), future, 3)


@fault(
    "crude.futures",
    "futures_expiry",
    DEC | {"holidays": ["2163-12-31"]},
    {"date": "2027-11-22"},
    also=["310.01", "310.05(C)", "310.05(D)"],
)
class HolidaySecondsWrap(Crude):
    """The future holds supplied holidays as signed 32-bit seconds, so a far one closes a day 136 years earlier."""

    def future_day(self, p: Json) -> date:
        if "holidays" in p:
            seconds = (((to_date(day) - EPOCH).days * 86400 + 2**31) % 2**32 - 2**31 for day in p["holidays"])
            p = p | {"holidays": [(EPOCH + count // 86400 * DAY).isoformat() for count in seconds]}
        return super().future_day(p)


@fault(
    "crude.futures",
    "futures_expiry",
    DEC | {"holidays": ["2027-10-29", *dates("2027-11-01", "2027-11-23")]},
    {"date": "2027-10-27"},
    also=["310.01", *LATER_LISTS],
)
class CountKnowsOneMonthsHolidays(Crude):
    """The future's count loads the holidays of the month that it starts in, and sees none once it leaves that month."""

    def future_day(self, p: Json) -> date:
        if "holidays" in p:
            month = month_text(add_months(to_month(p["month"]), -1))
            p = p | {"holidays": [day for day in p["holidays"] if day.startswith(month)]}
        return super().future_day(p)
