"""These faults break 401A02.B: when an assigned member is told."""

from datetime import time

from ..exchange.gsci import Gsci
from ..exchange.schedule import MONDAY
from ..exchange.values import DAY, Json, to_date
from ..fault import fault


# The business day after Friday 4 June is Monday the 7th.
@fault(
    "401A02.B",
    "assignment_notice",
    {"assigned_on": "2027-06-04", "futures_open": "17:00:00"},
    {"notify_by": "2027-06-07T16:15:00-05:00"},
)
class MondayEveningOpeningMovedToSunday(Gsci):
    """An opening at 5 p.m. or later on a Monday is taken to be the week's Sunday-evening opening."""

    def assignment_notice(self, p):
        result = super().assignment_notice(p)
        day = self.calendar(p).step(to_date(p["assigned_on"]), 1)
        if day.weekday() == MONDAY and p["futures_open"] >= "17:00:00":
            result["notify_by"] -= DAY
        return result


@fault(
    "401A02.B",
    "assignment_notice",
    {"assigned_on": "2027-11-30", "futures_open": "00:30:00"},
    {"notify_by": "2027-11-30T23:45:00-06:00"},
)
class NoticeCannotBorrowFromMonth(Gsci):
    """Taking 45 minutes off an opening borrows a day but never a month, so just after midnight on a 1st it is late."""

    def assignment_notice(self, p: Json) -> Json:
        day, limit = self.calendar(p).step(to_date(p["assigned_on"]), 1), super().assignment_notice(p)["notify_by"]
        if limit.date() < day:
            day = day.replace(day=max(1, day.day - 1))
        return {"notify_by": self.at(day, limit.time().isoformat())}


@fault(
    "401A02.B",
    "assignment_notice",
    {"assigned_on": "2027-11-24", "futures_open": "00:30:00"},
    {"notify_by": "2027-11-25T23:45:00-06:00"},
)
class DeadlineRolledOffHoliday(Gsci):
    """A notice deadline that falls late on a holiday, before an opening just past midnight, is rolled back a day."""

    def assignment_notice(self, p: Json) -> Json:
        calendar, due = self.calendar(p), super().assignment_notice(p)["notify_by"]
        if calendar.holiday(due.date()):
            due = self.at(calendar.on_or_before(due.date()), due.time().isoformat())
        return {"notify_by": due}


@fault(
    "401A02.B",
    "assignment_notice",
    {"assigned_on": "2027-06-01", "futures_open": "00:45:00"},
    {"notify_by": "2027-06-02T00:00:00-05:00"},
)
class MidnightBorrowsADay(Gsci):
    """A day is borrowed when the deadline's clock time is zero as well as below, so a midnight one is a day early."""

    def assignment_notice(self, p: Json) -> Json:
        deadline = super().assignment_notice(p)["notify_by"]
        return {"notify_by": deadline - DAY if deadline.time() == time() else deadline}
