"""Seeded faults in aluminum."""

from datetime import UTC, date, time, timedelta
from decimal import Decimal
from itertools import pairwise

from ..examples import DEC, book, dates, ladder, path, period
from ..fault import fault
from ..lottery import Book
from ..products import aluminum_grid as grid
from ..products.aluminum import Aluminum, Span
from ..schedule import REGULAR, Calendar
from ..values import DAY, Json, to_date, to_instant, to_month

CENT = Decimal("0.01")
STEPS = (CENT, Decimal("0.02"), Decimal("0.05"))
TIER_TOPS = (Decimal("0.40"), Decimal("1.20"))


@fault(
    "XX.02(A)",
    "strikes",
    path("0.30", "1.20"),
    ladder("0.24 0.40 0.01", "0.42 1.20 0.02", "1.25 1.50 0.05"),
    also=["XX.02(C)"],
)
class OneTierChangeADay(Aluminum):
    """A day's additions change step at most once, so a rise through both tier limits carries two cents past 1.20."""

    def strikes(self, p: Json) -> Json:
        listed = super().strikes(p | {"days": p["days"][:1]})["strikes"]
        for day in self.live_days(p):
            price = Decimal(day["settlement"])
            next_tier = sum(listed[-1] >= top for top in TIER_TOPS) + 1
            while price >= (listed[-7] + listed[-6]) / 2:
                listed.append(listed[-1] + STEPS[min(next_tier, sum(listed[-1] >= top for top in TIER_TOPS))])
            while listed[0] > CENT and price < (listed[5] + listed[6]) / 2:
                listed.insert(0, listed[0] - STEPS[sum(listed[0] > top for top in TIER_TOPS)])
        return {"strikes": listed}


# The upper trigger is 0.61, and the last settlement is above it.
@fault("XX.02(C)", "strikes", path("0.60", "0.6099", "0.6101"), ladder("0.48 0.74 0.02"), also=["XX.02(D)"])
class CreepCountsAsUnchanged(Aluminum):
    """A settlement less than a tick from the day before's is skipped as unchanged, even if it crosses a trigger."""

    def live_days(self, p: Json) -> list[Json]:
        moved = {
            today["date"]
            for eve, today in pairwise(p["days"])
            if abs(Decimal(today["settlement"]) - Decimal(eve["settlement"])) >= self.tick
        }
        return [day for day in super().live_days(p) if day["date"] in moved]


# The seventh lowest is 1.20 and the sixth lowest 1.18, so the trigger is 1.19.
@fault("XX.02(D)", "strikes", path("1.20", "1.185"), ladder("1.06 1.20 0.02", "1.25 1.50 0.05"))
class LowerTriggerFromGapAbove(Aluminum):
    """The lower trigger takes half the gap above the seventh lowest strike, which is too much at a tier limit."""

    def widen(self, span: Span, price: Decimal) -> Span:
        low, high = super().widen(span, price)
        seventh, eighth = grid.strike(span[0] + 6), grid.strike(span[0] + 7)
        return (low if price < seventh - (eighth - seventh) / 2 else span[0]), high


# Expiry is 25 November. The three business days before it are 24 November, 29 October and 28 October.
@fault(
    "XX.02(E)",
    "strikes",
    path("0.60", "0.60", "0.64", start="2027-10-26") | {"holidays": dates("2027-11-01", "2027-11-23")},
    ladder("0.48 0.72 0.02"),
)
class FreezeStaysInExpiryMonth(Aluminum):
    """The last listing day is picked from the expiry month's own business days, so it is late when they are few."""

    def last_listing_day(self, p: Json) -> date:
        first = self.calendar(p).step(self.last_day(p).replace(day=1) - DAY, 1)
        return max(first, super().last_listing_day(p))


@fault("XX.03", "check_price", {"price": "0.0000227", "both_liquidate": True}, {"valid": False})
class CabinetKnownByRoundedPremium(Aluminum):
    """Any price whose premium rounds to one dollar is taken for the cabinet price."""

    def check_price(self, p: Json) -> Json:
        if p["price"] != "cabinet" and (Decimal(p["price"]) * self.multiplier).quantize(CENT) == 1:
            p = p | {"price": "cabinet"}
        return super().check_price(p)


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T11:30:00-04:00",
        "futures_hours": [period("2027-06-01T09:00:00-04:00", "2027-06-01T14:00:00-04:00")],
        "futures_halts": [
            period("2027-06-01T10:00:00-04:00", "2027-06-01T11:00:00-04:00"),
            period("2027-06-01T10:30:00-04:00", "2027-06-01T11:00:00-04:00"),
        ],
    },
    {"allowed": True},
)
class HaltEdgesKeptInSets(Aluminum):
    """Halts and resumptions are counted from two sets of instants, so halts that share just one edge never balance."""

    def halted(self, at: str, halts: list[Json]) -> bool:
        moment = to_instant(at)
        begun, ended = ({to_instant(halt[edge]) for halt in halts} for edge in ("start", "end"))
        return sum(edge <= moment for edge in begun) > sum(edge <= moment for edge in ended)


@fault(
    "XX.05(B)",
    "premium_due",
    {
        "traded_on": "2027-11-22",
        "price": "0.01",
        "contracts": 1,
        "payment_time": "17:00:00",
        "close_of_business": "16:00:00",
    },
    {"receive_by": "2027-11-23T16:00:00-05:00"},
)
class WriterLagLosesItsSign(Aluminum):
    """The writer's deadline is the buyer's plus an unsigned lag, so a close before the payment time slips a day."""

    def premium_due(self, p: Json) -> Json:
        due = super().premium_due(p)
        lag = (due["receive_by"] - due["pay_by"]).seconds
        return due | {"receive_by": due["pay_by"] + timedelta(seconds=lag)}


