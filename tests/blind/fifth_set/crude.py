"""Faults of the crude desk."""

from bisect import bisect_right
from datetime import UTC
from decimal import Decimal
from itertools import pairwise
from math import ceil, floor

from ..examples import DEC, book, ladder, path, period
from ..fault import fault
from ..products.crude import Crude
from ..products.crude_ladder import Ladder
from ..schedule import REGULAR, Calendar
from ..values import DAY, to_date, to_instant

ONE_A_DAY = {"resolution": {"count": 5, "wing_count": 0, "max_new_per_day": 1}}
OBJECT_PROPERTIES = {"__proto__", "constructor", "hasOwnProperty", "toString", "valueOf"}


# Back from Tuesday 5 January come the 4th, 31 December and the 30th.
@fault("310.01", "expiry", {"month": "2027-01", "futures_last_trade": "2027-01-05"}, {"date": "2026-12-30"})
class MovedFutureKeepsUsualYearsHolidays(Crude):
    """The count back from a moved future knows only the holidays of the year in which that future usually ends."""

    def last_day(self, p):
        if "futures_last_trade" not in p:
            return super().last_day(p)
        calendar, year = self.calendar(p), self.future_day(p).year
        loaded = Calendar(lambda day: day.year == year and calendar.holiday(day))
        return loaded.step(to_date(p["futures_last_trade"]), -3)


@fault("310.01", "expiry", DEC | {"futures_last_trade": "2027-11-25", "holidays": []}, {"date": "2027-11-22"})
class MovedFutureRolledOffBuiltInHoliday(Crude):
    """A future's moved last day is rolled back off a built-in holiday, even one that the supplied list leaves open."""

    def last_day(self, p):
        if "futures_last_trade" in p:
            p = p | {"futures_last_trade": REGULAR.on_or_before(to_date(p["futures_last_trade"])).isoformat()}
        return super().last_day(p)


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-11-07T01:30:00-04:00", "listed_at": "2027-11-07T01:10:00-05:00"},
    {"allowed": True},
)
class AnnouncementInWallTime(Crude):
    """Announcement and listing are compared on New York's wall clock, which muddles the hour that repeats."""

    def announcement(self, p):
        announced, listed = (self.local(p[field]).replace(tzinfo=None) for field in ("announced_at", "listed_at"))
        return {"allowed": announced < listed}


@fault(
    "310.02",
    "assign",
    book("72.50", 3, ("A", 3), ("B", 900, {"month": "2033-12"}), month="2023-12"),
    {"assigned": {"A": 3}},
)
class SeriesHasOneDigitYear(Crude):
    """A series is matched on its ticker, whose year has one digit, so shorts a decade away are assigned too."""

    def series(self, row):
        month, right, strike = super().series(row)
        return month[3:], right, strike


@fault("310.02", "assign", book("72.50", 5, ("A", 3), ("__proto__", 2)), {"assigned": {"A": 3, "__proto__": 2}})
class MemberNamedLikeAProperty(Crude):
    """The reply is built in a plain script object, which loses a member named like one of its built-in properties."""

    def draw(self, p):
        return {member: taken for member, taken in super().draw(p).items() if member not in OBJECT_PROPERTIES}


@fault("310.02", "assign", book("72.50", 5, *[("A", 1_000_000)] * 2148), {"assigned": {"A": 5}})
class OpenInterestWrapsAt32Bits(Crude):
    """An exercise is capped at the open interest, summed in a signed 32-bit field that wraps past two billion."""

    def draw(self, p):
        open_interest = (sum(self.book(p).values()) + 2**31) % 2**32 - 2**31
        return super().draw(p | {"exercised": max(0, min(p["exercised"], open_interest))})


@fault(
    "310.04",
    "may_trade",
    {"at": "2027-06-02T15:00:00Z", "futures_hours": [period("2027-06-01T13:00:00Z", "2027-06-03T18:30:00Z")]},
    {"allowed": True},
)
class SessionIndexedByItsEnds(Crude):
    """A session is filed under the UTC dates of its start and end, so it is not found on a day between them."""

    def may_trade(self, p):
        def utc_date(instant):
            return to_instant(instant).astimezone(UTC).date()

        today = utc_date(p["at"])
        filed = [hours for hours in p["futures_hours"] if today in (utc_date(hours["start"]), utc_date(hours["end"]))]
        return super().may_trade(p | {"futures_hours": filed})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T13:30:00Z",
        "futures_hours": [
            period("2027-06-01T22:00:00+09:00", "2027-06-01T23:00:00+09:00"),
            period("2027-06-01T10:30:00-04:00", "2027-06-01T11:00:00-04:00"),
            period("2027-06-01T11:30:00-04:00", "2027-06-01T14:30:00-04:00"),
        ],
    },
    {"allowed": True},
)
class SessionsSortedAsText(Crude):
    """Sessions are sorted as text and then bisected by time, which can miss one when their spellings differ."""

    def may_trade(self, p):
        sessions = sorted(p["futures_hours"], key=lambda hours: hours["start"])
        begun = bisect_right(sessions, to_instant(p["at"]), key=lambda hours: to_instant(hours["start"]))
        return super().may_trade(p | {"futures_hours": sessions[:begun]})


