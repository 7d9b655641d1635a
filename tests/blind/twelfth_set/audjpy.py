"""Seeded faults in the AUD/JPY desk."""

from datetime import date
from decimal import ROUND_DOWN, Decimal
from fractions import Fraction
from math import isclose
from random import Random

from ..examples import DEC, book, dates
from ..fault import fault
from ..products.audjpy import AudJpy, nominal_friday, third_wednesday
from ..schedule import REGULAR, WEEKDAYS, Calendar
from ..values import DAY, Json, month_text, to_date


# 0.01502 is neither a whole tick nor one of the five half ticks.
@fault("309A01.C", "check_price", {"price": "0.01502", "both_liquidate": False}, {"valid": False})
class HalfTicksLookedUpAtFourPlaces(AudJpy):
    """The half ticks are looked up by the price rounded to four places, so a price just beside one of them passes."""

    def tradable(self, price: Decimal) -> bool:
        return super().tradable(price) or round(price, 4) in self.small_prices


# The option ends on 5 March and, with these holidays, the March future on the 8th: one business day later.
@fault(
    "309A01.D",
    "underlying",
    {
        "month": "2027-03",
        "holidays": dates("2027-03-10", "2027-03-16"),
        "futures_last_trades": {"2027-06": "2027-06-11"},
    },
    {"month": "2027-06"},
)
class FutureLeftOutGetsStoredDate(AudJpy):
    """When some futures' dates are given, those left out come from the own calendar and not the request's holidays."""

    def future_month(self, p: Json) -> str:
        moved = p.get("futures_last_trades")
        if not moved:
            return super().future_month(p)
        calendar, option = self.calendar(p), self.last_day(p)

        def end(month: str) -> date:
            return to_date(moved[month]) if month in moved else REGULAR.step(third_wednesday(month), -2)

        return next(month for month in self.candidates(p) if self.outlives(calendar, end(month), option))


# After 5 March come the 8th, 10th and 11th: three business days, which is more than two.
@fault(
    "309A01.D",
    "underlying",
    {"month": "2027-03", "holidays": ["2027-03-09", "2027-03-09"], "futures_last_trades": {"2027-03": "2027-03-11"}},
    {"month": "2027-03"},
    also=["309A02.B"],
)
class RepeatedHolidayShortensGap(AudJpy):
    """The gap to the future is its weekdays less the holiday entries in it, so a repeated entry is taken off twice."""

    entries: list[date] | None = None

    def future_month(self, p: Json) -> str:
        self.entries = [to_date(day) for day in p["holidays"]] if "holidays" in p else None
        return super().future_month(p)

    def outlives(self, calendar: Calendar, future: date, option: date) -> bool:
        if self.entries is None:
            return super().outlives(calendar, future, option)
        weekdays = sum(WEEKDAYS.open(option + count * DAY) for count in range(1, (future - option).days + 1))
        return weekdays - sum(option < day <= future and WEEKDAYS.open(day) for day in self.entries) > 2


# Friday 3 December and the two days before it are closed, so trading ends on Tuesday 30 November.
@fault(
    "309A01.H",
    "expiry",
    DEC | {"holidays": dates("2027-12-01", "2027-12-03")},
    {"date": "2027-11-30", "at": "2027-11-30T09:00:00-06:00"},
    also=["309A01.D", "309A02", "309A02.B"],
)
class ModifiedPrecedingRoll(AudJpy):
    """A closed Friday rolls by the modified preceding convention, which turns forward rather than leave the month."""

    def last_day(self, p: Json) -> date:
        day = super().last_day(p)
        return day if month_text(day) == p["month"] else self.calendar(p).step(nominal_friday(p["month"]), 1)


# 5 November is the November option's expiry, and four weeks too soon for December's.
@fault("309A02", "exercise_notice", DEC | {"received_at": "2027-11-05T08:00:00-05:00"}, {"effective": False})
class AnyExpiryDayAdmitsNotice(AudJpy):
    """A notice for a live option passes on any day that some month expires, and not only on its own month's day."""

    def exercise_notice(self, p: Json) -> Json:
        day, last = self.local(p["received_at"]).date(), self.last_day(p)
        return {"effective": day == last or (day < last and day == self.last_day(p | {"month": month_text(day)}))}


