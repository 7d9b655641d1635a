"""Faults in options on GSCI futures."""

from ctypes import c_float, c_int32
from datetime import datetime
from decimal import Decimal
from fractions import Fraction

from .. import lottery
from ..examples import DEC, book, ladder, path
from ..fault import fault
from ..products.gsci import GROUNDS, Gsci
from ..schedule import REGULAR, SATURDAY, WEEKDAYS
from ..values import DAY, add_months, to_date, to_instant, to_month

LEAN_ON_FUTURE = ("401A01.E", "401A01.I", "401A02.A")
PAGE = 1000


@fault(
    "gsci.calendar",
    "business_day",
    {"date": "2027-11-25", "holidays": ["2027-12-24"]},
    {"open": True},
    also=("gsci.futures", "401A02.B", *LEAN_ON_FUTURE),
)
class FamiliarListTakenForBuiltIn(Gsci):
    """A list whose entries are all regular holidays is taken for the built-in schedule, whatever it leaves out."""

    def calendar(self, p):
        if p.get("holidays") and all(REGULAR.holiday(to_date(day)) for day in p["holidays"]):
            return REGULAR
        return super().calendar(p)


@fault(
    "gsci.futures",
    "futures_expiry",
    {"month": "2027-10", "holidays": ["2027-10-01", "2027-10-04"]},
    {"date": "2027-10-19"},
    also=LEAN_ON_FUTURE,
)
class FirstDayRolledWithoutALoop(Gsci):
    """The month's first business day is found past a weekend, holidays and a weekend, with no check after that."""

    def future_day(self, p, months_on=0):
        calendar = self.calendar(p)
        first = WEEKDAYS.step(add_months(to_month(p["month"]), months_on) - DAY, 1)
        while first.weekday() < SATURDAY and calendar.holiday(first):
            first += DAY
        return calendar.step(WEEKDAYS.step(first - DAY, 1), 10)


@fault("401A01.C", "check_price", {"price": "2200000"}, {"valid": True, "premium": "550000000"})
class ThousandthsIn32Bits(Gsci):
    """The sign of a price is tested on its thousandths in a signed 32-bit field, so some vast prices look negative."""

    def tradable(self, price):
        return super().tradable(price) and c_int32(int(price * 1000)).value > 0


@fault("401A01.E", "strikes", path("180", {"settlement": "184.50", "high": "181", "low": "179"}), ladder("160 204 2"))
class RangeAssumedToSpanSettlement(Gsci):
    """A day with both a high and a low is assumed to have settled between them, so its settlement touches nothing."""

    def traded_range(self, previous, day):
        if "high" in day and "low" in day:
            day = {"high": day["high"], "low": day["low"]}
        return super().traded_range(previous, day)


@fault(
    "401A01.E", "strikes", path("181", {"settlement": "181", "high": "184.50", "low": "180.50"}), ladder("162 204 2")
)
class UnchangedDaySkipped(Gsci):
    """A day that settles unchanged is taken to have been idle, and its high and low are not read."""

    def traded_range(self, previous, day):
        if Decimal(day["settlement"]) == previous:
            return previous, previous
        return super().traded_range(previous, day)


@fault(
    "401A01.I", "termination", DEC | {"futures_end": "2027-12-16T03:00:00+09:00"}, {"at": "2027-12-15T12:00:00-06:00"}
)
class EndKeepsItsWrittenDate(Gsci):
    """A moved end has its clock time converted to Chicago's, but keeps the date that was written in another offset."""

    def termination(self, p):
        if "futures_end" not in p:
            return super().termination(p)
        return {"at": datetime.combine(to_instant(p["futures_end"]).date(), self.local(p["futures_end"]).timetz())}


