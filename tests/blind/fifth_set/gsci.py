"""Faults of the GSCI desk."""

from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

from .. import lottery
from ..examples import DEC, book, ladder, path
from ..fault import fault
from ..products.gsci import GROUNDS, Gsci
from ..schedule import FRIDAY, REGULAR, WEEKDAYS
from ..values import DAY, to_date, to_instant

EPOCH = date(1970, 1, 1)
EXTREMES = ("high", "low")
LOT = 100
LARGE_EXERCISE = 10_000
CORRECTION = DEC | {
    "ground": "clerical_error",
    "requested_at": "2027-12-15T19:30:00-06:00",
    "processing_begins": "2027-12-15T21:00:00-06:00",
}


def on_built_in_holidays(p):
    return {field: value for field, value in p.items() if field != "holidays"}


# 2164-01-09 lies 2**32 seconds, and part of a day, after 2027-12-02.
@fault(
    "gsci.futures",
    "futures_expiry",
    DEC | {"holidays": ["2164-01-09"]},
    {"date": "2027-12-15"},
    also=["401A01.I", "401A01.E", "401A02.A"],
)
class HolidaysWrapAt32Bits(Gsci):
    """The future's end reads holidays as 32-bit Unix times, so one far ahead closes a day 136 years before it."""

    def future_day(self, p, months_on=0):
        def wrapped(holiday):
            seconds = (to_date(holiday) - EPOCH).days * 86400
            return (EPOCH + timedelta(seconds=(seconds + 2**31) % 2**32 - 2**31)).isoformat()

        if "holidays" in p:
            p = p | {"holidays": [wrapped(holiday) for holiday in p["holidays"]]}
        return super().future_day(p, months_on)


# The holiday puts November's end on the 16th, so December is not yet nearest on that day.
@fault(
    "401A01.E",
    "strikes",
    path("180.50", start="2027-11-15") | {"holidays": ["2027-11-02"]},
    ladder("162 200 2"),
)
class HandoverOnBuiltInHolidays(Gsci):
    """The end of the month before is counted on the built-in holidays, so supplied ones misdate the odd strikes."""

    def future_day(self, p, months_on=0):
        return super().future_day(on_built_in_holidays(p) if months_on else p, months_on)


@fault("401A01.E", "strikes", path("30", {"settlement": "30", "high": "46"}), ladder("10 66 2"))
class FarExtremeDiscarded(Gsci):
    """A high or low that is off the day's settlement by more than half of it is discarded as a bad print."""

    def traded_range(self, previous, day):
        settlement = Decimal(day["settlement"])
        bad = [key for key in EXTREMES if key in day and abs(Decimal(day[key]) - settlement) > settlement / 2]
        return super().traded_range(previous, {key: value for key, value in day.items() if key not in bad})


@fault(
    "401A01.E",
    "strikes",
    path("180.50", "183.50", start="2027-11-12") | {"holidays": ["2027-11-16"]},
    ladder("162 202 2", "173 195 2"),
)
class OddStrikesOpenOnStalePrice(Gsci):
    """When a holiday follows the end of the month before, odd strikes open around the settlement of a day earlier."""

    def strikes(self, p):
        handover, days = self.future_day(p, -1), list(p["days"])
        # The overnight job that rolls the reference price does not run ahead of a holiday.
        if not self.calendar(p).open(WEEKDAYS.step(handover, 1)):
            for index in range(1, len(days)):
                if to_date(days[index]["date"]) == handover:
                    days[index] = days[index] | {"stale_reference": days[index - 1]["settlement"]}
        return super().strikes(p | {"days": days})

    def open_odd(self, day):
        return super().open_odd({"settlement": day.get("stale_reference", day["settlement"])})


@fault("401A01.E", "strikes", path("180.50", {"settlement": "180.50", "high": "181.99"}), ladder("162 200 2"))
class ExtremesRoundedToTick(Gsci):
    """Highs and lows are rounded to the tick, so one that stops just short of a strike touches it."""

    def traded_range(self, previous, day):
        rounded = {
            key: (Decimal(day[key]) / self.tick).to_integral_value(ROUND_HALF_UP) * self.tick
            for key in EXTREMES
            if key in day
        }
        return super().traded_range(previous, day | rounded)


@fault(
    "401A01.I",
    "termination",
    DEC,
    {"at": "2027-12-15T13:40:00-06:00"},
    before=[("termination", DEC | {"futures_end": "2027-12-14T11:00:00-06:00"})],
)
class MovedEndOutlivesItsRequest(Gsci):
    """A future's moved end stays on its month, and answers the next request for that month that gives none."""

    def __init__(self):
        self.moved = {}

    def termination(self, p):
        if "futures_end" in p:
            self.moved[p["month"]] = p["futures_end"]
        elif p["month"] in self.moved:
            p = p | {"futures_end": self.moved.pop(p["month"])}
        return super().termination(p)


