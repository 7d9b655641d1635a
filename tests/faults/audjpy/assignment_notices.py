"""These faults break 309A02.B: when an assigned member is told."""

from datetime import timedelta, timezone

from ..exchange.audjpy import AudJpy
from ..exchange.schedule import Calendar
from ..exchange.values import DAY, Json, to_date
from ..fault import fault

OVERSEAS_HOLIDAYS = {(12, 26), (1, 2)}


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


# The business day after Thursday 31 December 2026 is Monday 4 January.
@fault(
    "309A02.B",
    "assignment_notice",
    {"assigned_on": "2026-12-31", "futures_open": "07:20:00", "holidays": ["2026-12-25", "2027-01-01"]},
    {"notify_by": "2027-01-04T06:35:00-06:00"},
)
class NoticeReadsOneYearOfSuppliedHolidays(AudJpy):
    """The notice deadline reads supplied holidays for the year of assignment only, and misses those just after it."""

    def assignment_notice(self, p):
        if "holidays" in p:
            p = p | {"holidays": [day for day in p["holidays"] if day[:4] == p["assigned_on"][:4]]}
        return super().assignment_notice(p)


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
