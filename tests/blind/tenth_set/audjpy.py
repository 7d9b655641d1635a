"""AUD/JPY faults of the tenth set."""

from datetime import date, timezone
from decimal import Decimal
from fractions import Fraction

from .. import lottery
from ..examples import DEC, book, dates
from ..fault import fault
from ..products.audjpy import AudJpy, nominal_friday, third_wednesday
from ..schedule import REGULAR, SATURDAY, Calendar
from ..values import DAY, to_date

EPOCH = date(1970, 1, 1)
EARLIER = ["2026-12", *(f"2027-{month:02}" for month in range(1, 12))]
USUAL_ENDS = {month: REGULAR.step(third_wednesday(month), -2).isoformat() for month in EARLIER}


def cross(p):
    return Fraction(p["aud_usd"]) / Fraction(p["jpy_usd"])


@fault(
    "audjpy.calendar",
    "business_day",
    {"date": "2027-06-01", "holidays": ["2163-07-09"]},
    {"open": True},
    also=["audjpy.futures", "309A01.D", "309A01.H", "309A02", "309A02.B"],
)
class FarHolidayWrapsAround(AudJpy):
    """Supplied holidays pass through 32-bit Unix time, so one in the 2160s closes a day 136 years earlier."""

    def calendar(self, p):
        def key(day):
            return (((day - EPOCH).days * 86400 + 2**31) % 2**32 - 2**31) // 86400

        if "holidays" not in p:
            return super().calendar(p)
        closed = {key(to_date(day)) for day in p["holidays"]}
        return Calendar(lambda day: key(day) in closed)


@fault(
    "audjpy.futures",
    "futures_expiry",
    DEC | {"holidays": dates("2027-12-06", "2027-12-14")},
    {"date": "2027-12-02"},
)
class FutureHeldOpenForOption(AudJpy):
    """A sanity check keeps a future from ending before its month's option, even when a long closure calls for that."""

    def futures_expiry(self, p):
        return {"date": max(super().futures_expiry(p)["date"], self.last_day(p))}


@fault("309A01.C", "check_price", {"price": "0.0100000000010000000", "both_liquidate": False}, {"valid": False})
class MiddleLimbUnread(AudJpy):
    """A price's fraction is held in groups of nine digits, and only the first and the last group are read."""

    def check_price(self, p):
        whole, _, fraction = p["price"].partition(".")
        if len(fraction) > 18:
            last = (len(fraction) - 1) // 9 * 9
            p = p | {"price": f"{whole}.{fraction[:9].ljust(last, '0')}{fraction[last:]}"}
        return super().check_price(p)


@fault(
    "309A01.D",
    "underlying",
    DEC | {"futures_last_trades": {"2027-12": "2027-12-08"}, "holidays": ["2027-12-04"]},
    {"month": "2027-12"},
    also=["309A02.B"],
)
class WeekendHolidayShortensGap(AudJpy):
    """The gap to a future's end is weekdays less holidays, so a holiday at a weekend takes a business day off it."""

    def outlives(self, calendar, future, option):
        days = (option + count * DAY for count in range(1, (future - option).days + 1))
        return sum((day.weekday() < SATURDAY) - calendar.holiday(day) for day in days) > 2


@fault(
    "309A01.D",
    "underlying",
    DEC | {"futures_last_trades": USUAL_ENDS | {"2027-12": "2027-12-07"}},
    {"month": "2028-03"},
)
class TwelveFuturesDatesKept(AudJpy):
    """Only the twelve earliest of the supplied futures' last days are kept, and later ones end as usual."""

    def future_month(self, p):
        kept = sorted(p.get("futures_last_trades", {}).items())[:12]
        return super().future_month(p | {"futures_last_trades": dict(kept)})


@fault(
    "309A01.H",
    "expiry",
    {"month": "2029-11", "holidays": dates("2029-11-05", "2029-11-09")},
    {"date": "2029-11-02", "at": "2029-11-02T09:00:00-05:00"},
)
class OffsetOfNominalFriday(AudJpy):
    """An expiry that holidays move back across a change of the clocks keeps the UTC offset of its nominal Friday."""

    def expiry(self, p):
        result = super().expiry(p)
        offset = self.at(nominal_friday(p["month"]), "09:00").utcoffset()
        return result | {"at": result["at"].replace(tzinfo=timezone(offset))}


