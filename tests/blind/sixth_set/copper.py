"""Faults in the copper desk."""

from collections import Counter
from decimal import Decimal

from ..examples import DEC, dates
from ..fault import fault
from ..products.copper import Copper
from ..schedule import FRIDAY
from ..values import DAY, add_months, month_text, to_month

# This month is listed to expire on Monday 27 September.
OCT = {"month": "2027-10"}
MONDAY_CLOSES = {"declared_holidays": ["2027-09-27"]}
FRIDAY_BEFORE = "2027-09-24"


# The fourth-last open day is Friday 5 March, so expiry steps back into February.
@fault(
    "117101",
    "underlying",
    {"month": "2027-04", "holidays": dates("2027-03-01", "2027-03-04") + dates("2027-03-11", "2027-03-31")},
    {"month": "2027-05"},
    also=["117101.B"],
)
class FutureFoundFromExpiryDate(Copper):
    """The future is chosen from the month after expiry, which is too early once expiry steps out of its month."""

    def future_month(self, p):
        return super().future_month({"month": month_text(add_months(self.last_day(p), 1))})


@fault(
    "117101.C",
    "check_price",
    {"price": "0.0005000000000000000000000000001", "both_liquidate": False},
    {"valid": False},
)
class PriceHeldTo28Places(Copper):
    """Prices are parsed into a type with 28 decimal places, which rounds a small price just off the tick onto it."""

    def check_price(self, p):
        return super().check_price(p | {"price": format(round(Decimal(p["price"]), 28), "f")})


# The fourth-last open day is Friday 3 September, and the open day before it is the eve of a holiday.
@fault(
    "117101.E",
    "expiry",
    OCT | {"holidays": ["2027-09-01", "2027-09-02", *dates("2027-09-09", "2027-09-30")]},
    {"date": "2027-08-30"},
    also=["117101.F"],
)
class EveTestStopsAtMonthEnd(Copper):
    """The holiday-eve test looks within the day's own month, so a month's last day is never an eve."""

    def avoided(self, calendar, day):
        return day.weekday() == FRIDAY if (day + DAY).day == 1 else super().avoided(calendar, day)


@fault("117101.E", "expiry", OCT | MONDAY_CLOSES | {"cancelled_holidays": ["2027-09-25"]}, {"date": FRIDAY_BEFORE})
class CancelledWeekendDayOpens(Copper):
    """A cancelled holiday is marked open whatever its weekday, so a displaced expiry may land at a weekend."""

    def last_day(self, p):
        calendar, cancelled = self.calendar(p), set(p.get("cancelled_holidays", ()))
        amended = calendar.amended(p.get("declared_holidays", ()), cancelled)
        day = self.listed_day(calendar, p["month"])
        while not (day.isoformat() in cancelled or amended.open(day)):
            day -= DAY
        return day


@fault(
    "117101.E",
    "expiry",
    OCT | {"holidays": [FRIDAY_BEFORE] * 2} | MONDAY_CLOSES | {"cancelled_holidays": [FRIDAY_BEFORE]},
    {"date": FRIDAY_BEFORE},
)
class CancellationRemovesOneCopy(Copper):
    """A cancellation removes one copy of a holiday, so a day that the schedule lists twice stays closed."""

    def last_day(self, p):
        cancelled = p.get("cancelled_holidays", ())
        remaining = Counter(p.get("holidays", ())) - Counter(cancelled)
        return super().last_day(p | {"cancelled_holidays": [day for day in cancelled if day not in remaining]})


@fault(
    "117101.E",
    "expiry",
    OCT | {"cancelled_holidays": [FRIDAY_BEFORE], "holidays": [FRIDAY_BEFORE]} | MONDAY_CLOSES,
    {"date": FRIDAY_BEFORE},
)
class LaterFieldUndoesCancellation(Copper):
    """Fields are applied as they arrive, so a schedule that follows the cancellations closes those days again."""

    def last_day(self, p):
        order = [field for field in p if field in ("holidays", "cancelled_holidays")]
        if order == ["cancelled_holidays", "holidays"]:
            p = p | {"cancelled_holidays": []}
        return super().last_day(p)


# The listed day is 23 November, and every day back to Friday 29 October closes.
@fault("117101.E", "expiry", DEC | {"declared_holidays": dates("2027-10-29", "2027-11-23")}, {"date": "2027-10-28"})
class ChangesReadForOneMonth(Copper):
    """Only schedule changes in the listed expiry's month are read, though a displaced expiry may leave that month."""

    def last_day(self, p):
        month = month_text(self.listed_day(self.calendar(p), p["month"]))
        changes = {
            field: [day for day in p.get(field, ()) if day.startswith(month)]
            for field in ("declared_holidays", "cancelled_holidays")
        }
        return super().last_day(p | changes)


@fault(
    "117101.F",
    "exercise_notice",
    DEC | {"received_at": "2022-06-07T10:00:00-04:00", "holidays": ["2022-06-07"]},
    {"effective": False},
)
class HolidaysBeyondListingHorizonDropped(Copper):
    """Notices load supplied holidays for the five years before the option month, and take earlier ones as open."""

    def exercise_notice(self, p):
        if "holidays" in p:
            horizon = add_months(to_month(p["month"]), -60).isoformat()
            p = p | {"holidays": [day for day in p["holidays"] if day >= horizon]}
        return super().exercise_notice(p)
