"""Faults in the GSCI desk."""

import re
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from .. import lottery
from ..examples import DEC, book, ladder, path
from ..fault import fault
from ..lottery import Book
from ..products.gsci import GROUNDS, Gsci
from ..products.gsci_ladder import Run
from ..values import DAY, Json, to_date, to_instant


# With no holidays, November's eleventh business day is the 15th; closing the 3rd moves it to the 16th.
@fault(
    "401A01.E",
    "strikes",
    path("180", start="2027-11-15") | {"holidays": ["2027-11-03"]},
    ladder("160 200 2"),
)
class HandoverReadFromStandingSchedule(Gsci):
    """The preceding month's end, which starts the odd strikes, is read from the standing schedule of holidays."""

    def future_day(self, p: Json, months_on: int = 0) -> date:
        return super().future_day({"month": p["month"]} if months_on else p, months_on)


# November ends on the 15th. The odd strikes open within 12 of that day's settlement, whatever its high.
@fault(
    "401A01.E",
    "strikes",
    path("180", {"settlement": "180", "high": "181.50", "low": "180"}, start="2027-11-12"),
    ladder("160 200 2", "169 191 2"),
)
class OddStrikesTouchedBeforeTheyAreListed(Gsci):
    """The odd strikes are opened before the handover day's high and low are applied, so those widen them too."""

    def strikes(self, p: Json) -> Json:
        self.first_day = p["days"][0]
        return super().strikes(p)

    def open_odd(self, day: Json) -> Run:
        run = super().open_odd(day)
        if day is not self.first_day:
            run.touch(*self.traded_range(Decimal(day["settlement"]), day))
        return run


# The low touches 176, which brings 156, and the settlement touches 182, which brings 202.
@fault(
    "401A01.E",
    "strikes",
    path("180", {"settlement": "182.50", "high": "181", "low": "175.50"}),
    ladder("156 202 2"),
)
class RangeDroppedWhenSettlementLiesOutside(Gsci):
    """A high and a low that do not span the settlement are both thrown away as bad data."""

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        if {"high", "low"} <= day.keys() and not Decimal(day["low"]) <= Decimal(day["settlement"]) <= Decimal(
            day["high"]
        ):
            day = {"settlement": day["settlement"]}
        return super().traded_range(previous, day)


@fault(
    "401A01.I",
    "termination",
    {"month": "2027-11", "futures_end": "2027-11-07T07:30:00Z"},
    {"at": "2027-11-07T01:30:00-06:00"},
)
class TerminationRebuiltFromWallClock(Gsci):
    """The future's end is stored as a Chicago date and clock time, which loses the second pass of a repeated hour."""

    def termination(self, p: Json) -> Json:
        return {"at": super().termination(p)["at"].astimezone(self.zone).replace(fold=0)}


# February 2027 ends on the 16th.
@fault(
    "401A02.A",
    "settlement_day",
    {"month": "2027-02", "final_price_on": "2027-03-16"},
    {"exercise_on": "2027-03-16", "settle_on": "2027-03-16"},
)
class DeferralSpottedByDayOfMonth(Gsci):
    """A final price counts as set on another day only if its day of the month differs from the last trading day's."""

    def settlement_day(self, p: Json) -> Json:
        last = self.last_day(p)
        if "final_price_on" in p and to_date(p["final_price_on"]).day == last.day:
            return {"exercise_on": last, "settle_on": last}
        return super().settlement_day(p)


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "error",
        "requested_at": "2027-12-15T19:30:00-06:00",
        "processing_begins": "2027-12-15T21:00:00-06:00",
    },
    {"eligible": False},
)
class GroundSoughtInJoinedText(Gsci):
    """The ground is sought in one comma-separated setting, so any fragment of a listed ground passes."""

    def correction(self, p: Json) -> Json:
        return super().correction(p | {"ground": GROUNDS[0]} if p["ground"] in ",".join(GROUNDS) else p)


