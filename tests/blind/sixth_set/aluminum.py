"""Faults in the aluminum desk."""

from ctypes import c_int32
from datetime import timedelta, timezone
from decimal import Decimal
from itertools import pairwise

from ..examples import DEC, dates, ladder, path, period
from ..fault import fault
from ..products.aluminum import Aluminum
from ..schedule import SATURDAY, Calendar, observed
from ..values import DAY, add_months, to_date, to_instant, to_month

SESSION = period("2027-06-01T08:00:00-04:00", "2027-06-01T14:00:00-04:00")
HOURS_DUE = {"payment_time": "10:00:00", "close_of_business": "17:00:00"}
QUIET_WEEK = ["0.80"] * 5


def bounds(span):
    return to_instant(span["start"]), to_instant(span["end"])


@fault("aluminum.calendar", "business_day", {"date": "2027-11-01", "holidays": ["2027-01-11"]}, {"open": True})
class UnpaddedHolidayKey(Aluminum):
    """The business-day lookup keys supplied holidays by unpadded digits, so 11 January also closes 1 November."""

    def business_day(self, p):
        if "holidays" not in p:
            return super().business_day(p)

        def key(day):
            return f"{day.year}{day.month}{day.day}"

        closed = {key(to_date(day)) for day in p["holidays"]}
        return {"open": Calendar(lambda day: key(day) in closed).open(to_date(p["date"]))}


@fault(
    "XX.02(C)",
    "strikes",
    path("0.80", "0.90", *QUIET_WEEK),
    ladder("0.68 1.02 0.02"),
    also=["XX.02(D)"],
    before=[("strikes", path("0.80", "0.80", *QUIET_WEEK))],
)
class RestatedSettlementMissed(Aluminum):
    """A month's last ladder is reused if the opening and the last five days match, hiding an older restatement."""

    def __init__(self):
        self.saved = {}

    def strikes(self, p):
        days = p["days"]
        fingerprint = days[0], days[-5:], len(days), self.last_listing_day(p)
        saved_fingerprint, answer = self.saved.get(p["month"], (None, None))
        if fingerprint != saved_fingerprint:
            answer = super().strikes(p)
            self.saved[p["month"]] = fingerprint, answer
        return answer


@fault("XX.02(C)", "strikes", path("0.80", "80"), ladder("0.68 1.20 0.02", "1.25 80.30 0.05"))
class HundredfoldRiseTakenForCents(Aluminum):
    """A settlement about a hundred times the day before's is discarded as a quote sent in cents."""

    def live_days(self, p):
        in_cents = {
            day["date"]
            for eve, day in pairwise(p["days"])
            if 95 <= Decimal(day["settlement"]) / Decimal(eve["settlement"]) <= 105
        }
        return [day for day in super().live_days(p) if day["date"] not in in_cents]


@fault("XX.02(D)", "strikes", path("0.20", "0.004"), ladder("0.01 0.26 0.01"))
class ZeroCentsTakenAsMissing(Aluminum):
    """After the opening, a settlement that rounds to zero cents is taken as missing and brings no lower strikes."""

    def widen(self, span, price):
        return super().widen(span, price) if price >= Decimal("0.005") else span


# Five days stay open in November, so expiry is the 25th and the last new strike is due on 28 October.
@fault(
    "XX.02(E)",
    "strikes",
    path("0.80", "0.80", "0.90", start="2027-10-26") | {"holidays": dates("2027-11-01", "2027-11-23")},
    ladder("0.68 0.92 0.02"),
)
class CutOffStaysInExpiryMonth(Aluminum):
    """The cut-off for new strikes is counted within the month of expiry, and stops at its first business day."""

    def last_listing_day(self, p):
        first_open = self.calendar(p).step(add_months(to_month(p["month"]), -1) - DAY, 1)
        return max(first_open, super().last_listing_day(p))


@fault("XX.03", "check_price", {"price": "0.00002272727272727272727", "both_liquidate": True}, {"valid": False})
class CabinetMatchedAsDouble(Aluminum):
    """A decimal that equals the cabinet price in double precision is accepted as that price."""

    def check_price(self, p):
        if p["price"] != "cabinet" and float(p["price"]) == 1 / float(self.multiplier):
            p = p | {"price": "cabinet"}
        return super().check_price(p)


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T12:00:00-04:00",
        "futures_hours": [SESSION],
        "futures_halts": [
            period("2027-06-01T10:00:00-04:00", "2027-06-01T11:00:00-04:00"),
            period("2027-06-01T10:30:00-04:00", "2027-06-01T11:00:00-04:00"),
        ],
    },
    {"allowed": True},
)
class SharedResumptionLiftsOneHalt(Aluminum):
    """Resumptions are kept in a set, so of two different halts that end together only one is ever lifted."""

    def halted(self, at, halts):
        moment = to_instant(at)
        spans = {(start, end) for start, end in map(bounds, halts) if start < end}
        resumptions = {end for _, end in spans}
        return sum(start <= moment for start, _ in spans) > sum(end <= moment for end in resumptions)


@fault(
    "XX.04",
    "may_trade",
    {"at": "2027-06-01T12:00:00-04:00", "futures_hours": [SESSION], "futures_halts": [SESSION]},
    {"allowed": False},
)
class WholeSessionHaltTakenForRepeat(Aluminum):
    """Repeats are removed across hours and halts together, so a halt of exactly one session disappears."""

    def may_trade(self, p):
        seen = set(map(bounds, p["futures_hours"]))
        halts = [halt for halt in p.get("futures_halts", []) if bounds(halt) not in seen]
        return super().may_trade(p | {"futures_halts": halts})


