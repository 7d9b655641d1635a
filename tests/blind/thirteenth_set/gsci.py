"""GSCI faults. In 2027 the October, November and December futures each end on the 15th."""

from ctypes import c_int32
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from itertools import pairwise

from .. import lottery
from ..examples import DEC, book, dates, ladder, path
from ..fault import fault
from ..lottery import Book
from ..products.gsci import GROUNDS, Gsci
from ..schedule import Calendar
from ..values import DAY, Json, add_months, to_date, to_instant, to_month

Ground = StrEnum("Ground", GROUNDS)


@fault(
    "gsci.futures",
    "futures_expiry",
    {"month": "2027-11", "holidays": ["2027-01-12"]},
    {"date": "2027-11-15"},
    also=("401A01.E", "401A01.I", "401A02.A"),
)
class HolidayKeysUnpadded(Gsci):
    """The future's count keys given holidays by unpadded digits, so 12 January and 2 November are one day."""

    def future_day(self, p: Json, months_on: int = 0) -> date:
        if "holidays" not in p:
            return super().future_day(p, months_on)

        def key(day: date) -> str:
            return f"{day.year}{day.month}{day.day}"

        closed = {key(to_date(day)) for day in p["holidays"]}
        return Calendar(lambda day: key(day) in closed).step(add_months(to_month(p["month"]), months_on) - DAY, 11)


@fault("401A01.C", "check_price", {"price": "0.00025", "both_liquidate": False}, {"valid": False})
class HalfTickKnownByItsDigits(Gsci):
    """Below one tick, the half tick is known by its digits without their scale, so a tenth of it or less passes too."""

    def tradable(self, price: Decimal) -> bool:
        if 0 < price < self.tick:
            return price.normalize().as_tuple().digits == (self.tick / 2).normalize().as_tuple().digits
        return super().tradable(price)


# The one trade touches 186, which brings the even strikes up to 206.
@fault("401A01.E", "strikes", path("180", {"settlement": "180", "high": "186", "low": "186"}), ladder("160 206 2"))
class FlatBarTakenForNoTrading(Gsci):
    """A day whose high equals its low is taken to have had no trading, so that price touches nothing."""

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        if "high" in day and "low" in day and Decimal(day["high"]) == Decimal(day["low"]):
            day = {"settlement": day["settlement"]}
        return super().traded_range(previous, day)


# The move from 180 passes through 184, which brings 204.
@fault(
    "401A01.E",
    "strikes",
    DEC
    | {
        "holidays": dates("2027-06-02", "2027-06-04"),
        "days": [{"date": "2027-06-01", "settlement": "180"}, {"date": "2027-06-07", "settlement": "185.5"}],
    },
    ladder("160 204 2"),
)
class SettlementStaleAfterLongClosure(Gsci):
    """A settlement older than a long weekend is dropped as stale, so a move across a longer closure passes nothing."""

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        return super().traded_range(Decimal(day["settlement"]) if day.get("stale") else previous, day)

    def strikes(self, p: Json) -> Json:
        later = [
            day | {"stale": to_date(day["date"]) - to_date(eve["date"]) > 4 * DAY} for eve, day in pairwise(p["days"])
        ]
        return super().strikes(p | {"days": [p["days"][0], *later]})


# Odd strikes from 169 to 191 stand on 16 November, when the touch of 185 brings those up to 197.
@fault(
    "401A01.E",
    "strikes",
    path("180", {"settlement": "180", "high": "185"}, "180", {"settlement": "180", "high": "185"}, start="2027-11-11"),
    ladder("160 204 2", "169 197 2"),
)
class RangeHandledOnlyOnce(Gsci):
    """A day's range is skipped if it was seen before, even if that was before the month had any odd strikes."""

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        span = super().traded_range(previous, day)
        if span in self.handled:
            return Decimal(1), Decimal(0)
        self.handled.add(span)
        return span

    def strikes(self, p: Json) -> Json:
        self.handled: set[tuple[Decimal, Decimal]] = set()
        return super().strikes(p)


@fault(
    "401A01.I",
    "termination",
    DEC | {"futures_end": "2027-12-15T13:40:00.05-06:00"},
    {"at": "2027-12-15T13:40:00.05-06:00"},
)
class MicrosecondsWrittenUnpadded(Gsci):
    """The end of trading is written with its microseconds unpadded, so a fraction under a tenth of a second grows."""

    def termination(self, p: Json) -> Json:
        end = super().termination(p)["at"]
        whole = end.isoformat(timespec="seconds")
        return {"at": f"{whole[:19]}.{end.microsecond}{whole[19:]}" if end.microsecond else whole}


