"""Aluminum faults. The December 2027 option expires on Wednesday 24 November."""

from datetime import UTC, date, datetime, timezone
from decimal import Context, Decimal
from functools import reduce
from itertools import pairwise
from math import floor
from operator import xor

from ..examples import DEC, book, dates, ladder, path, period
from ..fault import fault
from ..products import aluminum_grid as grid
from ..products.aluminum import Aluminum, Span
from ..schedule import WEEKDAYS, Calendar
from ..values import DAY, Json, to_date, to_instant, to_month


@fault(
    "XX.02(A)",
    "strikes",
    path("123456789"),
    ladder("123456788.70 123456789.30 0.05"),
    also=("XX.02(B)", "XX.02(C)", "XX.02(D)", "XX.02(E)"),
)
class StrikesPrintedToTenDigits(Aluminum):
    """Strikes are printed to ten significant digits, which takes those of nine whole digits off the grid."""

    def strikes(self, p: Json) -> Json:
        return {"strikes": [Decimal(f"{float(strike):.10g}") for strike in super().strikes(p)["strikes"]]}


# The nearest strike is 0.01, and six stand above it.
@fault("XX.02(B)", "strikes", path("0.004"), ladder("0.01 0.07 0.01"), also=("XX.02(A)",))
class OpeningCentredOnZero(Aluminum):
    """A first settlement under half a cent is rounded to zero, not to the lowest strike, so the list is one short."""

    def opening(self, price: Decimal) -> Span:
        money = min(grid.nearest(price), floor(price * 100 + grid.HALF))
        return max(1, money - 6), money + 6


# The seventh highest strike is 0.60, so the trigger is 0.61, which only the last entry reaches.
@fault(
    "XX.02(C)",
    "strikes",
    path("0.60", "0.60999999999999999999", "0.61"),
    ladder("0.48 0.74 0.02"),
    also=("XX.02(D)",),
)
class UnchangedAsDoubles(Aluminum):
    """A day is skipped as unchanged when its settlement and the last are the same double, even across a trigger."""

    def live_days(self, p: Json) -> list[Json]:
        days = [p["days"][0], *super().live_days(p)]
        return [day for eve, day in pairwise(days) if float(day["settlement"]) != float(eve["settlement"])]


# The opening lists 0.01 to 0.11, and a fall takes none away.
@fault("XX.02(D)", "strikes", path("0.05", "0.02"), ladder("0.01 0.11 0.01"), also=("XX.02(C)",))
class ShortLadderOpenedAgain(Aluminum):
    """A ladder that zero cut to fewer than thirteen strikes passes for unopened, and is listed afresh the next day."""

    def widen(self, span: Span, price: Decimal) -> Span:
        return self.opening(price) if span[1] - span[0] < 12 else super().widen(span, price)


# Expiry is 1 September. The three business days before it are 30, 27 and 26 August, so the 27th gains nothing.
@fault(
    "XX.02(E)",
    "strikes",
    path("0.60", "0.70", start="2027-08-25", month="2027-10")
    | {"holidays": ["2027-08-31", "2027-09-06", *dates("2027-09-08", "2027-09-30")]},
    ladder("0.48 0.72 0.02"),
)
class FreezeSeesOneMonthOfHolidays(Aluminum):
    """The count back to the freeze knows only the expiry month's holidays, even when it runs into the month before."""

    def last_listing_day(self, p: Json) -> date:
        calendar, last = self.calendar(p), self.last_day(p)
        return Calendar(lambda day: day >= last.replace(day=1) and calendar.holiday(day)).step(last, -3)


@fault("XX.03", "check_price", {"price": "0.5000000000000000000000000001", "both_liquidate": False}, {"valid": False})
class TickCountRoundedToDefaultPrecision(Aluminum):
    """The count of ticks is divided out in 28 digits, so a remainder that needs a 29th digit can vanish."""

    def tradable(self, price: Decimal) -> bool:
        ticks = Context(prec=28).divide(price, self.tick)
        return price > 0 and ticks == ticks.to_integral_value()


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T12:00:00-04:00",
        "futures_hours": [period("2027-06-01T08:00:00-04:00", "2027-06-01T14:00:00-04:00")],
        "futures_halts": [
            period("2027-06-01T10:00:00-04:00", "2027-06-01T11:00:00-04:00"),
            period("2027-06-01T10:30:00-04:00", "2027-06-01T11:00:00-04:00"),
        ],
    },
    {"allowed": True},
)
class OneResumptionLiftsOneHalt(Aluminum):
    """Halts are counted off against a set of resumptions, so of two different halts that end together one stays on."""

    def halted(self, at: str, halts: list[Json]) -> bool:
        moment = to_instant(at)
        spans = {(to_instant(halt["start"]), to_instant(halt["end"])) for halt in halts}
        begun = [end for start, end in spans if start <= moment and start < end]
        return len(begun) > len({end for end in begun if end <= moment})