@fault("401A02.A", "exercise_notice", DEC | {"received_at": "2027-12-15T23:30:00-00:00"}, {"effective": True})
class UnknownOffsetReadAsLocal(Gsci):
    """A notice stamped with the offset -00:00 is taken to have no zone, and is read as Chicago time."""

    def local(self, instant):
        if instant.endswith("-00:00"):
            return to_instant(instant).replace(tzinfo=self.zone)
        return super().local(instant)


@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-12-14T20:00:00-06:00"},
    {"exercised": False},
)
class ContraryHeldToDailyCutOff(Gsci):
    """A contrary instruction is held to the daily cut-off for notices, so one from an earlier evening is dropped."""

    def countermanded(self, p):
        if not super().countermanded(p):
            return False
        moment = self.local(p["contrary_at"])
        return moment <= self.at(moment.date(), "19:00")


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "clerical_error",
        "requested_at": "2027-12-15T22:00:00-06:00",
        "processing_begins": "2027-12-16T20:00:00-06:00",
    },
    {"eligible": True},
)
class WindowLosesItsWholeDays(Gsci):
    """The window for corrections is measured by the part of its length under a day, so a long one closes early."""

    def correction(self, p):
        deadline = self.deadline(p)
        window = (to_instant(p["processing_begins"]) - deadline) % DAY
        delay = to_instant(p["requested_at"]) - deadline
        return {"eligible": p["ground"] in GROUNDS and delay.total_seconds() > 0 and delay <= window}


@fault(
    "401A02.A",
    "settlement_day",
    DEC | {"final_price_on": "2027-12-13"},
    {"exercise_on": "2027-12-13", "settle_on": "2027-12-13"},
)
class SettlementWaitsForLastTradingDay(Gsci):
    """An early final price brings exercise forward, but settlement still waits for the last trading day."""

    def settlement_day(self, p):
        days = super().settlement_day(p)
        return days | {"settle_on": max(days["settle_on"], self.last_day(p))}


@fault(
    "401A02.B",
    "assign",
    book("180", 2, ("A", 1), ("B", 1), ("A", 1000, {"right": "put"})),
    {"assigned": {"A": 1, "B": 1}},
)
class StraddleLegsAddedUp(Gsci):
    """Members are chosen by series but sized without the right, so a short straddle enters the draw with both legs."""

    def book(self, p):
        shorts = {member: held for member, held in super().book(p).items() if held}
        for member, held in super().book(p | {"right": "put" if p["right"] == "call" else "call"}).items():
            if member in shorts:
                shorts[member] += held
        return shorts


@fault(
    "401A02.B",
    "assign",
    book("180", 1, ("A", 5), ("B", 5)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(2**40, 2**40 + 400),
)
class SeedInSinglePrecision(Gsci):
    """The seed passes through a 32-bit float, so long runs of large seeds, such as timestamps, all draw alike."""

    def random(self, p):
        return super().random(p | {"seed": int(c_float(p["seed"]).value)})


@fault(
    "401A02.B",
    "assign",
    book("180", 500, *((f"M{number}", 1) for number in range(PAGE + 1))),
    odds={f"M{PAGE}": Fraction(1, PAGE + 1)},
    seeds=range(60),
)
class DrawnPageByPage(Gsci):
    """Members are drawn a page of 1,000 at a time, and a later page gets only what the earlier ones cannot take."""

    def draw(self, p):
        members, random = list(self.book(p).items()), self.random(p)
        assigned, left = {}, p["exercised"]
        for start in range(0, len(members), PAGE):
            page = lottery.draw(dict(members[start : start + PAGE]), left, random)
            assigned |= page
            left -= sum(page.values())
        return assigned


@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 2, "accepted_on": "2027-11-24", "settlement": "181.00004"},
    {"buyer_gains": "500.02", "writer_gains": "-500.02"},
)
class SettlementKeptToFourPlaces(Gsci):
    """The mark keeps the settlement to four places, though a fifth can be worth whole cents."""

    def gain_per_contract(self, p):
        return super().gain_per_contract(p | {"settlement": round(Decimal(p["settlement"]), 4)})
