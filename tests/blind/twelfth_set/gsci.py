"""Seeded faults in the GSCI desk."""

from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from ..examples import DEC, book, dates, ladder, path
from ..fault import fault
from ..lottery import Book
from ..products.gsci import GROUNDS, Gsci
from ..schedule import WEEKDAYS, Calendar
from ..values import DAY, Json, add_months, to_date, to_instant, to_month

CALL = DEC | {"right": "call", "strike": "180"}
RANGE = ("high", "low")


def without(entry: Json, *keys: str) -> Json:
    return {key: value for key, value in entry.items() if key not in keys}


# One option is one future of $250 a point, whatever was asked before.
@fault(
    "401A01.B",
    "contract_terms",
    {},
    {"multiplier": "250"},
    also=["401A01.C", "401A02.B"],
    before=[
        (
            "mark_to_market",
            {"right": "put", "strike": "180", "contracts": 0, "accepted_on": "2027-11-24", "settlement": "179"},
        )
    ],
)
class EmptyPutMarkLeavesMultiplierNegative(Gsci):
    """Marking a put negates the shared multiplier for a moment, and the early return for no contracts leaves it so."""

    def mark_to_market(self, p: Json) -> Json:
        saved = self.multiplier
        if p["right"] == "put":
            self.multiplier = -saved
        if not p["contracts"]:
            return {"marked_on": p["accepted_on"], "buyer_gains": Decimal(0), "writer_gains": Decimal(0)}
        result = super().mark_to_market(p | {"right": "call"})
        self.multiplier = saved
        return result


# The day's only trade was at 184, which brings the even strikes up to 204.
@fault("401A01.E", "strikes", path("180", {"settlement": "180.5", "high": "184", "low": "184"}), ladder("160 204 2"))
class FlatBarTakenForFiller(Gsci):
    """A day whose high equals its low is taken for a filler with no trades, and only its settlement counts."""

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        flat = "high" in day and "low" in day and Decimal(day["high"]) == Decimal(day["low"])
        return super().traded_range(previous, without(day, *RANGE) if flat else day)


# A low of 184 is a price at which the future stood, so the list runs to 204.
@fault("401A01.E", "strikes", path("180", {"settlement": "181", "low": "184"}), ladder("160 204 2"))
class LowOnlyLooksDown(Gsci):
    """A low is tried only downward and a high only upward, so a lone one on the far side of the day touches nothing."""

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        settlement = Decimal(day["settlement"])
        low, high = Decimal(day.get("low", settlement)), Decimal(day.get("high", settlement))
        return min(previous, settlement, low), max(previous, settlement, high)


# The eve's high touches nothing, but the first trading day reaches 186 again, which brings strikes up to 206.
@fault(
    "401A01.E",
    "strikes",
    path({"settlement": "180", "high": "186"}, {"settlement": "181", "high": "186"}),
    ladder("160 206 2"),
)
class RepeatedExtremeThoughtHandled(Gsci):
    """A high or low equal to the day before's is skipped as handled, though that day's strikes were not yet listed."""

    def strikes(self, p: Json) -> Json:
        days = p["days"][:1]
        for before, day in pairwise(p["days"]):
            same = [key for key in RANGE if key in day and key in before and Decimal(day[key]) == Decimal(before[key])]
            days.append(without(day, *same))
        return super().strikes(p | {"days": days})


# With 6 December closed, December ends on the 16th. January is not yet nearest on that day, and has no odd strike.
@fault(
    "401A01.E",
    "strikes",
    path("180", "180", start="2027-12-14", month="2028-01") | {"holidays": ["2027-12-06"]},
    ladder("160 200 2"),
)
class HandoverSeesContractYearOnly(Gsci):
    """Listing keeps only the given holidays of the contract's year, so January can become nearest too soon."""

    def strikes(self, p: Json) -> Json:
        if "holidays" in p:
            p = p | {"holidays": [day for day in p["holidays"] if day[:4] == p["month"][:4]]}
        return super().strikes(p)