# October 2027 ends on Friday the 15th.
@fault(
    "401A02.A",
    "correction",
    {
        "month": "2027-10",
        "ground": "unreconciled_trade",
        "requested_at": "2027-10-16T10:00:00-05:00",
        "processing_begins": "2027-10-16T14:00:00-05:00",
    },
    {"eligible": True},
)
class ClosedDayCorrectionQueuedToNextOpen(Gsci):
    """A correction asked for on a closed day is stamped with the start of the next business day."""

    def correction(self, p: Json) -> Json:
        day, calendar = self.local(p["requested_at"]).date(), self.calendar(p)
        if day > self.last_day(p) and not calendar.open(day):
            p = p | {"requested_at": self.at(calendar.step(day, 1), "00:00").isoformat()}
        return super().correction(p)


# 21:45 at -03:30 is 19:15 in Chicago.
@fault(
    "401A02.A",
    "exercise_notice",
    DEC | {"received_at": "2027-12-01T21:45:00-03:30"},
    {"effective": False},
)
class NegativeOffsetMinutesAdded(Gsci):
    """A notice's offset is read as signed hours plus unsigned minutes, so -03:30 becomes -02:30."""

    def local(self, instant: str) -> datetime:
        moment = to_instant(instant)
        if offset := re.search(r"-\d\d:(\d\d)$", instant):
            moment -= 2 * timedelta(minutes=int(offset[1]))
        return moment.astimezone(self.zone)


@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-08-02T10:00:00-05:00"},
    {"exercised": False},
)
class OldContraryInstructionPurged(Gsci):
    """Contrary instructions are kept for ninety days, so one that was given earlier is gone by expiry."""

    def countermanded(self, p: Json) -> bool:
        return super().countermanded(p) and to_instant(p["contrary_at"]) >= self.deadline(p) - 90 * DAY


# Equal shorts fare alike. Of the 65,536 values, 35,536 fall on the first member.
@fault(
    "401A02.B",
    "assign",
    book("180", 100, ("A", 30000), ("B", 30000)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(300),
)
class SixteenBitDrawTakenModulo(Gsci):
    """A book that fits in sixteen bits is drawn by a 16-bit number modulo its size, which favours the first rows."""

    def draw(self, p: Json) -> Book:
        left, random = self.book(p), self.random(p)
        total = sum(left.values())
        if total > 1 << 16:
            return lottery.draw(left, p["exercised"], random)
        pool = [member for member, held in left.items() for _ in range(held)]
        assigned: Book = {}
        for _ in range(min(p["exercised"], total)):
            member = pool.pop(random.getrandbits(16) % len(pool))
            assigned[member] = assigned.get(member, 0) + 1
        return assigned


@fault(
    "401A02.B",
    "assign",
    book("180", 6, ("A", 2), ("B", 1), ("A", 3)),
    {"assigned": {"A": 5, "B": 1}},
)
class OnlyAdjacentRowsAddUp(Gsci):
    """Rows are grouped by member without being sorted, so a member's later run of rows replaces an earlier one."""

    def book(self, p: Json) -> Book:
        runs = groupby(self.rows(p), key=lambda row: row["member"])
        return {member: sum(row["quantity"] for row in rows) for member, rows in runs}


# 1.50004 points at $250 are $375.01 a contract.
@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 2, "accepted_on": "2027-11-24", "settlement": "181.50004"},
    {"buyer_gains": "750.02", "writer_gains": "-750.02"},
)
class MarkHoldsSettlementToFourPlaces(Gsci):
    """The mark reads the settlement from a column with four decimal places."""

    def gain_per_contract(self, p: Json) -> Decimal:
        return super().gain_per_contract(p | {"settlement": str(round(Decimal(p["settlement"]), 4))})


@fault(
    "401A01.C",
    "check_price",
    {"price": "171798.70", "both_liquidate": False},
    {"valid": True, "premium": "42949675.00"},
)
class PremiumCentsWrapAtThirtyTwoBits(Gsci):
    """One contract's premium is carried in cents as an unsigned 32-bit number, which wraps."""

    def priced(self, premium: Decimal) -> Json:
        return super().priced(Decimal(int(premium * 100) % 2**32).scaleb(-2))
