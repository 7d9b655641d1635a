"""Faults of the aluminum desk."""

import re
from datetime import timedelta
from decimal import ROUND_DOWN, Context, Decimal

from ..examples import DEC, book, ladder, path, period
from ..fault import fault
from ..products import aluminum_grid as grid
from ..products.aluminum import Aluminum
from ..schedule import REGULAR, Calendar
from ..values import DAY, covered, to_date, to_instant

SESSION = period("2027-06-01T08:00:00-04:00", "2027-06-01T14:00:00-04:00")
TRADE = {"price": "0.0100", "contracts": 1, "payment_time": "10:00:00", "close_of_business": "17:00:00"}


@fault(
    "XX.02(C)",
    "strikes",
    path("0.60", "0.66", "0.60"),
    ladder("0.48 0.78 0.02"),
    also=["XX.02(D)", "XX.02(E)"],
    before=[("strikes", path("0.60", "0.60", "0.60"))],
)
class ReplayCachedByItsEnds(Aluminum):
    """A replay is cached by its month, length and two ends, so a corrected settlement between them changes nothing."""

    def __init__(self):
        self.replays = {}

    def strikes(self, p):
        ends = [(day["date"], Decimal(day["settlement"])) for day in (p["days"][0], p["days"][-1])]
        key = (p["month"], self.last_listing_day(p), len(p["days"]), *ends)
        if key not in self.replays:
            self.replays[key] = super().strikes(p)
        return self.replays[key]


# Expiry is 24 November, so the settlement of the 18th brings the last new strikes on the 19th.
@fault(
    "XX.02(D)",
    "strikes",
    path("0.70", "0.64", start="2027-11-17"),
    ladder("0.52 0.82 0.02"),
    also=["XX.02(C)", "XX.02(E)"],
)
class LastListingDayAddsOneStrike(Aluminum):
    """The last settlement before the freeze lists one new strike, and queues the rest for a day that never comes."""

    def strikes(self, p):
        final = self.calendar(p).step(self.last_listing_day(p), -1)
        low, high = self.opening(Decimal(p["days"][0]["settlement"]))
        for day in self.live_days(p):
            wanted = self.widen((low, high), Decimal(day["settlement"]))
            if to_date(day["date"]) == final:
                wanted = max(wanted[0], low - 1), min(wanted[1], high + 1)
            low, high = wanted
        return {"strikes": [grid.strike(rung) for rung in range(low, high + 1)]}


@fault("XX.03", "check_price", {"price": "0.0105000000000000000001", "both_liquidate": False}, {"valid": False})
class TickTestedToEighteenPlaces(Aluminum):
    """The tick is tested on a fixed-point copy of the price with eighteen places, which hides any finer digits."""

    def tradable(self, price):
        return super().tradable(price.quantize(Decimal("1e-18"), ROUND_DOWN))


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T10:30:00-04:00",
        "futures_hours": [SESSION, period("2027-06-01T10:00:00-04:00", "2027-06-01T16:00:00-04:00")],
        "futures_halts": [period("2027-06-01T10:15:00-04:00", "2027-06-01T10:45:00-04:00")],
    },
    {"allowed": False},
)
class HaltCutFromOneSession(Aluminum):
    """Halted time is cut out of the first session that holds it, so a repeated or overlapping one stays open."""

    def may_trade(self, p):
        sessions = [hours for hours in p["futures_hours"] if covered(p["at"], [hours])]
        if self.halted(p["at"], p.get("futures_halts", [])):
            sessions = sessions[1:]
        return {"allowed": bool(sessions)}


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T10:15:00.200-04:00",
        "futures_hours": [SESSION],
        "futures_halts": [
            period("2027-06-01T10:00:00-04:00", "2027-06-01T10:15:00-04:00"),
            period("2027-06-01T10:15:00.500-04:00", "2027-06-01T10:30:00-04:00"),
        ],
    },
    {"allowed": True},
)
class CloseHaltsMerged(Aluminum):
    """Halts with no whole second between them are merged, so options miss the futures' brief reopening."""

    def halted(self, at, halts):
        merged = []
        for start, end in sorted((to_instant(halt["start"]), to_instant(halt["end"])) for halt in halts):
            if merged and start - merged[-1][1] < timedelta(seconds=1):
                merged[-1][1] = max(merged[-1][1], end)
            else:
                merged.append([start, end])
        moment = to_instant(at)
        return any(start <= moment < end for start, end in merged)


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T10:00:00.5-04:00",
        "futures_hours": [SESSION],
        "futures_halts": [period("2027-06-01T10:00:00.25-04:00", "2027-06-01T10:15:00-04:00")],
    },
    {"allowed": False},
)
class ShortFractionReadAsMicroseconds(Aluminum):
    """Trading hours and halts read a fraction of under six digits as that many microseconds, so .5 is before .25."""

    def may_trade(self, p):
        def misread(instant):
            return re.sub(r"\.(\d+)", lambda fraction: "." + fraction[1].zfill(6), instant)

        periods = {
            field: [period(misread(span["start"]), misread(span["end"])) for span in p.get(field, [])]
            for field in ("futures_hours", "futures_halts")
        }
        return super().may_trade(p | periods | {"at": misread(p["at"])})