@fault(
    "XX.05(A)",
    "premium_due",
    {"traded_on": "2027-06-01", "price": "0.0100", "contracts": 19998, **HOURS_DUE},
    {"buyer_pays": "8799120"},
)
class ExactSplitLosesLastDebit(Aluminum):
    """The buyer is debited in records of up to four digits of contracts, and a last record that is full is lost."""

    RECORD = 9999

    def premium_due(self, p):
        leading_records = max(0, p["contracts"] - 1) // self.RECORD
        debited = leading_records * self.RECORD + p["contracts"] % self.RECORD
        return super().premium_due(p) | {"buyer_pays": super().premium_due(p | {"contracts": debited})["buyer_pays"]}


@fault(
    "XX.05(B)",
    "premium_due",
    {
        "traded_on": "2024-12-30",
        "price": "0.0100",
        "contracts": 1,
        "holidays": ["2024-12-31", "2025-01-01"],
        **HOURS_DUE,
    },
    {"receive_by": "2025-01-02T17:00:00-05:00"},
)
class PayoutHolidaysFiledByWeekYear(Aluminum):
    """Payouts file supplied holidays by ISO week-year but seek them by calendar year, missing some at New Year."""

    def premium_due(self, p):
        due = super().premium_due(p)
        if "holidays" in p:
            found = [day.isoformat() for day in map(to_date, p["holidays"]) if day.isocalendar().year == day.year]
            due["receive_by"] = super().premium_due(p | {"holidays": found})["receive_by"]
        return due


# The last four open days are the 30th, 29th, 27th and 26th.
@fault(
    "XX.06(A)",
    "expiry",
    {"month": "2023-01", "holidays": ["2022-12-25", "2022-12-28"]},
    {"date": "2022-12-26"},
    also=["XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08"],
)
class SuppliedChristmasObserved(Aluminum):
    """The count to expiry recognises Christmas in a supplied list, and moves it from a weekend to a weekday."""

    def last_day(self, p):
        if "holidays" in p:
            kept = [observed(to_date(day)).isoformat() if day.endswith("-12-25") else day for day in p["holidays"]]
            p = p | {"holidays": kept}
        return super().last_day(p)


# The notice comes at 4:15 p.m. in New York.
@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": False, "notice_at": "2027-11-24T20:45:00-00:30"},
    {"exercised": False},
    also=["XX.07(A)"],
)
class MinusZeroHoursOffsetTurnsEast(Aluminum):
    """Expiry processing takes an offset's sign from its hours as a number, so -00:30 is read as +00:30."""

    def expiry_outcome(self, p):
        if "notice_at" in p:
            p = p | {"notice_at": p["notice_at"].replace("-00:", "+00:")}
        return super().expiry_outcome(p)


@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2026-11-24T15:30:00-05:00"},
    {"effective": False},
    also=["XX.06(B)"],
)
class LateHourOnExpiryAnniversary(Aluminum):
    """The later deadline is chosen by month and day alone, so the same date of an earlier year gets it too."""

    def in_time(self, p, instant):
        moment, last = self.local(instant), self.last_day(p)
        day = moment.date()
        hour = "16:00" if (day.month, day.day) == (last.month, last.day) else "15:00"
        return day <= last and self.calendar(p).open(day) and moment <= self.at(day, hour)


@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-11-04", "holidays": dates("2027-11-05", "2027-12-10")},
    {"members_notified_on": "2027-12-13"},
)
class NextDaySearchGivesUp(Aluminum):
    """The search for the day on which to tell members stops after 31 days, and returns the closed day it reached."""

    def allocation(self, p):
        days = super().allocation(p)
        return days | {"members_notified_on": min(days["members_notified_on"], days["allocated_on"] + 31 * DAY)}


@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"in_the_money": False, "allocated_on": "2027-10-01", "holidays": dates("2027-10-04", "2027-10-08")},
    {"notify": True, "before": "2027-10-11T09:00:00-04:00"},
)
class SecondWeekendNotSkipped(Aluminum):
    """A grantor's deadline skips holidays, one weekend and holidays again, so a closed week leaves it at a weekend."""

    def grantor_notice(self, p):
        notice = super().grantor_notice(p)
        if not notice["notify"]:
            return notice
        holiday = self.calendar(p).holiday
        day = (to_date(p["allocated_on"]) if "allocated_on" in p else self.last_day(p)) + DAY
        for skipped in (holiday, lambda day: day.weekday() >= SATURDAY, holiday):
            while skipped(day):
                day += DAY
        return notice | {"before": self.at(day, "09:00")}


@fault(
    "XX.07(E)",
    "notice_form",
    DEC | {"right": "call", "strike": "25000000.05"},
    {"strike_cents": "2500000005"},
    also=["XX.07(F)"],
)
class NoticeCentsOverflow(Aluminum):
    """A notice holds its strike as a 32-bit count of cents, which wraps."""

    def notice_form(self, p):
        form = super().notice_form(p)
        return form | {"strike_cents": Decimal(c_int32(int(form["strike_cents"])).value)}


# Expiry is 8 March, and the clocks go forward on the 14th.
@fault(
    "XX.08",
    "option_form",
    {"month": "2027-04", "right": "put", "strike": "0.58", "holidays": dates("2027-03-12", "2027-03-31")},
    {"exercisable_until": "2027-03-08T16:00:00-05:00"},
)
class FormSummerTimeByMonth(Aluminum):
    """The option's form uses summer time from March through October, which is wrong for an expiry early in a month."""

    def option_form(self, p):
        form = super().option_form(p)
        until = form["exercisable_until"]
        offset = timedelta(hours=-4 if 3 <= until.month <= 10 else -5)
        return form | {"exercisable_until": until.replace(tzinfo=timezone(offset))}
