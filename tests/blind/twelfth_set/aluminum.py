"""Seeded faults in the aluminum desk."""

from datetime import date, datetime, time, timezone
from decimal import Decimal
from itertools import pairwise

from ..examples import DEC, book, dates, ladder, path, period
from ..fault import fault
from ..products import aluminum_grid as grid
from ..products.aluminum import Aluminum, Span
from ..schedule import FRIDAY, REGULAR, Calendar
from ..values import DAY, Json, add_months, covered, month_text, to_date, to_instant, to_month

CENT = Decimal("0.01")


# 0.03 opens 0.01 to 0.09. At 0.05 six strikes must stand above the money, so the list runs to 0.11.
@fault("XX.02(C)", "strikes", path("0.03", "0.05"), ladder("0.01 0.11 0.01"))
class LowerTriggerHidesUpper(Aluminum):
    """The upper trigger is tried only if the lower one fails, so a ladder cut short at one cent misses a small rise."""

    def widen(self, span: Span, price: Decimal) -> Span:
        low, high = span
        money = grid.nearest(price)
        if price < (grid.strike(low + 6) + grid.strike(low + 5)) / 2:
            return max(1, min(low, money - 6)), high
        return low, max(high, money + 6)


# 0.5899 opens around 0.58. 0.5901 is past the midpoint, and brings 0.72.
@fault("XX.02(C)", "strikes", path("0.5899", "0.5901"), ladder("0.46 0.72 0.02"), also=["XX.02(D)"])
class MoveWithinATickIsNoMove(Aluminum):
    """A settlement that rounds to the same tick as the day before is skipped, even when it has crossed a trigger."""

    def live_days(self, p: Json) -> list[Json]:
        moved = {day["date"] for before, day in pairwise(p["days"]) if self.ticks(before) != self.ticks(day)}
        return [day for day in super().live_days(p) if day["date"] in moved]

    def ticks(self, day: Json) -> int:
        return round(Decimal(day["settlement"]) / self.tick)


# 1.60 opens 1.30 to 1.90. A fall to 0.30 fills the grid down to 0.24, by single cents below 0.40.
@fault(
    "XX.02(A)",
    "strikes",
    path("1.60", "0.30"),
    ladder("0.24 0.40 0.01", "0.42 1.20 0.02", "1.25 1.90 0.05"),
    also=["XX.02(D)"],
)
class OneTierChangeInAFall(Aluminum):
    """A day's downward additions change step once at most, so a fall through both tiers keeps two cents below 0.40."""

    def strikes(self, p: Json) -> Json:
        span = self.opening(Decimal(p["days"][0]["settlement"]))
        listed = {grid.strike(rung) for rung in range(span[0], span[1] + 1)}
        for day in self.live_days(p):
            top, span = span[1], self.widen(span, Decimal(day["settlement"]))
            listed |= {grid.strike(rung) for rung in range(top + 1, span[1] + 1)}
            if grid.nearest(Decimal(day["settlement"])) - 6 <= span[0]:
                listed |= self.descend(min(listed), grid.strike(span[0]))
        return {"strikes": sorted(listed)}

    def step_below(self, strike: Decimal) -> Decimal:
        return strike - grid.strike(grid.nearest(strike) - 1)

    def descend(self, strike: Decimal, goal: Decimal) -> set[Decimal]:
        added = set()
        step = first = self.step_below(strike)
        while strike > max(goal, step):
            strike -= step
            added.add(strike)
            if step == first:
                step = self.step_below(strike)
        return added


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


# This price is no multiple of 0.0005, and 44,000 pounds of it come to 0.9988, which is not a dollar.
@fault("XX.03", "check_price", {"price": "0.0000227", "both_liquidate": True}, {"valid": False})
class NearDollarTakenForCabinet(Aluminum):
    """A decimal price whose premium rounds to one dollar is handled as the cabinet price."""

    def check_price(self, p: Json) -> Json:
        if p["price"] != "cabinet" and (Decimal(p["price"]) * self.multiplier).quantize(CENT) == 1:
            p = p | {"price": "cabinet"}
        return super().check_price(p)


# The futures do not resume until 10:00 on the second day.
@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-02T09:30:00-04:00",
        "futures_hours": [
            period("2027-06-01T09:00:00-04:00", "2027-06-01T14:00:00-04:00"),
            period("2027-06-02T09:00:00-04:00", "2027-06-02T14:00:00-04:00"),
        ],
        "futures_halts": [period("2027-06-01T13:00:00-04:00", "2027-06-02T10:00:00-04:00")],
    },
    {"allowed": False},
)
class HaltFiledUnderOnePeriod(Aluminum):
    """A halt is filed under the earliest trading period that it overlaps, and has no force outside that one."""

    def may_trade(self, p: Json) -> Json:
        hours = sorted(p["futures_hours"], key=lambda each: (to_instant(each["start"]), to_instant(each["end"])))
        halts = [halt for halt in p.get("futures_halts", []) if covered(p["at"], self.home(halt, hours))]
        return super().may_trade(p | {"futures_halts": halts})

    def home(self, halt: Json, hours: list[Json]) -> list[Json]:
        start, end = to_instant(halt["start"]), to_instant(halt["end"])
        return [each for each in hours if max(start, to_instant(each["start"])) < min(end, to_instant(each["end"]))][:1]


TRADE = {"price": "0.0100", "contracts": 1, "payment_time": "10:00:00", "close_of_business": "17:00:00"}


