"""Faults in copper options."""

from decimal import ROUND_HALF_UP, Decimal

from ..examples import DEC, book, dates
from ..fault import fault
from ..products.copper import Copper
from ..schedule import Calendar, observed
from ..values import add_months, month_text, to_date, to_month

# June 2026 is listed to expire on Tuesday 26 May, the day after Memorial Day.
JUNE = {"month": "2026-06"}


@fault(
    "copper.calendar",
    "business_day",
    {"date": "2027-06-01", "holidays": ["1927-06-01"]},
    {"open": True},
    also=["117101.E", "117101.F"],
)
class HolidaysKeptWithoutCentury(Copper):
    """Supplied holidays are kept with two-digit years, so one in another century closes a day in this one."""

    def calendar(self, p):
        if "holidays" not in p:
            return super().calendar(p)
        closed = {text[2:] for text in p["holidays"]}
        return Calendar(lambda day: day.isoformat()[2:] in closed)


# April exercises into May, though these holidays take its expiry back into February.
@fault(
    "117101",
    "underlying",
    {"month": "2027-04", "holidays": dates("2027-03-01", "2027-03-25")},
    {"month": "2027-05"},
    also=["117101.B"],
)
class UnderlyingFromExpiryDate(Copper):
    """The future is chosen from the month after the expiry date, in place of the option's own month."""

    def future_month(self, p):
        return super().future_month({"month": month_text(add_months(self.last_day(p), 1))})


@fault("117101.B", "assign", book("4.5005", 1, ("A", 1)), {"futures_price": "4.5005"})
class FuturesPriceInMills(Copper):
    """The futures position is booked in tenths of a cent, which cannot hold a strike on an odd tick."""

    def assign(self, p):
        return super().assign(p) | {"futures_price": Decimal(p["strike"]).quantize(Decimal("0.001"), ROUND_HALF_UP)}


# The premium would be $250.0025.
@fault("117101.C", "check_price", {"price": "0.0100001", "both_liquidate": False}, {"valid": False})
class TickCheckedOnRoundedPremium(Copper):
    """The tick is checked on the premium rounded to the cent, as a multiple of $12.50."""

    def tradable(self, price):
        premium = (price * self.multiplier).quantize(Decimal("0.01"), ROUND_HALF_UP)
        return premium > 0 and premium % Decimal("12.50") == 0


@fault(
    "117101.E",
    "expiry",
    JUNE | {"declared_holidays": ["2026-05-26"], "cancelled_holidays": ["2026-05-25"]},
    {"date": "2026-05-25"},
)
class StepBackSkipsReopenedDay(Copper):
    """Cancelled holidays are dropped as moving nothing, so a step back from a declared one skips a reopened day."""

    def last_day(self, p):
        return super().last_day(p | {"cancelled_holidays": []})


# The listed 23rd and the 22nd both close, which leaves Friday the 19th.
@fault("117101.E", "expiry", DEC | {"declared_holidays": ["2027-11-22", "2027-11-23"]}, {"date": "2027-11-19"})
class DeclarationsAppliedInOnePass(Copper):
    """Each declared holiday is compared with the expiry once, in list order, so it can land on one already passed."""

    def last_day(self, p):
        day = self.listed_day(self.calendar(p), p["month"])
        calendar = self.calendar(p).amended((), p.get("cancelled_holidays", ()))
        for declared in map(to_date, p.get("declared_holidays", ())):
            if declared == day:
                day = calendar.step(day, -1)
        return day


# December 2024 is listed to expire on Monday 25 November, and a Sunday holiday closes no weekday.
@fault("117101.E", "expiry", {"month": "2024-12", "declared_holidays": ["2024-11-24"]}, {"date": "2024-11-25"})
class DeclaredWeekendHolidayObserved(Copper):
    """A holiday declared for a weekend is observed on the nearest weekday, as the fixed holidays are."""

    def last_day(self, p):
        kept = [observed(to_date(text)).isoformat() for text in p.get("declared_holidays", ())]
        return super().last_day(p | {"declared_holidays": kept})


@fault("117101.E", "expiry", JUNE | {"declared_holidays": ["2026-05-26", "2026-05-25"]}, {"date": "2026-05-22"})
class DeclaringClosedDayReopensIt(Copper):
    """A declaration flips the day's state, so declaring a day that is already a holiday opens it."""

    def last_day(self, p):
        calendar, declared = self.calendar(p), p.get("declared_holidays", ())
        flipped = [text for text in declared if calendar.holiday(to_date(text))]
        changes = {
            "declared_holidays": [text for text in declared if not calendar.holiday(to_date(text))],
            "cancelled_holidays": [*p.get("cancelled_holidays", ()), *flipped],
        }
        return super().last_day(p | changes)


# The 24th and the 22nd are holiday eves, the 19th is a Friday, and the 17th is an eve again.
@fault(
    "117101.E",
    "expiry",
    DEC | {"holidays": ["2027-11-18", "2027-11-23", "2027-11-25"]},
    {"date": "2027-11-16"},
    also=["117101.F"],
)
class ShiftStopsAfterThreeSteps(Copper):
    """The step back from a Friday or a holiday eve is tried three times at most."""

    def listed_day(self, calendar, month):
        day = calendar.step(to_month(month), -4)
        for _ in range(3):
            if self.avoided(calendar, day):
                day = calendar.step(day, -1)
        return day


# The fourth-last business day is Friday 26 March. Before it, 26 February is a Friday and the 25th is closed;
# the 24th is its eve, which leaves the 23rd.
@fault(
    "117101.E",
    "expiry",
    {"month": "2027-04", "holidays": ["2027-02-25", *dates("2027-03-01", "2027-03-25")]},
    {"date": "2027-02-23"},
    also=["117101.F"],
)
class OnlyPrecedingMonthHolidaysLoaded(Copper):
    """Only the holidays of the month before the option's are loaded, so a step out of that month sees none."""

    def listed_day(self, calendar, month):
        first = add_months(to_month(month), -1)
        return super().listed_day(Calendar(lambda day: day >= first and calendar.holiday(day)), month)


# 23 November is the listed expiry. The earlier request's declaration is no part of this one.
@fault(
    "117101.F",
    "exercise_notice",
    DEC | {"received_at": "2027-11-23T10:00:00-05:00"},
    {"effective": True},
    before=[("expiry", DEC | {"declared_holidays": ["2027-11-23"]})],
)
class MovedExpiryLeaksIntoNotices(Copper):
    """An expiry moved by a declared holiday is written to the month's record, where later notices find it."""

    def __init__(self):
        self.moved = {}

    def expiry(self, p):
        day = self.last_day(p)
        if "holidays" not in p and day != self.listed_day(self.calendar(p), p["month"]):
            self.moved[p["month"]] = day
        return {"date": day}

    def exercise_notice(self, p):
        if "holidays" not in p and p["month"] in self.moved:
            day = self.local(p["received_at"]).date()
            return {"effective": day <= self.moved[p["month"]] and self.calendar(p).open(day)}
        return super().exercise_notice(p)


# Thanksgiving 2025 is closed, however far off the expiry.
@fault("117101.F", "exercise_notice", DEC | {"received_at": "2025-11-27T10:00:00-05:00"}, {"effective": False})
class NoticeCalendarSpansTwoYears(Copper):
    """Notices are checked against the holidays of the contract's year and the year before, and no earlier ones."""

    def exercise_notice(self, p):
        day = self.local(p["received_at"]).date()
        if day.year < to_month(p["month"]).year - 1:
            return {"effective": day.weekday() < 5}
        return super().exercise_notice(p)
