"""These faults break 309A01.H: the last trading day."""

from datetime import date, timezone

from ..examples import DEC, dates
from ..exchange.audjpy import AudJpy, nominal_friday, third_wednesday
from ..exchange.schedule import SATURDAY, Calendar
from ..exchange.values import DAY, Json, add_months, month_text, to_date, to_month
from ..fault import fault


def _quarter(month):
    first = to_month(month)
    return month_text(add_months(first, -first.month % 3))


@fault(
    "309A01.H", "expiry", DEC | {"holidays": ["2027-12-10"]}, {"date": "2027-12-03", "at": "2027-12-03T09:00:00-06:00"}
)
class ClosedFridayNotCounted(AudJpy):
    """For a quarterly option, a closed first Friday before the Wednesday is not counted, so expiry is a week early."""

    def expiry(self, p):
        calendar, friday = self.calendar(p), nominal_friday(p["month"])
        if _quarter(p["month"]) != p["month"] or calendar.open(friday + 7 * DAY):
            return super().expiry(p)
        day = calendar.on_or_before(friday - 7 * DAY)
        return {"date": day, "at": self.at(day, "09:00")}


@fault(
    "309A01.H",
    "expiry",
    DEC | {"holidays": dates("2027-11-29", "2027-12-03")},
    {"date": "2027-11-26", "at": "2027-11-26T09:00:00-06:00"},
    also=("309A02",),
)
class RollBackIgnoresWeekends(AudJpy):
    """The roll back from a closed Friday tests only for holidays, so a week that is all closed ends it on a Sunday."""

    def last_day(self, p):
        calendar, day = self.calendar(p), nominal_friday(p["month"])
        while day.weekday() < SATURDAY and calendar.holiday(day):
            day -= DAY
        return day


@fault(
    "309A01.H",
    "expiry",
    {"month": "2027-02"},
    {"date": "2027-02-05", "at": "2027-02-05T09:00:00-06:00"},
    also=["309A01.D", "309A02", "309A02.B"],
)
class FridayCountedFromFuture(AudJpy):
    """The Friday is taken as ten days before the future's usual Monday, and moves when a holiday moves the future."""

    def last_day(self, p):
        return self.calendar(p).on_or_before(self.futures_expiry(p)["date"] - 10 * DAY)


# The third Wednesday is Juneteenth.
@fault(
    "309A01.H",
    "expiry",
    {"month": "2024-06"},
    {"date": "2024-06-07", "at": "2024-06-07T09:00:00-05:00"},
    also=["309A01.D", "309A02", "309A02.B"],
)
class ClosedWednesdayMovedFirst(AudJpy):
    """A closed third Wednesday is rolled back before the twelve days are taken off, so the option ends early."""

    def last_day(self, p):
        calendar = self.calendar(p)
        return calendar.on_or_before(calendar.on_or_before(third_wednesday(p["month"])) - 12 * DAY)


@fault(
    "309A01.H",
    "expiry",
    {"month": "2026-07", "holidays": ["2026-07-04"]},
    {"date": "2026-07-03", "at": "2026-07-03T09:00:00-05:00"},
    also=["309A02"],
)
class SuppliedFourthOfJulyObserved(AudJpy):
    """A supplied 4 July is recognised as Independence Day, and on a Saturday it moves the Friday's expiry."""

    def last_day(self, p):
        friday = nominal_friday(p["month"])
        if (friday.month, friday.day) == (7, 3) and (friday + DAY).isoformat() in p.get("holidays", ()):
            return self.calendar(p).step(friday, -1)
        return super().last_day(p)


# Friday 3 December and the two days before it are closed, so trading ends on Tuesday 30 November.
@fault(
    "309A01.H",
    "expiry",
    DEC | {"holidays": dates("2027-12-01", "2027-12-03")},
    {"date": "2027-11-30", "at": "2027-11-30T09:00:00-06:00"},
    also=["309A01.D", "309A02", "309A02.B"],
)
class ModifiedPrecedingRoll(AudJpy):
    """A closed Friday rolls by the modified preceding convention, which turns forward rather than leave the month."""

    def last_day(self, p: Json) -> date:
        day = super().last_day(p)
        return day if month_text(day) == p["month"] else self.calendar(p).step(nominal_friday(p["month"]), 1)


@fault(
    "309A01.H",
    "expiry",
    {"month": "2025-01", "holidays": dates("2025-01-01", "2025-01-03")},
    {"date": "2024-12-31", "at": "2024-12-31T09:00:00-06:00"},
    also=["309A01.D", "309A02", "309A02.B"],
)
class StepBackKeepsTheYear(AudJpy):
    """Stepping back from a closed Friday borrows a month but never a year, so January can end in the wrong December."""

    def last_day(self, p: Json) -> date:
        return super().last_day(p).replace(year=to_month(p["month"]).year)


@fault(
    "309A01.H",
    "expiry",
    {"month": "2025-01", "holidays": dates("2025-01-01", "2025-01-03")},
    {"date": "2024-12-31", "at": "2024-12-31T09:00:00-06:00"},
)
class InstantKeepsTheContractYear(AudJpy):
    """The closing instant is built with the contract's year, which is wrong when January steps back into December."""

    def expiry(self, p: Json) -> Json:
        day = self.last_day(p)
        return {"date": day, "at": self.at(day.replace(year=to_month(p["month"]).year), "09:00")}


@fault(
    "309A01.H",
    "expiry",
    {"month": "2027-11", "holidays": ["2027-01-15"]},
    {"date": "2027-11-05", "at": "2027-11-05T09:00:00-05:00"},
    also=["309A01.D", "309A02", "309A02.B"],
)
class HolidayKeyIsNotPadded(AudJpy):
    """Expiry keys supplied holidays by unpadded year, month and day, so 15 January also closes 5 November."""

    def last_day(self, p: Json) -> date:
        if "holidays" not in p:
            return super().last_day(p)

        def key(day: date) -> str:
            return f"{day.year}{day.month}{day.day}"

        closed = {key(to_date(text)) for text in p["holidays"]}
        return Calendar(lambda day: key(day) in closed).on_or_before(nominal_friday(p["month"]))


@fault(
    "309A01.H",
    "expiry",
    {"month": "2025-01", "holidays": dates("2025-01-01", "2025-01-03")},
    {"date": "2024-12-31", "at": "2024-12-31T09:00:00-06:00"},
    also=["309A01.D", "309A02", "309A02.B"],
)
class StepBackStopsAtNewYear(AudJpy):
    """The step back from a closed Friday counts by day of the year, and so stops at 1 January."""

    def last_day(self, p: Json) -> date:
        return max(super().last_day(p), to_month(p["month"]).replace(month=1))


@fault(
    "309A01.H",
    "expiry",
    {"month": "2026-11", "holidays": dates("2026-11-02", "2026-11-06")},
    {"date": "2026-10-30", "at": "2026-10-30T09:00:00-05:00"},
)
class OffsetOfNominalFriday(AudJpy):
    """The closing instant keeps its Friday's UTC offset when closures carry it back over a change of the clocks."""

    def expiry(self, p: Json) -> Json:
        result = super().expiry(p)
        offset = self.at(nominal_friday(p["month"]), "09:00").utcoffset()
        return result | {"at": result["at"].replace(tzinfo=timezone(offset))}
