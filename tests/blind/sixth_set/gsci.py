"""Faults in the GSCI desk."""

from collections import Counter
from datetime import time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from itertools import pairwise

from ..examples import DEC, book, dates, ladder, path
from ..fault import fault
from ..products.gsci import GROUNDS, Gsci
from ..schedule import REGULAR, Calendar
from ..values import add_months, month_text, to_date, to_instant, to_month

ON_THE_LAST_DAY = ["401A01.E", "401A01.I", "401A02.A"]
BAR = {"settlement": "180", "high": "185", "low": "180"}


@fault(
    "gsci.calendar",
    "business_day",
    {"date": "2019-06-03", "holidays": ["2198-11-07"]},
    {"open": True},
    also=["gsci.futures", *ON_THE_LAST_DAY, "401A02.B"],
)
class HolidayDayNumberWraps(Gsci):
    """Supplied holidays are held as 16-bit day numbers, so a date also closes the day 179 years before it."""

    def calendar(self, p):
        if "holidays" not in p:
            return REGULAR
        closed = {to_date(day).toordinal() % 2**16 for day in p["holidays"]}
        return Calendar(lambda day: day.toordinal() % 2**16 in closed)


# Eleven days stay open: the 17th, and the two full weeks after it.
@fault(
    "gsci.futures",
    "futures_expiry",
    DEC | {"holidays": dates("2027-12-01", "2027-12-16")},
    {"date": "2027-12-31"},
    also=ON_THE_LAST_DAY,
)
class ScanStopsShortOfThirtyFirst(Gsci):
    """The scan for the eleventh business day never reaches a 31st, and settles for the last one that it found."""

    def future_day(self, p, months_on=0):
        day = super().future_day(p, months_on)
        return self.calendar(p).step(day, -1) if day.day == 31 else day


@fault("401A01.E", "strikes", path(BAR, BAR), ladder("160 204 2"))
class RepeatedBarTakenForResend(Gsci):
    """A day with just the prices of the day before is taken for a resend, and its high and low touch nothing."""

    def strikes(self, p):
        def prices(day):
            return {key: Decimal(day[key]) for key in ("settlement", "high", "low") if key in day}

        later = [
            {"date": day["date"], "settlement": day["settlement"]} if prices(day) == prices(eve) else day
            for eve, day in pairwise(p["days"])
        ]
        return super().strikes(p | {"days": [p["days"][0], *later]})


# November ends on the 15th, so December is nearest on the 16th.
@fault(
    "401A01.E",
    "strikes",
    path("180", start="2027-11-15"),
    ladder("160 200 2", "169 191 2"),
    before=[("expiry", {"month": "2027-11", "futures_last_trade": "2027-11-22"})],
)
class MovedEndLingersInListing(Gsci):
    """A future's last day given in one request is remembered, and later starts the next month's odd strikes."""

    def __init__(self):
        self.moved_ends = {}

    def expiry(self, p):
        if "futures_last_trade" in p:
            self.moved_ends[p["month"]] = to_date(p["futures_last_trade"])
        return super().expiry(p)

    def future_day(self, p, months_on=0):
        month = month_text(add_months(to_month(p["month"]), months_on))
        if months_on and month in self.moved_ends:
            return self.moved_ends[month]
        return super().future_day(p, months_on)


# The holiday moves December's end to the 16th, so January is not yet nearest on that day.
@fault(
    "401A01.E",
    "strikes",
    path("180", start="2027-12-15", month="2028-01") | {"holidays": ["2027-12-01"]},
    ladder("160 200 2"),
)
class JanuaryForgetsDecemberHolidays(Gsci):
    """Listing loads supplied holidays for the contract's year alone, so January may become nearest too soon."""

    def strikes(self, p):
        if "holidays" in p:
            p = p | {"holidays": [day for day in p["holidays"] if day[:4] == p["month"][:4]]}
        return super().strikes(p)


@fault(
    "401A01.I",
    "expiry",
    {"month": "2027-01", "holidays": [], "futures_last_trade": "2027-01-18"},
    {"date": "2027-01-18"},
)
class MovedEndCheckedOnOwnCalendar(Gsci):
    """A future's given last day is rolled back from one of the desk's own holidays, though the request opens it."""

    def last_day(self, p):
        day = super().last_day(p)
        return self.calendar(p).step(day, -1) if "futures_last_trade" in p and not REGULAR.open(day) else day


@fault("401A01.I", "termination", DEC | {"futures_end": "2027-12-15T00:00:00Z"}, {"at": "2027-12-14T18:00:00-06:00"})
class UtcMidnightTakenForBareDate(Gsci):
    """A future's end written as midnight UTC is taken for a date with no time, and given the usual hour."""

    def termination(self, p):
        end = super().termination(p)["at"]
        bare_date = end.time() == time.min and not end.utcoffset()
        return {"at": self.at(end.date(), "13:40") if bare_date else end}


