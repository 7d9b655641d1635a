"""Faults in the AUD/JPY desk."""

from ctypes import c_int32
from datetime import UTC
from decimal import Context, Decimal
from fractions import Fraction
from math import floor

from ..examples import DEC, book, dates
from ..fault import fault
from ..products.audjpy import AudJpy, nominal_friday, to_tick
from ..schedule import SATURDAY
from ..values import DAY, to_date


# The option ends on 3 December, and only the 20th and 21st are open after it.
@fault(
    "309A01.D",
    "underlying",
    DEC | {"holidays": dates("2027-12-06", "2027-12-17"), "futures_last_trades": {"2027-12": "2027-12-21"}},
    {"month": "2028-03"},
    also=["309A02.B"],
)
class FortnightGapNotCounted(AudJpy):
    """A future that ends over a fortnight after the option qualifies without a count of the business days."""

    def outlives(self, calendar, future, option):
        return future - option > 14 * DAY or super().outlives(calendar, future, option)


@fault(
    "309A01.D",
    "underlying",
    DEC | {"holidays": ["2027-12-04"], "futures_last_trades": {"2027-12": "2027-12-08"}},
    {"month": "2027-12"},
    also=["309A02.B"],
)
class WeekendHolidayShortensGap(AudJpy):
    """The gap to the future's end is its weekdays less its holidays, even those that fall at a weekend."""

    def outlives(self, calendar, future, option):
        gap = [option + (count + 1) * DAY for count in range((future - option).days)]
        return sum(day.weekday() < SATURDAY for day in gap) - sum(map(calendar.holiday, gap)) > 2


# The clocks go back on 1 November, between the expiry and its usual Friday.
@fault(
    "309A01.H",
    "expiry",
    {"month": "2026-11", "holidays": dates("2026-11-02", "2026-11-06")},
    {"date": "2026-10-30", "at": "2026-10-30T09:00:00-05:00"},
)
class MovedExpiryKeepsUtcHour(AudJpy):
    """Expiry steps back from its Friday in spans of 24 hours, so it is an hour out across a change of the clocks."""

    def expiry(self, p):
        friday, day = nominal_friday(p["month"]), self.last_day(p)
        return {"date": day, "at": self.at(friday, "09:00").astimezone(UTC) - (friday - day)}


# With no holidays the option runs to 4 July, so this notice is a day early.
@fault(
    "309A02",
    "exercise_notice",
    {"month": "2025-07", "holidays": [], "received_at": "2025-07-03T08:00:00-05:00"},
    {"effective": False},
)
class NoticeCalendarAddsOwnHolidays(AudJpy):
    """Notices add supplied holidays to the desk's own, so one is taken early when the request reopens the Friday."""

    def exercise_notice(self, p):
        both = self.calendar({}).amended(p.get("holidays", ()), ())
        return {"effective": self.local(p["received_at"]).date() == both.on_or_before(nominal_friday(p["month"]))}


# The cross falls short of 98765.435 by less than 1e-30.
@fault(
    "309A02.A",
    "fixing",
    {"aud_usd": "0.6617284145000000000013448912", "jpy_usd": "0.000006700000000000000000013617023"},
    {"price": "98765.43"},
)
class QuotientRoundedToDecimal128(AudJpy):
    """The cross is rounded to 34 digits before the tick, so one a hair under a midpoint goes up."""

    def fixing(self, p):
        return {"price": to_tick(Fraction(Context(prec=34).divide(Decimal(p["aud_usd"]), Decimal(p["jpy_usd"]))))}


# The cross is 99.9955 and a little more.
@fault("309A02.A", "fixing", {"aud_usd": "0.66997", "jpy_usd": "0.006700"}, {"price": "100.00"})
class CarryDoesNotMovePoint(AudJpy):
    """The cross is rounded as a string of digits, and a carry into a new leading digit does not move the point."""

    def fixing(self, p):
        rate = Fraction(p["aud_usd"]) / Fraction(p["jpy_usd"])
        width = len(f"{floor(rate * 100):03}")
        digits = f"{int(to_tick(rate) * 100):03}"
        return {"price": Decimal(digits[:width]).scaleb(-2)}


# December's future ends on the 13th, the second open day after the option.
@fault(
    "309A02.B",
    "assign",
    book("98", 1, ("A", 1)) | {"holidays": dates("2027-12-06", "2027-12-09")},
    {"futures_month": "2028-03"},
    also=["309A01.D"],
)
class AssignedFutureIgnoresHolidays(AudJpy):
    """Assignment takes its future from the standing table, even when supplied holidays roll it to the next quarter."""

    def assign(self, p):
        return super().assign(p) | {"futures_month": self.future_month({"month": p["month"]})}


@fault(
    "309A02.B",
    "assignment_notice",
    {"assigned_on": "2024-02-29", "futures_open": "00:30:00"},
    {"notify_by": "2024-02-29T23:45:00-06:00"},
)
class BorrowedDayIgnoresLeapYear(AudJpy):
    """A deadline that falls back over midnight borrows from a table of month lengths in which February has 28 days."""

    def assignment_notice(self, p):
        deadline = super().assignment_notice(p)["notify_by"]
        borrowed = deadline.date() < self.calendar(p).step(to_date(p["assigned_on"]), 1)
        leap_day = (deadline.month, deadline.day) == (2, 29)
        return {"notify_by": deadline - DAY if borrowed and leap_day else deadline}


@fault("309A02.B", "assign", book("98", 3, ("A", 3), ("A", 0)), {"assigned": {"A": 3}})
class ZeroRowClosesPosition(AudJpy):
    """A row with no quantity is taken as closing the member's position, which wipes that member's earlier rows."""

    def book(self, p):
        shorts = {}
        for row in self.rows(p):
            shorts[row["member"]] = shorts.get(row["member"], 0) + row["quantity"] if row["quantity"] else 0
        return shorts


@fault("309A02.B", "assign", book("98", 10, *[("A", 10**6)] * 2200), {"assigned": {"A": 10}})
class MemberTotalOverflows(AudJpy):
    """One member's rows are summed in 32 bits, and a total that wraps below zero leaves the draw."""

    def book(self, p):
        return {member: max(0, c_int32(held).value) for member, held in super().book(p).items()}


@fault("309A02.B", "assign", book("98", 5, ("NA", 2), ("B", 3)), {"assigned": {"NA": 2, "B": 3}})
class MemberNamedLikeMissingValue(AudJpy):
    """Shorts pass through a table loader that reads names such as NA as missing values, and drops those rows."""

    MISSING = frozenset(("NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None"))

    def rows(self, p):
        return [row for row in super().rows(p) if row["member"] not in self.MISSING]