# The money is at -0.50, so the band ends at 9.50. The desk lists only positive strikes.
@fault(
    "310.05(B)",
    "strikes",
    path("-0.40"),
    ladder("0.50 9.50 0.50", "10 32.50 2.50"),
    also=["310.05(C)", "310.05(D)"],
)
class SignLostUnderADollar(Crude):
    """A settlement takes its sign from its whole dollars, so one between -1 and 0 is read as positive."""

    class SignedByDollars(Ladder):
        def money(self, price):
            return super().money(price if int(price) else abs(price))

    ladder = SignedByDollars


@fault("310.05(C)", "strikes", path("-5", "5"), ladder("0.50 15 0.50", "17.50 40 2.50"), also=["310.05(D)"])
class SignFlipLooksUnchanged(Crude):
    """The test for an unchanged settlement ignores the sign, so a move to the same size across zero adds nothing."""

    class UnsignedChange(Ladder):
        def __init__(self, resolution, price):
            super().__init__(resolution, price)
            self.price = price

        def settle(self, price):
            if abs(price) != abs(self.price):
                self.price = price
            super().settle(self.price)

    ladder = UnsignedChange


@fault(
    "310.05(D)",
    "strikes",
    path("72.00", "72.20") | {"resolution": {"increment": "0.10", "count": 2, "wing_count": 0}},
    ladder("71.80 72.40 0.10"),
    also=["310.05(C)"],
)
class MoveDetectedOnChaptersStep(Crude):
    """A day counts as a move only if its nearest multiple of 0.50 changes, whatever step a resolution sets."""

    class HalfDollarChange(Ladder):
        def __init__(self, resolution, price):
            super().__init__(resolution, price)
            self.price = price

        def settle(self, price):
            half = Decimal("0.5")
            if ceil(price / half - half) != ceil(self.price / half - half):
                self.price = price
            super().settle(self.price)

    ladder = HalfDollarChange


@fault(
    "310.05(D)",
    "strikes",
    path("72") | {"resolution": {"increment": "1", "count": 1, "wing_increment": "0.25", "wing_count": 2}},
    ladder("70.50", "70.75", "71 73 1", "73.25", "73.50"),
    also=["310.05(B)", "310.05(C)"],
)
class WingStartsABandStepOut(Crude):
    """A wing is sought from one band step beyond the band, which skips any wing strike that lies closer than that."""

    class DistantWings(Ladder):
        def want_wings(self):
            above = ceil((self.high + 1) * self.step / self.wing_step) - 1
            below = floor((self.low - 1) * self.step / self.wing_step) + 1
            self.want(max(above, self.top) + 1, above + self.wing_count, self.wing_step)
            self.want(below - self.wing_count, min(below, self.bottom) - 1, self.wing_step)
            self.top, self.bottom = above + self.wing_count, below - self.wing_count

    ladder = DistantWings


# Friday's rise calls for two strikes: one on Monday, and one on Tuesday.
@fault(
    "310.05(D)",
    "strikes",
    path("72", "73", "73", start="2027-06-03") | ONE_A_DAY,
    ladder("69.50 75.50 0.50"),
    also=["310.05(C)"],
)
class WaitingStrikesLostOverClosedDay(Crude):
    """Strikes that a daily cap holds back are kept for one calendar day, and so are lost over a weekend or holiday."""

    def replay(self, p):
        resolution = p.get("resolution", {})
        last = self.calendar(p).step(self.last_day(p), -1 - resolution.get("freeze_days", 0))
        strikes = self.ladder(resolution, Decimal(p["days"][0]["settlement"]))
        for previous, day in pairwise(p["days"]):
            today = to_date(day["date"])
            if today - to_date(previous["date"]) > DAY:
                strikes.waiting.clear()
            if today < last:
                strikes.settle(Decimal(day["settlement"]))
        return strikes


@fault(
    "310.05(D)",
    "strikes",
    path("72", "73", "73.50", "73.50") | ONE_A_DAY,
    ladder("69.50 76 0.50"),
    also=["310.05(C)"],
)
class FreshMoveReplacesWaitingStrikes(Crude):
    """A move that calls for new strikes overwrites those that a daily cap held back, and leaves a gap in the band."""

    class OverwrittenQueue(Ladder):
        def settle(self, price):
            money = self.money(price)
            if money - self.count < self.low or money + self.count > self.high:
                self.waiting.clear()
            super().settle(price)

    ladder = OverwrittenQueue


@fault("310.07", "price_limit", {"price": "0.02", "reference": "0"}, {"allowed": True})
class ZeroReferenceAllowsOneTick(Crude):
    """No limit is coded as a boundless multiple of the reference, so a reference of zero allows one tick at most."""

    def price_limit(self, p):
        return {"allowed": Decimal(p["reference"]) != 0 or Decimal(p["price"]) <= self.tick}
