"""Faults in the GSCI desk."""

from datetime import date, timedelta
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import pairwise

from .. import lottery
from ..examples import DEC, book, dates, ladder, path
from ..fault import fault
from ..lottery import Book
from ..products.gsci import GROUNDS, Gsci
from ..products.gsci_ladder import Run
from ..values import DAY, Json, add_months, to_date, to_instant, to_month


@fault("401A01.C", "check_price", {"price": "0.0025", "both_liquidate": False}, {"valid": False})
class HalfTickByItsDigits(Gsci):
    """An off-tick price is compared with the half tick once outer zeros and the point are stripped from both."""

    def tradable(self, price: Decimal) -> bool:
        return super().tradable(price) or f"{price:f}".strip("0.") == "25"


class RoundedRun(Run):
    def __init__(self, parity: int, reach: int, price: Decimal) -> None:
        with localcontext(prec=28):
            super().__init__(parity, reach, price)


# The settlement is below 100, so 120 is more than twenty points above it.
@fault("401A01.E", "strikes", path("99." + "9" * 26), ladder("80 118 2"))
class RangeSummedIn28Digits(Gsci):
    """An opening range is summed in 28 digits, so a long settlement is rounded when the sum gains a digit in front."""

    run = RoundedRun


# The one trade, at 184, brings the strikes up to 204.
@fault("401A01.E", "strikes", path("180", {"settlement": "180.5", "high": "184", "low": "184"}), ladder("160 204 2"))
class FlatBarMeansNoTrades(Gsci):
    """A day whose high equals its low is taken for a filler bar, and only its settlement is used."""

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        if "high" in day and "low" in day and Decimal(day["high"]) == Decimal(day["low"]):
            day = {"settlement": day["settlement"]}
        return super().traded_range(previous, day)


# The first entry's range touches nothing, and the second day touches only 180.
@fault(
    "401A01.E",
    "strikes",
    path({"settlement": "180", "high": "186", "low": "179"}, "180.5"),
    ladder("160 200 2"),
)
class RangeFilledForward(Gsci):
    """A missing high or low is filled from the day before, which revives a range from before the strikes existed."""

    def strikes(self, p: Json) -> Json:
        days, known = [], {}
        for day in p["days"]:
            known = known | day
            days.append(known)
        return super().strikes(p | {"days": days})


# 180.5 opens 162 to 200. The move to 183 passes through 182, which brings 202.
@fault(
    "401A01.E",
    "strikes",
    DEC
    | {
        "days": [{"date": "2027-06-01", "settlement": "180.5"}, {"date": "2027-06-14", "settlement": "183"}],
        "holidays": dates("2027-06-02", "2027-06-11"),
    },
    ladder("162 202 2"),
)
class PreviousSettlementGoesStale(Gsci):
    """The previous settlement is sought only a week back, so a move across a longer closure passes through nothing."""

    def strikes(self, p: Json) -> Json:
        later = [
            day | {"stale": to_date(day["date"]) - to_date(eve["date"]) > 7 * DAY} for eve, day in pairwise(p["days"])
        ]
        return super().strikes(p | {"days": p["days"][:1] + later})

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        return super().traded_range(Decimal(day["settlement"]) if day["stale"] else previous, day)


