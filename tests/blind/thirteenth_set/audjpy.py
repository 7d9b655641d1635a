"""AUD/JPY faults. The December 2027 option expires on Friday the 3rd, and the third Wednesday is the 15th."""

from datetime import date, datetime, timedelta, timezone
from decimal import Context, Decimal
from fractions import Fraction
from itertools import islice

from .. import lottery
from ..examples import DEC, book, dates
from ..fault import fault
from ..lottery import Book
from ..products.audjpy import AudJpy, third_wednesday, to_tick
from ..schedule import REGULAR, Calendar
from ..values import DAY, Json, to_date, to_month

FIRM = "Consolidated Pacific Clearing Company, account "
TICKET_KEY_LENGTH = 32
LARGEST_BLOCK = 9999


@fault(
    "audjpy.calendar",
    "business_day",
    {"date": "2024-12-30", "holidays": ["2024-01-01"]},
    {"open": True},
    also=("audjpy.futures", "309A01.D", "309A01.H", "309A02.A", "309A02.B"),
)
class HolidaysFiledByWeekAndCalendarYear(AudJpy):
    """Given holidays are filed by ISO week under the calendar year, so a year's first and last days can collide."""

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return super().calendar(p)

        def key(day: date) -> tuple[int, int, int]:
            return day.year, day.isocalendar().week, day.weekday()

        closed = {key(to_date(day)) for day in p["holidays"]}
        return Calendar(lambda day: key(day) in closed)


# The two business days before the 15th are the 3rd and the 2nd.
@fault(
    "audjpy.futures", "futures_expiry", DEC | {"holidays": dates("2027-12-06", "2027-12-14")}, {"date": "2027-12-02"}
)
class FutureHeldOpenForItsOption(AudJpy):
    """A guard keeps the future from ending before its month's option, though a long closure rightly makes it do so."""

    def futures_expiry(self, p: Json) -> Json:
        return {"date": max(super().futures_expiry(p)["date"], self.last_day(p))}


@fault("309A01.C", "check_price", {"price": "0.325", "both_liquidate": False}, {"valid": False})
class HalfTickMaskWraps(AudJpy):
    """The permitted half ticks are bits of a 64-bit mask whose shift wraps, so they come round again every 0.32."""

    def tradable(self, price: Decimal) -> bool:
        mask = sum(1 << int(2 * each / self.tick) for each in self.small_prices)
        halves = 2 * price / self.tick
        return price > 0 and halves == int(halves) and (halves % 2 == 0 or bool(mask >> int(halves) % 64 & 1))


# December's future ends on the 7th, just two business days after the option.
@fault(
    "309A01.D",
    "underlying",
    DEC | {"holidays": dates("2027-12-09", "2027-12-14"), "futures_last_trades": {"2028-03": "2028-03-10"}},
    {"month": "2028-03"},
)
class OmittedFuturesFromStandardTable(AudJpy):
    """Given last days are laid over the standard table, so the futures that they omit ignore the given holidays."""

    def future_month(self, p: Json) -> str:
        if moved := p.get("futures_last_trades"):
            months = islice(self.candidates({"month": p["month"]}), 4)
            standard = {month: REGULAR.step(third_wednesday(month), -2).isoformat() for month in months}
            p = p | {"futures_last_trades": standard | moved}
        return super().future_month(p)


# March's future has ended a week before the option does, on 5 March.
@fault(
    "309A01.D",
    "underlying",
    {"month": "2027-03", "futures_last_trades": {"2027-03": "2027-02-26"}},
    {"month": "2027-06"},
)
class MovedEndFiledUnderItsOwnMonth(AudJpy):
    """A future's given last day is filed under the month it falls in, so one moved out of its own month is lost."""

    def future_month(self, p: Json) -> str:
        moved = {day[:7]: day for day in sorted(p.get("futures_last_trades", {}).values())}
        return super().future_month(p | {"futures_last_trades": moved})


@fault(
    "309A01.H",
    "expiry",
    {"month": "2025-01", "holidays": dates("2025-01-01", "2025-01-03")},
    {"date": "2024-12-31", "at": "2024-12-31T09:00:00-06:00"},
)
class InstantBuiltInContractMonth(AudJpy):
    """The closing instant joins expiry's day number to the contract month, even when expiry fell back out of it."""

    def expiry(self, p: Json) -> Json:
        day = self.last_day(p)
        return {"date": day, "at": self.at(to_month(p["month"]) + (day.day - 1) * DAY, "09:00")}


