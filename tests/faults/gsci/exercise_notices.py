"""These faults break 401A02.A: notices of exercise."""

import re
from datetime import date, datetime, time, timedelta, timezone

from ..examples import DEC
from ..exchange.gsci import Gsci
from ..exchange.schedule import FRIDAY, SUNDAY
from ..exchange.values import DAY, to_instant
from ..fault import fault


@fault("401A02.A", "exercise_notice", DEC | {"received_at": "2027-12-01T18:59:59.500000000-06:00"}, {"effective": True})
class NanosecondsAsMicroseconds(Gsci):
    """A fraction of over six digits is added as that many microseconds, which makes a notice up to minutes late."""

    def exercise_notice(self, p):
        text = p["received_at"]
        if fraction := re.search(r"\.(\d{7,})", text):
            text = (to_instant(text).replace(microsecond=0) + timedelta(microseconds=int(fraction[1]))).isoformat()
        return super().exercise_notice(p | {"received_at": text})


@fault("401A02.A", "exercise_notice", DEC | {"received_at": "2027-12-15T23:30:00-00:00"}, {"effective": True})
class UnknownOffsetReadAsLocal(Gsci):
    """A notice stamped with the offset -00:00 is taken to have no zone, and is read as Chicago time."""

    def local(self, instant):
        if instant.endswith("-00:00"):
            return to_instant(instant).replace(tzinfo=self.zone)
        return super().local(instant)


@fault("401A02.A", "exercise_notice", DEC | {"received_at": "2027-11-28T17:30:00-06:00"}, {"effective": False})
class EveningSessionOpensNotices(Gsci):
    """From 5 p.m. on a closed day whose morrow is open, a notice is booked to the new session and takes effect."""

    def exercise_notice(self, p):
        moment, calendar = self.local(p["received_at"]), self.calendar(p)
        day = moment.date()
        if not calendar.open(day) and calendar.open(day + DAY) and moment >= self.at(day, "17:00"):
            return {"effective": day < self.last_day(p)}
        return super().exercise_notice(p)


@fault("401A02.A", "exercise_notice", DEC | {"received_at": "2027-11-05T19:30:00-05:00"}, {"effective": False})
class CutOffKeepsExpiryOffset(Gsci):
    """Every day's 7 p.m. takes the UTC offset of expiry day, so it is an hour out across a clock change."""

    def exercise_notice(self, p):
        day = self.local(p["received_at"]).date()
        cut_off = datetime.combine(day, time(19), timezone(self.deadline(p).utcoffset()))
        in_time = to_instant(p["received_at"]) <= cut_off
        return {"effective": day <= self.last_day(p) and self.calendar(p).open(day) and in_time}


@fault(
    "401A02.A",
    "exercise_notice",
    {"month": "2027-10", "received_at": "2027-10-15T16:00:00-05:00"},
    {"effective": True},
)
class FridayExpiryHasNoEvening(Gsci):
    """When expiry is on a Friday no evening cycle is expected, so that day's notices stop when trading does."""

    def exercise_notice(self, p):
        last = self.last_day(p)
        if last.weekday() == FRIDAY and self.local(p["received_at"]) > self.at(last, "13:40"):
            return {"effective": False}
        return super().exercise_notice(p)


@fault("401A02.A", "exercise_notice", DEC | {"received_at": "2027-12-01T19:00:00.000400-06:00"}, {"effective": False})
class NoticeStampedInMilliseconds(Gsci):
    """Notices are stamped in whole milliseconds, so one that is late by less than that is in time."""

    def local(self, instant):
        moment = super().local(instant)
        return moment.replace(microsecond=moment.microsecond // 1000 * 1000)


@fault(
    "401A02.A",
    "exercise_notice",
    DEC | {"received_at": "2027-11-01T19:00:00.2500000-05:00"},
    {"effective": False},
)
class OddLongFractionDropped(Gsci):
    """A notice's fraction of a second is read at up to six digits or at nine, and dropped at seven or eight."""

    def exercise_notice(self, p):
        return super().exercise_notice(p | {"received_at": re.sub(r"\.\d{7,8}(?!\d)", "", p["received_at"])})


@fault(
    "401A02.A",
    "exercise_notice",
    {"month": "2026-06", "received_at": "2026-03-10T19:30:00-05:00"},
    {"effective": False},
)
class SummerTimeStartsAWeekLate(Gsci):
    """The notice clock counts Sundays after 1 March, so it changes a week late in a year when that day is a Sunday."""

    def local(self, instant: str) -> datetime:
        moment = super().local(instant)
        late = moment.month == 3 and moment.day < 15 and date(moment.year, 3, 1).weekday() == SUNDAY
        return moment - moment.dst() if late else moment
