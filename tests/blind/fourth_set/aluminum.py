"""Faults in aluminum."""

from datetime import UTC, datetime
from decimal import ROUND_HALF_UP, Decimal

from ..examples import DEC, book, ladder, path, period
from ..fault import fault
from ..products import aluminum_grid as grid
from ..products.aluminum import Aluminum
from ..schedule import THURSDAY, nth_weekday
from ..values import DAY, covered, to_date, to_instant

TRADE = {"price": "0.0100", "contracts": 1, "payment_time": "10:00:00", "close_of_business": "17:00:00"}
FIRST_SESSION = period("2027-06-01T08:00:00-04:00", "2027-06-01T14:00:00-04:00")
SECOND_SESSION = period("2027-06-02T08:00:00-04:00", "2027-06-02T14:00:00-04:00")


@fault("XX.02(C)", "strikes", path("0.03", "0.05"), ladder("0.01 0.11 0.01"))
class PivotCountedFromBottom(Aluminum):
    """The seventh-highest strike starts as the seventh-lowest, so a list that opened short near zero rises late."""

    def opening(self, price):
        low, high = super().opening(price)
        self.pivot = low + 6
        return low, high

    def widen(self, span, price):
        low, high = super().widen(span, price)
        if grid.nearest(price) <= self.pivot:
            return low, span[1]
        self.pivot += high - span[1]
        return low, high


@fault("XX.02(D)", "strikes", path("0.80", "0.7899"), ladder("0.66 0.92 0.02"), also=["XX.02(C)"])
class TriggersSeeRoundedSettlement(Aluminum):
    """After the opening, a settlement is rounded to the tick, which lifts one just under a midpoint onto it."""

    def widen(self, span, price):
        return super().widen(span, (price / self.tick).to_integral_value(ROUND_HALF_UP) * self.tick)


@fault(
    "XX.02(C)",
    "strikes",
    path("0.80", "0.84", "0.80"),
    ladder("0.68 0.96 0.02"),
    also=["XX.02(D)", "XX.02(E)"],
    before=[("strikes", path("0.80", "0.80"))],
)
class ResumesAnotherPath(Aluminum):
    """A longer path resumes from the last replay of that month and opening, whether or not the days between agree."""

    def __init__(self):
        self.checkpoints = {}

    def strikes(self, p):
        first, days = p["days"][0], p["days"]
        key = p["month"], first["date"], Decimal(first["settlement"])
        done, span = self.checkpoints.get(key, (len(days), None))
        if done >= len(days):
            done, span = 1, self.opening(Decimal(first["settlement"]))
        for day in self.live_days(p)[done - 1 :]:
            span = self.widen(span, Decimal(day["settlement"]))
        self.checkpoints[key] = len(days), span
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


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-02T08:30:00-04:00",
        "futures_hours": [FIRST_SESSION, SECOND_SESSION],
        "futures_halts": [period("2027-06-01T13:00:00-04:00", "2027-06-02T09:00:00-04:00")],
    },
    {"allowed": False},
)
class HaltEndsWithItsSession(Aluminum):
    """A halt belongs to the session in which it began, and does not stop a later one that it runs into."""

    def may_trade(self, p):
        current = [session for session in p["futures_hours"] if covered(p["at"], [session])]
        halts = [
            halt
            for halt in p.get("futures_halts", [])
            if covered(p["at"], [halt])
            and (covered(halt["start"], current) or not covered(halt["start"], p["futures_hours"]))
        ]
        return super().may_trade(p | {"futures_halts": halts})


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T11:00:00-04:00",
        "futures_hours": [FIRST_SESSION],
        "futures_halts": [period("2027-06-01T10:00:00-04:00", "2027-06-01T10:00:00-04:00")],
    },
    {"allowed": True},
)
class EmptyHaltNeverResumes(Aluminum):
    """A halt that ends as it starts is taken for one still in force, and stops the rest of the New York day."""

    def halted(self, at, halts):
        moment = to_instant(at)
        return super().halted(at, halts) or any(
            to_instant(halt["start"]) == to_instant(halt["end"]) <= moment
            and self.local(halt["start"]).date() == self.local(at).date()
            for halt in halts
        )


