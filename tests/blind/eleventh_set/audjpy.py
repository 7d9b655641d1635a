"""Faults in the AUD/JPY desk."""

import struct
from bisect import bisect_right
from collections import Counter
from datetime import date, datetime, time, timedelta, timezone
from decimal import Context, Decimal
from fractions import Fraction
from itertools import accumulate
from math import isclose

from ..examples import DEC, book, dates
from ..fault import fault
from ..lottery import Book
from ..products.audjpy import AudJpy, nominal_friday, to_tick
from ..schedule import SATURDAY, Calendar
from ..values import DAY, Json, to_date


@fault(
    "audjpy.calendar",
    "business_day",
    {"date": "2027-12-03", "holidays": ["2027-01-23"]},
    {"open": True},
    also=["audjpy.futures", "309A01.D", "309A01.H", "309A02", "309A02.A", "309A02.B"],
)
class DateKeysWithoutPadding(AudJpy):
    """Supplied holidays are keyed by year, month and day run together unpadded, so 23 January closes 3 December."""

    def key(self, day: date) -> str:
        return f"{day.year}{day.month}{day.day}"

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return super().calendar(p)
        keys = {self.key(to_date(day)) for day in p["holidays"]}
        return Calendar(lambda day: self.key(day) in keys)


# The third Wednesday is the 15th. With the 14th closed, two business days back are the 13th and the 10th.
@fault(
    "audjpy.futures",
    "futures_expiry",
    DEC | {"holidays": ["2027-01-01", "2027-12-14", "2027-12-24"]},
    {"date": "2027-12-10"},
    before=[("futures_expiry", DEC | {"holidays": ["2027-01-01", "2027-07-05", "2027-12-24"]})],
)
class ScheduleKnownBySizeAndEnds(AudJpy):
    """A future's last day is cached under the size and the two ends of the holiday list, and not what lies between."""

    def __init__(self) -> None:
        self.known: dict[tuple, Json] = {}

    def futures_expiry(self, p: Json) -> Json:
        if not (days := p.get("holidays")):
            return super().futures_expiry(p)
        key = p["month"], len(days), min(days), max(days)
        if key not in self.known:
            self.known[key] = super().futures_expiry(p)
        return self.known[key]


@fault("309A01.C", "check_price", {"price": "0.04500000000001", "both_liquidate": False}, {"valid": False})
class HalfTicksWithinTolerance(AudJpy):
    """Whole ticks are tested exactly, but the five half ticks are matched within a floating-point tolerance."""

    def tradable(self, price: Decimal) -> bool:
        return super().tradable(price) or any(isclose(price, half) for half in self.small_prices)


# The option ends on 5 November and the December future on 13 December, the second business day after it.
@fault(
    "309A01.D",
    "underlying",
    {"month": "2027-11", "holidays": dates("2027-11-08", "2027-12-09")},
    {"month": "2028-03"},
    also=["309A02.B"],
)
class FortnightNeedsNoCount(AudJpy):
    """A future that ends over two weeks after the option is accepted with no count of the business days between."""

    def outlives(self, calendar: Calendar, future: date, option: date) -> bool:
        return future - option > 14 * DAY or super().outlives(calendar, future, option)


# The option ends on Friday the 3rd, and Wednesday the 8th is three business days later.
@fault(
    "309A01.D",
    "underlying",
    DEC | {"futures_last_trades": {"2027-12": "2027-12-08"}, "holidays": ["2027-12-04"]},
    {"month": "2027-12"},
    also=["309A02.B"],
)
class WeekendHolidaySubtracted(AudJpy):
    """The gap to the future's end is its weekdays less its holidays, those that fall at a weekend included."""

    def outlives(self, calendar: Calendar, future: date, option: date) -> bool:
        days = [option + count * DAY for count in range(1, (future - option).days + 1)]
        return sum(day.weekday() < SATURDAY for day in days) - sum(map(calendar.holiday, days)) > 2


# The week of Friday 7 November is closed. Chicago is still on summer time on 31 October.
@fault(
    "309A01.H",
    "expiry",
    {"month": "2025-11", "holidays": dates("2025-11-03", "2025-11-07")},
    {"date": "2025-10-31", "at": "2025-10-31T09:00:00-05:00"},
)
class OffsetOfTheScheduledFriday(AudJpy):
    """An expiry that holidays move back keeps the offset of its scheduled Friday, even over a change of the clocks."""

    def expiry(self, p: Json) -> Json:
        day, offset = self.last_day(p), self.at(nominal_friday(p["month"]), "09:00").utcoffset()
        return {"date": day, "at": datetime.combine(day, time(9), timezone(offset))}