# The notice comes at 7:15 p.m. on 1 December in Chicago.
@fault("401A02.A", "exercise_notice", DEC | {"received_at": "2027-12-02T00:45:00-00:30"}, {"effective": False})
class OffsetSignTakenFromItsHours(Gsci):
    """A notice's offset takes its sign from its parsed hours, so one less than an hour behind UTC is read as ahead."""

    def local(self, instant: str) -> datetime:
        moment = to_instant(instant)
        if not instant.endswith("Z"):
            hours, minutes = map(int, instant[-6:].split(":"))
            moment = moment.replace(tzinfo=timezone(timedelta(hours=hours, minutes=-minutes if hours < 0 else minutes)))
        return moment.astimezone(self.zone)


@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-11-15T10:00:00-06:00"},
    {"exercised": False},
)
class ContraryLeadOverflows(Gsci):
    """A contrary instruction's lead on the deadline is held in 32-bit milliseconds, which wrap after some 25 days."""

    def countermanded(self, p: Json) -> bool:
        if "contrary_at" not in p:
            return False
        return c_int32((self.deadline(p) - to_instant(p["contrary_at"])) // timedelta(milliseconds=1)).value >= 0


@fault(
    "401A02.A",
    "settlement_day",
    {"month": "2027-11", "final_price_on": "2027-12-15"},
    {"exercise_on": "2027-12-15", "settle_on": "2027-12-15"},
)
class FinalPriceMovedByDayOfMonth(Gsci):
    """Whether the final price comes on another day is judged by day of the month, so a whole month's move is missed."""

    def settlement_day(self, p: Json) -> Json:
        last, day = self.last_day(p), super().settlement_day(p)["settle_on"]
        day = day if day.day != last.day else last
        return {"exercise_on": day, "settle_on": day}


# The request comes half an hour before processing starts.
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
class CorrectionWindowByWallClock(Gsci):
    """A correction and the start of processing are compared by Chicago's clock, which misorders the repeated hour."""

    def correction(self, p: Json) -> Json:
        in_window = self.deadline(p) < self.local(p["requested_at"]) <= self.local(p["processing_begins"])
        return {"eligible": in_window and p["ground"] in GROUNDS}


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "format",
        "requested_at": "2027-12-15T19:30:00-06:00",
        "processing_begins": "2027-12-15T21:00:00-06:00",
    },
    {"eligible": False},
)
class GroundLookedUpAsAttribute(Gsci):
    """A ground is looked up as an attribute of an enumeration, so a word that names an inherited method qualifies."""

    def correction(self, p: Json) -> Json:
        in_window = self.deadline(p) < to_instant(p["requested_at"]) <= to_instant(p["processing_begins"])
        return {"eligible": in_window and hasattr(Ground, p["ground"])}


@fault(
    "401A02.B",
    "assignment_notice",
    {"assigned_on": "2027-11-30", "futures_open": "00:30:00"},
    {"notify_by": "2027-11-30T23:45:00-06:00"},
)
class NoticeCannotBorrowFromMonth(Gsci):
    """Taking 45 minutes off an opening borrows a day but never a month, so just after midnight on a 1st it is late."""

    def assignment_notice(self, p: Json) -> Json:
        day, limit = self.calendar(p).step(to_date(p["assigned_on"]), 1), super().assignment_notice(p)["notify_by"]
        if limit.date() < day:
            day = day.replace(day=max(1, day.day - 1))
        return {"notify_by": self.at(day, limit.time().isoformat())}


@fault(
    "401A02.B",
    "assign",
    book("180", 2, ("A", 1), ("B", 1), ("C", 1)),
    odds=dict.fromkeys("ABC", Fraction(1, 3)),
)
class LastContractNeverSpared(Gsci):
    """When most of a series is exercised the draw picks the contracts to spare, and its range omits the last one."""

    def draw(self, p: Json) -> Book:
        shorts = {member: held for member, held in self.book(p).items() if held}
        total = sum(shorts.values())
        if 2 * p["exercised"] <= total:
            return super().draw(p)
        last = next(reversed(shorts))
        spared = lottery.draw(shorts | {last: shorts[last] - 1}, total - p["exercised"], self.random(p))
        return {member: left for member, held in shorts.items() if (left := held - spared.get(member, 0))}


# A thousandth of a point is worth 25 cents, which the put's buyer loses.
@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "put", "strike": "180", "contracts": 1, "accepted_on": "2027-11-24", "settlement": "180.001"},
    {"buyer_gains": "-0.25", "writer_gains": "0.25"},
)
class LossUnderADollarUnsigned(Gsci):
    """A mark is written as signed dollars and then cents, so a loss of less than a dollar comes out as a gain."""

    def mark_to_market(self, p: Json) -> Json:
        mark = super().mark_to_market(p)
        for field in ("buyer_gains", "writer_gains"):
            mark[field] = Decimal(f"{int(mark[field])}.{int(abs(mark[field]) * 100) % 100:02}")
        return mark
