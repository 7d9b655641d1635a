"""Copper faults."""

from collections import Counter
from ctypes import c_int64
from datetime import date, datetime
from decimal import Decimal

from ..examples import DEC, book, dates
from ..fault import fault
from ..products.copper import Copper
from ..schedule import FRIDAY, REGULAR, Calendar
from ..values import DAY, Json, add_months, month_text, to_date, to_instant

# September's fourth-last business day is Friday the 24th. The one before, 31 August, is a holiday's eve, so the
# October option expires on Monday 30 August.
THIN_SEPTEMBER = {"month": "2027-10", "holidays": [*dates("2027-09-01", "2027-09-23"), "2027-09-30"]}
BLANKS = frozenset({"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None"})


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


@fault("117101", "underlying", THIN_SEPTEMBER, {"month": "2027-12"}, also=("117101.B",))
class FutureFoundFromExpiryDate(Copper):
    """The future is looked up for the month after expiry, which is not the option's if closures push expiry back."""

    def future_month(self, p: Json) -> str:
        return super().future_month({"month": month_text(add_months(self.last_day(p), 1))})


@fault("117101.B", "assign", book("4.50", 5, ("A", 2), ("NA", 3)), {"assigned": {"A": 2, "NA": 3}})
class MemberReadAsMissingValue(Copper):
    """Shorts pass through a table loader that reads names such as NA or null as blanks, and drops those rows."""

    def rows(self, p: Json) -> list[Json]:
        return [row for row in super().rows(p) if row["member"] not in BLANKS]


@fault(
    "117101.C",
    "check_price",
    {"price": "10000000000", "both_liquidate": False},
    {"valid": True, "premium": "250000000000000"},
)
class PriceInSixtyFourBitBillionths(Copper):
    """The tick is checked on billionths of a dollar held in 64 bits, which wrap above some nine billion dollars."""

    def tradable(self, price: Decimal) -> bool:
        units = price.scaleb(9)
        return units == int(units) and super().tradable(Decimal(c_int64(int(units)).value).scaleb(-9))


@fault("117101.E", "expiry", THIN_SEPTEMBER, {"date": "2027-08-30"}, also=("117101.F",))
class MonthEndIsNoEve(Copper):
    """The holiday after a day is sought within that day's month, so a month's last day is never seen to be an eve."""

    def avoided(self, calendar: Calendar, day: date) -> bool:
        morrow = day + DAY
        return day.weekday() == FRIDAY or (morrow.month == day.month and calendar.holiday(morrow))


# The listed day is Tuesday the 23rd. It closes, and Monday has been opened again.
@fault(
    "117101.E",
    "expiry",
    DEC
    | {
        "holidays": ["2027-11-22", "2027-11-25", "2027-11-22"],
        "declared_holidays": ["2027-11-23"],
        "cancelled_holidays": ["2027-11-22"],
    },
    {"date": "2027-11-22"},
)
class CancellationRemovesOneCopy(Copper):
    """Cancelling a holiday removes one entry from the list, so a day that was listed twice stays closed."""

    def last_day(self, p: Json) -> date:
        copies = Counter(p.get("holidays", ()))
        cancelled = [day for day, times in Counter(p.get("cancelled_holidays", ())).items() if times >= copies[day]]
        return super().last_day(p | {"cancelled_holidays": cancelled})


# The listed day is Monday the 22nd. It closes, and the business day before it is Friday.
@fault(
    "117101.E",
    "expiry",
    DEC
    | {
        "holidays": ["2027-11-20", "2027-11-24", "2027-11-25"],
        "declared_holidays": ["2027-11-22"],
        "cancelled_holidays": ["2027-11-20"],
    },
    {"date": "2027-11-19"},
)
class CancelledHolidayOpensWeekend(Copper):
    """A holiday that is cancelled is marked as a business day even at a weekend, and a displaced expiry lands on it."""

    def last_day(self, p: Json) -> date:
        calendar, day = self.calendar(p), super().last_day(p)
        listed = self.listed_day(calendar, p["month"])
        reopened = [each for each in map(to_date, p.get("cancelled_holidays", ())) if calendar.holiday(each)]
        return max([day, *(each for each in reopened if each < listed)])


@fault(
    "117101.F",
    "exercise_notice",
    DEC | {"received_at": "2026-11-26T10:00:00-05:00", "holidays": ["2027-11-25"]},
    {"effective": True},
)
class UnlistedYearKeepsStandardHolidays(Copper):
    """For a notice's day, given holidays replace the standard ones only in the years that the list mentions."""

    def exercise_notice(self, p: Json) -> Json:
        day = self.local(p["received_at"]).date()
        years = {to_date(each).year for each in p.get("holidays", ())}
        calendar = REGULAR if years and day.year not in years else self.calendar(p)
        return {"effective": day <= self.last_day(p) and calendar.open(day)}


# It is 10 a.m. on Friday 31 December 2027 in New York, a business day.
@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2028-03", "received_at": "2028-01-01T05:00:00+14:00"},
    {"effective": True},
)
class ConversionKeepsWrittenYear(Copper):
    """Conversion to New York time carries the day and month but not the year, so New Year's Eve can be a year late."""

    def local(self, instant: str) -> datetime:
        return super().local(instant).replace(year=to_instant(instant).year)
