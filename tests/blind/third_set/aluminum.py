"""Faults in aluminum options."""

from datetime import timezone
from decimal import Decimal
from itertools import groupby, pairwise
from math import floor

from ..examples import DEC, book, dates, ladder, path, period
from ..fault import fault
from ..products import aluminum_grid as grid
from ..products.aluminum import Aluminum
from ..schedule import SATURDAY, Calendar
from ..values import DAY, add_months, month_text, to_date, to_instant, to_month

# Moving expiry moves the freeze too, and with it the last strikes that are due.
LEAN_ON_EXPIRY = ("XX.02(C)", "XX.02(D)", "XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08")
TRADE = {"price": "0.0100", "contracts": 2, "payment_time": "10:00:00", "close_of_business": "17:00:00"}


@fault(
    "aluminum.calendar",
    "business_day",
    {"date": "2027-11-10", "holidays": ["2027-11-10", "2027-12-24", "2027-11-25"]},
    {"open": False},
    also=("XX.05(A)", "XX.05(B)", "XX.06(A)", "XX.07(C)", *LEAN_ON_EXPIRY),
)
class HolidaysGroupedUnsorted(Aluminum):
    """Holidays are grouped by month without sorting, so a month that the list returns to keeps only its last group."""

    def calendar(self, p):
        if "holidays" not in p:
            return super().calendar(p)
        months = {month: list(days) for month, days in groupby(p["holidays"], key=lambda day: day[:7])}
        return Calendar.of(day for days in months.values() for day in days)


@fault("XX.02(A)", "strikes", path("0.52", "0.50"), ladder("0.39", "0.40 0.64 0.02"), also=("XX.02(D)",))
class FirstStepDownFromTierEdge(Aluminum):
    """When the list ends exactly on a tier's edge, the first strike added below it takes the upper tier's step."""

    def strikes(self, p):
        # From 0.40 the wide step lands on 0.38. From 1.20 it lands on 1.15, which snaps down to 1.14.
        passed_over = {40: {39}, 80: {79, 78}}
        span, skipped = self.opening(Decimal(p["days"][0]["settlement"])), set()
        for day in self.live_days(p):
            low, high = self.widen(span, Decimal(day["settlement"]))
            if low < span[0] and span[0] in passed_over:
                skipped |= passed_over[span[0]]
                low = min(low, min(skipped) - 1)
            span = low, high
        return {"strikes": [grid.strike(rung) for rung in range(span[0], span[1] + 1) if rung not in skipped]}


@fault("XX.02(B)", "strikes", path("0.004"), ladder("0.01 0.07 0.01"))
class OpeningCentredOnZero(Aluminum):
    """An opening settlement under half a cent is rounded to zero, which is no strike, so the list is one short."""

    def opening(self, price):
        if floor(price * 100 + grid.HALF) == 0:
            return 1, 6
        return super().opening(price)


@fault("XX.02(C)", "strikes", path("0.8099", "0.81"), ladder("0.68 0.94 0.02"), also=("XX.02(D)",))
class CreepCountsAsUnchanged(Aluminum):
    """A settlement less than a tick from the day before's counts as unchanged, even when it crosses a trigger."""

    def live_days(self, p):
        moved = {
            day["date"]
            for before, day in pairwise(p["days"])
            if abs(Decimal(day["settlement"]) - Decimal(before["settlement"])) >= self.tick
        }
        return [day for day in super().live_days(p) if day["date"] in moved]


@fault("XX.02(D)", "strikes", path("0.80", "0.82", "0.78"), ladder("0.66 0.94 0.02"))
class NoFallStraightAfterRise(Aluminum):
    """The flag for a day that added higher strikes is cleared a day late, and blocks lower ones on the next."""

    def strikes(self, p):
        span, rising = self.opening(Decimal(p["days"][0]["settlement"])), False
        for day in self.live_days(p):
            low, high = self.widen(span, Decimal(day["settlement"]))
            span, rising = (span[0] if rising else low, high), high > span[1]
        return {"strikes": [grid.strike(rung) for rung in range(span[0], span[1] + 1)]}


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


@fault("XX.03", "check_price", {"price": "0.0100001"}, {"valid": False})
class TickTestedOnRoundedPremium(Aluminum):
    """The tick is tested on the premium after rounding to the cent, so a price very near a tick passes."""

    def tradable(self, price):
        premium = round(price * self.multiplier, 2)
        return premium > 0 and premium % (self.tick * self.multiplier) == 0


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T14:20:00Z",
        "futures_hours": [period("2027-06-01T12:00:00Z", "2027-06-01T18:00:00Z")],
        "futures_halts": [
            period("2027-06-01T14:00:00Z", "2027-06-01T14:15:00Z"),
            period("2027-06-01T14:15:00Z", "2027-06-01T14:30:00Z"),
        ],
    },
    {"allowed": False},
)
class ResumptionOutranksNextHalt(Aluminum):
    """When one halt ends at the instant that another begins, the resumption is applied last and cancels the second."""

    def halted(self, at, halts):
        spans = [(to_instant(halt["start"]), to_instant(halt["end"])) for halt in halts]
        resumptions = {end for start, end in spans if start < end}
        moment = to_instant(at)
        return any(start <= moment < end and start not in resumptions for start, end in spans)


@fault(
    "XX.05(A)",
    "premium_due",
    TRADE | {"traded_on": "2027-06-01", "payment_time": "00:30:00"},
    {"pay_by": "2027-06-02T00:30:00-04:00"},
)
class PaymentHourWrittenAs24(Aluminum):
    """The payment time is written with hours from 1 to 24 and read leniently, so the first hour falls a day late."""

    def premium_due(self, p):
        due = super().premium_due(p)
        return due | {"pay_by": due["pay_by"] + DAY} if due["pay_by"].hour == 0 else due


