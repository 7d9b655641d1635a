"""Faults in GSCI options."""

from collections import Counter
from decimal import Decimal
from fractions import Fraction

from .. import lottery
from ..examples import DEC, book, ladder, path
from ..fault import fault
from ..products.gsci import GROUNDS, Gsci
from ..schedule import MONDAY, WEEKDAYS
from ..values import DAY, add_months, to_date, to_month

TICKETS = 2**31


# One closed weekday moves the eleventh business day from the 15th to the 16th.
@fault(
    "gsci.futures",
    "futures_expiry",
    DEC | {"holidays": ["2027-12-06", "2027-12-06"]},
    {"date": "2027-12-16"},
    also=["401A01.E", "401A01.I", "401A02.A"],
)
class RepeatedHolidayCountedTwice(Gsci):
    """The eleventh weekday is pushed on once for each holiday entry before it, so a repeated entry pushes it twice."""

    def future_day(self, p, months_on=0):
        if "holidays" not in p:
            return super().future_day(p, months_on)
        eve = add_months(to_month(p["month"]), months_on) - DAY
        day = WEEKDAYS.step(eve, 11)
        for holiday in sorted(map(to_date, p["holidays"])):
            if eve < holiday <= day and WEEKDAYS.open(holiday):
                day = WEEKDAYS.step(day, 1)
        return day


# The trade at 184.5 passes through 184, which brings strikes up to 204.
@fault(
    "401A01.E",
    "strikes",
    path("180.5", {"settlement": "181", "high": "184.5", "low": "184.5"}),
    ladder("162 204 2"),
)
class SinglePriceDayTakenAsUntraded(Gsci):
    """A day whose high equals its low is taken for a filler bar, and only its settlement counts."""

    def traded_range(self, previous, day):
        if "high" in day and "low" in day and Decimal(day["high"]) == Decimal(day["low"]):
            day = {"settlement": day["settlement"]}
        return super().traded_range(previous, day)


# The high passes through 184 and 186.
@fault(
    "401A01.E",
    "strikes",
    path("180.5", {"settlement": "180.5", "high": "186.5", "low": "180.25"}),
    ladder("162 206 2"),
)
class UnchangedSettlementSkipsRange(Gsci):
    """The listing job skips a day that settles unchanged, and so misses the strikes that its high and low touched."""

    def traded_range(self, previous, day):
        return (previous, previous) if Decimal(day["settlement"]) == previous else super().traded_range(previous, day)


# With 2 November closed, November's future ends on the 16th, so December has no odd strikes on that day.
@fault(
    "401A01.E",
    "strikes",
    path("180.5", start="2027-11-15") | {"holidays": ["2027-11-02"]},
    ladder("162 200 2"),
)
class HandoverOnBuiltInCalendar(Gsci):
    """The preceding month's last day, which starts the odd strikes, is looked up without the request's holidays."""

    def future_day(self, p, months_on=0):
        return super().future_day({"month": p["month"]} if months_on else p, months_on)


# 1:30 a.m. comes twice in Chicago on 7 November 2027, and this is the second.
@fault(
    "401A01.I",
    "termination",
    {"month": "2027-11", "futures_end": "2027-11-07T07:30:00Z"},
    {"at": "2027-11-07T01:30:00-06:00"},
)
class TerminationStoredAsWallClock(Gsci):
    """The future's end is stored as a Chicago date and clock time, so one in the repeated hour comes back early."""

    def termination(self, p):
        end = super().termination(p)["at"].astimezone(self.zone)
        return {"at": self.at(end.date(), end.time().isoformat())}


# 23:40 at -00:30 is 00:10 UTC, which is 7:10 p.m. in Chicago.
@fault("401A02.A", "exercise_notice", DEC | {"received_at": "2027-11-01T23:40:00-00:30"}, {"effective": False})
class OffsetSignTakenFromItsHours(Gsci):
    """A notice's offset takes its sign from its hours as a number, so one of under an hour west reads as east."""

    def local(self, instant):
        if instant[-6:-2] == "-00:":
            instant = f"{instant[:-6]}+{instant[-5:]}"
        return super().local(instant)


