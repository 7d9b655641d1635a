"""These faults break 310.05(D): the listing of strikes under a resolution."""

from datetime import date
from decimal import Context, Decimal
from itertools import pairwise
from math import ceil, floor

from ..examples import ladder, path
from ..exchange.crude import Crude
from ..exchange.crude_ladder import Ladder
from ..exchange.schedule import WEEKDAYS, Calendar
from ..exchange.values import DAY, Json, to_date
from ..fault import fault
from .stepwise import Stepwise

ONE_A_DAY = {"resolution": {"count": 5, "wing_count": 0, "max_new_per_day": 1}}
LOWER_WING = "37.50 60 2.50"
CHAPTER = {"increment": "0.50", "wing_increment": "2.50", "count": 20, "wing_count": 10}
# The wings of a band that starts at 60.00 and ends anywhere from 80.00 to 82.00.
WINGS = ("35 57.5 2.5", "82.5 105 2.5")
ORDINARY = Context(prec=28)
ONE_A_DAY_TERMS = {"count": 4, "wing_count": 0, "max_new_per_day": 1}
CAPPED = {"resolution": {"count": 10, "wing_count": 0, "max_new_per_day": 2}}
AT_72 = ladder("37.50 60.00 2.50", "62.00 82.00 0.50", "82.50 105.00 2.50")


@fault(
    "310.05(D)",
    "strikes",
    path("70", "71.2") | {"resolution": {"increment": "0.4", "count": 1, "wing_increment": "1", "wing_count": 1}},
    ladder("69", "69.6 71.6 0.4", "71", "72"),
)
class BandSwallowsWings(Crude):
    """A wing strike that the band overtakes is assumed to be one of the band's, and is lost if it is off that step."""

    def strikes(self, p):
        band = self.replay(p)
        inside = {strike for strike in band.listed if band.low <= strike / band.step <= band.high}
        return {"strikes": sorted(band.listed - {strike for strike in inside if strike % band.step})}


class _IdleLadder(Ladder):
    previous = None

    def settle(self, price):
        if price != self.previous:
            super().settle(price)
        self.previous = price


@fault(
    "310.05(D)",
    "strikes",
    path("70", "71", "71") | {"resolution": {"count": 2, "wing_count": 0, "max_new_per_day": 1}},
    ladder("69 72 0.5"),
)
class BacklogWaitsForPriceChange(Crude):
    """Listing runs on a change of price, so strikes held back by a cap stay waiting on an unchanged day."""

    ladder = _IdleLadder


@fault(
    "310.05(D)",
    "strikes",
    path("72", "72", "72", "72", "73", start="2027-11-05")
    | {"resolution": {"count": 1, "wing_count": 0, "max_new_per_day": 50, "freeze_days": 5}},
    ladder("71.50 72.50 0.50"),
)
class CapDisplacesFreeze(Crude):
    """The daily cap and the freeze are two branches of one test, so a resolution that sets both has no freeze."""

    def replay(self, p):
        if "max_new_per_day" in p.get("resolution", {}):
            p = p | {"resolution": p["resolution"] | {"freeze_days": 0}}
        return super().replay(p)


@fault(
    "310.05(D)",
    "strikes",
    path("72") | {"resolution": {"increment": "1", "count": 2, "wing_count": 2}},
    ladder("65", "67.50", "70 74 1", "75", "77.50"),
)
class WingStepDefaultsToFiveSteps(Crude):
    """The wing's step defaults to five of the band's, so it moves under a resolution that changes only the band's."""

    class ladder(Ladder):
        def __init__(self, resolution, price):
            super().__init__({"wing_increment": 5 * Decimal(resolution.get("increment", "0.50"))} | resolution, price)


# December 2027 expires on 16 November, or on the 17th under a list of holidays that leaves the 25th open.


def narrow(**terms):
    """A resolution for a band of five strikes with no wings, which keeps an example short."""
    return {"resolution": {"count": 2, "wing_count": 0} | terms}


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


def one_a_day(**terms):
    """A cap of one, on a band so wide that the next strike along is also the waiting one nearest the money."""
    return {"resolution": {"count": 10, "wing_count": 0, "max_new_per_day": 1} | terms}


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


# Three band strikes and one wing strike are new, and two days have room for all four.
@fault(
    "310.05(D)",
    "strikes",
    path("72", "74", "74") | {"resolution": {"max_new_per_day": 2}},
    ladder(LOWER_WING, "62 84 0.50", "85 107.50 2.50"),
    also=["310.05(C)"],
)
class AbsorbedWingUsesDailyCap(Crude):
    """A wing strike that the band grows over is queued again, and takes a new strike's place under the daily cap."""

    class RequeuingLadder(Ladder):
        def want(self, first, last, step):
            self.waiting |= {place * step for place in range(max(1, first), last + 1)}

    ladder = RequeuingLadder


