"""Faults in copper options."""

from decimal import Decimal

from ..examples import DEC
from ..fault import fault
from ..products.copper import Copper
from ..schedule import REGULAR, SATURDAY, Calendar
from ..values import DAY, to_date, to_instant


@fault(
    "copper.calendar",
    "business_day",
    {"date": "2027-11-25", "holidays": ["2027-11-27"]},
    {"open": True},
    also=("117101.E", "117101.F"),
)
class WeekendOnlyListFallsBack(Copper):
    """Weekend entries are filtered out, and a list that this empties is replaced by the built-in holidays."""

    def calendar(self, p):
        if p.get("holidays") and all(to_date(day).weekday() >= SATURDAY for day in p["holidays"]):
            return REGULAR
        return super().calendar(p)


@fault("117101.C", "check_price", {"price": "0.01230"}, {"valid": False})
class TickReadFromLastDigit(Copper):
    """A price of four places is judged by its last written digit, so a trailing zero lets one off the tick pass."""

    def check_price(self, p):
        if p["price"].endswith("0"):
            price = Decimal(p["price"])
            if price > 0 and price % Decimal("0.0001") == 0:
                return self.priced(price * self.multiplier)
        return super().check_price(p)


@fault("117101.E", "expiry", {"month": "2026-06", "declared_holidays": ["2026-05-26"]}, {"date": "2026-05-22"})
class StepBackSeesOnlyDeclaredDays(Copper):
    """The step back from a newly closed expiry consults only the declared days, and can land on a standing holiday."""

    def last_day(self, p):
        listed = self.listed_day(self.calendar(p), p["month"])
        return Calendar.of(p.get("declared_holidays", ())).on_or_before(listed)


@fault("117101.E", "expiry", DEC | {"declared_holidays": ["2027-11-25"]}, {"date": "2027-11-23"})
class ListingScheduleRebuiltBySubtraction(Copper):
    """The schedule at listing is rebuilt by taking declared days out, which opens any that was closed all along."""

    def last_day(self, p):
        calendar, declared = self.calendar(p), p.get("declared_holidays", ())
        listed = self.listed_day(calendar.amended((), declared), p["month"])
        return calendar.amended(declared, p.get("cancelled_holidays", ())).on_or_before(listed)


@fault("117101.E", "expiry", DEC | {"declared_holidays": ["2027-11-23", "2027-11-23"]}, {"date": "2027-11-22"})
class RepeatedDeclarationMovesTwice(Copper):
    """Expiry steps back once for each declaration of its listed day, so a repeated entry moves it again."""

    def last_day(self, p):
        calendar, declared = self.calendar(p), p.get("declared_holidays", [])
        listed = self.listed_day(calendar, p["month"])
        amended = calendar.amended(declared, p.get("cancelled_holidays", ()))
        return amended.step(listed, -declared.count(listed.isoformat()))


@fault("117101.F", "exercise_notice", DEC | {"received_at": "2027-11-24T05:30:00+14:00"}, {"effective": True})
class ExpiryComparedWithWrittenDate(Copper):
    """The test for an expired option uses the date as written, which on expiry day is the morrow in the far east."""

    def exercise_notice(self, p):
        unexpired = to_instant(p["received_at"]).date() <= self.last_day(p)
        return {"effective": unexpired and self.calendar(p).open(self.local(p["received_at"]).date())}


@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2028-03", "received_at": "2027-11-24T10:30:00-05:00"},
    {"effective": True},
)
class NoExerciseOnMidweekHolidayEve(Copper):
    """Notices share expiry's table of barred days with its Fridays exempted, so other holiday eves are refused."""

    def exercise_notice(self, p):
        morrow = self.local(p["received_at"]).date() + DAY
        if morrow.weekday() < SATURDAY and self.calendar(p).holiday(morrow):
            return {"effective": False}
        return super().exercise_notice(p)