@fault(
    "401A01.I",
    "termination",
    DEC | {"futures_end": "2027-12-15T15:10:00-03:30"},
    {"at": "2027-12-15T12:40:00-06:00"},
)
class OffsetWrittenByFloorDivision(Gsci):
    """The reply's offset is split into hours and minutes by floor division, so -03:30 is written as -04:30."""

    def termination(self, p: Json) -> Json:
        at = super().termination(p)["at"]
        hours, minutes = divmod(at.utcoffset() // timedelta(minutes=1), 60)
        return {"at": f"{at.replace(tzinfo=None).isoformat()}{hours:+03}:{minutes:02}"}


# The open days are the 16th to the 19th, the 22nd to the 26th, the 29th and the 30th: eleven in all.
@fault(
    "gsci.futures",
    "futures_expiry",
    {"month": "2027-11", "holidays": dates("2027-11-01", "2027-11-15")},
    {"date": "2027-11-30"},
    also=["401A01.E", "401A01.I", "401A02.A"],
)
class MonthScanStopsShort(Gsci):
    """The scan for the eleventh business day leaves out the month's last date, and settles for the latest it found."""

    def future_day(self, p: Json, months_on: int = 0) -> date:
        first, calendar = add_months(to_month(p["month"]), months_on), self.calendar(p)
        length = (add_months(first, 1) - first).days
        found = [day for number in range(1, length) if calendar.open(day := first.replace(day=number))]
        return found[:11][-1] if found else super().future_day(p, months_on)


# The request is at 06:40 UTC and processing starts at 07:10 UTC.
@fault(
    "401A02.A",
    "correction",
    {
        "month": "2027-10",
        "ground": "clerical_error",
        "requested_at": "2027-11-07T01:40:00-05:00",
        "processing_begins": "2027-11-07T01:10:00-06:00",
    },
    {"eligible": True},
)
class CorrectionByTheWallClock(Gsci):
    """A correction and the start of processing are ordered by Chicago's wall clock, which repeats an autumn hour."""

    def correction(self, p: Json) -> Json:
        asked, begins = (self.local(p[key]).replace(tzinfo=None) for key in ("requested_at", "processing_begins"))
        return {"eligible": self.deadline(p).replace(tzinfo=None) < asked <= begins and p["ground"] in GROUNDS}


# The instruction arrives five weeks before the deadline of 15 December.
@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-11-10T10:00:00-06:00"},
    {"exercised": False},
)
class InstructionsPurgedAtEachExpiry(Gsci):
    """Each monthly expiry clears all contrary instructions on file, those for later months included."""

    def countermanded(self, p: Json) -> bool:
        return super().countermanded(p) and to_instant(p["contrary_at"]) > self.at(self.future_day(p, -1), "19:00")


# The holiday moves the last trading day to the 16th, but the final price is set on the 15th.
@fault(
    "401A02.A",
    "settlement_day",
    DEC | {"final_price_on": "2027-12-15", "holidays": ["2027-12-06"]},
    {"exercise_on": "2027-12-15", "settle_on": "2027-12-15"},
)
class UsualDayTakenForNoOverride(Gsci):
    """A final price on the month's usual last day is dropped as no change, even if holidays have moved that day."""

    def settlement_day(self, p: Json) -> Json:
        if p.get("final_price_on") == self.future_day({"month": p["month"]}).isoformat():
            p = {key: value for key, value in p.items() if key != "final_price_on"}
        return super().settlement_day(p)


# Forty-five minutes before 00:30 on 1 December.
@fault(
    "401A02.B",
    "assignment_notice",
    {"assigned_on": "2027-11-30", "futures_open": "00:30:00"},
    {"notify_by": "2027-11-30T23:45:00-06:00"},
)
class BorrowStopsAtTheFirst(Gsci):
    """A deadline that falls back over midnight lowers the day of the month, but never below the first."""

    def assignment_notice(self, p: Json) -> Json:
        due, opening = super().assignment_notice(p)["notify_by"], self.calendar(p).step(to_date(p["assigned_on"]), 1)
        day = opening.replace(day=max(1, opening.day - (opening - due.date()).days))
        return {"notify_by": self.at(day, due.time().isoformat())}


# The holder is long from 180, and 0.002 of a point is fifty cents.
@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 1, "accepted_on": "2027-11-24", "settlement": "179.998"},
    {"buyer_gains": "-0.50", "writer_gains": "0.50"},
)
class SmallLossLosesItsSign(Gsci):
    """Money is written as signed dollars and then cents, so a loss of less than a dollar comes out as a gain."""

    def mark_to_market(self, p: Json) -> Json:
        result = super().mark_to_market(p)
        for key in ("buyer_gains", "writer_gains"):
            result[key] = f"{int(result[key])}.{int(abs(result[key]) * 100) % 100:02}"
        return result


# The two members are short alike, so each is as likely to hold the one contract left over.
@fault(
    "401A02.B",
    "assign",
    book("180", 199, ("A", 100), ("B", 100)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(400),
)
class LastMemberNeverSpared(Gsci):
    """When over 99% of a series is exercised the desk draws the contracts to spare, from all but the last member."""

    def draw(self, p: Json) -> Book:
        held = {member: short for member, short in self.book(p).items() if short}
        total, pool = sum(held.values()), dict(list(held.items())[:-1])
        left = total - p["exercised"]
        if 100 * left >= total or left > sum(pool.values()):
            return super().draw(p)
        spared = lottery.draw(pool, left, self.random(p))
        return {member: taken for member, short in held.items() if (taken := short - spared.get(member, 0))}
