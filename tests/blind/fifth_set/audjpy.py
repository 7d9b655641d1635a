"""Faults of the AUD/JPY desk."""

from collections import Counter
from datetime import timedelta
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from fractions import Fraction
from math import isclose
from struct import pack

from ..examples import DEC, book
from ..fault import fault
from ..products.audjpy import AudJpy, third_wednesday
from ..schedule import REGULAR, Calendar
from ..values import DAY, to_date

OVERSEAS_HOLIDAYS = {(12, 26), (1, 2)}


class FutureByFuture(AudJpy):
    """The right desk, with a step for each future that a fault may replace."""

    def usual_end(self, p, month):
        return self.calendar(p).step(third_wednesday(month), -2)

    def gap_calendar(self, p, month):
        return self.calendar(p)

    def future_month(self, p):
        option, moved = self.last_day(p), p.get("futures_last_trades", {})

        def qualifies(month):
            end = to_date(moved[month]) if month in moved else self.usual_end(p, month)
            return self.outlives(self.gap_calendar(p, month), end, option)

        return next(filter(qualifies, self.candidates(p)))


# The option ends on Friday the 3rd. With the 6th closed, the 8th is only two business days later.
@fault(
    "309A01.D",
    "underlying",
    DEC | {"holidays": ["2027-12-06"], "futures_last_trades": {"2027-12": "2027-12-08"}},
    {"month": "2028-03"},
)
class MovedGapOnBuiltInHolidays(FutureByFuture):
    """The gap to a future whose end is supplied is counted on the built-in holidays, and not on the request's."""

    def gap_calendar(self, p, month):
        return REGULAR if month in p.get("futures_last_trades", {}) else self.calendar(p)


# The closures end December's future on the 7th, two business days after the option.
@fault(
    "309A01.D",
    "underlying",
    DEC
    | {
        "holidays": ["2027-12-08", "2027-12-09", "2027-12-10", "2027-12-13"],
        "futures_last_trades": {"2028-06": "2028-06-16"},
    },
    {"month": "2028-03"},
)
class OmittedFuturesFromBuiltInTable(FutureByFuture):
    """Once any future's end is supplied, the others come from a built-in table that ignores the request's holidays."""

    def usual_end(self, p, month):
        return super().usual_end({} if p.get("futures_last_trades") else p, month)


@fault(
    "309A01.D",
    "underlying",
    DEC,
    {"month": "2027-12"},
    before=[("underlying", DEC | {"futures_last_trades": {"2027-12": "2027-12-06"}})],
)
class MovedFuturesOutliveTheirRequest(AudJpy):
    """Futures' supplied ends stay on the option's month, and decide its next underlying if that request has none."""

    def __init__(self):
        self.moved = {}

    def underlying(self, p):
        if "futures_last_trades" in p:
            self.moved[p["month"]] = p["futures_last_trades"]
            return super().underlying(p)
        return super().underlying(p | {"futures_last_trades": self.moved.pop(p["month"], {})})


# The third Wednesday is Juneteenth.
@fault(
    "309A01.H",
    "expiry",
    {"month": "2024-06"},
    {"date": "2024-06-07", "at": "2024-06-07T09:00:00-05:00"},
    also=["309A01.D", "309A02", "309A02.B"],
)
class ClosedWednesdayMovedFirst(AudJpy):
    """A closed third Wednesday is rolled back before the twelve days are taken off, so the option ends early."""

    def last_day(self, p):
        calendar = self.calendar(p)
        return calendar.on_or_before(calendar.on_or_before(third_wednesday(p["month"])) - 12 * DAY)


@fault("309A02", "exercise_notice", DEC | {"received_at": "2027-12-02T17:30:00-06:00"}, {"effective": False})
class EveningNoticeTakesNextTradeDate(AudJpy):
    """From 5 p.m. on the eve of expiry a notice is booked to expiry's trade date, and so takes effect early."""

    def exercise_notice(self, p):
        trade_date = (self.local(p["received_at"]) + timedelta(hours=7)).date()
        return {"effective": trade_date == self.last_day(p) or super().exercise_notice(p)["effective"]}


