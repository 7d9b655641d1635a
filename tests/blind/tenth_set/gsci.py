"""GSCI faults of the tenth set."""

import re
from datetime import UTC, time
from decimal import Decimal
from fractions import Fraction

from ..examples import DEC, book, dates, ladder, path
from ..fault import fault
from ..products.gsci import GROUNDS, Gsci
from ..values import DAY, to_instant

FLAT = ["180"] * 15


@fault(
    "gsci.futures",
    "futures_expiry",
    {"month": "2027-11", "holidays": dates("2027-11-01", "2027-11-15")},
    {"date": "2027-11-30"},
    also=["401A01.E", "401A01.I", "401A02.A"],
)
class CountStopsShortOfMonthEnd(Gsci):
    """The count of business days leaves out the month's last date, so an eleventh that falls on it yields the tenth."""

    def future_day(self, p, months_on=0):
        day = super().future_day(p, months_on)
        return self.calendar(p).step(day, -1) if (day + DAY).day == 1 else day


@fault("401A01.C", "check_price", {"price": "10.025", "both_liquidate": False}, {"valid": False})
class HalfTickPatternUnanchored(Gsci):
    """The pattern for the half tick is not anchored at its start, so 10.025, 20.025 and their like may trade."""

    def tradable(self, price):
        return super().tradable(price) or (price > 0 and bool(re.search(r"0\.0250*$", format(price, "f"))))


@fault(
    "401A01.E",
    "strikes",
    path(*FLAT, "184.5", *FLAT),
    ladder("160 204 2"),
    before=[("strikes", path(*FLAT, "180", *FLAT))],
)
class RestatedHistoryNotReplayed(Gsci):
    """A path of 30 days or more gets the last such path's strikes if only entries between its two ends have changed."""

    key = None
    saved = None

    def strikes(self, p):
        days = p["days"]
        if len(days) < 30:
            return super().strikes(p)
        key = p["month"], p.get("holidays"), len(days), days[0], days[-1]
        if key != self.key:
            self.key, self.saved = key, super().strikes(p)
        return self.saved


@fault(
    "401A01.E",
    "strikes",
    path("180.5", {"settlement": "180.5", "high": "184", "low": "184"}),
    ladder("162 204 2"),
)
class SinglePrintDayIgnored(Gsci):
    """A day whose high equals its low is taken to have had no market, and only its settlement touches strikes."""

    def traded_range(self, previous, day):
        if "high" in day and "low" in day and Decimal(day["high"]) == Decimal(day["low"]):
            day = {"settlement": day["settlement"]}
        return super().traded_range(previous, day)


@fault("401A01.E", "strikes", path("997", {"settlement": "997", "high": "1000.5"}), ladder("978 1020 2"))
class HighComparedAsText(Gsci):
    """A high is compared with its settlement as text padded to three digits, and is lost if it alone reaches 1000."""

    def traded_range(self, previous, day):
        if "high" in day:
            high, settlement = (day[key].partition(".")[0].zfill(3) for key in ("high", "settlement"))
            if len(high) > len(settlement) and high < settlement:
                day = day | {"high": day["settlement"]}
        return super().traded_range(previous, day)


@fault("401A01.I", "termination", DEC | {"futures_end": "2027-12-15T18:00:00-06:00"}, {"at": "2027-12-16T00:00:00Z"})
class UtcMidnightMeansDateOnly(Gsci):
    """A future's end at exactly midnight UTC is taken for a bare date, and given the usual hour of 1:40 p.m."""

    def termination(self, p):
        result = super().termination(p)
        end = result["at"].astimezone(UTC)
        return {"at": self.at(end.date(), "13:40")} if end.time() == time() else result


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "clerical_error",
        "requested_at": "2027-12-15T20:30:00-06:00",
        "processing_begins": "2027-12-16T02:30:00-00:30",
    },
    {"eligible": True},
)
class OffsetSignTakenFromHours(Gsci):
    """The start of processing takes its offset's sign from the hours as a number, so -00:30 is read as +00:30."""

    def correction(self, p):
        return super().correction(p | {"processing_begins": re.sub(r"-(00:\d\d)$", r"+\1", p["processing_begins"])})


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "clericalerror",
        "requested_at": "2027-12-15T19:30:00-06:00",
        "processing_begins": "2027-12-15T21:00:00-06:00",
    },
    {"eligible": False},
)
class GroundBoundWithoutUnderscores(Gsci):
    """A ground is matched with its underscores removed, so another word with the same letters is eligible."""

    def correction(self, p):
        known = {ground.replace("_", ""): ground for ground in GROUNDS}
        return super().correction(p | {"ground": known.get(p["ground"].replace("_", ""), p["ground"])})


@fault(
    "401A02.A",
    "settlement_day",
    {"month": "2027-02", "final_price_on": "2027-03-16"},
    {"exercise_on": "2027-03-16", "settle_on": "2027-03-16"},
)
class DeferralSeenByDayNumber(Gsci):
    """A moved final price is detected by its day of the month, so a move of exactly one month goes unnoticed."""

    def settlement_day(self, p):
        result, last = super().settlement_day(p), self.last_day(p)
        return {"exercise_on": last, "settle_on": last} if result["exercise_on"].day == last.day else result


@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-12-15T13:40:00-06:00"},
    {"exercised": False},
)
class InstructionBetweenTwoQueues(Gsci):
    """Contrary instructions are gathered from before the close and from after it, which loses one sent on the close."""

    def countermanded(self, p):
        return super().countermanded(p) and to_instant(p["contrary_at"]) != self.termination(p)["at"]


@fault(
    "401A02.A",
    "exercise_notice",
    DEC | {"received_at": "2027-11-01T19:00:00.2500000-05:00"},
    {"effective": False},
)
class OddLongFractionDropped(Gsci):
    """A notice's fraction of a second is read at up to six digits or at nine, and dropped at seven or eight."""

    def exercise_notice(self, p):
        return super().exercise_notice(p | {"received_at": re.sub(r"\.\d{7,8}(?!\d)", "", p["received_at"])})


@fault(
    "401A02.B",
    "assign",
    book("180", 60, ("A", 60), ("B", 25), ("B", 35)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(400),
)
class BlockMatchedToItsTwin(Gsci):
    """An exercise of 50 or more that equals exactly one short row is paired with that row, without a draw."""

    def draw(self, p):
        twins = [row for row in self.rows(p) if row["quantity"] == p["exercised"]]
        if p["exercised"] >= 50 and len(twins) == 1:
            return {twins[0]["member"]: p["exercised"]}
        return super().draw(p)


@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 1, "accepted_on": "2027-11-24", "settlement": "179.999"},
    {"buyer_gains": "-0.25", "writer_gains": "0.25"},
)
class LossUnderADollarLosesSign(Gsci):
    """A mark is written as signed dollars and unsigned cents, so a loss of less than a dollar shows as a gain."""

    def mark_to_market(self, p):
        result = super().mark_to_market(p)
        return result | {side: abs(result[side]) for side in ("buyer_gains", "writer_gains") if abs(result[side]) < 1}