@fault(
    "310.05(D)",
    "strikes",
    path("40000") | {"resolution": {"count": 10000, "wing_count": 10000}},
    ladder("10000 34997.50 2.50", "35000 45000 0.50", "45002.50 70000 2.50"),
    also=["310.05(B)", "310.05(C)"],
)
class StrikeTableFillsUp(Crude):
    """A month's strikes are numbered by a signed 16-bit index, and those above the last number are left out."""

    def strikes(self, p):
        return {"strikes": super().strikes(p)["strikes"][: 2**15 - 1]}


@fault(
    "310.05(D)",
    "strikes",
    path("70") | {"resolution": {"increment": "5", "count": 1, "wing_count": 2}},
    ladder("60", "62.50", "65 75 5", "77.50", "80"),
)
class WingNeverFinerThanBand(Crude):
    """The wing's increment is raised to the band's when a resolution leaves it the smaller of the two."""

    class ladder(Ladder):
        def __init__(self, resolution: Json, price: Decimal) -> None:
            steps = resolution.get("increment", "0.50"), resolution.get("wing_increment", "2.50")
            super().__init__(resolution | {"wing_increment": max(steps, key=Decimal)}, price)


# The band ends on 70.30, a multiple of 0.10, so the wing starts at 70.40.
@fault(
    "310.05(D)",
    "strikes",
    path("70.20") | {"resolution": {"increment": "0.05", "count": 2, "wing_increment": "0.10", "wing_count": 1}},
    ladder("70", "70.10 70.30 0.05", "70.40"),
)
class WingStartFoundInFloats(Crude):
    """The first wing strike is found by dividing doubles, which can land one short under a decimal increment."""

    class ladder(Ladder):
        def want_wings(self) -> None:
            above = floor(float(self.high * self.step) / float(self.wing_step))
            below = ceil(float(self.low * self.step) / float(self.wing_step))
            self.want(above + 1, above + self.wing_count, self.wing_step)
            self.want(below - self.wing_count, below - 1, self.wing_step)


# The move to 73 calls for six strikes, of which two may appear the next day.
@fault(
    "310.05(D)",
    "strikes",
    path("70", "70", "73") | {"resolution": {"count": 6, "wing_count": 0, "max_new_per_day": 2}},
    ladder("67 74 0.50"),
)
class UnusedDailyCapCarriedOver(Crude):
    """The daily cap is a running allowance, so what a quiet day leaves unused is spent on a later one."""

    class ladder(Ladder):
        allowance = 0

        def settle(self, price):
            self.allowance += self.cap or 0
            super().settle(price)

        def release(self, price, cap):
            if cap is not None:
                cap = min(self.allowance, len(self.waiting))
                self.allowance -= cap
            super().release(price, cap)


# One strike appears on 10 November, before the freeze. If it ends with expiry day, 74 joins, but never 74.50.
@fault(
    "310.05(D)",
    "strikes",
    path("70", "73", "73", "73", "73", start="2027-11-08")
    | {"resolution": {"count": 6, "wing_count": 0, "max_new_per_day": 1, "freeze_days": 3}},
    ladder("67 73.50 0.50"),
)
class BacklogDrainsThroughFreeze(Crude):
    """A freeze stops strikes from being queued, but those already waiting on the daily cap go on appearing."""

    def replay(self, p):
        result, calendar, expiry = super().replay(p), self.calendar(p), self.last_day(p)
        frozen = calendar.step(expiry, -1 - p.get("resolution", {}).get("freeze_days", 0))
        eve = calendar.step(expiry, -1)
        for day in p["days"][1:]:
            if result.waiting and frozen <= to_date(day["date"]) < eve:
                result.release(Decimal(day["settlement"]), result.cap)
        return result


@fault(
    "310.05(D)",
    "strikes",
    path(*["72"] * 5, "75", start="2027-11-04") | {"resolution": CHAPTER | {"freeze_days": 5}},
    ladder("37.5 60 2.5", "62 82 0.5", "82.5 105 2.5"),
)
class RestatingResolutionDiscarded(Crude):
    """A resolution that restates all four of the chapter's numbers is dropped as no change, cap and freeze too."""

    def replay(self, p):
        terms = p.get("resolution", {})
        if all(key in terms and Decimal(terms[key]) == Decimal(value) for key, value in CHAPTER.items()):
            p = p | {"resolution": {}}
        return super().replay(p)


