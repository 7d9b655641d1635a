"""Faults in crude."""

import re
from datetime import UTC
from decimal import Decimal
from math import ceil, floor

from ..examples import DEC, ladder, path, period
from ..fault import fault
from ..products.crude import Crude
from ..products.crude_ladder import Ladder
from ..schedule import WEEKDAYS
from ..values import to_date, to_instant

# December 2027 expires on 16 November, or on the 17th under a list of holidays that leaves the 25th open.


def narrow(**terms):
    """A resolution for a band of five strikes with no wings, which keeps an example short."""
    return {"resolution": {"count": 2, "wing_count": 0} | terms}


def one_a_day(**terms):
    """A cap of one, on a band so wide that the next strike along is also the waiting one nearest the money."""
    return {"resolution": {"count": 10, "wing_count": 0, "max_new_per_day": 1} | terms}


class MovableFreeze(Crude):
    """The right desk, with the first day that gets no new strike worked out apart."""

    def freeze_days(self, p):
        return p.get("resolution", {}).get("freeze_days", 0)

    def first_frozen_day(self, p):
        return self.calendar(p).step(self.last_day(p), -self.freeze_days(p))

    def replay(self, p):
        last = self.calendar(p).step(self.first_frozen_day(p), -1)
        strikes = self.ladder(p.get("resolution", {}), Decimal(p["days"][0]["settlement"]))
        for day in p["days"][1:]:
            if to_date(day["date"]) < last:
                strikes.settle(Decimal(day["settlement"]))
        return strikes


@fault(
    "310.01",
    "expiry",
    DEC,
    {"date": "2027-11-16"},
    also=["310.05(C)", "310.05(D)"],
    before=[("expiry", DEC | {"futures_last_trade": "2027-11-10"})],
)
class MovedFutureIsRemembered(Crude):
    """A future's moved last day is saved on the month, and later requests that give none still count from it."""

    def __init__(self):
        self.moved = {}

    def last_day(self, p):
        if "futures_last_trade" in p:
            self.moved[p["month"]] = {"futures_last_trade": p["futures_last_trade"]}
        return super().last_day(p | self.moved.get(p["month"], {}))


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T12:00:00.25Z", "listed_at": "2027-06-01T12:00:00.5Z"},
    {"allowed": True},
)
class FractionsComparedUnpadded(Crude):
    """Within one second, fractions are compared as whole numbers without padding, so .5 comes before .25."""

    def order(self, instant):
        fraction = re.search(r"\.(\d+)", instant)
        return to_instant(instant).replace(microsecond=0), int(fraction[1]) if fraction else 0

    def announcement(self, p):
        return {"allowed": self.order(p["announced_at"]) < self.order(p["listed_at"])}


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T15:00:00-04:00", "listed_at": "2027-06-01T21:00:00-04:00"},
    {"allowed": True},
)
class SameDateComparesUtcClocks(Crude):
    """Two instants written with one date are compared by UTC time of day, though UTC's midnight may part them."""

    def announcement(self, p):
        announced, listed = to_instant(p["announced_at"]), to_instant(p["listed_at"])
        if announced.date() == listed.date():
            return {"allowed": announced.astimezone(UTC).time() < listed.astimezone(UTC).time()}
        return super().announcement(p)


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-05T10:00:00-04:00", "listed_at": "2027-06-06T18:00:00-04:00"},
    {"allowed": True},
)
class ClosedDayAnnouncementDeferred(Crude):
    """An announcement on a closed day counts from the start of the next business day, too late for a listing before."""

    def announcement(self, p):
        calendar, day = self.calendar(p), self.local(p["announced_at"]).date()
        if calendar.open(day):
            return super().announcement(p)
        return {"allowed": self.at(calendar.step(day, 1), "00:00") < to_instant(p["listed_at"])}


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T13:00:00-04:00",
        "futures_hours": [
            period("2027-06-01T09:00:00-04:00", "2027-06-01T14:30:00-04:00"),
            period("2027-06-01T10:00:00-04:00", "2027-06-01T11:00:00-04:00"),
        ],
    },
    {"allowed": True},
)
class MergeTakesLaterSessionEnd(Crude):
    """Overlapping sessions are merged with the end of the later to start, so a nested one cuts the outer one short."""

    def may_trade(self, p):
        merged = []
        for start, end in sorted(
            (to_instant(hours["start"]), to_instant(hours["end"])) for hours in p["futures_hours"]
        ):
            if merged and start <= merged[-1][1]:
                start = merged.pop()[0]
            merged.append((start, end))
        sessions = [period(start.isoformat(), end.isoformat()) for start, end in merged]
        return super().may_trade(p | {"futures_hours": sessions})