# The clocks go forward on Sunday 14 March, and Monday has a 2:30 a.m. like any other day.
@fault(
    "XX.05(A)",
    "premium_due",
    {
        "traded_on": "2027-03-12",
        "price": "0.0100",
        "contracts": 1,
        "payment_time": "02:30:00",
        "close_of_business": "17:00:00",
    },
    {"pay_by": "2027-03-15T02:30:00-04:00"},
    also=("XX.05(B)",),
)
class DeadlineWalkedThroughSkippedHour(Aluminum):
    """A deadline is advanced daily as a zoned time, and stays an hour late once it meets the hour that spring skips."""

    def due(self, p: Json, clock: str) -> datetime:
        calendar, moment = self.calendar(p), self.at(to_date(p["traded_on"]), clock)
        while True:
            moment = (moment + DAY).astimezone(UTC).astimezone(self.zone)
            if calendar.open(moment.date()):
                return moment

    def premium_due(self, p: Json) -> Json:
        return super().premium_due(p) | {
            "pay_by": self.due(p, p["payment_time"]),
            "receive_by": self.due(p, p["close_of_business"]),
        }


# With the 29th closed, the last four business days are the 30th, 26th, 25th and 24th.
@fault(
    "XX.06(A)",
    "expiry",
    DEC | {"holidays": ["2027-11-29", "2027-11-29"]},
    {"date": "2027-11-24"},
    also=("XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08"),
    before=[("expiry", DEC | {"holidays": []})],
)
class ExpiryCachedByXorOfHolidays(Aluminum):
    """Expiries are cached under an XOR of the holidays' hashes, in which a date that is listed twice cancels itself."""

    def __init__(self) -> None:
        self.known: dict[tuple[str, int], date] = {}

    def last_day(self, p: Json) -> date:
        if "holidays" not in p:
            return super().last_day(p)
        key = p["month"], reduce(xor, (hash(to_date(day).timetuple()[:3]) for day in p["holidays"]), 0)
        if key not in self.known:
            self.known[key] = super().last_day(p)
        return self.known[key]


@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2026-11-24T15:30:00-05:00"},
    {"effective": False},
    also=("XX.06(B)",),
)
class LateHourOnExpiryAnniversary(Aluminum):
    """The 4 p.m. cut-off is chosen by day and month alone, so it also holds on expiry's date in an earlier year."""

    def in_time(self, p: Json, instant: str) -> bool:
        moment, last = self.local(instant), self.last_day(p)
        day = moment.date()
        clock = "16:00" if (day.month, day.day) == (last.month, last.day) else "15:00"
        return day <= last and self.calendar(p).open(day) and moment <= self.at(day, clock)


@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-11-24", "holidays": ["2027-11-25", "2027-11-25", "2027-11-26"]},
    {"allocated_on": "2027-11-24", "members_notified_on": "2027-11-29"},
)
class HolidayCursorStallsOnRepeat(Aluminum):
    """The walk over the sorted holidays stops at a repeated date, so members are told on the closed day after it."""

    def allocation(self, p: Json) -> Json:
        if "holidays" not in p:
            return super().allocation(p)
        day = WEEKDAYS.step(to_date(p["exercised_on"]), 1)
        ahead = sorted(each for each in map(to_date, p["holidays"]) if each >= day and WEEKDAYS.open(each))
        for holiday in ahead:
            if holiday != day:
                break
            day = WEEKDAYS.step(day, 1)
        return super().allocation(p) | {"members_notified_on": day}


# With no holidays the option expires on the 25th, and may be allocated then.
@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"holidays": [], "allocated_on": "2027-11-25", "in_the_money": True},
    {"notify": True, "before": "2027-11-26T09:00:00-05:00"},
)
class AllocationCappedAtStandardExpiry(Aluminum):
    """The day of allocation is capped at the standard calendar's expiry, though other holidays may put expiry later."""

    def grantor_notice(self, p: Json) -> Json:
        if "allocated_on" in p:
            p = p | {"allocated_on": min(p["allocated_on"], self.last_day({"month": p["month"]}).isoformat())}
        return super().grantor_notice(p)


@fault(
    "XX.07(E)",
    "notice_form",
    DEC | {"right": "call", "strike": "10.05"},
    {"strike_cents": "1005"},
    also=("XX.07(F)",),
)
class CentsReadUpToTheComma(Aluminum):
    """A notice's strike is read back from its printed form, and the reading stops at a thousands separator."""

    def notice_form(self, p: Json) -> Json:
        form = self.form(p)
        return form | {"strike_cents": Decimal(f"{form['strike_cents']:,.2f}".partition(",")[0])}


@fault(
    "XX.07(G)",
    "assign",
    book("0.28", 2, ("A", 2), ("B", 900, {"strike": "0.29"})),
    {"assigned": {"A": 2}},
    also=("XX.07(C)",),
)
class SeriesKeyedByTruncatedCents(Aluminum):
    """A series is keyed by cents cut down from a double, so a strike that falls just short joins its neighbour."""

    def series(self, row: Json) -> tuple:
        return row["month"], row["right"], int(float(row["strike"]) * 100)


# March's last four business days are the 12th back to the 9th, before the clocks change on the 14th.
@fault(
    "XX.08",
    "option_form",
    {"month": "2027-04", "right": "put", "strike": "0.58", "holidays": dates("2027-03-15", "2027-03-31")},
    {"exercisable_until": "2027-03-09T16:00:00-05:00"},
)
class FormKeepsMonthEndOffset(Aluminum):
    """The form's last instant keeps the UTC offset of the month's end, even when the clocks change after expiry."""

    def option_form(self, p: Json) -> Json:
        offset = self.at(to_month(p["month"]) - DAY, "16:00").utcoffset()
        form = super().option_form(p)
        return form | {"exercisable_until": form["exercisable_until"].replace(tzinfo=timezone(offset))}
