"""Faults in AUD/JPY options."""

from datetime import timedelta, timezone
from decimal import Decimal
from fractions import Fraction

from ..examples import DEC, book, dates
from ..fault import fault
from ..products.audjpy import AudJpy, nominal_friday, third_wednesday, to_tick


# The third Wednesday is Juneteenth, and the second business day before it is Monday the 17th.
@fault("audjpy.futures", "futures_expiry", {"month": "2024-06"}, {"date": "2024-06-17"})
class ClosedWednesdayRolledFirst(AudJpy):
    """A closed third Wednesday is first rolled back to a business day, and the future's two days counted from there."""

    def futures_expiry(self, p):
        calendar = self.calendar(p)
        return {"date": calendar.step(calendar.on_or_before(third_wednesday(p["month"])), -2)}


@fault("309A01.C", "check_price", {"price": "1.015", "both_liquidate": False}, {"valid": False})
class HalfTickMatchedOnFraction(AudJpy):
    """The half ticks are matched on the fraction of the price alone, so they recur above every whole yen."""

    def tradable(self, price):
        return super().tradable(price) or price % 1 in self.small_prices


# The December 2027 future keeps its usual 13 December, well after the option's 3 December.
@fault(
    "309A01.D",
    "underlying",
    DEC | {"futures_last_trades": {"2026-12": "2026-12-11"}},
    {"month": "2027-12"},
)
class MovedFutureMatchedWithoutYear(AudJpy):
    """A future with no moved end of its own takes that of the same month in another year."""

    def future_month(self, p):
        moved, year = p.get("futures_last_trades", {}), int(p["month"][:4])
        borrowed = {f"{each}{month[4:]}": day for month, day in moved.items() for each in (year, year + 1)}
        wanted = {month: day for month, day in borrowed.items() if month >= p["month"]}
        return super().future_month(p | {"futures_last_trades": wanted | moved})


# The week up to Friday 6 November is closed, and 30 October is still in summer time.
@fault(
    "309A01.H",
    "expiry",
    {"month": "2026-11", "holidays": dates("2026-11-02", "2026-11-06")},
    {"date": "2026-10-30", "at": "2026-10-30T09:00:00-05:00"},
)
class ShiftedExpiryKeepsFridayOffset(AudJpy):
    """An expiry moved back for holidays keeps the UTC offset of the Friday, even across a change of the clocks."""

    def expiry(self, p):
        result = super().expiry(p)
        offset = self.at(nominal_friday(p["month"]), "09:00").utcoffset()
        return result | {"at": result["at"].replace(tzinfo=timezone(offset))}


# Expiry is 3 December, and this is the day before in Chicago.
@fault("309A02", "exercise_notice", DEC | {"received_at": "2027-12-02T17:30:00-06:00"}, {"effective": False})
class EveningNoticeTakesNextTradeDate(AudJpy):
    """A notice from 5 p.m. on is given the next day's trade date, so one on the eve of expiry is accepted."""

    def exercise_notice(self, p):
        trade_date = (self.local(p["received_at"]) + timedelta(hours=7)).date()
        return {"effective": trade_date == self.last_day(p) or super().exercise_notice(p)["effective"]}


@fault(
    "309A02",
    "at_expiry",
    DEC | {"right": "call", "strike": "98.50", "price": "98.50", "contrary_at": "2027-12-03T08:00:00-06:00"},
    {"exercised": True},
    also=["309A02.A"],
)
class ContraryHonouredAtTheMoney(AudJpy):
    """The branch added for a call exactly at the money still honours a contrary instruction."""

    def at_expiry(self, p):
        if "contrary_at" in p and Decimal(p["price"]) == Decimal(p["strike"]):
            return {"exercised": False}
        return super().at_expiry(p)


# The fixing is one tick below the strike. As a double, 76.10 times 100 falls just short of 7610.
@fault("309A02.A", "at_expiry", DEC | {"right": "put", "strike": "76.10", "price": "76.09"}, {"exercised": True})
class PointsTruncatedFromDouble(AudJpy):
    """Strike and fixing become whole points by truncating a double, so some neighbouring ticks compare as equal."""

    def at_expiry(self, p):
        return super().at_expiry(p | {key: str(int(float(p[key]) * 100)) for key in ("strike", "price")})


# The cross is 98.504999999999, which is below the half.
@fault("309A02.A", "fixing", {"aud_usd": "0.6304319999999936", "jpy_usd": "0.0064"}, {"price": "98.50"})
class FixingNudgedByEpsilon(AudJpy):
    """A billionth is added to the cross to guard against rounding error, which lifts one just below a half."""

    def fixing(self, p):
        return {"price": to_tick(Fraction(p["aud_usd"]) / Fraction(p["jpy_usd"]) + Fraction(1, 10**9))}


@fault("309A02.A", "fixing", {"aud_usd": "100", "jpy_usd": "1.25"}, {"price": "80.00"})
class LargeYenRateInverted(AudJpy):
    """A JPY/USD rate above one is assumed to be quoted in yen to the dollar, and is inverted."""

    def fixing(self, p):
        if Fraction(p["jpy_usd"]) > 1:
            return {"price": to_tick(Fraction(p["aud_usd"]) * Fraction(p["jpy_usd"]))}
        return super().fixing(p)


@fault(
    "309A02.B",
    "assign",
    book("98.50", 10, ("A", 30000), ("B", 30000)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(500),
)
class DrawReachesFifteenBits(AudJpy):
    """The draw's 15-bit index reaches only the first 32,768 short contracts, or as many as are exercised."""

    def book(self, p):
        room, reached = max(2**15, p["exercised"]), {}
        for member, held in super().book(p).items():
            reached[member] = min(held, room)
            room -= reached[member]
        return reached


# The option ends on 3 December and the future on the 13th, which these holidays make the next business day.
@fault(
    "309A02.B",
    "assign",
    book("98.50", 1, ("A", 1)) | {"holidays": dates("2027-12-06", "2027-12-10")},
    {"futures_month": "2028-03"},
    also=["309A01.D"],
)
class AssignmentUsesHouseCalendar(AudJpy):
    """Assignment looks up the underlying future by month alone, without the request's holidays."""

    def assign(self, p):
        return super().assign(p) | {"futures_month": self.future_month({"month": p["month"]})}


# 50 yen on A$200,000 for a million contracts.
@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "50", "contracts": 1000000, "accepted_on": "2027-12-03", "settlement": "100"},
    {"buyer_gains": "10000000000000", "writer_gains": "-10000000000000"},
)
class MarkOverflowsInMillionths(AudJpy):
    """The mark is totalled in millionths of a yen in a signed 64-bit integer, which wraps above nine trillion yen."""

    def mark_to_market(self, p):
        result = super().mark_to_market(p)
        gain = Decimal((int(result["buyer_gains"] * 10**6) + 2**63) % 2**64 - 2**63).scaleb(-6)
        return result | {"buyer_gains": gain, "writer_gains": -gain}