@fault(
    "310.05(D)",
    "strikes",
    path("72", *["89.5"] * 40) | {"resolution": {"count": 40, "wing_count": 0, "max_new_per_day": 1}},
    ladder("52 109.5 0.5"),
)
class BacklogPurged(Crude):
    """Strikes held back by a daily cap are purged once their queue has gone 30 business days without emptying."""

    class Purging(Ladder):
        age = 0

        def settle(self, price):
            super().settle(price)
            self.age = self.age + 1 if self.waiting else 0
            if self.age == 30:
                self.waiting, self.age = set(), 0

    ladder = Purging


# Expiry is 14 January. Forty business days back, past Christmas and Thanksgiving, is 17 November, so nothing appears
# on the 18th however the freeze is read.
@fault(
    "310.05(D)",
    "strikes",
    path("70.00", "70.00", "70.00", "71.00", start="2027-11-12", month="2028-02") | {"resolution": {"freeze_days": 40}},
    ladder("60 80 0.5", *WINGS),
)
class FreezeCountedOnOneYear(Crude):
    """A freeze is counted on the expiry year's calendar alone, so holidays of the year before use up its days."""

    def replay(self, p: Json) -> Ladder:
        resolution, whole, expiry = p.get("resolution", {}), self.calendar(p), self.last_day(p)
        year = Calendar(lambda day: day.year == expiry.year and whole.holiday(day))
        last = whole.step(year.step(expiry, -resolution.get("freeze_days", 0)), -1)
        board = self.ladder(resolution, Decimal(p["days"][0]["settlement"]))
        for day in p["days"][1:]:
            if to_date(day["date"]) < last:
                board.settle(Decimal(day["settlement"]))
        return board


class ReciprocalLadder(Ladder):
    def money(self, price: Decimal) -> int:
        return ceil(price * ORDINARY.divide(1, self.step) - Decimal("0.5"))


# 72.075 is midway between 72.00 and 72.15, and so goes down.
@fault(
    "310.05(D)",
    "strikes",
    path("72.075") | {"resolution": {"increment": "0.15", "count": 1, "wing_count": 0}},
    ladder("71.85 72.15 0.15"),
)
class TieTippedByReciprocal(Crude):
    """The price is multiplied by the increment's rounded reciprocal, which for some increments tips a tie upward."""

    ladder = ReciprocalLadder


# Three strikes fall due on Friday 2 July, and Tuesday the 6th, the next business day, may have one of them.
@fault(
    "310.05(D)",
    "strikes",
    path("72", "73.50", start="2027-07-01") | {"resolution": ONE_A_DAY_TERMS},
    ladder("70 74.50 0.50"),
)
class CapAccruesOnHolidays(Crude):
    """The allowance of new strikes is granted for every weekday, so the day after a holiday gets more than the cap."""

    def replay(self, p: Json) -> Ladder:
        calendar, resolution = self.calendar(p), p.get("resolution", {})
        last = calendar.step(self.last_day(p), -1 - resolution.get("freeze_days", 0))
        strikes = self.ladder(resolution, Decimal(p["days"][0]["settlement"]))
        for entry in p["days"][1:]:
            day, price = to_date(entry["date"]), Decimal(entry["settlement"])
            if day < last:
                strikes.settle(price)
                while strikes.waiting and not calendar.open(day := WEEKDAYS.step(day, 1)):
                    strikes.release(price, strikes.cap)
        return strikes


# The wing strikes are 33 and 35 times 2.125.
@fault(
    "310.05(D)",
    "strikes",
    path("72") | {"resolution": {"wing_increment": "2.125", "count": 1, "wing_count": 1}},
    ladder("70.125", "71.50 72.50 0.50", "74.375"),
)
class WingsRoundedToBandDecimals(Crude):
    """Strikes are rounded to cents or to the band increment's decimals, though the wing increment may have more."""

    def strikes(self, p: Json) -> Json:
        strikes = self.replay(p)
        unit = Decimal(1).scaleb(min(-2, strikes.step.as_tuple().exponent))
        return {"strikes": sorted({strike.quantize(unit) for strike in strikes.listed})}


@fault(
    "310.05(D)",
    "strikes",
    path("71", "71.50") | {"resolution": {"increment": "0.5", "count": 2, "wing_count": 1}},
    ladder("67.50", "70 72.50 0.50", "75"),
)
class StrikesKeyedBySpelling(Crude):
    """Strikes are keyed by their text, so steps written to unlike places list one twice when the band meets a wing."""

    class ladder(Ladder):
        def __init__(self, resolution: Json, price: Decimal) -> None:
            self.spellings: set[str] = set()
            super().__init__(resolution, price)

        def want(self, first: int, last: int, step: Decimal) -> None:
            self.spellings |= {str(place * step) for place in range(max(1, first), last + 1)}
            super().want(first, last, step)

    def strikes(self, p: Json) -> Json:
        replayed = self.replay(p)
        return {"strikes": sorted(strike for strike in map(Decimal, replayed.spellings) if strike in replayed.listed)}