@fault(
    "XX.05(B)",
    "premium_due",
    TRADE | {"traded_on": "2027-06-01", "close_of_business": "21:00:00"},
    {"receive_by": "2027-06-02T21:00:00-04:00"},
    also=["XX.05(A)"],
)
class DeadlineLosesUtcCarry(Aluminum):
    """A deadline's hour is turned into UTC and put on the New York date, so one late in the evening is a day early."""

    def premium_due(self, p):
        due = super().premium_due(p)
        for field in ("pay_by", "receive_by"):
            due[field] = datetime.combine(due[field].date(), due[field].astimezone(UTC).timetz())
        return due


@fault("XX.05(A)", "premium_due", TRADE | {"traded_on": "2027-11-05"}, {"pay_by": "2027-11-08T10:00:00-05:00"})
class PaymentKeepsTradeDayOffset(Aluminum):
    """The buyer's deadline is the hour on the trade day plus days of 24 hours, which slips over a clock change."""

    def premium_due(self, p):
        due, traded_on = super().premium_due(p), to_date(p["traded_on"])
        wait = due["pay_by"].date() - traded_on
        return due | {"pay_by": self.at(traded_on, p["payment_time"]).astimezone(UTC) + wait}


@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": False, "notice_at": "2027-10-29T10:00:00-04:00"},
    {"exercised": True},
    also=["XX.07(A)"],
)
class OutcomeReadsOneMonthOfNotices(Aluminum):
    """The expiry run reads only that calendar month's notices, so an option exercised earlier is shown as lapsed."""

    def expiry_outcome(self, p):
        if "notice_at" in p and self.local(p["notice_at"]).date() < self.last_day(p).replace(day=1):
            return {"exercised": p["automatic"]}
        return super().expiry_outcome(p)


@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2027-09-06T10:00:00-04:00", "account": "proprietary"},
    {"effective": False},
)
class HouseNoticeSkipsCalendar(Aluminum):
    """A proprietary notice is held to the hour and to expiry, but not to the day being open."""

    def exercise_notice(self, p):
        moment = self.local(p["received_at"])
        day = moment.date()
        if p.get("account") == "proprietary" and day < self.last_day(p):
            return {"effective": moment <= self.at(day, "15:00")}
        return super().exercise_notice(p)


@fault(
    "XX.07(A)",
    "exercise_notice",
    {"month": "2028-03", "received_at": "2027-11-26T14:00:00-05:00"},
    {"effective": True},
    also=["XX.06(B)"],
)
class NoticesCloseWithShortSession(Aluminum):
    """On 3 July, Christmas Eve and the day after Thanksgiving, notices stop with the short session at 1 p.m."""

    def closes_early(self, day):
        thanksgiving = nth_weekday(day.replace(month=11, day=1), THURSDAY, 4)
        return (day.month, day.day) in ((7, 3), (12, 24)) or day == thanksgiving + DAY

    def in_time(self, p, instant):
        moment = self.local(instant)
        shut = self.closes_early(moment.date()) and moment > self.at(moment.date(), "13:00")
        return super().in_time(p, instant) and not shut


# With no holidays, expiry is Thursday 25 November.
@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"in_the_money": True, "holidays": []},
    {"notify": True, "before": "2027-11-26T09:00:00-05:00"},
)
class GrantorToldFromStoredExpiry(Aluminum):
    """For an unallocated grantor, the next business day follows the request's holidays but expiry the built-in ones."""

    def grantor_notice(self, p):
        if "allocated_on" in p or not p["in_the_money"]:
            return super().grantor_notice(p)
        stored_expiry = self.last_day({"month": p["month"]})
        return {"notify": True, "before": self.at(self.calendar(p).step(stored_expiry, 1), "09:00")}


@fault(
    "XX.07(F)",
    "notice_form",
    DEC | {"right": "put", "strike": "10.05"},
    {"strike_cents": "1005"},
    also=["XX.07(E)", "XX.08"],
)
class HighStrikeGuessedInCents(Aluminum):
    """The forms guess that a strike with two or more whole digits is in cents already, and do not convert it."""

    def form(self, p):
        strike = Decimal(p["strike"])
        return super().form(p) | ({"strike_cents": strike} if strike >= 10 else {})


@fault(
    "XX.07(G)",
    "assign",
    book("0.29", 2, ("A", 2), ("B", 500, {"strike": "0.28"})),
    {"assigned": {"A": 2}},
    also=["XX.07(C)"],
)
class SeriesKeyedOnTruncatedCents(Aluminum):
    """A series is keyed on a double times 100, truncated, which pools the shorts of 0.29 with those of 0.28."""

    def series(self, row):
        return row["month"], row["right"], int(float(row["strike"]) * 100)
