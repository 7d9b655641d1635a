"""Faults in the copper desk."""

from datetime import date
from decimal import Decimal

from ..examples import DEC, book
from ..fault import fault
from ..products.copper import Copper
from ..schedule import MONDAY, Calendar, nth_weekday
from ..values import Json, add_months, month_text, to_date, to_month

# These leave June 2027 with four business days, the 1st, 4th, 29th and 30th, and make the 1st a holiday eve.
SHORT_JUNE = [f"2027-06-{day:02}" for day in (2, 3, *range(7, 29))]


# Listed for Tuesday the 27th, as the 26th is closed. Once the 27th closes and the 26th reopens, the 26th is prior.
@fault(
    "117101.E",
    "expiry",
    {
        "month": "2027-08",
        "holidays": ["2027-07-26"],
        "declared_holidays": ["2027-07-27"],
        "cancelled_holidays": ["2027-07-26"],
    },
    {"date": "2027-07-26"},
)
class StepBackSkipsReopenedDay(Copper):
    """Cancelled holidays are dropped as harmless, so the step back from a declared holiday passes a reopened day."""

    def last_day(self, p: Json) -> date:
        return super().last_day(p | {"cancelled_holidays": []})


@fault(
    "117101.E",
    "expiry",
    DEC | {"declared_holidays": ["2027-11-22", "2027-11-23"]},
    {"date": "2027-11-19"},
)
class DeclarationsAppliedInListOrder(Copper):
    """Each declared holiday is checked once, in list order, so expiry can step onto one that was already passed."""

    def last_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        day = self.listed_day(calendar, p["month"])
        reopened = calendar.amended((), p.get("cancelled_holidays", ()))
        for declared in p.get("declared_holidays", ()):
            if to_date(declared) == day:
                day = reopened.step(day, -1)
        return day


# Listed for Tuesday the 23rd. Cancelling a holiday that never was changes nothing.
@fault("117101.E", "expiry", DEC | {"cancelled_holidays": ["2027-11-23"]}, {"date": "2027-11-23"})
class CancellationTogglesTheDay(Copper):
    """A cancellation flips the day's holiday flag, so cancelling a day that is already open closes it."""

    def last_day(self, p: Json) -> date:
        calendar, cancelled = self.calendar(p), p.get("cancelled_holidays", [])
        flipped = [day for day in cancelled if not calendar.holiday(to_date(day))]
        changes = {
            "declared_holidays": [*p.get("declared_holidays", ()), *flipped],
            "cancelled_holidays": [day for day in cancelled if day not in flipped],
        }
        return super().last_day(p | changes)


@fault("117101.E", "expiry", DEC | {"declared_holidays": ["2026-11-23"]}, {"date": "2027-11-23"})
class DeclaredHolidayRecursYearly(Copper):
    """A declared holiday is entered as a rule of month and day, so it closes that date in every later year."""

    def last_day(self, p: Json) -> date:
        calendar, declared = self.calendar(p), set(map(to_date, p.get("declared_holidays", ())))
        amended = calendar.amended((), p.get("cancelled_holidays", ()))

        def closed(day: date) -> bool:
            recurs = any(day >= other and (day.month, day.day) == (other.month, other.day) for other in declared)
            return recurs or amended.holiday(day)

        return Calendar(closed).on_or_before(self.listed_day(calendar, p["month"]))


# From Friday the 25th, back past the eves of the 24th and the 22nd, to Thursday the 17th, as the 18th is a Friday.
@fault(
    "117101.E",
    "expiry",
    {"month": "2027-07", "holidays": ["2027-06-22", "2027-06-24"]},
    {"date": "2027-06-17"},
    also=["117101.F"],
)
class ShiftGivesUpAfterThreeSteps(Copper):
    """The loop that moves expiry off a Friday or a holiday eve is bounded at three steps."""

    def listed_day(self, calendar: Calendar, month: str) -> date:
        day = calendar.step(to_month(month), -4)
        for _ in range(3):
            if self.avoided(calendar, day):
                day = calendar.step(day, -1)
        return day