# The band ends at -5.50, so the upper wing is -5.00 to 17.50. The fault's 20.00 is wrong under either floor.
@fault("310.05(B)", "strikes", path("-15.50"), ladder("2.50 17.50 2.50"), also=["310.05(C)", "310.05(D)"])
class UpperWingTruncatesTowardZero(Crude):
    """The upper wing is placed by a division that truncates, so it starts one too high when the band is below zero."""

    class TruncatingLadder(Ladder):
        def want_wings(self):
            above, below = int(self.high * self.step / self.wing_step), ceil(self.low * self.step / self.wing_step)
            self.want(max(above, self.top) + 1, above + self.wing_count, self.wing_step)
            self.want(below - self.wing_count, min(below, self.bottom) - 1, self.wing_step)
            self.top, self.bottom = above + self.wing_count, below - self.wing_count

    ladder = TruncatingLadder


@fault(
    "310.05(C)",
    "strikes",
    path("72.00", "72.50", start="2027-11-12") | {"holidays": []},
    ladder("37.50 60.00 2.50", "62.00 82.50 0.50", "85.00 107.50 2.50"),
    also=["310.05(D)"],
)
class AdditionsEndAtStoredExpiry(MovableFreeze):
    """Additions stop by the built-in expiry, even when the request's holidays move it."""

    def first_frozen_day(self, p):
        return self.calendar(p).step(self.last_day({"month": p["month"]}), -self.freeze_days(p))


@fault("310.05(C)", "strikes", path("70.00", "72.00") | narrow(count=0), ladder("70.00 72.00 0.50"), also=["310.05(D)"])
class BandOfOneLeavesGaps(Crude):
    """With a count of zero only the day's strike at the money is added, and not those that a jump passes."""

    class SingleStrikeLadder(Ladder):
        def settle(self, price):
            if not self.count:
                money = self.money(price)
                self.low, self.high = min(self.low, money), max(self.high, money)
                self.want(money, money, self.step)
                self.want_wings()
            super().settle(price)

    ladder = SingleStrikeLadder


@fault(
    "310.05(D)",
    "strikes",
    path("71.20", "72.00") | narrow(increment="0.40", wing_count=1),
    ladder("70.00", "70.40 72.80 0.40", "72.50", "75.00"),
    also=["310.05(C)"],
)
class WingsRenewedOnlyOnContact(Crude):
    """Wings are renewed when a new band strike equals a wing strike, and not when the band merely steps over one."""

    class ContactLadder(Ladder):
        edges = None

        def want_wings(self):
            before, self.edges = self.edges, (self.low, self.high)
            if before is None or any(
                place * self.step % self.wing_step == 0
                for added in (range(self.low, before[0]), range(before[1] + 1, self.high + 1))
                for place in added
            ):
                super().want_wings()

    ladder = ContactLadder


@fault(
    "310.05(D)",
    "strikes",
    path("72.00", "71.00") | narrow(wing_count=12),
    ladder("40.00 67.50 2.50", "70.00 73.00 0.50", "75.00 102.50 2.50"),
    also=["310.05(C)"],
)
class LowerWingRefilledToTen(Crude):
    """After the first day, a fall refills the lower wing to the chapter's ten and not to the resolution's count."""

    class TenBelowLadder(Ladder):
        last_low = None

        def want_wings(self):
            if self.last_low is None:
                super().want_wings()
            elif self.low < self.last_low:
                below = ceil(self.low * self.step / self.wing_step)
                self.want(below - 10, below - 1, self.wing_step)
            else:
                above = floor(self.high * self.step / self.wing_step)
                self.want(max(above, self.top) + 1, above + self.wing_count, self.wing_step)
                self.top = above + self.wing_count
            self.last_low = self.low

    ladder = TenBelowLadder


