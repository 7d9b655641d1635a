"""Faults in the aluminum desk."""

from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal

from ..examples import DEC, book, dates, ladder, path, period
from ..fault import fault
from ..products import aluminum_grid as grid
from ..products.aluminum import Aluminum
from ..schedule import MONDAY, REGULAR, Calendar, nth_weekday
from ..values import DAY, Json, add_months, covered, to_date, to_instant, to_month

TRADE = {"price": "0.0100", "contracts": 2, "payment_time": "10:00:00", "close_of_business": "17:00:00"}


# 2.00 opens 1.70 to 2.30. Six strikes must then stand below 0.38, and those are a cent apart.
@fault(
    "XX.02(D)",
    "strikes",
    path("2.00", "0.38"),
    ladder("0.32 0.40 0.01", "0.42 1.20 0.02", "1.25 2.30 0.05"),
    also=["XX.02(A)"],
)
class OneChangeOfStepPerFall(Aluminum):
    """A day's lower additions change increment only once, so a fall through both tier bounds ends in two-cent steps."""

    def step_below(self, strike: Decimal) -> Decimal:
        return strike - grid.strike(grid.nearest(strike) - 1)

    def descent(self, strike: Decimal, target: Decimal) -> list[Decimal]:
        first = step = self.step_below(strike)
        added = []
        while strike > target:
            if step == first:
                step = self.step_below(strike)
            strike -= step
            added.append(strike)
        return [strike for strike in added if strike > 0]

    def strikes(self, p: Json) -> Json:
        low, high = self.opening(Decimal(p["days"][0]["settlement"]))
        span, lower = (low, high), [grid.strike(low)]
        for day in self.live_days(p):
            span = self.widen(span, Decimal(day["settlement"]))
            lower += self.descent(lower[-1], grid.strike(span[0]))
        return {"strikes": lower[::-1] + [grid.strike(rung) for rung in range(low + 1, span[1] + 1)]}


# The 0.90 of 2 June 2026 brings strikes up to 1.02, and they are still there a year later.
@fault(
    "XX.02(C)",
    "strikes",
    path("0.80", "0.90", *["0.80"] * 260, start="2026-06-01"),
    ladder("0.68 1.02 0.02"),
    also=["XX.02(D)"],
)
class HistoryKeyedWithoutYear(Aluminum):
    """Settlements are stored by month and day, so on a path of over a year each one replaces that of a year before."""

    def live_days(self, p: Json) -> list[Json]:
        return list({day["date"][5:]: day for day in super().live_days(p)}.values())


# Expiry is 25 November. Three business days back are 24 and 23 November and 29 October, whose settlement is too late.
@fault(
    "XX.02(E)",
    "strikes",
    path("0.80", "0.80", "0.90", start="2027-10-27") | {"holidays": dates("2027-11-01", "2027-11-22")},
    ladder("0.68 0.92 0.02"),
)
class FreezeKeptInsideTheMonth(Aluminum):
    """The last listing day is picked from the expiry month's own business days, and stops at the first of them."""

    def last_listing_day(self, p: Json) -> date:
        first = self.calendar(p).step(add_months(to_month(p["month"]), -1) - DAY, 1)
        return max(first, super().last_listing_day(p))


# 0.0000227 is worth $0.9988: it is neither the one-dollar price nor on the tick.
@fault("XX.03", "check_price", {"price": "0.0000227", "both_liquidate": True}, {"valid": False})
class CabinetToTheNearestCent(Aluminum):
    """A decimal price whose premium rounds to one dollar is taken for the cabinet price."""

    def check_price(self, p: Json) -> Json:
        if p["price"] != "cabinet" and round(Decimal(p["price"]) * self.multiplier, 2) == 1:
            p = p | {"price": "cabinet"}
        return super().check_price(p)


