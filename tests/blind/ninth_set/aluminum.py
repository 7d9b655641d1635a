"""Faults in aluminum options."""

from datetime import UTC
from decimal import ROUND_HALF_UP, Decimal

from ..examples import DEC, dates, ladder, path, period
from ..fault import fault
from ..products import aluminum_grid as grid
from ..products.aluminum import Aluminum
from ..schedule import THURSDAY, nth_weekday
from ..values import DAY, add_months, month_text, to_date, to_instant

TRADE = {"traded_on": "2027-06-01", "price": "0.0100", "contracts": 1}


# 0.4099996 is under the midpoint of 0.40 and 0.42.
@fault("XX.02(B)", "strikes", path("0.4099996"), ladder("0.34 0.40 0.01", "0.42 0.52 0.02"))
class OpeningSettlementStoredToSixPlaces(Aluminum):
    """The listing record rounds its settlement to six places, which lifts one just under a midpoint onto it."""

    def opening(self, price):
        return super().opening(price.quantize(Decimal("0.000001"), ROUND_HALF_UP))


# The six strikes above 1.10 end at 1.25, and none is ever removed.
@fault(
    "XX.02(C)",
    "strikes",
    path("0.10", "1.10", "0.10"),
    ladder("0.04 0.40 0.01", "0.42 1.20 0.02", "1.25"),
    also=["XX.02(D)"],
)
class TenfoldSpikeDroppedAsBadData(Aluminum):
    """A settlement that is tenfold off those of both neighbouring days is dropped as a misplaced decimal point."""

    def live_days(self, p):
        prices = [Decimal(day["settlement"]) for day in p["days"]]
        spikes = {
            day["date"]
            for day, before, price, after in zip(p["days"][1:], prices, prices[1:], prices[2:], strict=False)
            if price >= 10 * max(before, after) or price * 10 <= min(before, after)
        }
        return [day for day in super().live_days(p) if day["date"] not in spikes]


# The seventh-lowest strike is 1.20 and its lower neighbour 1.18, so the trigger is 1.19.
@fault("XX.02(D)", "strikes", path("1.20", "1.18"), ladder("1.06 1.20 0.02", "1.25 1.50 0.05"))
class LowerTriggerUsesIncrementAbove(Aluminum):
    """The lower trigger takes half the increment above the seventh-lowest strike, too wide at the top of a tier."""

    def widen(self, span, price):
        low, high = super().widen(span, price)
        seventh, eighth = grid.strike(span[0] + 6), grid.strike(span[0] + 7)
        return (low if price < seventh - (eighth - seventh) / 2 else span[0]), high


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


# 0.0000227 a pound is $0.9988 a contract: neither a tick nor the $1 price.
@fault("XX.03", "check_price", {"price": "0.0000227", "both_liquidate": True}, {"valid": False})
class CabinetRecognisedByRoundedPremium(Aluminum):
    """Any price whose premium rounds to $1.00 is taken for the cabinet price."""

    def check_price(self, p):
        if p["price"] != "cabinet" and round(Decimal(p["price"]) * self.multiplier, 2) == 1:
            p = p | {"price": "cabinet"}
        return super().check_price(p)


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T10:30:00-04:00",
        "futures_hours": [period("2027-06-01T08:00:00-04:00", "2027-06-01T14:00:00-04:00")],
        "futures_halts": [
            period("2027-06-01T10:00:00-04:00", "2027-06-01T11:00:00-04:00"),
            period("2027-06-01T10:00:00-04:00", "2027-06-01T10:15:00-04:00"),
        ],
    },
    {"allowed": False},
)
class HaltsKeyedByStart(Aluminum):
    """Halts are stored under their start, so of two that begin together only the one given last is kept."""

    def halted(self, at, halts):
        return super().halted(at, list({to_instant(halt["start"]): halt for halt in halts}.values()))


@fault(
    "XX.05(A)",
    "premium_due",
    TRADE | {"payment_time": "00:00:00", "close_of_business": "17:00:00"},
    {"pay_by": "2027-06-02T00:00:00-04:00"},
)
class MidnightPaymentTimeTakenAsUnset(Aluminum):
    """A payment time of zero seconds past midnight reads as unset, and the close of business stands in for it."""

    def premium_due(self, p):
        if p["payment_time"] == "00:00:00":
            p = p | {"payment_time": p["close_of_business"]}
        return super().premium_due(p)