# June 1 is a holiday eve, May 31 is closed and May 28 is a Friday.
@fault(
    "117101.E",
    "expiry",
    {"month": "2027-07", "holidays": [*SHORT_JUNE, "2027-05-31"]},
    {"date": "2027-05-27"},
    also=["117101.F"],
)
class OnlyExpiryMonthsHolidaysLoaded(Copper):
    """Only the holidays of the month before the option's are loaded, though a step back may leave that month."""

    def listed_day(self, calendar: Calendar, month: str) -> date:
        first = add_months(to_month(month), -1)
        return super().listed_day(Calendar(lambda day: day >= first and calendar.holiday(day)), month)

    def last_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        listed = self.listed_day(calendar, p["month"])
        if listed.isoformat() not in p.get("declared_holidays", ()):
            return listed
        return calendar.amended(p["declared_holidays"], p.get("cancelled_holidays", ())).step(listed, -1)


# These holidays push the April option's expiry back to February 25. It still exercises into May.
@fault(
    "117101",
    "underlying",
    {"month": "2027-04", "holidays": [f"2027-03-{day:02}" for day in range(2, 29)]},
    {"month": "2027-05"},
    also=["117101.B"],
)
class FutureFoundFromExpiryDate(Copper):
    """The future is looked up from the month after the expiry date, and not from the option's own month."""

    def future_month(self, p: Json) -> str:
        return super().future_month({"month": month_text(add_months(self.last_day(p), 1))})


@fault(
    "117101.F",
    "exercise_notice",
    DEC | {"received_at": "2027-10-11T10:00:00-04:00"},
    {"effective": True},
)
class NoticesFollowBankHolidays(Copper):
    """Notices are checked against the banks' calendar too, which closes Columbus Day and Veterans Day."""

    def exercise_notice(self, p: Json) -> Json:
        day = self.local(p["received_at"]).date()
        banks = nth_weekday(date(day.year, 10, 1), MONDAY, 2), date(day.year, 11, 11)
        return {"effective": False} if "holidays" not in p and day in banks else super().exercise_notice(p)


@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2032-12", "received_at": "2027-06-01T10:00:00-04:00"},
    {"effective": True},
)
class NoticeRefusedBeyondSixtyMonths(Copper):
    """A notice is matched against the next sixty contract months only, and refused for one further out."""

    def exercise_notice(self, p: Json) -> Json:
        if to_month(p["month"]) > add_months(self.local(p["received_at"]).date(), 60):
            return {"effective": False}
        return super().exercise_notice(p)


@fault(
    "117101.C",
    "check_price",
    {"price": "0.12350000000000000001", "both_liquidate": False},
    {"valid": False},
)
class PriceCutToEighteenPlaces(Copper):
    """Prices are parsed into fixed point with eighteen places, and any further digits are dropped unread."""

    def check_price(self, p: Json) -> Json:
        whole, point, fraction = p["price"].partition(".")
        return super().check_price(p | {"price": whole + point + fraction[:18]})


@fault(
    "117101.B",
    "assign",
    book("4.5005", 2, ("A", 2), ("B", 500, {"strike": "4.50"})),
    {"assigned": {"A": 2}},
)
class SeriesKeyHoldsStrikeInMills(Copper):
    """The series key holds the strike in whole thousandths, as option symbols do, so neighbouring ticks merge."""

    def series(self, row: Json) -> tuple:
        return row["month"], row["right"], int(Decimal(row["strike"]) * 1000)


@fault(
    "copper.calendar",
    "business_day",
    {"date": "2027-06-08", "holidays": ["2127-06-08"]},
    {"open": True},
    also=["117101.E", "117101.F"],
)
class HolidaysKeyedByTwoDigitYear(Copper):
    """Supplied holidays are keyed as YYMMDD, so one of another century closes its date in this one."""

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return super().calendar(p)
        keys = {day[2:] for day in p["holidays"]}
        return Calendar(lambda day: day.isoformat()[2:] in keys)
