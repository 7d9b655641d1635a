"""Faults in the AUD/JPY desk."""

from datetime import date, datetime, time, timedelta, timezone
from decimal import Context, Decimal
from fractions import Fraction
from random import Random

from ..examples import DEC, book, dates
from ..fault import fault
from ..lottery import Book
from ..products.audjpy import AudJpy, nominal_friday, to_tick
from ..values import DAY, Json, to_date, to_month

EVEN = {"A": Fraction(1, 2), "B": Fraction(1, 2)}


# The cross is 4e-27 short of 98.505, so it is no tie.
@fault(
    "309A02.A",
    "fixing",
    {"aud_usd": "0.9850500000000000000000000039", "jpy_usd": "0.01000000000000000000000000004"},
    {"price": "98.50"},
)
class CrossRoundedFirstToTwentyEightDigits(AudJpy):
    """The quotient is rounded to the decimal type's 28 digits before the tick, which can make a tie of a near miss."""

    def fixing(self, p: Json) -> Json:
        return {"price": to_tick(Fraction(Context(prec=28).divide(Decimal(p["aud_usd"]), Decimal(p["jpy_usd"]))))}


@fault(
    "309A01.D",
    "underlying",
    DEC | {"futures_last_trades": {"2026-12": "2026-12-14"}},
    {"month": "2027-12"},
)
class MovedFutureMatchedByMonthCode(AudJpy):
    """Given last days are filed under the month code alone, so one for a past year's future replaces this year's."""

    def future_month(self, p: Json) -> str:
        given = p.get("futures_last_trades", {})
        by_code = {month[5:]: day for month, day in sorted(given.items())}
        nearest = next(self.candidates({"month": p["month"]}))
        if nearest[5:] in by_code:
            given = {nearest: by_code[nearest[5:]]} | given
        return super().future_month(p | {"futures_last_trades": given})


# The option ends on the 3rd and the future on the 13th, the second business day after it.
@fault(
    "309A01.D",
    "assign",
    book("98.50", 1, ("A", 1)) | {"holidays": dates("2027-12-07", "2027-12-10")},
    {"futures_month": "2028-03"},
    also=["309A02.B"],
)
class AssignmentBooksTheUsualFuture(AudJpy):
    """Assignment takes the future from the standing contract table, whatever the request's holidays do to it."""

    def assign(self, p: Json) -> Json:
        return super().assign(p) | {"futures_month": self.future_month({"month": p["month"]})}


# Friday the 8th and the days before it are closed, so trading ends on the 1st, while daylight time still runs.
@fault(
    "309A01.H",
    "expiry",
    {"month": "2024-11", "holidays": dates("2024-11-04", "2024-11-08")},
    {"date": "2024-11-01", "at": "2024-11-01T09:00:00-05:00"},
)
class HourKeepsNominalFridaysOffset(AudJpy):
    """The closing instant is fixed on the Friday and moved back by whole days, even across a change of the clocks."""

    def expiry(self, p: Json) -> Json:
        day, offset = self.last_day(p), self.at(nominal_friday(p["month"]), "09:00").utcoffset()
        return {"date": day, "at": datetime.combine(day, time(9), timezone(offset))}


@fault(
    "309A01.H",
    "expiry",
    {"month": "2025-01", "holidays": dates("2025-01-01", "2025-01-03")},
    {"date": "2024-12-31"},
    also=["309A01.D", "309A02", "309A02.B"],
)
class StepBackSearchesOwnMonthOnly(AudJpy):
    """The business day before a closed Friday is sought in the contract month only, and failing that Friday stands."""

    def last_day(self, p: Json) -> date:
        day = super().last_day(p)
        return day if day >= to_month(p["month"]) else nominal_friday(p["month"])


@fault("309A02", "exercise_notice", DEC | {"received_at": "2027-12-02T17:30:00-06:00"}, {"effective": False})
class EveningNoticeTakesNextTradeDate(AudJpy):
    """A notice after 5 p.m. is given the next day's trade date, so one on the eve of expiry takes effect."""

    def exercise_notice(self, p: Json) -> Json:
        return {"effective": (self.local(p["received_at"]) + timedelta(hours=7)).date() == self.last_day(p)}


@fault(
    "309A02",
    "at_expiry",
    DEC | {"right": "call", "strike": "98.50", "price": "98.50", "contrary_at": "2027-12-03T08:00:00-06:00"},
    {"exercised": True},
    also=["309A02.A"],
)
class ContraryHonouredAtTheMoney(AudJpy):
    """The branch added for a call at the money still honours a contrary instruction."""

    def at_expiry(self, p: Json) -> Json:
        if "contrary_at" in p and Decimal(p["price"]) == Decimal(p["strike"]):
            return {"exercised": False}
        return super().at_expiry(p)


@fault("309A02.B", "assign", book("98.50", 1, ("A", 5), ("B", 5)), odds=EVEN, seeds=range(2**40, 2**40 + 300))
class LargeSeedsSaturate(AudJpy):
    """The seed is cast to a 32-bit integer that saturates, so all large seeds give one and the same draw."""

    def random(self, p: Json) -> Random:
        return super().random({"seed": max(-(2**31), min(p["seed"], 2**31 - 1))})


@fault("309A02.B", "assign", book("98.50", 20001, ("A", 30000), ("B", 30000)), odds=EVEN, seeds=range(100))
class LargeExerciseSharedProRata(AudJpy):
    """To save time, an exercise of over ten thousand contracts is shared pro rata, odd lots to the first rows."""

    def draw(self, p: Json) -> Book:
        if p["exercised"] <= 10000:
            return super().draw(p)
        shorts = self.book(p)
        total = sum(shorts.values())
        assigned = {member: held * p["exercised"] // total for member, held in shorts.items()}
        spare = [member for member, held in shorts.items() if assigned[member] < held]
        for member in spare[: p["exercised"] - sum(assigned.values())]:
            assigned[member] += 1
        return assigned


@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98.50", "contracts": 1, "accepted_on": "2025-01-03", "settlement": "98.75"},
    {"marked_on": "2025-01-03", "buyer_gains": "50000"},
)
class MarkWaitsForTokyoNewYear(AudJpy):
    """The mark is dated like a yen payment, so it waits out Tokyo's bank closure from December 31 to January 3."""

    def mark_to_market(self, p: Json) -> Json:
        day = to_date(p["accepted_on"])
        while (day.month, day.day) in {(12, 31), (1, 2), (1, 3)}:
            day = self.calendar(p).step(day, 1)
        return super().mark_to_market(p) | {"marked_on": day}


@fault(
    "309A02.B",
    "assignment_notice",
    {"assigned_on": "2027-12-03", "futures_open": "17:00:00"},
    {"notify_by": "2027-12-06T16:15:00-06:00"},
)
class EveningOpeningPutOnTheDayBefore(AudJpy):
    """An opening at 5 p.m. or later is taken for an overnight session's, on the eve of the next business day."""

    def assignment_notice(self, p: Json) -> Json:
        latest = super().assignment_notice(p)["notify_by"]
        return {"notify_by": latest - DAY if p["futures_open"] >= "17:00:00" else latest}


@fault("309A01.C", "check_price", {"price": "1.025", "both_liquidate": False}, {"valid": False})
class HalfTickJudgedOnFractionAlone(AudJpy):
    """The half ticks are matched against the digits after the point, so they also pass above each whole yen."""

    def tradable(self, price: Decimal) -> bool:
        return super().tradable(price) or (price > 0 and price % 1 in self.small_prices)