# The notice came at 7 p.m. in New York on the eve of expiry.
@fault(
    "XX.06(B)", "expiry_outcome", DEC | {"automatic": False, "notice_at": "2027-11-24T00:00:00Z"}, {"exercised": False}
)
class MidnightStampIsABareDate(Aluminum):
    """The expiry run takes a stamp of exactly midnight UTC for a date with no time, and so for a timely notice."""

    def expiry_outcome(self, p: Json) -> Json:
        if "notice_at" in p and (stamp := to_instant(p["notice_at"]).astimezone(UTC)).time() == time():
            p = p | {"notice_at": self.at(stamp.date(), "00:00").isoformat()}
        return super().expiry_outcome(p)


# Expiry is 24 November 2027, a year after the notice.
@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2026-11-24T15:30:00-05:00"},
    {"effective": False},
    also=["XX.06(B)"],
)
class ExtraHourOnAnniversaries(Aluminum):
    """Expiry day is recognised by month and day alone, so the same date of an earlier year also runs to 4 p.m."""

    def in_time(self, p: Json, instant: str) -> bool:
        moment, last = self.local(instant), self.last_day(p)
        day = moment.date()
        clock = "16:00" if (day.month, day.day) == (last.month, last.day) else "15:00"
        return day <= last and self.calendar(p).open(day) and moment <= self.at(day, clock)


@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2027-11-10T10:00:00-05:00", "account": "proprietary", "holidays": ["2027-11-10"]},
    {"effective": False},
)
class HouseNoticesOnHouseCalendar(Aluminum):
    """The route for proprietary notices asks the built-in calendar whether the day is open, whatever list is given."""

    def exercise_notice(self, p: Json) -> Json:
        if p.get("account") != "proprietary":
            return super().exercise_notice(p)
        moment, last = self.local(p["received_at"]), self.last_day(p)
        day = moment.date()
        cutoff = self.at(day, "16:00" if day == last else "15:00")
        return {"effective": day <= last and REGULAR.open(day) and moment <= cutoff}


@fault(
    "XX.07(C)",
    "assign",
    book("0.60", 5, ("A", 2), ("B", 1), ("A", 2)),
    {"assigned": {"A": 4, "B": 1}},
    also=["XX.07(G)"],
)
class FullExerciseCopiesRows(Aluminum):
    """When the whole series is exercised the rows are copied as the answer, and a member's last row hides the rest."""

    def draw(self, p: Json) -> Book:
        rows = self.rows(p)
        if p["exercised"] == sum(row["quantity"] for row in rows):
            return {row["member"]: row["quantity"] for row in rows if row["quantity"]}
        return super().draw(p)


# Monday 6 September is Labor Day.
@fault(
    "XX.07(D)",
    "grantor_notice",
    {"month": "2027-11", "allocated_on": "2027-09-03", "in_the_money": True},
    {"notify": True, "before": "2027-09-07T09:00:00-04:00"},
)
class GrantorHolidaysFromExpiryMonth(Aluminum):
    """Grantors' notices load holidays from the expiry month onward, so an earlier allocation can fall due on one."""

    def grantor_notice(self, p: Json) -> Json:
        if "allocated_on" not in p:
            return super().grantor_notice(p)
        full, since = self.calendar(p), self.last_day(p).replace(day=1)
        loaded = Calendar(lambda day: day >= since and full.holiday(day))
        return {"notify": True, "before": self.at(loaded.step(to_date(p["allocated_on"]), 1), "09:00")}


@fault(
    "XX.07(E)",
    "notice_form",
    DEC | {"right": "call", "strike": "10000.05"},
    {"strike_cents": "1000005"},
    also=["XX.07(F)"],
)
class CentsInGeneralFormat(Aluminum):
    """The notice prints its cents in the general number format, which keeps only six significant digits."""

    def notice_form(self, p: Json) -> Json:
        form = super().notice_form(p)
        return form | {"strike_cents": Decimal(f"{float(form['strike_cents']):g}")}


# The clocks go back on 1 November 2026, after the expiry on 27 October.
@fault(
    "XX.08",
    "option_form",
    {"month": "2026-11", "right": "put", "strike": "0.58"},
    {"exercisable_until": "2026-10-27T16:00:00-04:00"},
)
class FormCountsBackInUtc(Aluminum):
    """The form counts 24-hour days back from 4 p.m. on the first of the contract month, through any clock change."""

    def option_form(self, p: Json) -> Json:
        first = to_month(p["month"])
        return self.form(p) | {
            "exercisable_until": self.at(first, "16:00").astimezone(UTC) - (first - self.last_day(p))
        }


@fault(
    "XX.05(A)",
    "premium_due",
    {
        "traded_on": "2027-11-22",
        "price": "0.01",
        "contracts": 1,
        "payment_time": "12:20:00",
        "close_of_business": "17:00:00",
    },
    {"pay_by": "2027-11-23T12:20:00-05:00"},
)
class PaymentSecondLostInDayFraction(Aluminum):
    """The payment time is held as a fraction of a day and cut back to whole seconds, which drops one at some times."""

    def premium_due(self, p: Json) -> Json:
        due = super().premium_due(p)
        midnight = self.at(due["pay_by"].date(), "00:00")
        fraction = (due["pay_by"] - midnight).seconds / 86400
        return due | {"pay_by": midnight + timedelta(seconds=int(fraction * 86400))}