# The request comes forty minutes before processing, across the change of the clocks.
@fault(
    "401A02.A",
    "correction",
    {
        "month": "2026-10",
        "ground": "clerical_error",
        "requested_at": "2026-11-01T01:30:00-05:00",
        "processing_begins": "2026-11-01T01:10:00-06:00",
    },
    {"eligible": True},
)
class CorrectionWindowOnWallClock(Gsci):
    """A correction is held against the start of processing on Chicago's wall clock, which repeats an hour."""

    def correction(self, p):
        # Instants that share a zone are compared without their folds.
        in_window = self.deadline(p) < self.local(p["requested_at"]) <= self.local(p["processing_begins"])
        return {"eligible": in_window and p["ground"] in GROUNDS}


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "constructor",
        "requested_at": "2027-12-15T19:30:00-06:00",
        "processing_begins": "2027-12-15T21:00:00-06:00",
    },
    {"eligible": False},
)
class InheritedNameIsAGround(Gsci):
    """Grounds are looked up as properties of a JavaScript object, so the names that it inherits count too."""

    INHERITED = ("constructor", "__proto__")

    def correction(self, p):
        return super().correction(p | {"ground": GROUNDS[0]} if p["ground"] in self.INHERITED else p)


# The instruction comes at 6:58 p.m. in Chicago.
@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-12-16T06:18:00+05:20"},
    {"exercised": False},
)
class OffsetHeldInQuarterHours(Gsci):
    """A contrary instruction's offset is stored in whole quarter hours, and its spare minutes are lost."""

    def countermanded(self, p):
        if "contrary_at" not in p:
            return False
        sent, quarter = to_instant(p["contrary_at"]), timedelta(minutes=15)
        return sent.replace(tzinfo=timezone(int(sent.utcoffset() / quarter) * quarter)) <= self.deadline(p)


@fault("401A02.B", "assign", book("180", 5, ("AP", 2), ("B1", 3)), {"assigned": {"AP": 2, "B1": 3}})
class MembersKeyedByHashCode(Gsci):
    """Members are told apart by Java's string hash alone, so two whose hashes collide are booked as the first."""

    def book(self, p):
        names, merged = {}, Counter()
        for member, held in super().book(p).items():
            code = reduce(lambda code, letter: (31 * code + ord(letter)) % 2**32, member, 0)
            merged[names.setdefault(code, member)] += held
        return merged


@fault(
    "401A02.B",
    "assign",
    book("180", 2, ("A", 2), ("B", 1000, {"month": "2036-12"}), month="2026-12"),
    {"assigned": {"A": 2}},
)
class SeriesTickerLacksDecade(Gsci):
    """Series are matched by a ticker with one digit of year, so shorts ten years away join the draw."""

    def series(self, row):
        month, right, strike = super().series(row)
        return month[3:], right, strike


@fault(
    "401A02.B",
    "assign",
    book("180", 4, ("M1", 2), ("M2", 2), ("M11", 1000, {"strike": "80"})),
    {"assigned": {"M1": 2, "M2": 2}},
)
class PositionKeyLacksSeparator(Gsci):
    """Positions are keyed by member and strike run together, so M1 at 180 is also given the short of M11 at 80."""

    def book(self, p):
        def key(row):
            month, right, strike = self.series(row)
            return f"{month}{right}{row['member']}{strike.normalize():f}"

        positions = Counter()
        for row in p["shorts"]:
            positions[key(row)] += row["quantity"]
        return {row["member"]: positions[key(row)] for row in self.rows(p)}


@fault(
    "401A02.B",
    "assign",
    book("180", 1, *[("A", 10**6)] * 1400, *[("B", 10**6)] * 1400),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(400),
)
class TicketsHaveModuloBias(Gsci):
    """Small draws reduce 32 random bits modulo the open interest, which favours early members of a book of billions."""

    SMALL_DRAW = 100

    def draw(self, p):
        if p["exercised"] > self.SMALL_DRAW:
            return super().draw(p)
        left, random, assigned = self.book(p), self.random(p), Counter()
        total = sum(left.values())
        for drawn in range(min(p["exercised"], total)):
            ticket = random.getrandbits(32) % (total - drawn)
            for member, held in left.items():
                if ticket < held:
                    left[member] -= 1
                    assigned[member] += 1
                    break
                ticket -= held
        return assigned


@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 1, "accepted_on": "2027-11-24", "settlement": "179.998"},
    {"buyer_gains": "-0.50", "writer_gains": "0.50"},
)
class LossUnderADollarUnsigned(Gsci):
    """A mark is written as signed dollars and then cents, so a loss of less than a dollar reads as a gain."""

    def mark_to_market(self, p):
        mark = super().mark_to_market(p)
        return mark | {side: abs(mark[side]) for side in ("buyer_gains", "writer_gains") if int(mark[side]) == 0}