@fault("XX.05(B)", "premium_due", TRADE | {"traded_on": "2026-12-23"}, {"receive_by": "2026-12-24T17:00:00-05:00"})
class EarlyCloseOverridesInput(Aluminum):
    """On 3 July and Christmas Eve a built-in early close of 1 p.m. overrides a later close of business."""

    def premium_due(self, p):
        due = super().premium_due(p)
        day = due["receive_by"].date()
        if (day.month, day.day) in ((7, 3), (12, 24)):
            due["receive_by"] = min(due["receive_by"], self.at(day, "13:00"))
        return due


@fault("XX.06(A)", "expiry", DEC | {"holidays": ["2027-11-27"]}, {"date": "2027-11-25"}, also=LEAN_ON_EXPIRY)
class WeekendHolidayCostsADay(Aluminum):
    """Expiry goes back a day for each holiday between it and the month's end, even one at a weekend."""

    def last_day(self, p):
        calendar, day, end = self.calendar(p), super().last_day(p), to_month(p["month"])
        between = (day + offset * DAY for offset in range((end - day).days))
        return calendar.step(day, -sum(other.weekday() >= SATURDAY and calendar.holiday(other) for other in between))


@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": False, "notice_at": "2027-11-23T17:00:00-05:00"},
    {"exercised": False},
    also=("XX.07(A)",),
)
class ExpiryRunSweepsUpLateNotices(Aluminum):
    """The expiry run takes all that came since the last daily cut-off, so a late notice of the day before counts."""

    def expiry_outcome(self, p):
        last = self.last_day(p)
        cut_off = self.at(self.calendar(p).step(last, -1), "15:00")
        if "notice_at" in p and cut_off < to_instant(p["notice_at"]) <= self.at(last, "16:00"):
            return {"exercised": True}
        return super().expiry_outcome(p)


@fault(
    "XX.07(A)",
    "exercise_notice",
    {"month": "2027-12", "received_at": "2027-10-26T15:30:00-04:00"},
    {"effective": False},
    also=("XX.06(B)",),
)
class ExtraHourForEveryMonth(Aluminum):
    """The window stays open to 4 p.m. on any month's expiry day, for later months as well."""

    def in_time(self, p, instant):
        front = p | {"month": month_text(add_months(self.local(instant).date(), 1))}
        return super().in_time(p, instant) or (front["month"] < p["month"] and super().in_time(front, instant))


@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-06-01", "holidays": dates("2027-06-02", "2027-06-10")},
    {"members_notified_on": "2027-06-11"},
)
class NotificationSearchStopsAtAWeek(Aluminum):
    """The search for the day to tell members gives up after a week, and returns the closed day that it reached."""

    def allocation(self, p):
        days = super().allocation(p)
        return days | {"members_notified_on": min(days["members_notified_on"], days["allocated_on"] + 7 * DAY)}


@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"in_the_money": True, "allocated_on": "2027-11-23"},
    {"notify": True, "before": "2027-11-24T09:00:00-05:00"},
)
class EveAllocationJoinsExpiryNotice(Aluminum):
    """A notice due on expiry day to a grantor in the money is merged with the expiry notice, a business day later."""

    def grantor_notice(self, p):
        notice, last = super().grantor_notice(p), self.last_day(p)
        if p["in_the_money"] and notice["before"].date() == last:
            notice["before"] = self.at(self.calendar(p).step(last, 1), "09:00")
        return notice


@fault("XX.07(E)", "notice_form", DEC | {"right": "call", "strike": "0.580"}, {"strike_cents": "58"})
class CentsByDeletingThePoint(Aluminum):
    """The call notice pads the strike to two places and deletes the point, so further zeros multiply the cents."""

    def notice_form(self, p):
        form = super().notice_form(p)
        if p["right"] == "call":
            dollars, _, fraction = p["strike"].partition(".")
            form["strike_cents"] = Decimal(dollars + fraction.ljust(2, "0"))
        return form


@fault("XX.07(F)", "notice_form", {"month": "2028-01", "right": "put", "strike": "0.58"}, {"delivery_month": "2028-01"})
class PutNoticeTakesExpiryYear(Aluminum):
    """The put notice prints the delivery month with the year of expiry, which is the year before for January."""

    def notice_form(self, p):
        form = super().notice_form(p)
        if p["right"] == "put":
            form["delivery_month"] = month_text(to_month(p["month"]).replace(year=self.last_day(p).year))
        return form


@fault("XX.07(G)", "assign", book("0.58", 2, ("Société", 2)), {"assigned": {"Société": 2}})
class EntriesWrittenInAscii(Aluminum):
    """Futures are entered through an ASCII file, so a member with any other character is booked under a wrong name."""

    def draw(self, p):
        entries = {}
        for member, count in super().draw(p).items():
            name = member.encode("ascii", "replace").decode()
            entries[name] = entries.get(name, 0) + count
        return entries


@fault(
    "XX.08",
    "option_form",
    {"month": "2026-11", "right": "call", "strike": "0.58"},
    {"exercisable_until": "2026-10-27T16:00:00-04:00"},
)
class FormOffsetFromDeliveryMonth(Aluminum):
    """The form takes its UTC offset from the first day of the delivery month, when the clocks may have changed."""

    def option_form(self, p):
        form = super().option_form(p)
        offset = timezone(self.at(to_month(p["month"]), "16:00").utcoffset())
        return form | {"exercisable_until": form["exercisable_until"].replace(tzinfo=offset)}