@fault(
    "XX.05(B)",
    "premium_due",
    TRADE | {"payment_time": "17:30:00", "close_of_business": "17:00:00"},
    {"receive_by": "2027-06-02T17:00:00-04:00"},
)
class GrantorWaitsForBuyersPayment(Aluminum):
    """The grantor's credit is never due before the buyer's payment, even if that comes after the close of business."""

    def premium_due(self, p):
        due = super().premium_due(p)
        return due | {"receive_by": max(due["receive_by"], due["pay_by"])}


# With 25 November open, the last four business days are the 25th, 26th, 29th and 30th.
@fault(
    "XX.06(A)",
    "expiry",
    DEC | {"holidays": ["2027-11-01"]},
    {"date": "2027-11-25"},
    also=["XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08"],
    before=[("expiry", DEC | {"holidays": ["2027-11-25"]})],
)
class ScheduleChangeDetectedByLength(Aluminum):
    """The last expiry is reused while the month and the length of the holiday list stay the same."""

    key = None

    def last_day(self, p):
        key = p["month"], len(p["holidays"]) if "holidays" in p else None
        if key != self.key:
            self.key, self.day = key, super().last_day(p)
        return self.day


# December 2033 expires on Friday 25 November, the day after Thanksgiving.
@fault(
    "XX.06(B)",
    "expiry_outcome",
    {"month": "2033-12", "automatic": False, "notice_at": "2033-11-25T15:30:00-05:00"},
    {"exercised": True},
)
class ExpiryRunAtEarlyClose(Aluminum):
    """When expiry is the short day after Thanksgiving, options lapse at the 1 p.m. close instead of at 4 p.m."""

    def expiry_outcome(self, p):
        last = self.last_day(p)
        short = last == nth_weekday(last.replace(month=11, day=1), THURSDAY, 4) + DAY
        if short and "notice_at" in p and self.local(p["notice_at"]) > self.at(last, "13:00"):
            return {"exercised": p["automatic"]}
        return super().expiry_outcome(p)


# 26 October is the November option's expiry, and an ordinary day for December's.
@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2027-10-26T15:30:00-04:00"},
    {"effective": False},
    also=["XX.06(B)"],
)
class ExtraHourOnAnyMonthsExpiry(Aluminum):
    """The notice window stays open until 4 p.m. for every month on a day when any month expires."""

    def in_time(self, p, instant):
        moment = self.local(instant)
        front = p | {"month": month_text(add_months(moment.date(), 1))}
        if front["month"] < p["month"] and self.last_day(front) == moment.date():
            return super().in_time(front, instant)
        return super().in_time(p, instant)


@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-06-01", "holidays": dates("2027-06-02", "2027-07-02")},
    {"allocated_on": "2027-06-01", "members_notified_on": "2027-07-05"},
)
class NextDaySearchStopsAfterThirtyDays(Aluminum):
    """The search for the day on which to tell members gives up after thirty days and returns where it stood."""

    def allocation(self, p):
        result = super().allocation(p)
        return result | {"members_notified_on": min(result["members_notified_on"], result["allocated_on"] + 30 * DAY)}


# The clocks go back on Sunday 7 November.
@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"in_the_money": False, "allocated_on": "2027-11-05"},
    {"notify": True, "before": "2027-11-08T09:00:00-05:00"},
)
class GrantorDeadlineAddsWholeDaysOfSeconds(Aluminum):
    """The grantor's deadline is 9 a.m. on the day itself plus days of 24 hours, an hour off over a clock change."""

    def grantor_notice(self, p):
        result = super().grantor_notice(p)
        if result["notify"]:
            day = to_date(p["allocated_on"]) if "allocated_on" in p else self.last_day(p)
            result["before"] = self.at(day, "09:00").astimezone(UTC) + (result["before"].date() - day)
        return result


@fault(
    "XX.07(E)",
    "notice_form",
    DEC | {"right": "call", "strike": "10000.05"},
    {"strike_cents": "1000005"},
    also=["XX.07(F)", "XX.08"],
)
class CentsPrintedToSixDigits(Aluminum):
    """The forms print the strike in cents with a general number format, which keeps six significant digits."""

    def form(self, p):
        form = super().form(p)
        return form | {"strike_cents": Decimal(f"{float(form['strike_cents']):g}")}
