"""These faults break XX.07(A): notices of exercise."""

from datetime import datetime, time

from ..examples import DEC
from ..exchange.aluminum import Aluminum
from ..exchange.schedule import REGULAR
from ..exchange.values import Json, add_months, month_text, to_date
from ..fault import fault


@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2027-09-06T10:00:00-04:00", "account": "proprietary"},
    {"effective": False},
)
class HouseNoticeSkipsCalendar(Aluminum):
    """A proprietary notice is held to the hour and to expiry, but not to the day being open."""

    def exercise_notice(self, p):
        moment = self.local(p["received_at"])
        day = moment.date()
        if p.get("account") == "proprietary" and day < self.last_day(p):
            return {"effective": moment <= self.at(day, "15:00")}
        return super().exercise_notice(p)


# 26 October is the November option's expiry, and an ordinary day for December's.
@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2027-10-26T15:30:00-04:00"},
    {"effective": False},
    also=["XX.06(B)"],
)
class ExtraHourOnAnyMonthsExpiry(Aluminum):
    """The notice window stays open until 4 p.m. for every month on a day when any month expires."""

    def in_time(self, p, instant):
        moment = self.local(instant)
        front = p | {"month": month_text(add_months(moment.date(), 1))}
        if front["month"] < p["month"] and self.last_day(front) == moment.date():
            return super().in_time(front, instant)
        return super().in_time(p, instant)


@fault(
    "XX.07(A)",
    "exercise_notice",
    {"month": "2028-12", "received_at": "2028-07-03T14:00:00-04:00"},
    {"effective": True},
    also=["XX.06(B)"],
)
class EarlyCloseOnThirdOfJuly(Aluminum):
    """On 3 July, notices are cut off at the stock market's early close of 1 p.m."""

    def in_time(self, p, instant):
        moment = self.local(instant)
        late = (moment.month, moment.day) == (7, 3) and moment > self.at(moment.date(), "13:00")
        return not late and super().in_time(p, instant)


# The option expires on 24 November 2027. A year earlier is an ordinary Tuesday, which ends at 3 p.m.
@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2026-11-24T15:30:00-05:00"},
    {"effective": False},
    also=["XX.06(B)"],
)
class LateHourOnExpirysAnniversary(Aluminum):
    """Expiry day is recognised by month and day alone, so the same date in an earlier year gets the 4 p.m. limit."""

    def in_time(self, p: Json, instant: str) -> bool:
        moment, last = self.local(instant), self.last_day(p)
        day = moment.date()
        limit = datetime.combine(day, time(16 if (day.month, day.day) == (last.month, last.day) else 15), self.zone)
        return day <= last and self.calendar(p).open(day) and moment <= limit


@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2027-11-10T10:00:00-05:00", "account": "proprietary", "holidays": ["2027-11-10"]},
    {"effective": False},
)
class HouseNoticesOnHouseCalendar(Aluminum):
    """The route for proprietary notices asks the built-in calendar whether the day is open, whatever list is given."""

    def exercise_notice(self, p: Json) -> Json:
        if p.get("account") != "proprietary":
            return super().exercise_notice(p)
        moment, last = self.local(p["received_at"]), self.last_day(p)
        day = moment.date()
        cutoff = self.at(day, "16:00" if day == last else "15:00")
        return {"effective": day <= last and REGULAR.open(day) and moment <= cutoff}


@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2027-11-24T15:30:00-05:00", "holidays": []},
    {"effective": False},
    also=["XX.06(B)"],
)
class ExtraHourStaysOnTheUsualDay(Aluminum):
    """When a supplied schedule puts expiry later, the usual expiry day keeps its 4 p.m. cut-off as well."""

    def in_time(self, p: Json, instant: str) -> bool:
        moment, usual = self.local(instant), self.last_day({"month": p["month"]})
        if moment.date() == usual < self.last_day(p):
            return self.calendar(p).open(usual) and moment <= self.at(usual, "16:00")
        return super().in_time(p, instant)


@fault(
    "XX.07(A)",
    "exercise_notice",
    DEC | {"received_at": "2027-11-24T05:30:00+09:00"},
    {"effective": False},
    also=("XX.06(B)",),
)
class ExtraHourFollowsSendersDate(Aluminum):
    """The extra hour of expiry day is granted by the date as the sender wrote it, not by the date in New York."""

    def in_time(self, p: Json, instant: str) -> bool:
        moment, last = self.local(instant), self.last_day(p)
        day, cutoff = moment.date(), "16:00" if to_date(instant[:10]) >= last else "15:00"
        return day <= last and self.calendar(p).open(day) and moment <= self.at(day, cutoff)
