"""Faults in copper."""

from decimal import ROUND_HALF_UP, Decimal

from ..examples import DEC, book
from ..fault import fault
from ..products.copper import Copper
from ..schedule import FRIDAY, REGULAR, SATURDAY, WEEKDAYS, Calendar
from ..values import DAY, to_date, to_month

# July 2027 counts back to Friday 25 June, and so is listed to expire on the 24th.
JULY = {"month": "2027-07"}


def declared(p):
    return set(map(to_date, p.get("declared_holidays", ())))


def amended(calendar, p):
    return calendar.amended(p.get("declared_holidays", ()), p.get("cancelled_holidays", ()))


@fault("copper.calendar", "business_day", {"date": "2027-06-08", "holidays": ["2026-06-08"]}, {"open": True})
class SuppliedHolidaysRecur(Copper):
    """Asked about one day, the desk matches supplied holidays on month and day, so another year's closes it."""

    def business_day(self, p):
        if "holidays" not in p:
            return super().business_day(p)
        day, anniversaries = to_date(p["date"]), {holiday[5:] for holiday in p["holidays"]}
        return {"open": day.weekday() < SATURDAY and p["date"][5:] not in anniversaries}


@fault("117101.B", "assign", book("4.1275", 1, ("A", 1)), {"futures_price": "4.1275"})
class FutureBookedToTheCent(Copper):
    """The future is booked at the strike rounded to the cent, though a strike may be any multiple of the tick."""

    def assign(self, p):
        return super().assign(p) | {"futures_price": Decimal(p["strike"]).quantize(Decimal("0.01"), ROUND_HALF_UP)}


@fault("117101.E", "expiry", JULY | {"declared_holidays": ["2027-06-25"]}, {"date": "2027-06-24"})
class DeclarationOnUnshiftedDay(Copper):
    """Closing the fourth-last business day moves expiry back, even when it was listed for an earlier day."""

    def last_day(self, p):
        calendar = self.calendar(p)
        if calendar.step(to_month(p["month"]), -4) in declared(p):
            return amended(calendar, p).step(self.listed_day(calendar, p["month"]), -1)
        return super().last_day(p)


@fault(
    "117101.E",
    "expiry",
    JULY | {"declared_holidays": ["2027-06-24", "2027-06-29", "2027-06-30"]},
    {"date": "2027-06-23"},
)
class SeveralClosuresRelistMonth(Copper):
    """When the listed day closes along with a later day of its month, the rule is worked afresh on the new schedule."""

    def last_day(self, p):
        calendar, closed = self.calendar(p), declared(p)
        listed = self.listed_day(calendar, p["month"])
        if listed in closed and any(listed < day < to_month(p["month"]) for day in closed):
            return self.listed_day(amended(calendar, p), p["month"])
        return super().last_day(p)


@fault(
    "117101.E",
    "expiry",
    JULY | {"holidays": ["2027-06-23"], "declared_holidays": ["2027-06-24"]},
    {"date": "2027-06-22"},
)
class StepFromClosureOnOwnCalendar(Copper):
    """The step back from a newly closed expiry amends the built-in schedule, and not the one in the request."""

    def last_day(self, p):
        listed = self.listed_day(self.calendar(p), p["month"])
        return amended(REGULAR, p).step(listed, -1) if listed in declared(p) else listed


# The list leaves Thanksgiving open, so the 24th is the fourth-last business day and no holiday's eve.
@fault("117101.E", "expiry", DEC | {"holidays": ["2027-11-26"]}, {"date": "2027-11-24"}, also=["117101.F"])
class EveTestKeepsOwnHolidays(Copper):
    """The test for a holiday's eve also reads the built-in holidays, which a supplied list should have replaced."""

    def avoided(self, calendar, day):
        return super().avoided(calendar, day) or REGULAR.holiday(day + DAY)


# The count ends on the 24th, which is an eve. So is the 22nd, the business day before it.
@fault(
    "117101.E", "expiry", JULY | {"holidays": ["2027-06-23", "2027-06-25"]}, {"date": "2027-06-21"}, also=["117101.F"]
)
class StepFromEveSkipsOnlyWeekends(Copper):
    """The step back from a holiday's eve goes to the weekday before, which may be a holiday itself."""

    def listed_day(self, calendar, month):
        day = calendar.step(to_month(month), -4)
        while self.avoided(calendar, day):
            day = (calendar if day.weekday() == FRIDAY else WEEKDAYS).step(day, -1)
        return day

    def last_day(self, p):
        listed = self.listed_day(self.calendar(p), p["month"])
        return super().last_day(p) if listed in declared(p) else listed


@fault(
    "117101.E",
    "expiry",
    JULY,
    {"date": "2027-06-24"},
    also=["copper.calendar", "117101.F"],
    before=[("expiry", JULY | {"declared_holidays": ["2027-06-24"]})],
)
class DeclarationsStayInSchedule(Copper):
    """A holiday declared on the built-in schedule is written into it, and stays there for later requests."""

    def __init__(self):
        self.written = set()

    def calendar(self, p):
        if "holidays" in p:
            return super().calendar(p)
        return Calendar(lambda day: day in self.written or REGULAR.holiday(day))

    def expiry(self, p):
        answer = super().expiry(p)
        if "holidays" not in p:
            self.written |= declared(p)
        return answer


@fault("117101.E", "expiry", DEC | {"holidays": [], "declared_holidays": ["2027-11-01"]}, {"date": "2027-11-25"})
class ChangesReviveOwnHolidays(Copper):
    """The path for schedule changes takes an empty list of holidays as absent, and lists on the built-in ones."""

    def calendar(self, p):
        changed = p.get("declared_holidays") or p.get("cancelled_holidays")
        return REGULAR if changed and not p.get("holidays") else super().calendar(p)


@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2027-03", "received_at": "2026-12-25T10:00:00-05:00"},
    {"effective": False},
)
class NoticeSeesExpiryYearHolidays(Copper):
    """A notice is checked against the holidays of expiry's year, so one on a holiday of an earlier year is taken."""

    def exercise_notice(self, p):
        day = self.local(p["received_at"]).date()
        if day.year < self.last_day(p).year:
            return {"effective": WEEKDAYS.open(day)}
        return super().exercise_notice(p)
