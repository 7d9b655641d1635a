"""Faults in the copper desk."""

from collections import Counter
from datetime import date
from decimal import Decimal
from itertools import takewhile

from ..examples import DEC, book, dates
from ..fault import fault
from ..products.copper import Copper
from ..schedule import FRIDAY, Calendar
from ..values import Json, add_months, month_text, to_date, to_instant

# September keeps the 3rd, 28th, 29th and 30th. The 3rd is a Friday and 31 August the eve of a holiday, so the October
# option expires on 30 August.
THIN_SEPTEMBER = {"month": "2027-10", "holidays": ["2027-09-01", "2027-09-02", *dates("2027-09-06", "2027-09-27")]}
MEMBERS = [f"M{number}" for number in range(1001)]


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


# The table goes by the option's month, and October exercises into December.
@fault("117101", "underlying", THIN_SEPTEMBER, {"month": "2027-12"}, also=["117101.B"])
class UnderlyingFromExpiryDate(Copper):
    """The future is looked up for the month after the expiry date, which fails if closures push that a month back."""

    def future_month(self, p: Json) -> str:
        return super().future_month({"month": month_text(add_months(self.last_day(p), 1))})


# Everything is exercised, so every member is assigned.
@fault(
    "117101.B",
    "assign",
    book("4.50", len(MEMBERS), *((member, 1) for member in MEMBERS)),
    {"assigned": dict.fromkeys(MEMBERS, 1)},
)
class RowLostBetweenPages(Copper):
    """Shorts are read a thousand rows at a time, and each further page starts one row too late."""

    def rows(self, p: Json) -> list[Json]:
        size, shorts = 1000, p["shorts"]
        read = [row for start in range(0, len(shorts), size + 1) for row in shorts[start : start + size]]
        return super().rows(p | {"shorts": read})


@fault(
    "117101.C",
    "check_price",
    {"price": "0.05000000000000000001", "both_liquidate": False},
    {"valid": False},
    before=[("check_price", {"price": "0.0500", "both_liquidate": False})],
)
class AcceptedPricesKeptAsFloats(Copper):
    """Accepted prices are remembered as floats, so an off-tick price passes once its nearest double has."""

    def __init__(self) -> None:
        self.accepted: set[float] = set()

    def tradable(self, price: Decimal) -> bool:
        if super().tradable(price):
            self.accepted.add(float(price))
        return float(price) in self.accepted


# The listed day is the 23rd. It is declared a holiday, so expiry is the day before.
@fault(
    "117101.E",
    "expiry",
    DEC | {"declared_holidays": ["2027-11-25", "2027-11-23"]},
    {"date": "2027-11-22"},
    also=["117101.F"],
)
class DeclarationsStopAtADuplicate(Copper):
    """Reading the declared holidays stops at the first that was a holiday already, and the rest are dropped."""

    def last_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        read = takewhile(lambda day: not calendar.holiday(to_date(day)), p.get("declared_holidays", ()))
        return super().last_day(p | {"declared_holidays": list(read)})


# The listed day is Wednesday 26 May. It closes, and Tuesday is a business day again.
@fault(
    "117101.E",
    "expiry",
    {
        "month": "2027-06",
        "holidays": ["2027-05-25", "2027-05-25"],
        "declared_holidays": ["2027-05-26"],
        "cancelled_holidays": ["2027-05-25"],
    },
    {"date": "2027-05-25"},
    also=["117101.F"],
)
class CancellationRemovesOneCopy(Copper):
    """A cancellation removes one entry from the list of holidays, so a day that was listed twice stays closed."""

    def last_day(self, p: Json) -> date:
        cancelled = p.get("cancelled_holidays", ())
        left = Counter(p.get("holidays", ())) - Counter(cancelled)
        return super().last_day(p | {"cancelled_holidays": [day for day in cancelled if day not in left]})


@fault("117101.E", "expiry", THIN_SEPTEMBER, {"date": "2027-08-30"}, also=["117101.F"])
class MorrowWithinTheMonth(Copper):
    """The holiday-eve test adds one to the day of the month, so a month's last day is never an eve."""

    def avoided(self, calendar: Calendar, day: date) -> bool:
        try:
            return day.weekday() == FRIDAY or calendar.holiday(day.replace(day=day.day + 1))
        except ValueError:
            return False


# The fourth-last business day is the 24th, the eve of a holiday. This request declares nothing.
@fault(
    "117101.E",
    "expiry",
    DEC | {"holidays": ["2027-11-25"]},
    {"date": "2027-11-23"},
    also=["copper.calendar", "117101.F"],
    before=[("expiry", DEC | {"holidays": ["2027-11-25"], "declared_holidays": ["2027-11-23"]})],
)
class DeclarationsStickToSharedSchedule(Copper):
    """The last supplied schedule is kept for reuse, and declared holidays are written into that shared copy."""

    def __init__(self) -> None:
        self.supplied: list[str] | None = None
        self.closed: set[date] = set()

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return super().calendar(p)
        if p["holidays"] != self.supplied:
            self.supplied, self.closed = p["holidays"], set(map(to_date, p["holidays"]))
        return Calendar(self.closed.__contains__)

    def last_day(self, p: Json) -> date:
        day = super().last_day(p)
        if "holidays" in p:
            self.closed.update(map(to_date, p.get("declared_holidays", ())))
        return day


# In New York this is 10 a.m. on 31 December, which the request closes.
@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2028-03", "received_at": "2028-01-01T00:00:00+09:00", "holidays": ["2027-12-31"]},
    {"effective": False},
)
class HolidayYearFromSendersClock(Copper):
    """A notice is checked against the holidays of the year written in its instant, not of the year in New York."""

    def exercise_notice(self, p: Json) -> Json:
        whole, year = self.calendar(p), to_instant(p["received_at"]).year
        loaded = Calendar(lambda day: day.year == year and whole.holiday(day))
        day = self.local(p["received_at"]).date()
        return {"effective": day <= self.last_day(p) and loaded.open(day)}