# 19:10 at half an hour behind UTC is 19:40 UTC.
@fault("401A01.I", "termination", DEC | {"futures_end": "2027-12-15T19:10:00-00:30"}, {"at": "2027-12-15T19:40:00Z"})
class OffsetSignReadFromHours(Gsci):
    """The offset of the future's end takes its sign from its hours as a number, so one just behind UTC runs ahead."""

    def termination(self, p: Json) -> Json:
        text = p.get("futures_end")
        if text is None or text.endswith("Z"):
            return super().termination(p)
        hours, minutes = int(text[-6:-3]), int(text[-2:])
        offset = timedelta(hours=hours, minutes=-minutes if hours < 0 else minutes)
        return {"at": to_instant(text).replace(tzinfo=timezone(offset))}


# The deadline was 7 p.m. on the 15th. A day later is after it, and before processing.
@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "clerical_error",
        "requested_at": "2027-12-16T19:00:00-06:00",
        "processing_begins": "2027-12-17T06:00:00-06:00",
    },
    {"eligible": True},
)
class WholeDaysLateIsNotLate(Gsci):
    """Lateness is read from the part of the delay under a day, so a request whole days late seems to be on time."""

    def correction(self, p: Json) -> Json:
        asked = to_instant(p["requested_at"])
        delay = asked - self.deadline(p)
        late = delay.days >= 0 and (delay.seconds > 0 or delay.microseconds > 0)
        return {"eligible": late and asked <= to_instant(p["processing_begins"]) and p["ground"] in GROUNDS}


# November 2027 expires on Monday the 15th, so Sunday evening is well before the deadline.
@fault(
    "401A02.A",
    "at_expiry",
    CALL | {"month": "2027-11", "price": "185", "contrary_at": "2027-11-14T20:00:00-06:00"},
    {"exercised": False},
)
class ClosedDayInstructionKeepsItsHour(Gsci):
    """A contrary instruction on a closed day moves to the next business day with its hour, and can so turn late."""

    def countermanded(self, p: Json) -> bool:
        if "contrary_at" not in p:
            return False
        moment = self.local(p["contrary_at"])
        booked = self.calendar(p).step(moment.date() - DAY, 1)
        return datetime.combine(booked, moment.timetz()) <= self.deadline(p)


# An instruction at 8 p.m. on expiry day is late, whatever correction was asked about before.
@fault(
    "401A02.A",
    "at_expiry",
    CALL | {"price": "185", "contrary_at": "2027-12-15T20:00:00-06:00"},
    {"exercised": True},
    before=[
        (
            "correction",
            DEC
            | {
                "ground": "clerical_error",
                "requested_at": "2027-12-15T19:30:00-06:00",
                "processing_begins": "2027-12-15T21:00:00-06:00",
            },
        )
    ],
)
class CorrectionReopensInstructions(Gsci):
    """An eligible correction leaves its month's window open, and later contrary instructions are let in through it."""

    def __init__(self) -> None:
        self.open_until: dict[datetime, datetime] = {}

    def correction(self, p: Json) -> Json:
        result = super().correction(p)
        if result["eligible"]:
            self.open_until[self.deadline(p)] = to_instant(p["processing_begins"])
        return result

    def countermanded(self, p: Json) -> bool:
        deadline = self.deadline(p)
        return "contrary_at" in p and to_instant(p["contrary_at"]) <= self.open_until.get(deadline, deadline)


# Exercise and settlement follow the final price to whatever day it is set.
@fault(
    "401A02.A",
    "settlement_day",
    DEC | {"final_price_on": "2028-01-03"},
    {"exercise_on": "2028-01-03", "settle_on": "2028-01-03"},
)
class FinalPriceSoughtInContractYear(Gsci):
    """The final price is sought in the contract year's records, so one set across New Year does not move the day."""

    def settlement_day(self, p: Json) -> Json:
        found = p.get("final_price_on", "")[:4] == p["month"][:4]
        return super().settlement_day(p if found else without(p, "final_price_on"))


