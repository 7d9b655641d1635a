"""Faults in aluminum options."""

from decimal import ROUND_HALF_UP, Decimal

from ..examples import DEC, dates, ladder, path, period
from ..fault import fault
from ..products import aluminum_grid as grid
from ..products.aluminum import Aluminum
from ..values import DAY, to_date, to_instant, to_month

TRADE = {"traded_on": "2027-06-01", "price": "0.0100", "contracts": 2}


# The nearest strike to 0.004 is 0.01, and six stand above it.
@fault("XX.02(B)", "strikes", path("0.004"), ladder("0.01 0.07 0.01"))
class OpeningCentredOnZero(Aluminum):
    """A first settlement under half a cent is rounded to a strike of zero, from which the six higher are counted."""

    def opening(self, price):
        return (1, 6) if price < Decimal("0.005") else super().opening(price)


# 0.04 opens with ten strikes, and 0.05 needs 0.11 as its sixth higher one.
@fault("XX.02(C)", "strikes", path("0.04", "0.05"), ladder("0.01 0.11 0.01"), also=["XX.02(D)"])
class ShortLadderNeverReviewed(Aluminum):
    """The daily review skips a month with fewer than thirteen strikes, taking it for one that has not yet opened."""

    def widen(self, span, price):
        return span if span[1] - span[0] < 12 else super().widen(span, price)


# 1.60 opens 1.30 to 1.90. The fall to 0.38 needs every strike down to 0.32.
@fault(
    "XX.02(D)",
    "strikes",
    path("1.60", "0.38"),
    ladder("0.32 0.40 0.01", "0.42 1.20 0.02", "1.25 1.90 0.05"),
    also=["XX.02(A)"],
)
class OneTierChangePerFall(Aluminum):
    """A day's lower strikes change increment only once, so a fall through both tiers goes on by two cents."""

    def strikes(self, p):
        span, missed = self.opening(Decimal(p["days"][0]["settlement"])), set()
        for day in self.live_days(p):
            wider = self.widen(span, Decimal(day["settlement"]))
            if span[0] > 80:
                missed |= {rung for rung in range(wider[0], 40) if rung % 2}
            span = wider
        return {"strikes": [grid.strike(rung) for rung in range(span[0], span[1] + 1) if rung not in missed]}


# November keeps five business days, so expiry is the 24th and the last new strike appears on 28 October.
@fault(
    "XX.02(E)",
    "strikes",
    path("0.80", "0.80", "0.84", start="2027-10-26") | {"holidays": [*dates("2027-11-01", "2027-11-22"), "2027-11-25"]},
    ladder("0.68 0.92 0.02"),
)
class CutOffOnlyInExpiryMonth(Aluminum):
    """The cut-off is checked only for strikes that would appear within the calendar month of expiry."""

    def live_days(self, p):
        calendar, last, month = self.calendar(p), self.last_listing_day(p), self.last_day(p).replace(day=1)
        morrows = ((day, calendar.step(to_date(day["date"]), 1)) for day in p["days"][1:])
        return [day for day, morrow in morrows if morrow <= last or morrow < month]


# 0.0000227 is $0.9988 a contract: neither a multiple of the tick nor the $1 price.
@fault("XX.03", "check_price", {"price": "0.0000227", "both_liquidate": True}, {"valid": False})
class NearlyOneDollarIsCabinet(Aluminum):
    """Any price whose premium rounds to $1.00 is taken for the cabinet price."""

    def check_price(self, p):
        if p["price"] != "cabinet":
            premium = (Decimal(p["price"]) * self.multiplier).quantize(Decimal("0.01"), ROUND_HALF_UP)
            if premium == 1:
                p = p | {"price": "cabinet"}
        return super().check_price(p)


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-02T08:30:00-04:00",
        "futures_hours": [
            period("2027-06-01T08:00:00-04:00", "2027-06-01T14:00:00-04:00"),
            period("2027-06-02T08:00:00-04:00", "2027-06-02T14:00:00-04:00"),
        ],
        "futures_halts": [period("2027-06-01T13:30:00-04:00", "2027-06-02T09:00:00-04:00")],
    },
    {"allowed": False},
)
class HaltClearedAtSessionClose(Aluminum):
    """A halt is cleared when the session in which it began closes, though the futures have not resumed."""

    def may_trade(self, p):
        hours = [(to_instant(each["start"]), to_instant(each["end"])) for each in p["futures_hours"]]
        halts = []
        for halt in p.get("futures_halts", []):
            start, end = to_instant(halt["start"]), to_instant(halt["end"])
            close = max((shuts for opens, shuts in hours if opens <= start < shuts), default=end)
            halts.append(period(halt["start"], min(end, close).isoformat()))
        return super().may_trade(p | {"futures_halts": halts})


