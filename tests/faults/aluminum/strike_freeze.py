"""These faults break XX.02(E): the last days, on which no strike is added."""

from datetime import date
from decimal import Decimal

from ..examples import dates, ladder, path
from ..exchange import aluminum_grid as grid
from ..exchange.aluminum import Aluminum
from ..exchange.schedule import REGULAR, WEEKDAYS, Calendar
from ..exchange.values import DAY, Json, to_date
from ..fault import fault


@fault(
    "XX.02(E)",
    "strikes",
    path("0.80", "0.90", start="2027-11-17") | {"holidays": ["2027-11-22", "2027-11-23"]},
    ladder("0.68 0.92 0.02"),
)
class CutOffOnOwnCalendar(Aluminum):
    """Expiry follows the request's holidays, but the three days back from it are counted on the built-in ones."""

    def last_listing_day(self, p):
        return self.calendar(p).on_or_before(REGULAR.step(self.last_day(p), -3))


@fault("XX.02(E)", "strikes", path("0.80", "0.80", "1.00", start="2027-11-18"), ladder("0.68 0.92 0.02"))
class BreakoutBypassesFreeze(Aluminum):
    """A settlement beyond every listed strike rebuilds the list by a path that does not check the freeze."""

    def strikes(self, p):
        last = self.last_listing_day(p)
        span = self.opening(Decimal(p["days"][0]["settlement"]))
        for day in p["days"][1:]:
            price = Decimal(day["settlement"])
            if to_date(day["date"]) < last or not grid.strike(span[0]) <= price <= grid.strike(span[1]):
                span = self.widen(span, price)
        return {"strikes": [grid.strike(rung) for rung in range(span[0], span[1] + 1)]}


# Expiry is on 24 November, so the 19th is the last day for a new strike, and its own settlement brings none.
@fault("XX.02(E)", "strikes", path("0.80", "0.80", "0.76", start="2027-11-17"), ladder("0.68 0.92 0.02"))
class FreezeOnlyUpward(Aluminum):
    """The freeze is checked only before adding higher strikes, so a fall inside it still lists lower ones."""

    def strikes(self, p):
        last = self.last_listing_day(p)
        low, high = self.opening(Decimal(p["days"][0]["settlement"]))
        for day in p["days"][1:]:
            low, wanted_high = self.widen((low, high), Decimal(day["settlement"]))
            if to_date(day["date"]) < last:
                high = wanted_high
        return {"strikes": [grid.strike(rung) for rung in range(low, high + 1)]}


# November 2026 is a year before this month's cut-off.
@fault(
    "XX.02(E)",
    "strikes",
    path("0.30", "0.31", start="2026-11-19"),
    ladder("0.24 0.37 0.01"),
    also=["XX.02(C)", "XX.02(D)"],
)
class CutOffRecursEveryYear(Aluminum):
    """The closing days without new strikes are held as month and day, so they also apply in earlier years."""

    def live_days(self, p):
        first, last = f"{self.last_listing_day(p):%m-%d}", f"{self.last_day(p):%m-%d}"
        return [day for day in super().live_days(p) if not first <= day["date"][5:] <= last]


# Expiry is 25 November. Three business days back are 24 November, 29 and 28 October, so the 29th gains nothing.
@fault(
    "XX.02(E)",
    "strikes",
    path("0.58", "0.60", start="2027-10-27") | {"holidays": dates("2027-11-01", "2027-11-23")},
    ladder("0.46 0.70 0.02"),
)
class FreezeKeptInsideExpiryMonth(Aluminum):
    """The last listing day is sought among the expiry month's business days, and stops at the first of them."""

    def last_listing_day(self, p: Json) -> date:
        first = self.calendar(p).step(self.last_day(p).replace(day=1) - DAY, 1)
        return max(first, super().last_listing_day(p))


# Expiry is 1 September. The three business days before it are 30, 27 and 26 August, so the 27th gains nothing.
@fault(
    "XX.02(E)",
    "strikes",
    path("0.60", "0.70", start="2027-08-25", month="2027-10")
    | {"holidays": ["2027-08-31", "2027-09-06", *dates("2027-09-08", "2027-09-30")]},
    ladder("0.48 0.72 0.02"),
)
class FreezeSeesOneMonthOfHolidays(Aluminum):
    """The count back to the freeze knows only the expiry month's holidays, even when it runs into the month before."""

    def last_listing_day(self, p: Json) -> date:
        calendar, last = self.calendar(p), self.last_day(p)
        return Calendar(lambda day: day >= last.replace(day=1) and calendar.holiday(day)).step(last, -3)


@fault(
    "XX.02(E)",
    "strikes",
    path("0.80", "0.90", start="2027-11-16") | {"holidays": ["2027-11-19", "2027-11-22", "2027-11-23"]},
    ladder("0.68 0.92 0.02"),
)
class HolidaysMadeUpOnce(Aluminum):
    """The freeze is lengthened by the holidays among its three weekdays, but not by those in the added stretch."""

    def last_listing_day(self, p: Json) -> date:
        calendar, last = self.calendar(p), self.last_day(p)
        lost = sum(calendar.holiday(WEEKDAYS.step(last, -back)) for back in (1, 2, 3))
        return calendar.on_or_before(WEEKDAYS.step(last, -3 - lost))
