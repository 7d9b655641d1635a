"""These faults break 309A02: exercise on expiry day only, with no contrary instruction."""

from datetime import timedelta
from decimal import Decimal

from ..examples import DEC
from ..exchange.audjpy import AudJpy, nominal_friday
from ..exchange.schedule import FRIDAY, nth_weekday
from ..exchange.values import DAY, Json, month_text, to_instant, to_month
from ..fault import fault


@fault(
    "309A02",
    "at_expiry",
    DEC | {"right": "call", "strike": "98.50", "price": "98.50", "contrary_at": "2027-12-03T08:30:00-06:00"},
    {"exercised": True},
)
class HolderDecidesAtTheMoney(AudJpy):
    """A call exactly at the money is left to its holder, whose instruction counts if it comes on expiry day in time."""

    def at_expiry(self, p: Json) -> Json:
        if "contrary_at" in p and Decimal(p["price"]) == Decimal(p["strike"]):
            day = self.last_day(p)
            if self.at(day, "00:00") <= to_instant(p["contrary_at"]) <= self.at(day, "09:00"):
                return {"exercised": False}
        return super().at_expiry(p)


@fault(
    "309A02",
    "at_expiry",
    DEC | {"right": "put", "strike": "98.50", "price": "97.00", "contrary_at": "2027-12-03T15:00:00-06:00"},
    {"exercised": True},
)
class InstructionAfterTheClose(AudJpy):
    """Instructions are purged when trading stops, so one that comes between then and 7 p.m. is obeyed."""

    def at_expiry(self, p: Json) -> Json:
        day = self.last_day(p)
        if "contrary_at" in p and self.at(day, "09:00") < to_instant(p["contrary_at"]) <= self.at(day, "19:00"):
            return {"exercised": False}
        return super().at_expiry(p)


# With no holidays the option runs to 4 July, so this notice is a day early.
@fault(
    "309A02",
    "exercise_notice",
    {"month": "2025-07", "holidays": [], "received_at": "2025-07-03T08:00:00-05:00"},
    {"effective": False},
)
class NoticeCalendarAddsOwnHolidays(AudJpy):
    """Notices add supplied holidays to the desk's own, so one is taken early when the request reopens the Friday."""

    def exercise_notice(self, p):
        both = self.calendar({}).amended(p.get("holidays", ()), ())
        return {"effective": self.local(p["received_at"]).date() == both.on_or_before(nominal_friday(p["month"]))}


@fault("309A02", "exercise_notice", DEC | {"received_at": "2027-12-02T17:30:00-06:00"}, {"effective": False})
class EveningNoticeTakesNextTradeDate(AudJpy):
    """A notice after 5 p.m. is given the next day's trade date, so one on the eve of expiry takes effect."""

    def exercise_notice(self, p: Json) -> Json:
        return {"effective": (self.local(p["received_at"]) + timedelta(hours=7)).date() == self.last_day(p)}


@fault("309A02", "exercise_notice", DEC | {"received_at": "2027-03-12T08:00:00-06:00"}, {"effective": False})
class ExpiryMatchedInEitherDateOrder(AudJpy):
    """A notice's date is tried in both US and Australian order, so one on 12 March passes for expiry on 3 December."""

    def exercise_notice(self, p):
        day, last = self.local(p["received_at"]).date(), self.last_day(p)
        return {"effective": day == last or (day.year, day.day, day.month) == (last.year, last.month, last.day)}


# The option expires on 3 December 2027, a year after this notice.
@fault(
    "309A02",
    "exercise_notice",
    DEC | {"received_at": "2026-12-03T08:00:00-06:00"},
    {"effective": False},
    also=["309A02.A"],
)
class NoticeOnTheAnniversary(AudJpy):
    """A notice is matched to expiry day by month and day alone, so it takes effect on that date in any year."""

    def exercise_notice(self, p: Json) -> Json:
        day, last = self.local(p["received_at"]), self.last_day(p)
        return {"effective": (day.month, day.day) == (last.month, last.day)}


# 5 November is the November option's expiry. December's is four weeks later.
@fault(
    "309A02",
    "exercise_notice",
    DEC | {"received_at": "2027-11-05T08:00:00-05:00"},
    {"effective": False},
    also=["309A02.A"],
)
class ExerciseWindowPerFuture(AudJpy):
    """The exercise window is opened for a future, so a notice passes on the expiry of any option on that future."""

    def exercise_notice(self, p: Json) -> Json:
        own = super().exercise_notice(p)["effective"]
        sibling = p | {"month": month_text(self.local(p["received_at"]).date())}
        shared = super().exercise_notice(sibling)["effective"] and self.future_month(sibling) == self.future_month(p)
        return {"effective": own or shared}


@fault(
    "309A02",
    "exercise_notice",
    {"month": "2027-10", "received_at": "2027-10-01T08:00:00-05:00"},
    {"effective": False},
)
class NoticeWindowOpensOnTheFirstFriday(AudJpy):
    """Notices are also taken on the month's first Friday, which is a week early when it falls on the 1st or 2nd."""

    def exercise_notice(self, p: Json) -> Json:
        day, friday = self.local(p["received_at"]).date(), nth_weekday(to_month(p["month"]), FRIDAY, 1)
        return {"effective": day == self.last_day(p) or (day == friday and self.calendar(p).open(day))}


@fault(
    "309A02",
    "exercise_notice",
    {"month": "2024-07", "received_at": "2024-07-04T10:00:00-05:00"},
    {"effective": False},
)
class HolidayNoticeRollsToExpiry(AudJpy):
    """A notice on a closed day is booked for the next business day, and takes effect if that is expiry day."""

    def exercise_notice(self, p: Json) -> Json:
        day = self.local(p["received_at"]).date()
        return {"effective": self.calendar(p).step(day - DAY, 1) == self.last_day(p)}