# 98.505 times 0.006701 is 0.660082005, a little more than 0.660082, so the cross is below the midpoint.
@fault("309A02.A", "fixing", {"aud_usd": "0.660082", "jpy_usd": "0.006701"}, {"price": "98.50"})
class HalfDivisorRoundedDown(AudJpy):
    """Whole-number division rounds up from half the divisor, itself rounded down, so a cross just short goes up."""

    def fixing(self, p: Json) -> Json:
        rates = Decimal(p["aud_usd"]), Decimal(p["jpy_usd"])
        places = max(6, *(-rate.normalize().as_tuple().exponent for rate in rates))
        aud, jpy = (int(rate.scaleb(places)) for rate in rates)
        ticks, rest = divmod(aud * 100, jpy)
        return {"price": Decimal(ticks + (rest > 0 and rest >= jpy // 2)).scaleb(-2)}


# A call at the money is exercised, and no instruction can stop that.
@fault(
    "309A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "98.50", "price": "98.50", "contrary_at": "2027-12-03T08:00:00-06:00"},
    {"exercised": True},
    also=["309A02"],
)
class PinnedCallHeedsInstruction(AudJpy):
    """The branch for a call exactly at the money still heeds a contrary instruction given before trading ends."""

    def at_expiry(self, p: Json) -> Json:
        pinned = Decimal(p["price"]) == Decimal(p["strike"])
        if pinned and "contrary_at" in p and self.local(p["contrary_at"]) <= self.expiry(p)["at"]:
            return {"exercised": False}
        return super().at_expiry(p)


# The fixing is a tick below the strike, so the call is abandoned.
@fault(
    "309A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "20000000.01", "price": "20000000.00"},
    {"exercised": False},
)
class AtTheMoneyByRelativeTolerance(AudJpy):
    """At the money is judged with a relative tolerance, which at very high rates is wider than a tick."""

    def at_expiry(self, p: Json) -> Json:
        if isclose(float(p["price"]), float(p["strike"])):
            return {"exercised": p["right"] == "call"}
        return super().at_expiry(p)


# The futures open at 00:30 on 1 December, and forty-five minutes earlier it is still 30 November.
@fault(
    "309A02.B",
    "assignment_notice",
    {"assigned_on": "2027-11-30", "futures_open": "00:30:00"},
    {"notify_by": "2027-11-30T23:45:00-06:00"},
)
class DayBeforeTheFirstIsTheFirst(AudJpy):
    """A deadline that crosses midnight lowers the day number but not below one, so on a month's first it is late."""

    def assignment_notice(self, p: Json) -> Json:
        due = super().assignment_notice(p)["notify_by"]
        day = self.calendar(p).step(to_date(p["assigned_on"]), 1)
        if due.date() < day:
            day = day.replace(day=max(1, day.day - 1))
        return {"notify_by": self.at(day, due.time().isoformat())}


# A rise of 0.000005 on A$200,000 is one yen a contract.
@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98.50", "contracts": 3, "accepted_on": "2027-12-03", "settlement": "98.500005"},
    {"buyer_gains": "3", "writer_gains": "-3"},
)
class SettlementHeldToFivePlaces(AudJpy):
    """The settlement is cut to the five places usual for a currency quote, which loses an odd yen on each contract."""

    def gain_per_contract(self, p: Json) -> Decimal:
        held = Decimal(p["settlement"]).quantize(Decimal("0.00001"), ROUND_DOWN)
        return super().gain_per_contract(p | {"settlement": str(held)})


# Two equal members must share the draws over any run of seeds.
@fault(
    "309A02.B",
    "assign",
    book("98.50", 1, ("A", 4), ("B", 4)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(2**40, 2**40 + 400),
)
class SeedSaturatesAtThirtyTwoBits(AudJpy):
    """The seed goes through a saturating cast to 32 bits, so all large seeds of one sign give the same draw."""

    def random(self, p: Json) -> Random:
        return super().random({"seed": max(-(2**31), min(2**31 - 1, p["seed"]))})


# The list replaces the usual holidays, and Thanksgiving is not in it.
@fault(
    "audjpy.calendar",
    "business_day",
    {"date": "2027-11-25", "holidays": ["2027-07-05", "2027-12-24"]},
    {"open": True},
    also=["audjpy.futures", "309A01.D", "309A01.H", "309A02", "309A02.B"],
)
class FamiliarListTakenForOwnCalendar(AudJpy):
    """A list that names only usual holidays is taken for the own calendar, so those that it leaves out stay closed."""

    def calendar(self, p: Json) -> Calendar:
        days = p.get("holidays")
        return REGULAR if days and all(REGULAR.holiday(to_date(day)) for day in days) else super().calendar(p)