# The option expires on 3 December 2027, a year after this notice.
@fault(
    "309A02",
    "exercise_notice",
    DEC | {"received_at": "2026-12-03T08:00:00-06:00"},
    {"effective": False},
    also=["309A02.A"],
)
class NoticeOnTheAnniversary(AudJpy):
    """A notice is matched to expiry day by month and day alone, so it takes effect on that date in any year."""

    def exercise_notice(self, p: Json) -> Json:
        day, last = self.local(p["received_at"]), self.last_day(p)
        return {"effective": (day.month, day.day) == (last.month, last.day)}


# 0.900045 would give exactly 100.005. This is less, so there is no tie to break.
@fault("309A02.A", "fixing", {"aud_usd": "0.900044" + "9" * 22, "jpy_usd": "0.009"}, {"price": "100.00"})
class CrossRoundedTwice(AudJpy):
    """The cross is rounded to 28 digits before it is put on the tick, which turns a hair below a half into a half."""

    def fixing(self, p: Json) -> Json:
        return {"price": to_tick(Fraction(Context(prec=28).divide(Decimal(p["aud_usd"]), Decimal(p["jpy_usd"]))))}


# The fixing is a tick below the strike.
@fault(
    "309A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "300000.01", "price": "300000.00"},
    {"exercised": False},
)
class MoneynessInSinglePrecision(AudJpy):
    """Fixing and strike are compared as single-precision floats, which merge neighbouring ticks at six figures."""

    def at_expiry(self, p: Json) -> Json:
        price, strike = struct.unpack("2f", struct.pack("2f", float(p["price"]), float(p["strike"])))
        return {"exercised": price >= strike if p["right"] == "call" else price < strike}


# Each of three members is short a billion contracts.
@fault(
    "309A02.B",
    "assign",
    book("98.50", 20, *((member, 1_000_000) for member in "ABC" for _ in range(1000))),
    odds=dict.fromkeys("ABC", Fraction(1, 3)),
    seeds=range(60),
)
class TicketsByRemainder(AudJpy):
    """A small exercise draws tickets as 32 random bits modulo the total, which favours the first rows of billions."""

    def draw(self, p: Json) -> Book:
        held, random = self.book(p), self.random(p)
        if p["exercised"] > 1000:
            return super().draw(p)
        members, bounds, total = list(held), list(accumulate(held.values())), sum(held.values())
        tickets: set[int] = set()
        while len(tickets) < min(p["exercised"], total):
            tickets.add(random.getrandbits(32) % total)
        return dict(Counter(members[bisect_right(bounds, ticket)] for ticket in tickets))


# Forty-five minutes before 00:45 on Monday is the first instant of Monday.
@fault(
    "309A02.B",
    "assignment_notice",
    {"assigned_on": "2027-12-03", "futures_open": "00:45:00"},
    {"notify_by": "2027-12-06T00:00:00-06:00"},
)
class MidnightBorrowsADay(AudJpy):
    """The deadline's date goes back a day unless time is left after the 45 minutes, so midnight comes a day early."""

    def assignment_notice(self, p: Json) -> Json:
        day, clock = self.calendar(p).step(to_date(p["assigned_on"]), 1), time.fromisoformat(p["futures_open"])
        left = timedelta(hours=clock.hour, minutes=clock.minute - 45, seconds=clock.second)
        return {"notify_by": self.at(day if left > timedelta() else day - DAY, "00:00") + left % DAY}


# 0.75 yen on A$200,000.
@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98.25", "contracts": 1, "accepted_on": "2027-12-03", "settlement": "99"},
    {"buyer_gains": "150000", "writer_gains": "-150000"},
)
class StrikeAtSettlementsScale(AudJpy):
    """The strike is brought to as many decimal places as the settlement is written with, which may round it."""

    def gain_per_contract(self, p: Json) -> Decimal:
        return super().gain_per_contract(p | {"strike": Decimal(p["strike"]).quantize(Decimal(p["settlement"]))})
