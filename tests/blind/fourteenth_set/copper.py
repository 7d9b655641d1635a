"""Seeded faults in copper."""

from datetime import date, datetime, timezone
from decimal import Decimal

from ..examples import DEC, book, dates
from ..fault import fault
from ..products.copper import Copper
from ..schedule import FRIDAY, Calendar
from ..values import DAY, Json, add_months, month_text, to_date, to_instant

# September keeps four open days, the first a Friday. The day before that, 31 August, is the eve of a holiday.
THIN_SEPTEMBER = {"month": "2027-10", "holidays": ["2027-09-01", "2027-09-02", *dates("2027-09-06", "2027-09-27")]}


@fault(
    "copper.calendar",
    "business_day",
    {"date": "2024-12-31", "holidays": ["2025-01-01"]},
    {"open": True},
    also=["117101.E", "117101.F"],
)
class YearsOf365Slots(Copper):
    """Given holidays are marked in 365 slots a year, so a leap year's last day shares a slot with New Year's Day."""

    def slot(self, day: date) -> int:
        return day.year * 365 + day.timetuple().tm_yday

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return super().calendar(p)
        marked = {self.slot(to_date(day)) for day in p["holidays"]}
        return Calendar(lambda day: self.slot(day) in marked)


@fault("117101", "underlying", THIN_SEPTEMBER, {"month": "2027-12"}, also=["117101.B"])
class OptionMonthFromExpiry(Copper):
    """The option's month is taken to be the one after its expiry, which fails if closures push expiry further back."""

    def future_month(self, p: Json) -> str:
        return super().future_month({"month": month_text(add_months(self.last_day(p), 1))})


@fault("117101.B", "assign", book("4.50", 3, ("NA", 2), ("B", 1)), {"assigned": {"NA": 2, "B": 1}})
class NamesReadAsMissing(Copper):
    """The shorts pass through a table reader that takes names such as NA or null for blanks and drops their rows."""

    blanks = frozenset(("NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None"))

    def rows(self, p: Json) -> list[Json]:
        return [row for row in super().rows(p) if row["member"] not in self.blanks]


@fault(
    "117101.C",
    "check_price",
    {"price": "10000000000", "both_liquidate": False},
    {"valid": True, "premium": "250000000000000"},
)
class BillionthsIn64Bits(Copper):
    """The tick test holds a price as billionths in a signed 64-bit word, which wraps for the largest prices."""

    def tradable(self, price: Decimal) -> bool:
        units = price.scaleb(9)
        wrapped = (int(units) + 2**63) % 2**64 - 2**63
        return price > 0 and units == int(units) and super().tradable(Decimal(wrapped).scaleb(-9))


# The listed day is Monday 27 September.
@fault(
    "117101.E",
    "expiry",
    {
        "month": "2027-10",
        "holidays": ["2027-09-26"],
        "declared_holidays": ["2027-09-27"],
        "cancelled_holidays": ["2027-09-26"],
    },
    {"date": "2027-09-24"},
)
class CancellationOpensAWeekend(Copper):
    """A cancelled holiday is marked as a working day outright, so a displaced expiry can stop on one at a weekend."""

    def last_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        amended = calendar.amended(p.get("declared_holidays", ()), ())
        working = set(map(to_date, p.get("cancelled_holidays", ())))
        day = self.listed_day(calendar, p["month"])
        while day not in working and not amended.open(day):
            day -= DAY
        return day


# The fourth-last business day is Thursday 26 August, and the Friday is open.
@fault(
    "117101.E", "expiry", {"month": "2027-09", "holidays": ["2027-08-28"]}, {"date": "2027-08-26"}, also=["117101.F"]
)
class EveOfASaturdayHoliday(Copper):
    """The table of holiday eves assumes that a Saturday holiday is kept on Friday, and so bars the Thursday."""

    def avoided(self, calendar: Calendar, day: date) -> bool:
        return super().avoided(calendar, day) or ((day + DAY).weekday() == FRIDAY and calendar.holiday(day + 2 * DAY))


@fault("117101.E", "expiry", THIN_SEPTEMBER, {"date": "2027-08-30"}, also=["117101.F"])
class EveSoughtInOwnMonth(Copper):
    """The morrow is looked up among the holidays of the day's own month, so a holiday on the first has no eve."""

    def avoided(self, calendar: Calendar, day: date) -> bool:
        morrow = day + DAY
        return day.weekday() == FRIDAY or (morrow.month == day.month and calendar.holiday(morrow))


@fault(
    "117101.E",
    "expiry",
    DEC | {"declared_holidays": ["2027-11-23"]},
    {"date": "2027-11-22"},
    before=[("expiry", DEC | {"cancelled_holidays": ["2027-11-23"]})],
)
class ChangesRunTogetherInCacheKey(Copper):
    """Expiries are cached under both lists of changes joined, so a day that changes lists finds a stale one."""

    def __init__(self) -> None:
        self.known: dict[tuple, date] = {}

    def last_day(self, p: Json) -> date:
        schedule = frozenset(p["holidays"]) if "holidays" in p else None
        key = (p["month"], schedule, *p.get("declared_holidays", ()), *p.get("cancelled_holidays", ()))
        if key not in self.known:
            self.known[key] = super().last_day(p)
        return self.known[key]


@fault(
    "117101.F", "exercise_notice", {"month": "2026-03", "received_at": "2025-12-30T10:00:00-05:00"}, {"effective": True}
)
class NoticeDatedByWeekYear(Copper):
    """Dates are formatted with the week-based year for comparing, which puts a notice near New Year a year out."""

    def exercise_notice(self, p: Json) -> Json:
        day = self.local(p["received_at"]).date()
        return {"effective": f"{day:%G%m%d}" <= f"{self.last_day(p):%G%m%d}" and self.calendar(p).open(day)}


# The notice came at 10 a.m. in New York on expiry day, 23 November.
@fault("117101.F", "exercise_notice", DEC | {"received_at": "2027-11-24T04:00:00+13:00"}, {"effective": True})
class FarEastOffsetsWrap(Copper):
    """Offsets are folded into twelve hours either way, so a notice stamped further east is read a whole day late."""

    def local(self, instant: str) -> datetime:
        moment = to_instant(instant)
        if moment.utcoffset() > DAY / 2:
            moment = moment.replace(tzinfo=timezone(moment.utcoffset() - DAY))
        return moment.astimezone(self.zone)