# The instruction comes on the Saturday before expiry, well ahead of the deadline.
@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-12-11T10:00:00-06:00"},
    {"exercised": False},
)
class ContraryOnClosedDayDropped(Gsci):
    """Contrary instructions pass the business-day check meant for notices, so one from a closed day is lost."""

    def countermanded(self, p):
        return super().countermanded(p) and self.calendar(p).open(self.local(p["contrary_at"]).date())


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "unreconciled_trade_fee",
        "requested_at": "2027-12-15T19:30:00-06:00",
        "processing_begins": "2027-12-15T21:00:00-06:00",
    },
    {"eligible": False},
)
class GroundPatternUnanchoredAtEnd(Gsci):
    """The grounds are matched from their start only, so a longer word that begins with one is eligible."""

    def correction(self, p):
        return super().correction(p | {"ground": next(filter(p["ground"].startswith, GROUNDS), p["ground"])})


@fault(
    "401A02.A",
    "settlement_day",
    DEC | {"final_price_on": "2028-01-03"},
    {"exercise_on": "2028-01-03", "settle_on": "2028-01-03"},
)
class DeferredDayKeepsContractYear(Gsci):
    """A moved final price changes the settlement's month and day but leaves the contract's year in place."""

    def settlement_day(self, p):
        moved = super().settlement_day(p)["settle_on"]
        day = moved.replace(year=to_month(p["month"]).year, day=1) + (moved.day - 1) * DAY
        return {"exercise_on": day, "settle_on": day}


# The business day after Friday 4 June is Monday the 7th.
@fault(
    "401A02.B",
    "assignment_notice",
    {"assigned_on": "2027-06-04", "futures_open": "17:00:00"},
    {"notify_by": "2027-06-07T16:15:00-05:00"},
)
class MondayEveningOpeningMovedToSunday(Gsci):
    """An opening at 5 p.m. or later on a Monday is taken to be the week's Sunday-evening opening."""

    def assignment_notice(self, p):
        result = super().assignment_notice(p)
        day = self.calendar(p).step(to_date(p["assigned_on"]), 1)
        if day.weekday() == MONDAY and p["futures_open"] >= "17:00:00":
            result["notify_by"] -= DAY
        return result


# 1.00004 points at $250 is $250.01.
@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 1, "accepted_on": "2027-11-24", "settlement": "181.00004"},
    {"buyer_gains": "250.01", "writer_gains": "-250.01"},
)
class MarkUsesFourPlaceSettlement(Gsci):
    """The mark reads the settlement from a money column of four decimal places."""

    def gain_per_contract(self, p):
        return super().gain_per_contract(p | {"settlement": round(Decimal(p["settlement"]), 4)})


# Two members who are short the same total must fare alike.
@fault(
    "401A02.B",
    "assign",
    book("180", 1, *[("A", 1_000_000)] * 2150, *[("B", 1_000_000)] * 2150),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(60),
)
class TicketsDrawnFromThirtyOneBits(Gsci):
    """The draw's generator yields 31 bits, so short contracts beyond the first 2,147,483,648 are never reached."""

    def draw(self, p):
        reached, left = Counter(), TICKETS
        for row in self.rows(p):
            taken = min(left, row["quantity"])
            reached[row["member"]] += taken
            left -= taken
        return lottery.draw(reached, p["exercised"], self.random(p))


# The only half tick is 0.025.
@fault(
    "401A01.C",
    "check_price",
    {"price": "1.025", "both_liquidate": False},
    {"valid": False},
)
class HalfTickTestedOnFractionAlone(Gsci):
    """The half tick is recognised by the digits after the point, so 1.025 and its like pass as well."""

    def tradable(self, price):
        return super().tradable(price) or price % 1 in self.small_prices
