"""Faults of the copper desk."""

from datetime import timedelta, timezone
from itertools import groupby

from ..examples import book, dates
from ..fault import fault
from ..products.copper import Copper
from ..schedule import Calendar, observed
from ..values import DAY, to_date, to_instant, to_month

# October 2027 is listed to expire on Monday 27 September.
OCT = {"month": "2027-10"}


@fault(
    "copper.calendar",
    "business_day",
    {"date": "2029-12-31", "holidays": ["2029-12-31"]},
    {"open": False},
    also=["117101.E", "117101.F"],
)
class HolidaysFiledByWeekYear(Copper):
    """Supplied holidays are filed by ISO week's year and sought by calendar year, which loses some near New Year."""

    def calendar(self, p):
        if "holidays" not in p:
            return super().calendar(p)
        found = {day for day in map(to_date, p["holidays"]) if day.isocalendar().year == day.year}
        return Calendar(found.__contains__)


@fault("117101.B", "assign", book("4.50", 2, ("A", 2), ("B", 900, {"month": "2027-11"})), {"assigned": {"A": 2}})
class SeriesMatchedOnFuture(Copper):
    """Shorts are matched on their future's month, so other option months on the same future are assigned too."""

    def series(self, row):
        _, right, strike = super().series(row)
        return self.future_month(row), right, strike


@fault("117101.B", "assign", book("4.50", 6, ("A", 2), ("B", 1), ("A", 3)), {"assigned": {"A": 5, "B": 1}})
class RowsGroupedUnsorted(Copper):
    """A series' rows are grouped by member without sorting, so a member who reappears keeps only the last group."""

    def book(self, p):
        groups = groupby(self.rows(p), key=lambda row: row["member"])
        return {member: sum(row["quantity"] for row in rows) for member, rows in groups}


@fault("117101.E", "expiry", OCT | {"cancelled_holidays": ["2027-09-29"]}, {"date": "2027-09-27"})
class CancelledDayAssumedClosedAtListing(Copper):
    """The schedule at listing is rebuilt by putting cancelled days back, which closes any that was open all along."""

    def listed_day(self, calendar, month):
        return super().listed_day(calendar.amended(self.cancelled, ()), month)

    def last_day(self, p):
        self.cancelled = p.get("cancelled_holidays", ())
        return super().last_day(p)


@fault("117101.E", "expiry", OCT | {"declared_holidays": ["2028-09-27"]}, {"date": "2027-09-27"})
class DeclarationMatchedWithoutYear(Copper):
    """Declared holidays are matched with the listed expiry on month and day, so one of another year moves it."""

    def last_day(self, p):
        listed, declared = self.listed_day(self.calendar(p), p["month"]).isoformat(), p.get("declared_holidays", [])
        if any(day[5:] == listed[5:] for day in declared):
            p = p | {"declared_holidays": [*declared, listed]}
        return super().last_day(p)


@fault("117101.E", "expiry", OCT | {"declared_holidays": ["2027-09-26"]}, {"date": "2027-09-27"})
class WeekendDeclarationObserved(Copper):
    """A holiday declared for a weekend is observed on the Friday or Monday, as a fixed-date holiday would be."""

    def last_day(self, p):
        declared = [observed(to_date(day)).isoformat() for day in p.get("declared_holidays", ())]
        return super().last_day(p | {"declared_holidays": declared})


# October keeps four business days, and the first of them is Friday the 1st.
@fault(
    "117101.E",
    "expiry",
    {"month": "2027-11", "holidays": dates("2027-10-04", "2027-10-26")},
    {"date": "2027-09-30"},
    also=["117101.F"],
)
class StepBackStaysInMonth(Copper):
    """The step back from a Friday or a holiday's eve walks one month's business days, and stops at their first."""

    def listed_day(self, calendar, month):
        day = calendar.step(to_month(month), -4)
        while self.avoided(calendar, day) and (earlier := calendar.step(day, -1)).month == day.month:
            day = earlier
        return day


# This is 10 a.m. in New York on expiry day.
@fault("117101.F", "exercise_notice", OCT | {"received_at": "2027-09-28T03:00:00+13:00"}, {"effective": True})
class FarEastOffsetFolded(Copper):
    """A notice's offset is folded into twelve hours either way, so one from beyond +12:00 is dated a day late."""

    def local(self, instant):
        moment = to_instant(instant)
        if moment.utcoffset() > timedelta(hours=12):
            moment = moment.replace(tzinfo=timezone(moment.utcoffset() - DAY))
        return moment.astimezone(self.zone)