@fault(
    "XX.05(A)",
    "premium_due",
    TRADE | {"payment_time": "00:00:00", "close_of_business": "17:00:00"},
    {"pay_by": "2027-06-02T00:00:00-04:00"},
)
class MidnightPaymentTimeIsUnset(Aluminum):
    """A payment time of zero seconds past midnight reads as not set, and the close of business stands in for it."""

    def premium_due(self, p):
        result = super().premium_due(p)
        return result | {"pay_by": result["receive_by"]} if p["payment_time"] == "00:00:00" else result


@fault(
    "XX.05(B)",
    "premium_due",
    TRADE | {"payment_time": "16:00:00", "close_of_business": "15:00:00"},
    {"receive_by": "2027-06-02T15:00:00-04:00"},
)
class GrantorWaitsForBuyer(Aluminum):
    """The grantor's deadline is put back to the buyer's when that falls after the close of business."""

    def premium_due(self, p):
        result = super().premium_due(p)
        return result | {"receive_by": max(result["pay_by"], result["receive_by"])}


# The Saturday notice does nothing, and the automatic exercise stands.
@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": True, "notice_at": "2027-11-20T10:00:00-05:00"},
    {"exercised": True},
)
class ClosedDayNoticeBlocksAutomatic(Aluminum):
    """A notice on a closed day before expiry leaves through an early return that skips automatic exercise."""

    def expiry_outcome(self, p):
        if "notice_at" in p:
            day = self.local(p["notice_at"]).date()
            if day < self.last_day(p) and not self.calendar(p).open(day):
                return {"exercised": False}
        return super().expiry_outcome(p)


# 24 December 2026 is a Thursday and a business day like any other.
@fault(
    "XX.07(A)",
    "exercise_notice",
    {"month": "2027-03", "received_at": "2026-12-24T14:00:00-05:00"},
    {"effective": True},
    also=["XX.06(B)"],
)
class ChristmasEveEarlyCutOff(Aluminum):
    """On a Christmas Eve that is not expiry day, notices stop at the 1 p.m. early close instead of 3 p.m."""

    def in_time(self, p, instant):
        moment = self.local(instant)
        day = moment.date()
        if (day.month, day.day) == (12, 24) and day != self.last_day(p) and moment > self.at(day, "13:00"):
            return False
        return super().in_time(p, instant)


@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-06-30", "holidays": dates("2027-07-01", "2027-08-03")},
    {"allocated_on": "2027-06-30", "members_notified_on": "2027-08-04"},
)
class NotificationSearchGivesUp(Aluminum):
    """The search for the day on which members are told ends after 31 days and returns the last day tried."""

    def allocation(self, p):
        result = super().allocation(p)
        return result | {"members_notified_on": min(result["members_notified_on"], result["allocated_on"] + 31 * DAY)}


# Expiry is 24 November, the eve of Thanksgiving. An allocated grantor is told whatever the option's state.
@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"allocated_on": "2027-11-24", "in_the_money": False},
    {"notify": True, "before": "2027-11-26T09:00:00-05:00"},
)
class ExpiryDayAllocationNeedsMoney(Aluminum):
    """An allocation on expiry day is left to the expiry batch, which tells only grantors who are in the money."""

    def grantor_notice(self, p):
        if "allocated_on" in p and to_date(p["allocated_on"]) == self.last_day(p) and not p["in_the_money"]:
            return {"notify": False}
        return super().grantor_notice(p)


@fault(
    "XX.07(E)",
    "notice_form",
    {"month": "2036-03", "right": "call", "strike": "0.58"},
    {"delivery_month": "2036-03"},
    also=["XX.07(F)"],
    before=[("notice_form", {"month": "2026-03", "right": "call", "strike": "0.58"})],
)
class NoticeCachedByOneDigitYear(Aluminum):
    """Notices are cached under a ticker with a one-digit year, so a series gets the form of one a decade away."""

    def __init__(self):
        self.forms = {}

    def notice_form(self, p):
        return self.forms.setdefault((p["month"][3:], p["right"], Decimal(p["strike"])), self.form(p))


# Expiry is 27 October 2026, in summer time. The clocks go back on the morning of 1 November.
@fault(
    "XX.08",
    "option_form",
    {"month": "2026-11", "right": "put", "strike": "0.58"},
    {"exercisable_until": "2026-10-27T16:00:00-04:00"},
)
class FormKeepsDeliveryMonthOffset(Aluminum):
    """The form's deadline is counted back from 4 p.m. on the delivery month's first day and keeps that offset."""

    def option_form(self, p):
        first = self.at(to_month(p["month"]), "16:00")
        anchor = to_instant(first.isoformat())
        return self.form(p) | {"exercisable_until": anchor - (first.date() - self.last_day(p))}