@fault(
    "XX.05(A)",
    "premium_due",
    TRADE | {"traded_on": "2027-06-01", "payment_time": "18:30:00"},
    {"pay_by": "2027-06-02T18:30:00-04:00"},
    also=["XX.05(B)"],
)
class EveningDeadlineOnTheEve(Aluminum):
    """A premium deadline of 6 p.m. or later is put on the evening before, when that day's electronic session opens."""

    def premium_due(self, p):
        due = super().premium_due(p)
        return due | {field: due[field] - DAY for field in ("pay_by", "receive_by") if due[field].hour >= 18}


@fault(
    "XX.05(B)",
    "premium_due",
    TRADE | {"traded_on": "2026-12-31"},
    {"receive_by": "2027-01-04T17:00:00-05:00"},
    also=["XX.05(A)"],
)
class PremiumKnowsOneYearOfHolidays(Aluminum):
    """Premium is scheduled with the holidays of the trade's year, so a year's last trades can fall due on a holiday."""

    def premium_due(self, p):
        traded, calendar = to_date(p["traded_on"]), self.calendar(p)
        day = Calendar(lambda day: day.year == traded.year and calendar.holiday(day)).step(traded, 1)
        return super().premium_due(p) | {
            "pay_by": self.at(day, p["payment_time"]),
            "receive_by": self.at(day, p["close_of_business"]),
        }


@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": False, "notice_at": "2027-11-10T10:00:00-05:00", "holidays": ["2027-11-10"]},
    {"exercised": False},
    also=["XX.07(A)"],
)
class OutcomeChecksBuiltInHolidays(Aluminum):
    """The outcome finds expiry on the request's holidays, but asks the built-in ones if a notice's day was open."""

    def expiry_outcome(self, p):
        if p["automatic"] or "notice_at" not in p:
            return super().expiry_outcome(p)
        moment, last = self.local(p["notice_at"]), self.last_day(p)
        day = moment.date()
        deadline = self.at(day, "16:00" if day == last else "15:00")
        return {"exercised": day <= last and REGULAR.open(day) and moment <= deadline}


# 19:00 at -00:30 is 19:30 UTC, which is 3:30 p.m. in New York.
@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2027-11-01T19:00:00-00:30"},
    {"effective": False},
    also=["XX.06(B)"],
)
class OffsetSignTakenFromHours(Aluminum):
    """A notice's offset takes its sign from the number of hours, so one under an hour west of UTC is read as east."""

    def local(self, instant):
        return super().local(re.sub(r"-(00:\d\d)$", r"+\1", instant))


@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2026-11-24T15:30:00-05:00"},
    {"effective": False},
    also=["XX.06(B)"],
)
class ExtraHourOnAnniversary(Aluminum):
    """Expiry day is recognised by month and day, so notices on that date of an earlier year run to 4 p.m. as well."""

    def in_time(self, p, instant):
        moment, last = self.local(instant), self.last_day(p)
        day = moment.date()
        clock = "16:00" if (day.month, day.day) == (last.month, last.day) else "15:00"
        return day <= last and self.calendar(p).open(day) and moment <= self.at(day, clock)


@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-10-29", "holidays": ["2027-01-11"]},
    {"members_notified_on": "2027-11-01"},
)
class HolidayKeyUnpadded(Aluminum):
    """Allocation keys supplied holidays by their unpadded digits, so 11 January and 1 November are the same day."""

    def allocation(self, p):
        if "holidays" not in p:
            return super().allocation(p)

        def key(day):
            return f"{day.year}{day.month}{day.day}"

        closed = {key(to_date(holiday)) for holiday in p["holidays"]}
        told_on = Calendar(lambda day: key(day) in closed).step(to_date(p["exercised_on"]), 1)
        return super().allocation(p) | {"members_notified_on": told_on}


@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"in_the_money": True, "allocated_on": "2027-11-24"},
    {"notify": True, "before": "2027-11-26T09:00:00-05:00"},
)
class AllocatedGrantorsCalendarEndsAtExpiry(Aluminum):
    """An allocated grantor's notice is timed with the holidays of the option's life, and misses any after expiry."""

    def grantor_notice(self, p):
        if "allocated_on" not in p:
            return super().grantor_notice(p)
        calendar, last = self.calendar(p), self.last_day(p)
        lifetime = Calendar(lambda day: day <= last and calendar.holiday(day))
        return {"notify": True, "before": self.at(lifetime.step(to_date(p["allocated_on"]), 1), "09:00")}


@fault(
    "XX.07(E)",
    "notice_form",
    DEC | {"right": "call", "strike": "12345.65"},
    {"strike_cents": "1234565"},
    also=["XX.07(F)"],
)
class NoticeHasSixSignificantDigits(Aluminum):
    """A notice prints its cents in the general number format, whose six significant digits round a vast strike."""

    def notice_form(self, p):
        form = super().notice_form(p)
        return form | {"strike_cents": Context(prec=6).plus(form["strike_cents"])}


@fault(
    "XX.07(G)",
    "assign",
    book("0.58", 5, ("A", 3), ("B", 2), ("A", 0)),
    {"assigned": {"A": 3, "B": 2}},
    also=["XX.07(C)"],
)
class EmptyRowClosesTheShort(Aluminum):
    """A row with no contracts is read as the member going flat, and erases its earlier rows in the series."""

    def book(self, p):
        shorts = {}
        for row in self.rows(p):
            shorts[row["member"]] = shorts.get(row["member"], 0) + row["quantity"] if row["quantity"] else 0
        return shorts