# 660 / 6.75 is 97.777...
@fault("309A02.A", "fixing", {"aud_usd": "0.00000066", "jpy_usd": "0.00000000675"}, {"price": "97.78"})
class LegsCutToTenPlaces(AudJpy):
    """Each leg of the fixing is cut to ten decimal places, unless that would leave nothing of it."""

    def fixing(self, p):
        legs = {leg: Decimal(p[leg]) for leg in ("aud_usd", "jpy_usd")}
        return super().fixing({leg: rate.quantize(Decimal("1e-10"), ROUND_DOWN) or rate for leg, rate in legs.items()})


@fault("309A02.A", "at_expiry", DEC | {"right": "call", "strike": "80.10", "price": "80.09"}, {"exercised": False})
class TicksTruncatedFromDoubles(AudJpy):
    """Strike and fixing become ticks by truncating a double times 100, which makes some neighbouring prices equal."""

    def at_expiry(self, p):
        return super().at_expiry(p | {field: int(float(p[field]) * 100) for field in ("strike", "price")})


@fault(
    "309A02.A",
    "at_expiry",
    DEC | {"right": "put", "strike": "20000000.00", "price": "19999999.99"},
    {"exercised": True},
)
class AtTheMoneyWithinTolerance(AudJpy):
    """At the money is tested with a library's relative tolerance, which spans a tick once the strike is vast."""

    def at_expiry(self, p):
        at_the_money = isclose(float(p["price"]), float(p["strike"]))
        return super().at_expiry(p | {"price": p["strike"]} if at_the_money else p)


@fault(
    "309A02.B",
    "assign",
    book("98.50", 7, ("A", 3), ("B", 3), ("C", 3)),
    odds=dict.fromkeys("ABC", Fraction(1, 3)),
)
class RedrawnTicketSlidesOn(AudJpy):
    """A ticket drawn again slides to the next free contract and never wraps, so a near-full exercise spares the top."""

    def draw(self, p):
        if not p["exercised"]:
            return {}
        shorts = self.book(p)
        tickets = Counter(self.random(p).choices(list(shorts), list(shorts.values()), k=p["exercised"]))
        assigned, sliding = Counter(), 0
        # Down the book, and then back up it with whatever slid off the end.
        for member in [*shorts, *reversed(shorts)]:
            sliding += tickets.pop(member, 0)
            taken = min(sliding, shorts[member] - assigned[member])
            assigned[member] += taken
            sliding -= taken
        return dict(+assigned)


@fault(
    "309A02.B",
    "assign",
    book("200000.01", 2, ("A", 2), ("B", 900, {"strike": "200000.02"})),
    {"assigned": {"A": 2}},
)
class SeriesStrikeInSinglePrecision(AudJpy):
    """A series holds its strike as a 32-bit float, so vast strikes a tick apart are drawn as one series."""

    def series(self, row):
        month, right, strike = super().series(row)
        return month, right, pack("f", float(strike))


@fault(
    "309A02.B",
    "assignment_notice",
    {"assigned_on": "2028-12-22", "futures_open": "07:20:00"},
    {"notify_by": "2028-12-26T06:35:00-06:00"},
)
class NoticeSkipsOverseasHolidays(AudJpy):
    """The notice of assignment also skips 26 December and 2 January, when Sydney or Tokyo is closed."""

    def assignment_notice(self, p):
        calendar = self.calendar(p)
        joint = Calendar(lambda day: calendar.holiday(day) or (day.month, day.day) in OVERSEAS_HOLIDAYS)
        opening = self.at(joint.step(to_date(p["assigned_on"]), 1), p["futures_open"])
        return {"notify_by": opening - timedelta(minutes=45)}


@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98.50", "contracts": 1, "accepted_on": "2027-12-03", "settlement": "98.512"},
    {"buyer_gains": "2400", "writer_gains": "-2400"},
)
class SmallMarkRoundedToHalfTick(AudJpy):
    """A mark of under five ticks is valued as an option's price would be, and so is rounded to the half tick."""

    def gain_per_contract(self, p):
        gain, half_tick = super().gain_per_contract(p), self.tick * self.multiplier / 2
        if abs(gain) < 10 * half_tick:
            return (gain / half_tick).to_integral_value(ROUND_HALF_UP) * half_tick
        return gain