# The futures stop on Tuesday and resume on Thursday, so the options do not trade on Wednesday.
@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-02T11:00:00-04:00",
        "futures_hours": [period("2027-06-02T09:00:00-04:00", "2027-06-02T14:00:00-04:00")],
        "futures_halts": [period("2027-06-01T13:00:00-04:00", "2027-06-03T10:00:00-04:00")],
    },
    {"allowed": False},
)
class HaltAroundAWholeSession(Aluminum):
    """A halt counts only if one of its ends lies in the current session, so one that encloses the session is missed."""

    def may_trade(self, p: Json) -> Json:
        sessions = [hours for hours in p["futures_hours"] if covered(p["at"], [hours])]

        def inside(instant: str) -> bool:
            return any(to_instant(s["start"]) <= to_instant(instant) <= to_instant(s["end"]) for s in sessions)

        halts = [halt for halt in p.get("futures_halts", []) if inside(halt["start"]) or inside(halt["end"])]
        return super().may_trade(p | {"futures_halts": halts})


# Thursday 11 November is a business day of the Exchange.
@fault("XX.05(A)", "premium_due", TRADE | {"traded_on": "2027-11-10"}, {"pay_by": "2027-11-11T10:00:00-05:00"})
class BuyerPaysOnBankDays(Aluminum):
    """The buyer's payment also waits out Columbus Day and Veterans Day, which close the banks but not the Exchange."""

    def premium_due(self, p: Json) -> Json:
        result = super().premium_due(p)
        day = result["pay_by"].date()
        if day in (nth_weekday(date(day.year, 10, 1), MONDAY, 2), date(day.year, 11, 11)):
            result["pay_by"] = self.at(self.calendar(p).step(day, 1), p["payment_time"])
        return result


# Thursday 24 December is the next business day, and the request says when business closes.
@fault("XX.05(B)", "premium_due", TRADE | {"traded_on": "2026-12-23"}, {"receive_by": "2026-12-24T17:00:00-05:00"})
class EarlyCloseOverridesTheInput(Aluminum):
    """On 3 July and Christmas Eve the writer's deadline is cut to a built-in early close, whatever time was given."""

    def premium_due(self, p: Json) -> Json:
        result = super().premium_due(p)
        day = result["receive_by"].date()
        if (day.month, day.day) in ((7, 3), (12, 24)):
            result["receive_by"] = min(result["receive_by"], self.at(day, "13:00"))
        return result


@fault(
    "aluminum.calendar",
    "business_day",
    {"date": "2024-12-31", "holidays": ["2024-12-25", "2024-12-31"]},
    {"open": False},
    also=["XX.02(E)", "XX.05(A)", "XX.05(B)", "XX.06(A)", "XX.06(B)", "XX.07(A)", "XX.07(C)", "XX.07(D)", "XX.08"],
)
class YearOf365Slots(Aluminum):
    """A year's holidays are held in 365 slots, so one on the last day of a leap year is lost."""

    def calendar(self, p: Json) -> Calendar:
        whole = super().calendar(p)
        return Calendar(lambda day: whole.holiday(day) and day.timetuple().tm_yday <= 365)


# Expiry is on the 24th. On the 23rd the limit is 3 p.m., and a late notice does not carry over.
@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": False, "notice_at": "2027-11-23T16:30:00-05:00"},
    {"exercised": False},
)
class ExpiryDayAsLast24Hours(Aluminum):
    """The final outcome takes any notice with less than a whole day left to run for one given on expiry day."""

    def expiry_outcome(self, p: Json) -> Json:
        if "notice_at" in p and (self.at(self.last_day(p), "16:00") - to_instant(p["notice_at"])).days == 0:
            return {"exercised": True}
        return super().expiry_outcome(p)


# This is 19:15 UTC, or 3:15 p.m. in New York.
@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2027-11-01T18:45:00-00:30"},
    {"effective": False},
    also=["XX.06(B)"],
)
class OffsetSignReadFromHours(Aluminum):
    """An offset takes its sign from its hours as a number, so one less than an hour west of UTC is read as east."""

    def local(self, instant: str) -> datetime:
        if instant.endswith("Z"):
            return super().local(instant)
        hours, minutes = int(instant[-6:-3]), int(instant[-2:])
        offset = timedelta(hours=hours, minutes=-minutes if hours < 0 else minutes)
        return to_instant(instant).replace(tzinfo=timezone(offset)).astimezone(self.zone)


