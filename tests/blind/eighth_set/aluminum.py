"""Faults in the aluminum desk."""

from datetime import date, datetime, timedelta, timezone
from decimal import Decimal

from ..examples import DEC, book, ladder, path, period
from ..fault import fault
from ..lottery import Book
from ..products import aluminum_grid as grid
from ..products.aluminum import Aluminum, Span
from ..schedule import SUNDAY, WEEKDAYS, Calendar, nth_weekday
from ..values import DAY, Json, add_months, covered, to_date, to_instant, to_month

TRADE = {"price": "0.0100", "contracts": 2, "payment_time": "10:00:00", "close_of_business": "17:00:00"}


@fault("XX.02(B)", "strikes", path("9.90"), ladder("9.60 10.20 0.05"), also=["XX.02(A)", "XX.02(C)", "XX.02(D)"])
class StrikesSortedAsText(Aluminum):
    """Strikes are sorted after they are formatted, so 10.00 comes before 9.95."""

    def strikes(self, p: Json) -> Json:
        return {"strikes": sorted(super().strikes(p)["strikes"], key=str)}


# The seventh-lowest strike is 1.20 and the sixth-lowest 1.18, so the trigger is 1.19.
@fault("XX.02(D)", "strikes", path("1.20", "1.18"), ladder("1.06 1.20 0.02", "1.25 1.50 0.05"))
class LowerTriggerUsesIncrementAbove(Aluminum):
    """The lower trigger takes half the increment above the seventh-lowest strike, too much at the top of a tier."""

    def widen(self, span: Span, price: Decimal) -> Span:
        low, high = super().widen(span, price)
        seventh = grid.strike(span[0] + 6)
        trigger = seventh - (grid.strike(span[0] + 7) - seventh) / 2
        return (low if price < trigger else span[0]), high


# December 2027 expires on 2027-11-24. Nothing is frozen a year earlier.
@fault(
    "XX.02(E)",
    "strikes",
    path("0.80", "0.84", start="2026-11-19"),
    ladder("0.68 0.96 0.02"),
    also=["XX.02(C)", "XX.02(D)"],
)
class FreezeWindowHasNoYear(Aluminum):
    """The freeze is held as months and days, so it also bites on the same dates of earlier years."""

    def live_days(self, p: Json) -> list[Json]:
        first, last = self.last_listing_day(p).isoformat()[5:], self.last_day(p).isoformat()[5:]
        return [day for day in super().live_days(p) if not first <= day["date"][5:] <= last]


@fault(
    "XX.03",
    "check_price",
    {"price": "0.0000227", "both_liquidate": True},
    {"valid": False},
)
class CabinetKnownByRoundedPremium(Aluminum):
    """Any price whose premium rounds to $1.00 is taken for the cabinet price."""

    def check_price(self, p: Json) -> Json:
        if p["price"] != "cabinet" and round(Decimal(p["price"]) * self.multiplier, 2) == 1:
            p = p | {"price": "cabinet"}
        return super().check_price(p)


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-02T09:00:00-04:00",
        "futures_hours": [
            period("2027-06-01T08:00:00-04:00", "2027-06-01T13:00:00-04:00"),
            period("2027-06-02T08:00:00-04:00", "2027-06-02T13:00:00-04:00"),
        ],
        "futures_halts": [period("2027-06-01T12:30:00-04:00", "2027-06-02T10:00:00-04:00")],
    },
    {"allowed": False},
)
class HaltClearedAtSessionClose(Aluminum):
    """The close of the session in which a halt began clears it, though the futures stay halted in the next one."""

    def may_trade(self, p: Json) -> Json:
        halts = []
        for halt in p.get("futures_halts", []):
            closes = [hours["end"] for hours in p["futures_hours"] if covered(halt["start"], [hours])]
            close = max(closes, key=to_instant, default=halt["end"])
            halts.append(period(halt["start"], min(halt["end"], close, key=to_instant)))
        return super().may_trade(p | {"futures_halts": halts})


@fault(
    "XX.05(A)",
    "premium_due",
    TRADE | {"traded_on": "2027-06-08", "holidays": ["2027-06-09"]},
    {"pay_by": "2027-06-10T10:00:00-04:00"},
    also=["XX.05(B)"],
    before=[("premium_due", TRADE | {"traded_on": "2027-06-08", "holidays": ["2027-06-10"]})],
)
class PaymentCalendarReloadedOnlyWhenSizeChanges(Aluminum):
    """The payments calendar is rebuilt only when the holiday list differs in length from the one last loaded."""

    loaded: list[str] | None = None

    def premium_due(self, p: Json) -> Json:
        if "holidays" not in p:
            return super().premium_due(p)
        if self.loaded is None or len(self.loaded) != len(p["holidays"]):
            self.loaded = p["holidays"]
        return super().premium_due(p | {"holidays": self.loaded})