@fault("310.05(D)", "strikes", path("70.00", "69.40") | narrow(increment="1.00"), ladder("67 72 1"), also=["310.05(C)"])
class LaterMidpointStaysAtQuarter(Crude):
    """After the first day, a settlement rounds up from 0.25 over a strike, whatever step the resolution sets."""

    class QuarterLadder(Ladder):
        opened = False

        def money(self, price):
            if not self.opened:
                return super().money(price)
            under = floor(price / self.step)
            return under + (price - under * self.step > Decimal("0.25"))

        def settle(self, price):
            self.opened = True
            super().settle(price)

    ladder = QuarterLadder


@fault(
    "310.05(D)",
    "strikes",
    path("70.00", "70.00", "70.00", "72.00") | one_a_day(),
    ladder("65.00 75.50 0.50"),
)
class UnusedCapAccumulates(Crude):
    """The daily cap is a bucket that is topped up each day, so quiet days let a later one exceed it."""

    class BucketLadder(Ladder):
        allowance = 0

        def settle(self, price):
            self.allowance += self.cap or 0
            super().settle(price)

        def release(self, price, cap):
            if cap is None:
                super().release(price, None)
                return
            waiting = len(self.waiting)
            super().release(price, self.allowance)
            self.allowance -= waiting - len(self.waiting)

    ladder = BucketLadder


@fault("310.05(D)", "strikes", path("70.00", "72.00", "74.00") | one_a_day(), ladder("65.00 76.00 0.50"))
class FreshMoveRenewsCap(Crude):
    """Waiting strikes and a fresh move each get the daily cap, so a day that has both lists up to twice as many."""

    class TwiceCappedLadder(Ladder):
        def settle(self, price):
            money = self.money(price)
            if self.waiting and not self.low + self.count <= money <= self.high - self.count:
                self.release(money * self.step, self.cap)
            super().settle(price)

    ladder = TwiceCappedLadder


# The freeze starts on 10 November. If it is read as starting on the 11th the list ends at 76.00; the fault's at 77.50.
@fault(
    "310.05(D)",
    "strikes",
    path("70.00", *["75.00"] * 5, start="2027-11-05") | one_a_day(freeze_days=4),
    ladder("65.00 75.50 0.50"),
)
class BacklogDrainsThroughFreeze(MovableFreeze):
    """The freeze stops new demand for strikes, but those that the cap held back go on being listed inside it."""

    def replay(self, p):
        strikes, calendar = super().replay(p), self.calendar(p)
        first, last = calendar.step(self.first_frozen_day(p), -1), calendar.step(self.last_day(p), -1)
        for day in p["days"][1:]:
            if strikes.waiting and first <= to_date(day["date"]) < last:
                strikes.release(Decimal(day["settlement"]), strikes.cap)
        return strikes


# Five business days reach back to 8 or 9 November, by the reading, so nothing appears on the 9th under either.
@fault(
    "310.05(D)",
    "strikes",
    path("70.00", "70.00", "71.00", start="2027-11-04")
    | narrow(freeze_days=5)
    | {"holidays": ["2027-11-11", "2027-11-12"]},
    ladder("69.00 71.00 0.50"),
)
class FreezeCountsHolidays(MovableFreeze):
    """The freeze is counted in weekdays, so each holiday inside it makes it start a day late."""

    def first_frozen_day(self, p):
        return WEEKDAYS.step(self.last_day(p), -self.freeze_days(p))


# Fifteen business days reach back to 26 or 27 October, by the reading, so nothing appears on the 28th under either.
@fault(
    "310.05(D)",
    "strikes",
    path(*["70.00"] * 4, "71.00", start="2027-10-21") | narrow(freeze_days=15),
    ladder("69.00 71.00 0.50"),
)
class FreezeStopsAtMonthStart(MovableFreeze):
    """The freeze is picked from the business days of expiry's own month, so a long one starts no earlier than that."""

    def first_frozen_day(self, p):
        return max(super().first_frozen_day(p), self.last_day(p).replace(day=1))


@fault("310.07", "price_limit", {"price": "0.01", "reference": "4.20"}, {"allowed": True})
class CollapseToOneTickRefused(Crude):
    """A price of one tick is refused as a typing slip when the reference is over a hundred times as much."""

    def price_limit(self, p):
        return {"allowed": not (Decimal(p["price"]) == self.tick and Decimal(p["reference"]) > 100 * self.tick)}