# Forty-five minutes before 00:45 on Tuesday is the first instant of Tuesday.
@fault(
    "401A02.B",
    "assignment_notice",
    {"assigned_on": "2027-11-22", "futures_open": "00:45:00"},
    {"notify_by": "2027-11-23T00:00:00-06:00"},
)
class MidnightBorrowsADay(Gsci):
    """The subtraction borrows a day when nothing is left as well as when it is short, so midnight comes a day early."""

    def assignment_notice(self, p: Json) -> Json:
        day = self.calendar(p).step(to_date(p["assigned_on"]), 1)
        hours, minutes, seconds = map(int, p["futures_open"].split(":"))
        left = hours * 3600 + (minutes - 45) * 60 + seconds
        if left <= 0:
            day -= DAY
        return {"notify_by": self.at(day, "00:00") + timedelta(seconds=left % 86400)}


# 1.0002 points at $250 are $250.05.
@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 1, "accepted_on": "2027-11-24", "settlement": "181.0002"},
    {"buyer_gains": "250.05", "writer_gains": "-250.05"},
)
class CentsPrintedWithoutPadding(Gsci):
    """A mark is written as dollars, a point and unpadded cents, so one to nine cents read as ten times as many."""

    def mark_to_market(self, p: Json) -> Json:
        result = super().mark_to_market(p)
        dollars, cents = divmod(int(abs(result["buyer_gains"]) * 100), 100)
        gain = Decimal(f"{dollars}.{cents}").copy_sign(result["buyer_gains"])
        return result | {"buyer_gains": gain, "writer_gains": -gain}


# Two members short the same amount must each get half on average.
@fault(
    "401A02.B",
    "assign",
    book("180", 25, ("A", 25), ("B", 25)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(400),
)
class MatchingBlockSkipsTheDraw(Gsci):
    """An exercise of several contracts goes whole, with no draw, to the first member short exactly that many."""

    def draw(self, p: Json) -> Book:
        for member, held in self.book(p).items():
            if held == p["exercised"] > 1:
                return {member: held}
        return super().draw(p)


# Nine business days run to the 13th. The tenth is the 24th and the eleventh the 27th.
@fault(
    "gsci.futures",
    "futures_expiry",
    DEC | {"holidays": dates("2027-12-14", "2027-12-23")},
    {"date": "2027-12-27"},
    also=["401A01.E", "401A01.I", "401A02.A"],
)
class LostDaysMadeUpThreeTimes(Gsci):
    """The eleventh weekday is pushed on for holidays in three passes only, which a long closure around it outlasts."""

    def future_day(self, p: Json, months_on: int = 0) -> date:
        calendar = self.calendar(p)
        counted = add_months(to_month(p["month"]), months_on) - DAY
        day = WEEKDAYS.step(counted, 11)
        for _ in range(3):
            fresh = [counted + count * DAY for count in range(1, (day - counted).days + 1)]
            lost = sum(WEEKDAYS.open(each) and not calendar.open(each) for each in fresh)
            counted, day = day, WEEKDAYS.step(day, lost)
        return calendar.step(day - DAY, 1)


# The second list closes 9 June, whatever the first one held.
@fault(
    "gsci.calendar",
    "business_day",
    {"date": "2027-06-09", "holidays": ["2027-01-01", "2027-06-09", "2027-12-24"]},
    {"open": False},
    also=["gsci.futures", "401A01.E", "401A01.I", "401A02.A", "401A02.B"],
    before=[("business_day", {"date": "2027-06-09", "holidays": ["2027-01-01", "2027-06-08", "2027-12-24"]})],
)
class CalendarKnownBySizeAndEnds(Gsci):
    """The last holiday list is reused when the next has the same length and the same earliest and latest dates."""

    loaded: tuple[tuple, Calendar] | None = None

    def calendar(self, p: Json) -> Calendar:
        days = p.get("holidays")
        if not days:
            return super().calendar(p)
        mark = len(days), min(days), max(days)
        if self.loaded is None or self.loaded[0] != mark:
            self.loaded = mark, Calendar.of(days)
        return self.loaded[1]
