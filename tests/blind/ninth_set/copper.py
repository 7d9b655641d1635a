"""Faults in copper options."""

from decimal import ROUND_DOWN, Decimal

from ..examples import DEC, book, dates
from ..fault import fault
from ..products.copper import Copper
from ..schedule import THURSDAY, Calendar
from ..values import DAY, add_months, month_text, to_date, to_month


@fault(
    "copper.calendar",
    "business_day",
    {"date": "2027-06-01", "holidays": ["2127-06-01"]},
    {"open": True},
    also=["117101.E", "117101.F"],
)
class HolidaysKeyedByTwoDigitYear(Copper):
    """Supplied holidays are keyed by a two-digit year, so one from another century closes the same day in this."""

    def calendar(self, p):
        if "holidays" not in p:
            return super().calendar(p)
        keys = {(day.year % 100, day.month, day.day) for day in map(to_date, p["holidays"])}
        return Calendar(lambda day: (day.year % 100, day.month, day.day) in keys)


# These holidays push October's expiry back into August, but the table goes by the option's month.
@fault(
    "117101",
    "underlying",
    {"month": "2027-10", "holidays": [*dates("2027-09-01", "2027-09-23"), "2027-09-28"]},
    {"month": "2027-12"},
    also=["117101.B"],
)
class UnderlyingDerivedFromExpiryDate(Copper):
    """The option's month is recovered as the month after its expiry, which fails when expiry steps out of its month."""

    def future_month(self, p):
        return super().future_month({"month": month_text(add_months(self.last_day(p), 1))})


@fault("117101.B", "assign", book("4.50", 6, ("A", 3), ("A", 3)), {"assigned": {"A": 6}})
class IdenticalShortRowsDeduplicated(Copper):
    """Two rows of one member with the same series and quantity are taken for a resend, and counted once."""

    def rows(self, p):
        return list({(row["member"], row["quantity"]): row for row in super().rows(p)}.values())


@fault(
    "117101.C",
    "check_price",
    {"price": "0.0105000000000000000001", "both_liquidate": False},
    {"valid": False},
)
class PriceParsedToEighteenPlaces(Copper):
    """The fixed-point parser drops digits past the eighteenth place, so a price a hair above a tick passes."""

    def check_price(self, p):
        if p["price"] != "cabinet":
            p = p | {"price": Decimal(p["price"]).quantize(Decimal("1e-18"), ROUND_DOWN)}
        return super().check_price(p)


# The listed day is Tuesday 26 May, and the business day before it is now Monday the 25th.
@fault(
    "117101.E",
    "expiry",
    {"month": "2026-06", "declared_holidays": ["2026-05-26"], "cancelled_holidays": ["2026-05-25"]},
    {"date": "2026-05-25"},
)
class FallbackSkipsCancelledHoliday(Copper):
    """Cancelled holidays are thought never to matter, so the step back from a closed listed day jumps over one."""

    def last_day(self, p):
        return super().last_day(p | {"cancelled_holidays": []})


# The listed day, 23 November, was open already, and cancelling it changes nothing.
@fault("117101.E", "expiry", DEC | {"cancelled_holidays": ["2027-11-23"]}, {"date": "2027-11-23"})
class ScheduleChangesAppliedAsToggles(Copper):
    """Each schedule change flips its day, so one that only confirms the day's state reverses it."""

    def last_day(self, p):
        calendar = self.calendar(p)
        changed = {to_date(day) for key in ("declared_holidays", "cancelled_holidays") for day in p.get(key, ())}
        amended = Calendar(lambda day: calendar.holiday(day) != (day in changed))
        return amended.on_or_before(self.listed_day(calendar, p["month"]))


# The fourth-last business day is Thursday the 25th, and the Friday after it is open.
@fault("117101.E", "expiry", DEC | {"holidays": ["2027-11-27"]}, {"date": "2027-11-25"}, also=["117101.F"])
class SaturdayHolidayMakesThursdayAnEve(Copper):
    """The holiday-eve test alone observes a Saturday holiday on the Friday, and so avoids the Thursday."""

    def avoided(self, calendar, day):
        return super().avoided(calendar, day) or (day.weekday() == THURSDAY and calendar.holiday(day + 2 * DAY))


# The 24th and 22nd are eves, the 19th is a Friday and the 17th is an eve.
@fault(
    "117101.E",
    "expiry",
    DEC | {"holidays": ["2027-11-18", "2027-11-23", "2027-11-25"]},
    {"date": "2027-11-16"},
    also=["117101.F"],
)
class StepBackTriedThreeTimes(Copper):
    """The step back from a Friday or a holiday eve is repeated three times at most."""

    def listed_day(self, calendar, month):
        day = calendar.step(to_month(month), -4)
        for _ in range(3):
            if self.avoided(calendar, day):
                day = calendar.step(day, -1)
        return day


# 24 November is an eve, 29 October a Friday, the 28th closed and the 27th its eve.
@fault(
    "117101.E",
    "expiry",
    DEC | {"holidays": ["2027-10-28", *dates("2027-11-01", "2027-11-23"), "2027-11-25"]},
    {"date": "2027-10-26"},
    also=["117101.F"],
)
class HolidaysLoadedFromExpiryMonthOn(Copper):
    """The listed day is worked out without the holidays before its usual month, which a long step back can reach."""

    def listed_day(self, calendar, month):
        first = add_months(to_month(month), -1)
        return super().listed_day(Calendar(lambda day: day >= first and calendar.holiday(day)), month)


# With the 23rd and the 22nd both closed, the business day before the listed day is Friday the 19th.
@fault("117101.E", "expiry", DEC | {"declared_holidays": ["2027-11-22", "2027-11-23"]}, {"date": "2027-11-19"})
class DeclarationsAppliedOneAtATime(Copper):
    """Each declared holiday moves expiry by itself and is then forgotten, so expiry can land on an earlier one."""

    def last_day(self, p):
        calendar = self.calendar(p)
        day, reopened = self.listed_day(calendar, p["month"]), calendar.amended((), p.get("cancelled_holidays", ()))
        for declared in p.get("declared_holidays", ()):
            if to_date(declared) == day:
                day = reopened.step(day, -1)
        return day


@fault(
    "117101.F",
    "exercise_notice",
    DEC | {"received_at": "2027-11-23T10:00:00-05:00"},
    {"effective": True},
    before=[("expiry", DEC | {"declared_holidays": ["2027-11-23"]})],
)
class MovedExpiryLingersForNotices(Copper):
    """An expiry moved by one request's declared holidays stays on the month's record and bounds later notices."""

    def __init__(self):
        self.moved = {}

    def expiry(self, p):
        day = self.last_day(p)
        if day == self.listed_day(self.calendar(p), p["month"]):
            self.moved.pop(p["month"], None)
        else:
            self.moved[p["month"]] = day
        return {"date": day}

    def exercise_notice(self, p):
        if p["month"] in self.moved and self.local(p["received_at"]).date() > self.moved[p["month"]]:
            return {"effective": False}
        return super().exercise_notice(p)


@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2033-12", "received_at": "2027-06-01T10:00:00-04:00"},
    {"effective": True},
)
class NoticeBeyondSixtyMonthsRefused(Copper):
    """A notice is refused if its month lies beyond a built-in listing horizon of sixty months."""

    def exercise_notice(self, p):
        if to_month(p["month"]) > add_months(self.local(p["received_at"]).date(), 60):
            return {"effective": False}
        return super().exercise_notice(p)