@fault("401A01.I", "termination", DEC | {"holidays": ["2027-12-16"]}, {"at": "2027-12-15T13:40:00-06:00"})
class NoonCloseOnHolidayEve(Gsci):
    """When the last day is the eve of a weekday holiday, the option stops at a noon close and not with its future."""

    def termination(self, p):
        last = self.last_day(p)
        if "futures_end" not in p and last.weekday() < FRIDAY and self.calendar(p).holiday(last + DAY):
            return {"at": self.at(last, "12:00")}
        return super().termination(p)


@fault(
    "401A02.A",
    "exercise_notice",
    {"month": "2027-10", "received_at": "2027-10-15T16:00:00-05:00"},
    {"effective": True},
)
class FridayExpiryHasNoEvening(Gsci):
    """When expiry is on a Friday no evening cycle is expected, so that day's notices stop when trading does."""

    def exercise_notice(self, p):
        last = self.last_day(p)
        if last.weekday() == FRIDAY and self.local(p["received_at"]) > self.at(last, "13:40"):
            return {"effective": False}
        return super().exercise_notice(p)


# The holiday puts the last trading day on the 16th, so the 15th is another day.
@fault(
    "401A02.A",
    "settlement_day",
    DEC | {"holidays": ["2027-12-02"], "final_price_on": "2027-12-15"},
    {"exercise_on": "2027-12-15", "settle_on": "2027-12-15"},
)
class UsualFinalPriceDayDropped(Gsci):
    """A final price on the built-in last day is dropped as no change, though the supplied holidays move that day."""

    def settlement_day(self, p):
        if p.get("final_price_on") == self.last_day(on_built_in_holidays(p)).isoformat():
            p = {field: value for field, value in p.items() if field != "final_price_on"}
        return super().settlement_day(p)


@fault(
    "401A02.A",
    "correction",
    CORRECTION | {"requested_at": "2027-12-16T10:00:00-06:00", "processing_begins": "2027-12-16T18:00:00-06:00"},
    {"eligible": True},
)
class CorrectionsEndAtNextOpening(Gsci):
    """Corrections close at 8:30 a.m. on the business day after expiry, even when final processing begins later."""

    def correction(self, p):
        opening = self.at(self.calendar(p).step(self.last_day(p), 1), "08:30")
        return {"eligible": super().correction(p)["eligible"] and to_instant(p["requested_at"]) < opening}


@fault("401A02.A", "correction", CORRECTION | {"ground": "unreconciled_trade_fee"}, {"eligible": False})
class GroundMatchedOnPrefix(Gsci):
    """The pattern for a correction's ground is not anchored at its end, so a longer word that starts alike passes."""

    def correction(self, p):
        ground = next((ground for ground in GROUNDS if p["ground"].startswith(ground)), p["ground"])
        return super().correction(p | {"ground": ground})


@fault(
    "401A02.A",
    "correction",
    CORRECTION
    | {"requested_at": "2027-12-15T21:00:00.250-06:00", "processing_begins": "2027-12-15T21:00:00.750-06:00"},
    {"eligible": True},
)
class ProcessingStartLosesFraction(Gsci):
    """The start of processing is stored in whole seconds, so a correction within the lost fraction is too late."""

    def correction(self, p):
        begins = to_instant(p["processing_begins"]).replace(microsecond=0)
        return super().correction(p | {"processing_begins": begins.isoformat()})


@fault(
    "401A02.B",
    "assign",
    book("180", 10_099, ("A", 5100), ("B", 5100)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
)
class OddLotGoesToFirstMember(Gsci):
    """An exercise of 10,000 or more is drawn in lots of 100, and the odd lot goes to the first members with room."""

    def draw(self, p):
        shorts = self.book(p)
        lots = {member: held // LOT for member, held in shorts.items()}
        whole, odd = divmod(p["exercised"], LOT)
        if p["exercised"] < LARGE_EXERCISE or sum(lots.values()) < whole:
            return super().draw(p)
        assigned = {member: taken * LOT for member, taken in lottery.draw(lots, whole, self.random(p)).items()}
        for member, held in shorts.items():
            if extra := min(odd, held - assigned.get(member, 0)):
                assigned[member] = assigned.get(member, 0) + extra
                odd -= extra
        return assigned


@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 1, "accepted_on": "2026-12-31", "settlement": "181"},
    {"marked_on": "2026-12-31", "buyer_gains": "250"},
)
class YearEndMarkDeferred(Gsci):
    """The books are shut on a year's last business day, so an exercise accepted then is marked in the new year."""

    def mark_to_market(self, p):
        accepted = to_date(p["accepted_on"])
        following = REGULAR.step(accepted, 1)
        return super().mark_to_market(p) | {"marked_on": following if following.year > accepted.year else accepted}
