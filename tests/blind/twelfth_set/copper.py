"""Seeded faults in the copper desk."""

from datetime import date, timezone
from decimal import Decimal

from ..examples import DEC, book, dates
from ..fault import fault
from ..products.copper import Copper
from ..schedule import REGULAR, Calendar
from ..values import DAY, Json, add_months, month_text, to_date, to_instant, to_month


def changes(p: Json) -> tuple[list[str], list[str]]:
    return p.get("declared_holidays", []), p.get("cancelled_holidays", [])


# April exercises into May, even though these holidays push its expiry back into February.
@fault(
    "117101",
    "underlying",
    {"month": "2027-04", "holidays": dates("2027-03-01", "2027-03-25")},
    {"month": "2027-05"},
    also=["117101.B"],
)
class FutureFoundFromExpiryDate(Copper):
    """The option's month is taken as the one after its expiry, which fails when the expiry steps out of its month."""

    def future_month(self, p: Json) -> str:
        return super().future_month({"month": month_text(add_months(self.last_day(p), 1))})


# Only A is short in the series.
@fault(
    "117101.B",
    "assign",
    book("4.50", 2, ("A", 2), ("B", 1000, {"month": "2035-12"}), month="2025-12"),
    {"assigned": {"A": 2}},
)
class SeriesKnownByTickerYear(Copper):
    """Series are matched by a ticker with a one-digit year, so shorts in a month ten years away are assigned too."""

    def series(self, row: Json) -> tuple:
        month, right, strike = super().series(row)
        return month[3:], right, strike


# 20,000 is a whole number of ticks, and 25,000 pounds of it are $500,000,000.
@fault("117101.C", "check_price", {"price": "20000", "both_liquidate": False}, {"valid": True, "premium": "500000000"})
class TrailingZerosCountedAsPlaces(Copper):
    """Decimal places are read as the size of the reduced exponent, so a large round price seems finer than a tick."""

    def tradable(self, price: Decimal) -> bool:
        _, digits, exponent = price.normalize().as_tuple()
        places = abs(exponent)
        return price > 0 and (places < 4 or (places == 4 and digits[-1] == 5))


# From the 24th the steps pass the 22nd, 19th, 17th, 15th, 12th and 10th, each a Friday or a holiday's eve.
@fault(
    "117101.E",
    "expiry",
    DEC | {"holidays": ["2027-11-11", "2027-11-16", "2027-11-18", "2027-11-23", "2027-11-25"]},
    {"date": "2027-11-09"},
    also=["117101.F"],
)
class StepsBackGiveUpAfterFive(Copper):
    """A guard against endless loops ends the Friday and holiday-eve steps after five, wherever they have got to."""

    def listed_day(self, calendar: Calendar, month: str) -> date:
        day = calendar.step(to_month(month), -4)
        for _ in range(5):
            if self.avoided(calendar, day):
                day = calendar.step(day, -1)
        return day


# Monday the 22nd was listed and is now closed. Sunday stays closed, so the expiry is Friday the 19th.
@fault(
    "117101.E",
    "expiry",
    DEC
    | {
        "holidays": ["2027-11-21", "2027-11-24", "2027-11-25"],
        "declared_holidays": ["2027-11-22"],
        "cancelled_holidays": ["2027-11-21"],
    },
    {"date": "2027-11-19"},
)
class CancelledWeekendHolidayOpens(Copper):
    """A cancelled holiday is marked as open outright, so a displaced expiry can land on a Saturday or Sunday."""

    def last_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        declared, cancelled = changes(p)
        amended = calendar.amended(declared, cancelled)
        reopened = {day for day in map(to_date, cancelled) if calendar.holiday(day)}
        day = self.listed_day(calendar, p["month"])
        while not (day in reopened or amended.open(day)):
            day -= DAY
        return day


# The 24th is Thanksgiving's eve, so the 23rd was listed. That day stays open, and nothing moves.
@fault("117101.E", "expiry", DEC | {"declared_holidays": ["2027-11-24"]}, {"date": "2027-11-23"})
class ClosingTheUnadjustedDayMovesExpiry(Copper):
    """A holiday declared on the fourth-last business day moves the expiry even when another day had been listed."""

    def last_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        amended = calendar.amended(*changes(p))
        if amended.open(calendar.step(to_month(p["month"]), -4)):
            return super().last_day(p)
        return amended.step(self.listed_day(calendar, p["month"]), -1)


# With no holidays, Thursday 26 December was listed. It is now closed, and the 25th is a business day.
@fault(
    "117101.E",
    "expiry",
    {"month": "2025-01", "holidays": [], "declared_holidays": ["2024-12-26"]},
    {"date": "2024-12-25"},
)
class DisplacedExpiryIgnoresEmptySchedule(Copper):
    """The step back from a newly closed expiry takes an empty holiday list for none given, and uses the own one."""

    def last_day(self, p: Json) -> date:
        listed = self.listed_day(self.calendar(p), p["month"])
        if listed.isoformat() not in changes(p)[0]:
            return listed
        base = self.calendar(p) if p.get("holidays") else REGULAR
        return base.amended(*changes(p)).step(listed, -1)


# The 23rd was listed and is now closed. The 22nd is a holiday no longer, and so is the business day before.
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
    """Cancelling a holiday removes only its first entry from the list, so a day that was listed twice stays closed."""

    def last_day(self, p: Json) -> date:
        if "holidays" not in p:
            return super().last_day(p)
        declared, cancelled = changes(p)
        days = [*p["holidays"], *declared]
        for day in cancelled:
            if day in days:
                days.remove(day)
        return Calendar.of(days).on_or_before(self.listed_day(self.calendar(p), p["month"]))


# This is 10 a.m. in New York on expiry day, 23 November.
@fault("117101.F", "exercise_notice", DEC | {"received_at": "2027-11-24T04:00:00+13:00"}, {"effective": True})
class OffsetsWrappedAtTwelveHours(Copper):
    """An offset beyond twelve hours east is wrapped round to the west, which dates the notice a day late."""

    def exercise_notice(self, p: Json) -> Json:
        moment = to_instant(p["received_at"])
        if moment.utcoffset() > DAY / 2:
            moment = moment.replace(tzinfo=timezone(moment.utcoffset() - DAY))
        return super().exercise_notice(p | {"received_at": moment.isoformat()})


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