# A proprietary account is a customer, and the request closes 10 November.
@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2027-11-10T10:00:00-05:00", "account": "proprietary", "holidays": ["2027-11-10"]},
    {"effective": False},
)
class HouseNoticeLosesHolidays(Aluminum):
    """A proprietary notice is resubmitted as a customer's with only its month and time, leaving the holidays behind."""

    def exercise_notice(self, p: Json) -> Json:
        if p.get("account") == "proprietary":
            p = {"month": p["month"], "received_at": p["received_at"], "account": "customer"}
        return super().exercise_notice(p)


# Every day is closed until the end of September, and 1 October is a Friday.
@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-05-28", "holidays": dates("2027-05-31", "2027-09-30")},
    {"allocated_on": "2027-05-28", "members_notified_on": "2027-10-01"},
)
class NinetyDaysOfHolidays(Aluminum):
    """Allocation loads only the next ninety days of holidays, so members are told inside a longer closure."""

    def allocation(self, p: Json) -> Json:
        day, whole = to_date(p["exercised_on"]), self.calendar(p)
        loaded = Calendar(lambda other: other <= day + 90 * DAY and whole.holiday(other))
        return {"allocated_on": day, "members_notified_on": loaded.step(day, 1)}


# With no holidays the option expires on Thursday the 25th, and the next business day is the 26th.
@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"allocated_on": "2027-11-25", "in_the_money": True, "holidays": []},
    {"notify": True, "before": "2027-11-26T09:00:00-05:00"},
)
class AllocationCappedAtStoredExpiry(Aluminum):
    """The day of allocation is capped at the month's usual expiry, though the request's holidays may put that later."""

    def grantor_notice(self, p: Json) -> Json:
        if "allocated_on" in p:
            p = p | {"allocated_on": min(p["allocated_on"], REGULAR.step(to_month(p["month"]), -4).isoformat())}
        return super().grantor_notice(p)


@fault(
    "XX.07(F)",
    "notice_form",
    DEC | {"right": "put", "strike": "12345.65"},
    {"holder": "short", "strike_cents": "1234565"},
    also=["XX.07(E)"],
)
class NoticePrintsSixDigits(Aluminum):
    """A notice prints its strike in the general number format, which keeps six significant digits."""

    def notice_form(self, p: Json) -> Json:
        form = self.form(p)
        return form | {"strike_cents": Decimal(f"{float(form['strike_cents']):g}")}


# Only A is short the 0.28 call.
@fault(
    "XX.07(G)",
    "assign",
    book("0.28", 2, ("A", 2), ("B", 5000, {"strike": "0.29"})),
    {"assigned": {"A": 2}},
    also=["XX.07(C)"],
)
class SeriesKeyedByTruncatedCents(Aluminum):
    """A series is keyed by its strike as a float cut down to whole cents, which files 0.29 with 0.28."""

    def series(self, row: Json) -> tuple:
        return row["month"], row["right"], int(float(row["strike"]) * 100)


# March's last four business days are the 8th to the 11th, and the clocks go forward on the 14th.
@fault(
    "XX.08",
    "option_form",
    {"month": "2027-04", "right": "call", "strike": "0.58", "holidays": dates("2027-03-12", "2027-03-31")},
    {"exercisable_until": "2027-03-08T16:00:00-05:00"},
)
class SummerTimeByMonth(Aluminum):
    """The option's form puts all of March to October on summer time, which holds only for an expiry late in a month."""

    def option_form(self, p: Json) -> Json:
        day = self.last_day(p)
        zone = timezone(timedelta(hours=-4 if 3 <= day.month <= 10 else -5))
        return self.form(p) | {"exercisable_until": datetime.combine(day, time(16), zone)}