@fault(
    "XX.05(B)",
    "premium_due",
    TRADE | {"traded_on": "2027-06-08", "payment_time": "17:30:00"},
    {"receive_by": "2027-06-09T17:00:00-04:00"},
)
class GrantorWaitsForBuyersHour(Aluminum):
    """The grantor's deadline is put off to the buyer's when the buyer's hour falls after the close of business."""

    def premium_due(self, p: Json) -> Json:
        due = super().premium_due(p)
        return due | {"receive_by": max(due["receive_by"], due["pay_by"])}


# With the 29th closed, June's last four business days are the 30th, 28th, 25th and 24th.
@fault(
    "XX.06(A)",
    "expiry",
    {"month": "2027-07", "holidays": ["2027-06-29", "2027-06-29"]},
    {"date": "2027-06-24"},
    also=["XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08"],
)
class RepeatedHolidayCountedTwice(Aluminum):
    """Expiry goes back one weekday for each holiday entry that it passes, so a repeated entry moves it twice."""

    def last_day(self, p: Json) -> date:
        if "holidays" not in p:
            return super().last_day(p)
        first = to_month(p["month"])
        day = WEEKDAYS.step(first, -4)
        for holiday in sorted(map(to_date, p["holidays"]), reverse=True):
            if day <= holiday < first and WEEKDAYS.open(holiday):
                day = WEEKDAYS.step(day, -1)
        return day


# 2027-10-26 is the November option's expiry, and an ordinary day for December's.
@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2027-10-26T15:30:00-04:00"},
    {"effective": False},
    also=["XX.06(B)"],
)
class FrontMonthExpiryExtendsEveryMonth(Aluminum):
    """The 4 p.m. cut-off is switched on for all months whenever any month expires that day."""

    def in_time(self, p: Json, instant: str) -> bool:
        moment = self.local(instant)
        day = moment.date()
        if day < self.last_day(p) and day == self.calendar(p).step(add_months(day, 1), -4):
            return moment <= self.at(day, "16:00")
        return super().in_time(p, instant)


@fault(
    "XX.06(B)",
    "expiry_outcome",
    {"month": "2027-03", "automatic": False, "notice_at": "2026-12-24T14:00:00-05:00"},
    {"exercised": True},
    also=["XX.07(A)"],
)
class ChristmasEveCloseCutsNoticesShort(Aluminum):
    """Notices stop at 1 p.m. on Christmas Eve, because the cut-off follows the early close of trading."""

    def in_time(self, p: Json, instant: str) -> bool:
        moment = self.local(instant)
        if (moment.month, moment.day) == (12, 24) and moment > self.at(moment.date(), "13:00"):
            return False
        return super().in_time(p, instant)


@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"allocated_on": "2027-11-24", "in_the_money": False},
    {"notify": True, "before": "2027-11-26T09:00:00-05:00"},
)
class ExpiryDayAllocationToldOnlyInTheMoney(Aluminum):
    """An allocation on expiry day is left to the expiry run, which tells only grantors who are in the money."""

    def grantor_notice(self, p: Json) -> Json:
        if p.get("allocated_on") == self.last_day(p).isoformat():
            p = {key: value for key, value in p.items() if key != "allocated_on"}
        return super().grantor_notice(p)


@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-12-30", "holidays": ["2027-12-31", "2028-01-03"]},
    {"allocated_on": "2027-12-30", "members_notified_on": "2028-01-04"},
)
class AllocationLoadsNextYearOnlyOnNewYearsEve(Aluminum):
    """Allocation loads the holidays of the morrow's year only, which fails when closed days carry it into January."""

    def allocation(self, p: Json) -> Json:
        day, calendar = to_date(p["exercised_on"]), self.calendar(p)
        loaded = Calendar(lambda other: other.year == (day + DAY).year and calendar.holiday(other))
        return {"allocated_on": day, "members_notified_on": loaded.step(day, 1)}


@fault(
    "XX.07(G)",
    "assign",
    book("0.80", 5, ("007", 2), ("7", 3)),
    {"assigned": {"007": 2, "7": 3}},
)
class NumericMemberCodesMerged(Aluminum):
    """Member codes made of digits are read as numbers, so 007 and 7 are entered as one member."""

    def book(self, p: Json) -> Book:
        merged: Book = {}
        spelling: dict[str, str] = {}
        for member, held in super().book(p).items():
            name = spelling.setdefault(member.lstrip("0") if member.isdecimal() else member, member)
            merged[name] = merged.get(name, 0) + held
        return merged


# New York began daylight time on 2027-03-14. With Good Friday closed, the fourth-last business day is the 25th.
@fault(
    "XX.08",
    "option_form",
    {"month": "2027-04", "right": "call", "strike": "0.80"},
    {"exercisable_until": "2027-03-25T16:00:00-04:00"},
)
class FormUsesEuropeanSummerTime(Aluminum):
    """The option's form takes daylight time to run from the last Sunday of March to the last Sunday of October."""

    def option_form(self, p: Json) -> Json:
        day = self.last_day(p)
        start, end = (nth_weekday(date(day.year, month, 1), SUNDAY, 0) for month in (4, 11))
        zone = timezone(timedelta(hours=-4 if start <= day < end else -5))
        return self.form(p) | {"exercisable_until": datetime(day.year, day.month, day.day, 16, tzinfo=zone)}
