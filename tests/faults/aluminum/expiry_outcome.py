"""These faults break XX.06(B): whether an option is exercised or lapses."""

from datetime import UTC, time

from ..examples import DEC
from ..exchange.aluminum import Aluminum
from ..exchange.schedule import REGULAR, THURSDAY, WEEKDAYS, nth_weekday
from ..exchange.values import DAY, Json, to_instant
from ..fault import fault


@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": True, "notice_at": "2027-11-26T10:00:00-05:00"},
    {"exercised": True},
)
class StaleNoticeUndoesAutomatic(Aluminum):
    """A notice dated after expiry day marks the option lapsed, even if it was exercised automatically."""

    def expiry_outcome(self, p):
        if "notice_at" in p and self.local(p["notice_at"]).date() > self.last_day(p):
            return {"exercised": False}
        return super().expiry_outcome(p)


@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": False, "notice_at": "2027-11-23T17:00:00-05:00"},
    {"exercised": False},
    also=("XX.07(A)",),
)
class ExpiryRunSweepsUpLateNotices(Aluminum):
    """The expiry run takes all that came since the last daily cut-off, so a late notice of the day before counts."""

    def expiry_outcome(self, p):
        last = self.last_day(p)
        cut_off = self.at(self.calendar(p).step(last, -1), "15:00")
        if "notice_at" in p and cut_off < to_instant(p["notice_at"]) <= self.at(last, "16:00"):
            return {"exercised": True}
        return super().expiry_outcome(p)


# December 2033 expires on Friday 25 November, the day after Thanksgiving.
@fault(
    "XX.06(B)",
    "expiry_outcome",
    {"month": "2033-12", "automatic": False, "notice_at": "2033-11-25T15:30:00-05:00"},
    {"exercised": True},
)
class ExpiryRunAtEarlyClose(Aluminum):
    """When expiry is the short day after Thanksgiving, options lapse at the 1 p.m. close instead of at 4 p.m."""

    def expiry_outcome(self, p):
        last = self.last_day(p)
        short = last == nth_weekday(last.replace(month=11, day=1), THURSDAY, 4) + DAY
        if short and "notice_at" in p and self.local(p["notice_at"]) > self.at(last, "13:00"):
            return {"exercised": p["automatic"]}
        return super().expiry_outcome(p)


@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": False, "notice_at": "2026-06-01T10:00:00-04:00"},
    {"exercised": True},
)
class OldNoticeArchived(Aluminum):
    """The expiry run does not see a notice that came more than a year earlier, and lets the option lapse."""

    def expiry_outcome(self, p):
        if "notice_at" in p and self.last_day(p) - self.local(p["notice_at"]).date() > 366 * DAY:
            return {"exercised": p["automatic"]}
        return super().expiry_outcome(p)


# Expiry is on the 24th. On the 23rd the limit is 3 p.m., and a late notice does not carry over.
@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": False, "notice_at": "2027-11-23T16:30:00-05:00"},
    {"exercised": False},
)
class ExpiryDayAsLast24Hours(Aluminum):
    """The final outcome takes any notice with less than a whole day left to run for one given on expiry day."""

    def expiry_outcome(self, p: Json) -> Json:
        if "notice_at" in p and (self.at(self.last_day(p), "16:00") - to_instant(p["notice_at"])).days == 0:
            return {"exercised": True}
        return super().expiry_outcome(p)


# The notice came at 7 p.m. in New York on the eve of expiry.
@fault(
    "XX.06(B)", "expiry_outcome", DEC | {"automatic": False, "notice_at": "2027-11-24T00:00:00Z"}, {"exercised": False}
)
class MidnightStampIsABareDate(Aluminum):
    """The expiry run takes a stamp of exactly midnight UTC for a date with no time, and so for a timely notice."""

    def expiry_outcome(self, p: Json) -> Json:
        if "notice_at" in p and (stamp := to_instant(p["notice_at"]).astimezone(UTC)).time() == time():
            p = p | {"notice_at": self.at(stamp.date(), "00:00").isoformat()}
        return super().expiry_outcome(p)


@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": False, "notice_at": "2027-09-06T10:00:00-04:00", "holidays": ["2027-11-25"]},
    {"exercised": True},
)
class EarlyNoticeMeetsBothCalendars(Aluminum):
    """The expiry run screens notices from earlier months by the built-in holidays, even when those were replaced."""

    def expiry_outcome(self, p: Json) -> Json:
        if "notice_at" in p:
            day = self.local(p["notice_at"]).date()
            if day < self.last_day(p).replace(day=1) and REGULAR.holiday(day):
                return {"exercised": p["automatic"]}
        return super().expiry_outcome(p)


@fault(
    "XX.06(B)",
    "expiry_outcome",
    {"month": "2027-02", "automatic": False, "notice_at": "2026-12-25T10:00:00-05:00"},
    {"exercised": False},
)
class OutcomeKnowsOneYearsHolidays(Aluminum):
    """The expiry run loads only its own year's holidays, so it honours a notice from a holiday of an earlier year."""

    def expiry_outcome(self, p: Json) -> Json:
        if "notice_at" in p:
            moment = self.local(p["notice_at"])
            day = moment.date()
            if day.year < self.last_day(p).year and WEEKDAYS.open(day) and moment <= self.at(day, "15:00"):
                return {"exercised": True}
        return super().expiry_outcome(p)


@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": True, "notice_at": "2027-11-20T10:00:00-05:00"},
    {"exercised": True},
)
class ClosedDayNoticeBlocksAutomatic(Aluminum):
    """A notice dated on a closed day ends the enquiry early, before automatic exercise is considered."""

    def expiry_outcome(self, p: Json) -> Json:
        if "notice_at" in p and not self.calendar(p).open(self.local(p["notice_at"]).date()):
            return {"exercised": False}
        return super().expiry_outcome(p)


@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": False, "notice_at": "2027-11-17T05:00:00Z"},
    {"exercised": True},
)
class MidnightEndsTheDayBefore(Aluminum):
    """The expiry run files a notice stamped at New York midnight under the day that has just ended, as late."""

    def expiry_outcome(self, p: Json) -> Json:
        if "notice_at" in p and self.local(p["notice_at"]).time() == time():
            return {"exercised": p["automatic"]}
        return super().expiry_outcome(p)