@fault("310.05(D)", "strikes", path("72.00", "74.00", "74.00", start="2027-06-29") | CAPPED, ladder("67.00 79.00 0.50"))
class BacklogClearedAtMonthEnd(Stepwise):
    """Strikes that wait under a cap are kept in a monthly work file, and are forgotten when the month turns."""

    def prepare(self, p: Json, strikes: Ladder, before: Json, day: Json) -> None:
        if before["date"][:7] != day["date"][:7]:
            strikes.waiting.clear()


@fault(
    "310.05(D)",
    "strikes",
    path("72.00", "72.00", "72.00", "72.00", "73.00", start="2027-11-01")
    | {
        "resolution": {"freeze_days": 3},
        "holidays": ["2027-11-08", "2027-11-09", "2027-11-11", "2027-11-12", "2027-11-25"],
    },
    AT_72,
)
class FreezeMakesUpHolidaysOnce(Stepwise):
    """A freeze is counted in weekdays and lengthened once for its holidays, but not for those in the added days."""

    def last_listing_day(self, p: Json) -> date:
        freeze = p.get("resolution", {}).get("freeze_days", 0)
        if not freeze:
            return super().last_listing_day(p)
        calendar, day, closed = self.calendar(p), self.last_day(p), 0
        for _ in range(freeze + 1):
            day = WEEKDAYS.step(day, -1)
            closed += calendar.holiday(day)
        return WEEKDAYS.step(day, -closed)


class _IntegerHalfLadder(Ladder):
    def money(self, price: Decimal) -> int:
        places = max(2, -self.step.normalize().as_tuple().exponent)
        half = (self.step.scaleb(places) // 2).scaleb(-places)
        return ceil((price - half) / self.step)


@fault(
    "310.05(D)",
    "strikes",
    path("72.123") | {"resolution": {"increment": "0.25", "count": 1, "wing_count": 0}},
    ladder("71.75 72.25 0.25"),
)
class OddIncrementHalvedDown(Crude):
    """Half an increment is found by integer division, so with an odd one the midpoint comes a little early."""

    ladder = _IntegerHalfLadder


class _ClearanceLadder(Ladder):
    def want_wings(self) -> None:
        if not self.listed:
            super().want_wings()
            return
        above = ceil((self.high + 1) * self.step / self.wing_step) - 1
        below = floor((self.low - 1) * self.step / self.wing_step) + 1
        if self.high * self.step >= (self.top - self.wing_count + 1) * self.wing_step:
            self.want(max(above, self.top) + 1, above + self.wing_count, self.wing_step)
            self.top = above + self.wing_count
        if self.low * self.step <= (self.bottom + self.wing_count - 1) * self.wing_step:
            self.want(below - self.wing_count, min(below, self.bottom) - 1, self.wing_step)
            self.bottom = below - self.wing_count


@fault(
    "310.05(D)",
    "strikes",
    path("68", "75") | {"resolution": {"increment": "1", "count": 2, "wing_count": 1}},
    ladder("65", "66 77 1", "72.50", "77.50"),
)
class LaterWingStartsAStepOut(Crude):
    """A wing that is renewed is sought from one increment past the band, and misses a wing strike closer than that."""

    ladder = _ClearanceLadder


class BacklogReplaced(Ladder):
    def settle(self, price: Decimal) -> None:
        if not self.low + self.count <= self.money(price) <= self.high - self.count:
            self.waiting = set()
        super().settle(price)


@fault(
    "310.05(D)",
    "strikes",
    path("72.00", "73.00", "73.50", "73.50", "73.50")
    | {"resolution": {"count": 4, "wing_count": 0, "max_new_per_day": 1}},
    ladder("70.00 75.50 0.50"),
)
class NewMoveOverwritesBacklog(Crude):
    """Strikes that wait under a daily cap are overwritten by those of the next move, and never appear."""

    ladder = BacklogReplaced


@fault(
    "310.05(D)",
    "strikes",
    path(*["72.00"] * 5, "73.00", start="2027-10-20")
    | {"resolution": {"count": 2, "wing_count": 0, "freeze_days": 15}},
    ladder("71.00 73.00 0.50"),
)
class FreezeStaysInExpiryMonth(Crude):
    """A freeze is cut from the business days of the expiry month, so a long one starts no earlier than that month."""

    def replay(self, p: Json) -> Ladder:
        calendar, last, resolution = self.calendar(p), self.last_day(p), p.get("resolution", {})
        room = sum(calendar.open(last.replace(day=number)) for number in range(1, last.day))
        freeze = min(resolution.get("freeze_days", 0), room)
        return super().replay(p | {"resolution": resolution | {"freeze_days": freeze}})