# 98.505 times jpy_usd exceeds aud_usd by 5e-33, so the cross is short of the half.
@fault(
    "309A02.A",
    "fixing",
    {"aud_usd": "0.6599835000000000000000010147", "jpy_usd": "0.006700000000000000000000010301"},
    {"price": "98.50"},
)
class CrossRoundedTwice(AudJpy):
    """The cross is rounded to 28 digits before it is rounded to a tick, so one a hair under a half goes up."""

    def fixing(self, p: Json) -> Json:
        return {"price": to_tick(Fraction(Context(prec=28).divide(Decimal(p["aud_usd"]), Decimal(p["jpy_usd"]))))}


@fault("309A02.A", "at_expiry", DEC | {"right": "call", "strike": "100", "price": "100.00"}, {"exercised": True})
class ZerosTrimmedFromWholeYen(AudJpy):
    """A call is found at the money by text with trailing zeros trimmed, which mangles a round number with no point."""

    def at_expiry(self, p: Json) -> Json:
        if p["right"] == "put":
            return super().at_expiry(p)
        level = p["price"].rstrip("0").rstrip(".") == p["strike"].rstrip("0").rstrip(".")
        return {"exercised": level or Decimal(p["price"]) > Decimal(p["strike"])}


@fault("309A02.A", "exercise_notice", DEC | {"received_at": "2027-12-02T23:59:59.9996-06:00"}, {"effective": False})
class NoticeRoundedIntoExpiryDay(AudJpy):
    """A notice's time is rounded to the nearest millisecond, which carries the very end of the eve into expiry day."""

    def local(self, instant: str) -> datetime:
        moment = super().local(instant)
        return moment + timedelta(microseconds=round(moment.microsecond, -3) - moment.microsecond)


@fault(
    "309A02.B",
    "assign",
    book("98.50", 1, (FIRM + "1", 5), (FIRM + "2", 5)),
    odds={FIRM + "1": Fraction(1, 2), FIRM + "2": Fraction(1, 2)},
)
class LongNamesShareATicket(AudJpy):
    """The draw is keyed by the start of a name, and members whose long names begin alike are then filled in order."""

    def draw(self, p: Json) -> Book:
        shorts, pools, assigned = self.book(p), {}, {}
        for member, held in shorts.items():
            key = member[:TICKET_KEY_LENGTH]
            pools[key] = pools.get(key, 0) + held
        drawn = lottery.draw(pools, p["exercised"], self.random(p))
        for member, held in shorts.items():
            key = member[:TICKET_KEY_LENGTH]
            if taken := min(held, drawn.get(key, 0)):
                assigned[member] = taken
                drawn[key] -= taken
        return assigned


# The futures open at half past midnight on Monday 15 March, and the clocks went forward early on Sunday.
@fault(
    "309A02.B",
    "assignment_notice",
    {"assigned_on": "2027-03-12", "futures_open": "00:30:00"},
    {"notify_by": "2027-03-14T23:45:00-05:00"},
)
class NoticeOffsetFromStartOfDay(AudJpy):
    """The limit for notice takes the UTC offset with which its day began, which is stale on a Sunday of change."""

    def assignment_notice(self, p: Json) -> Json:
        limit = super().assignment_notice(p)["notify_by"]
        return {"notify_by": limit.replace(tzinfo=timezone(self.at(limit.date(), "00:00").utcoffset()))}


# One tick is 2,000 yen on each contract.
@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98.50", "contracts": 19998, "accepted_on": "2027-12-03", "settlement": "98.51"},
    {"buyer_gains": "39996000", "writer_gains": "-39996000"},
)
class FullLastBlockMarkedEmpty(AudJpy):
    """A large position is marked in four-digit blocks, and the last is sized by a remainder, so a full one is empty."""

    def mark_to_market(self, p: Json) -> Json:
        contracts = p["contracts"]
        if contracts > LARGEST_BLOCK:
            blocks = -(-contracts // LARGEST_BLOCK)
            contracts = (blocks - 1) * LARGEST_BLOCK + contracts % LARGEST_BLOCK
        return super().mark_to_market(p | {"contracts": contracts})