@fault(
    "309A01.H",
    "expiry",
    {"month": "2026-07", "holidays": ["2026-07-04"]},
    {"date": "2026-07-03", "at": "2026-07-03T09:00:00-05:00"},
    also=["309A02"],
)
class SuppliedFourthOfJulyObserved(AudJpy):
    """A supplied 4 July is recognised as Independence Day, and on a Saturday it moves the Friday's expiry."""

    def last_day(self, p):
        friday = nominal_friday(p["month"])
        if (friday.month, friday.day) == (7, 3) and (friday + DAY).isoformat() in p.get("holidays", ()):
            return self.calendar(p).step(friday, -1)
        return super().last_day(p)


@fault("309A02", "exercise_notice", DEC | {"received_at": "2027-03-12T08:00:00-06:00"}, {"effective": False})
class ExpiryMatchedInEitherDateOrder(AudJpy):
    """A notice's date is tried in both US and Australian order, so one on 12 March passes for expiry on 3 December."""

    def exercise_notice(self, p):
        day, last = self.local(p["received_at"]).date(), self.last_day(p)
        return {"effective": day == last or (day.year, day.day, day.month) == (last.year, last.month, last.day)}


@fault("309A02.A", "fixing", {"aud_usd": "0.669975", "jpy_usd": "0.006700"}, {"price": "100.00"})
class PointPlacedBeforeRounding(AudJpy):
    """The fixing's point is placed before its digits are rounded, so a cross that rounds up to 100.00 gives 10.00."""

    def fixing(self, p):
        price, whole = super().fixing(p)["price"], int(cross(p))
        return {"price": price / 10 if len(str(int(price))) > len(str(whole)) else price}


@fault("309A02.A", "fixing", {"aud_usd": "0.660082", "jpy_usd": "0.006701"}, {"price": "98.50"})
class HalfOfOddDivisorTruncated(AudJpy):
    """The fixing is divided in integers and half of an odd divisor is truncated, so a rest just below half goes up."""

    def fixing(self, p):
        aud, jpy = Decimal(p["aud_usd"]), Decimal(p["jpy_usd"])
        places = max(6, *(-rate.normalize().as_tuple().exponent for rate in (aud, jpy)))
        divisor = int(jpy.scaleb(places))
        ticks, rest = divmod(int(aud.scaleb(places + 2)), divisor)
        return {"price": Decimal(ticks + (rest > 0 and rest >= divisor // 2)).scaleb(-2)}


@fault(
    "309A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "98.50", "price": "98.50"},
    {"exercised": True},
    before=[("fixing", {"aud_usd": "0.659930", "jpy_usd": "0.006700"})],
)
class OwnFixingUsedUnrounded(AudJpy):
    """When the price at expiry is the fixing that the desk last worked out, the unrounded cross decides exercise."""

    published = None
    unrounded = None

    def fixing(self, p):
        result = super().fixing(p)
        self.published, self.unrounded = result["price"], cross(p)
        return result

    def at_expiry(self, p):
        if Decimal(p["price"]) != self.published:
            return super().at_expiry(p)
        return {"exercised": (self.unrounded >= Fraction(p["strike"])) == (p["right"] == "call")}


@fault(
    "309A02.B",
    "assignment_notice",
    {"assigned_on": "2028-02-29", "futures_open": "00:30:00"},
    {"notify_by": "2028-02-29T23:45:00-06:00"},
)
class BorrowSkipsLeapDay(AudJpy):
    """When the 45 minutes reach back over midnight from 1 March, they land on 28 February even in a leap year."""

    def assignment_notice(self, p):
        moment = super().assignment_notice(p)["notify_by"]
        borrowed = p["futures_open"] < "00:45:00" and (moment.month, moment.day) == (2, 29)
        return {"notify_by": moment - DAY if borrowed else moment}


@fault(
    "309A02.B",
    "assign",
    book("98.50", 10, ("A", 20), ("B", 20), ("A", 20, {"right": "put"})),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(400),
)
class StraddleDrawnLast(AudJpy):
    """A member short the same ten or more calls and puts at the strike counts as flat, and is drawn only at the end."""

    def draw(self, p):
        shorts = self.book(p)
        opposite = self.book(p | {"right": "put" if p["right"] == "call" else "call"})
        flat = {member: held for member, held in shorts.items() if held >= 10 and opposite.get(member) == held}
        rest = {member: held for member, held in shorts.items() if member not in flat}
        random = self.random(p)
        first = lottery.draw(rest, p["exercised"], random)
        return first | lottery.draw(flat, p["exercised"] - sum(first.values()), random)