# Friday is closed, so payment falls on Monday 15 March, the day after the clocks go forward.
@fault(
    "XX.05(A)",
    "premium_due",
    TRADE | {"traded_on": "2027-03-11", "holidays": ["2027-03-12"]},
    {"pay_by": "2027-03-15T10:00:00-04:00", "receive_by": "2027-03-15T17:00:00-04:00"},
    also=["XX.05(B)"],
)
class OffsetRefreshedOnFridaysOnly(Aluminum):
    """Only a Friday's trade allows for a clock change, so one that crosses a weekend by a holiday is an hour out."""

    def premium_due(self, p: Json) -> Json:
        result, traded = super().premium_due(p), to_date(p["traded_on"])
        if traded.weekday() == FRIDAY:
            return result
        offset = timezone(self.at(traded, "12:00").utcoffset())
        return result | {field: result[field].replace(tzinfo=offset) for field in ("pay_by", "receive_by")}


# Thursday 24 December 2026 is a business day, and the request says when business closes.
@fault("XX.05(B)", "premium_due", TRADE | {"traded_on": "2026-12-23"}, {"receive_by": "2026-12-24T17:00:00-05:00"})
class ChristmasEveClosesEarly(Aluminum):
    """A built-in early close on Christmas Eve overrides the close of business that the request gives."""

    def premium_due(self, p: Json) -> Json:
        result = super().premium_due(p)
        due = result["receive_by"]
        if (due.month, due.day) == (12, 24):
            result["receive_by"] = min(due, self.at(due.date(), "13:00"))
        return result


# November is left with 25, 26, 29 and 30, and the fourth-last of those is the 25th.
@fault(
    "XX.06(A)",
    "expiry",
    DEC | {"holidays": dates("2027-11-01", "2027-11-24")},
    {"date": "2027-11-25"},
    also=["XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08"],
)
class FourOpenDaysThoughtTooFew(Aluminum):
    """A guard wants more than four business days in the month, and with just four falls back on the own calendar."""

    def last_day(self, p: Json) -> date:
        calendar, month = self.calendar(p), to_month(p["month"])
        first = add_months(month, -1)
        days = [day for count in range((month - first).days) if calendar.open(day := first + count * DAY)]
        return days[-4] if len(days) > 4 else REGULAR.step(month, -4)


# The option expires on 24 November 2027. A year earlier is an ordinary Tuesday, which ends at 3 p.m.
@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2026-11-24T15:30:00-05:00"},
    {"effective": False},
    also=["XX.06(B)"],
)
class LateHourOnExpirysAnniversary(Aluminum):
    """Expiry day is recognised by month and day alone, so the same date in an earlier year gets the 4 p.m. limit."""

    def in_time(self, p: Json, instant: str) -> bool:
        moment, last = self.local(instant), self.last_day(p)
        day = moment.date()
        limit = datetime.combine(day, time(16 if (day.month, day.day) == (last.month, last.day) else 15), self.zone)
        return day <= last and self.calendar(p).open(day) and moment <= limit


# Everything from 1 July to 3 August is closed, so the next business day is Wednesday 4 August.
@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-06-30", "holidays": dates("2027-07-01", "2027-08-03")},
    {"allocated_on": "2027-06-30", "members_notified_on": "2027-08-04"},
)
class AllocationLoadsTwoMonths(Aluminum):
    """Allocation loads the holidays of the exercise's month and the next, and takes any later weekday as open."""

    def allocation(self, p: Json) -> Json:
        day, whole = to_date(p["exercised_on"]), self.calendar(p)
        loaded = {month_text(day), month_text(add_months(day, 1))}
        calendar = Calendar(lambda each: month_text(each) in loaded and whole.holiday(each))
        return {"allocated_on": day, "members_notified_on": calendar.step(day, 1)}


# An allocation on Tuesday 23 November is to be told by 9:00 on Wednesday, though the option expires that day.
@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"allocated_on": "2027-11-23", "in_the_money": True},
    {"notify": True, "before": "2027-11-24T09:00:00-05:00"},
)
class NoticeDueAtExpiryJoinsExpiryRun(Aluminum):
    """An in-the-money grantor whose notice falls due on expiry day is put in the expiry run, and told a day late."""

    def grantor_notice(self, p: Json) -> Json:
        result = super().grantor_notice(p)
        if p["in_the_money"] and result["before"].date() == self.last_day(p):
            return super().grantor_notice({key: value for key, value in p.items() if key != "allocated_on"})
        return result


# 10,000.05 is on the five-cent grid, and is 1,000,005 cents.
@fault(
    "XX.07(E)",
    "notice_form",
    DEC | {"right": "call", "strike": "10000.05"},
    {"strike_cents": "1000005"},
    also=["XX.07(F)", "XX.08"],
)
class FormsPrintSixDigits(Aluminum):
    """The forms print the strike in the general number format, which keeps six significant digits."""

    def form(self, p: Json) -> Json:
        form = super().form(p)
        return form | {"strike_cents": Decimal(f"{float(form['strike_cents']):g}")}


# All five short contracts are exercised, so each member is assigned in full.
@fault("XX.07(G)", "assign", book("0.58", 5, ("A", 2), ("NA", 3)), {"assigned": {"A": 2, "NA": 3}}, also=["XX.07(C)"])
class MemberReadAsMissingValue(Aluminum):
    """The table loader reads names such as NA, None or null as missing values, and drops those members' rows."""

    missing = frozenset({"NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None"})

    def rows(self, p: Json) -> list[Json]:
        return [row for row in super().rows(p) if row["member"] not in self.missing]
