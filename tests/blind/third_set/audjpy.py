"""Faults in options on AUD/JPY futures."""

from decimal import Decimal
from fractions import Fraction
from math import floor

from ..examples import DEC, book, dates
from ..fault import fault
from ..products.audjpy import AudJpy, nominal_friday, third_wednesday, to_tick
from ..schedule import SATURDAY, Calendar
from ..values import DAY, to_month


@fault(
    "audjpy.calendar",
    "business_day",
    {"date": "2020-06-19", "holidays": ["2020-06-19"]},
    {"open": False},
    also=("audjpy.futures", "309A01.D", "309A01.H", "309A02", "309A02.B"),
)
class JuneteenthGateFiltersSuppliedDays(AudJpy):
    """The rule that Juneteenth starts in 2022 is applied to supplied lists too, and reopens an earlier 19 June."""

    def calendar(self, p):
        holiday = super().calendar(p).holiday
        return Calendar(lambda day: holiday(day) and not (day.year < 2022 and (day.month, day.day) == (6, 19)))


@fault(
    "audjpy.futures", "futures_expiry", DEC | {"holidays": dates("2027-12-07", "2027-12-14")}, {"date": "2027-12-03"}
)
class FutureSeesOneWeekOfHolidays(AudJpy):
    """The future's last day is counted with the holidays of the week before the Wednesday, and none earlier."""

    def futures_expiry(self, p):
        wednesday, holiday = third_wednesday(p["month"]), self.calendar(p).holiday
        return {"date": Calendar(lambda day: day >= wednesday - 7 * DAY and holiday(day)).step(wednesday, -2)}


@fault(
    "309A01.C",
    "check_price",
    {"price": "0.005", "both_liquidate": True},
    {"valid": True, "premium": "1000", "currency": "JPY"},
)
class ClosingHalfTickBilledInDollars(AudJpy):
    """A trade under one tick that closes both sides goes on the shared cabinet ticket, whose currency is dollars."""

    def check_price(self, p):
        result = super().check_price(p)
        if result["valid"] and p.get("both_liquidate") and Decimal(p["price"]) < self.tick:
            result["currency"] = "USD"
        return result


@fault(
    "309A01.D",
    "underlying",
    {"month": "2028-01", "futures_last_trades": {"2027-12": "2028-01-14"}},
    {"month": "2027-12"},
)
class SearchStartsAtOptionMonth(AudJpy):
    """The search starts at the option's month, and misses an earlier future that was extended past the option's end."""

    def candidates(self, p):
        return (month for month in super().candidates(p) if month >= p["month"])


@fault(
    "309A01.D",
    "underlying",
    DEC | {"futures_last_trades": {"2028-03": "2028-03-10", "2027-12": "2027-12-10"}},
    {"month": "2027-12"},
)
class SuppliedFuturesTriedAsWritten(AudJpy):
    """Supplied futures fill their places among the candidates in the order written, not in the order of months."""

    def candidates(self, p):
        moved = p.get("futures_last_trades", {})
        written = (month for month in moved if to_month(month).month % 3 == 0)
        return (next(written) if month in moved else month for month in super().candidates(p))


@fault(
    "309A01.H",
    "expiry",
    DEC | {"holidays": dates("2027-11-29", "2027-12-03")},
    {"date": "2027-11-26", "at": "2027-11-26T09:00:00-06:00"},
    also=("309A02",),
)
class RollBackIgnoresWeekends(AudJpy):
    """The roll back from a closed Friday tests only for holidays, so a week that is all closed ends it on a Sunday."""

    def last_day(self, p):
        calendar, day = self.calendar(p), nominal_friday(p["month"])
        while day.weekday() < SATURDAY and calendar.holiday(day):
            day -= DAY
        return day


@fault("309A02", "exercise_notice", DEC | {"received_at": "2026-12-03T08:00:00-06:00"}, {"effective": False})
class ExpiryDayMatchedWithoutYear(AudJpy):
    """A notice is matched with expiry on month and day alone, so one that is whole years early takes effect."""

    def exercise_notice(self, p):
        day, last = self.local(p["received_at"]), self.last_day(p)
        return {"effective": (day.month, day.day) == (last.month, last.day)}


@fault(
    "309A02", "exercise_notice", {"month": "2024-07", "received_at": "2024-07-04T10:00:00-05:00"}, {"effective": False}
)
class HolidayNoticeDatedForward(AudJpy):
    """A notice on a closed day is dated to the next business day, so one on a holiday just before expiry is taken."""

    def exercise_notice(self, p):
        booked_on = self.calendar(p).step(self.local(p["received_at"]).date() - DAY, 1)
        return {"effective": booked_on == self.last_day(p)}


@fault("309A02.A", "fixing", {"aud_usd": "0.69298", "jpy_usd": "0.007"}, {"price": "99.00"})
class RoundingCarryLost(AudJpy):
    """Yen and hundredths are worked out apart, and the carry is lost when the hundredths round up to a whole yen."""

    def fixing(self, p):
        rate = Fraction(p["aud_usd"]) / Fraction(p["jpy_usd"])
        return {"price": floor(rate) + to_tick(rate % 1) % 1}


@fault("309A02.B", "assign", book("98.50", 2, ("7", 1), ("007", 1)), {"assigned": {"7": 1, "007": 1}})
class NumericNamesLoseLeadingZeros(AudJpy):
    """A name made of digits is matched as a firm number, so members that differ only in leading zeros are merged."""

    def book(self, p):
        first_spelling, shorts = {}, {}
        for member, held in super().book(p).items():
            key = member.lstrip("0") if member.isdecimal() else member
            name = first_spelling.setdefault(key, member)
            shorts[name] = shorts.get(name, 0) + held
        return shorts


@fault(
    "309A02.B",
    "assignment_notice",
    {"assigned_on": "2027-12-03", "futures_open": "00:30:00"},
    {"notify_by": "2027-12-05T23:45:00-06:00"},
)
class DeadlineRolledOffClosedDay(AudJpy):
    """A deadline that falls on a closed day, ahead of an opening just past midnight, is rolled back to an open one."""

    def assignment_notice(self, p):
        deadline = super().assignment_notice(p)["notify_by"]
        return {"notify_by": self.at(self.calendar(p).on_or_before(deadline.date()), deadline.time().isoformat())}
