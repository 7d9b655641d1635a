"""These faults break 310.01: the announcement of an expiry date before listing."""

import re
from ctypes import c_int32
from datetime import UTC, datetime, timedelta
from math import ceil

from ..exchange.crude import Crude
from ..exchange.values import Json, to_instant
from ..fault import fault


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T12:00:00.000100Z", "listed_at": "2027-06-01T12:00:00.000900Z"},
    {"allowed": True},
)
class AnnouncementInMilliseconds(Crude):
    """Instants are cut to milliseconds, so an announcement just ahead of the listing looks simultaneous."""

    def announcement(self, p):
        cut = {key: to_instant(p[key]).isoformat(timespec="milliseconds") for key in ("announced_at", "listed_at")}
        return super().announcement(cut)


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-05-01T12:00:00Z", "listed_at": "2027-06-01T12:00:00Z"},
    {"allowed": True},
)
class NoticePeriodIn32BitMilliseconds(Crude):
    """The time from announcement to listing is cast to 32 bits of milliseconds, whose sign turns every 25 days."""

    def announcement(self, p):
        lead = to_instant(p["listed_at"]) - to_instant(p["announced_at"])
        return {"allowed": c_int32(ceil(lead / timedelta(milliseconds=1))).value > 0}


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T15:00:00-04:00", "listed_at": "2027-06-01T21:00:00-04:00"},
    {"allowed": True},
)
class SameDateComparesUtcClocks(Crude):
    """Two instants written with one date are compared by UTC time of day, though UTC's midnight may part them."""

    def announcement(self, p):
        announced, listed = to_instant(p["announced_at"]), to_instant(p["listed_at"])
        if announced.date() == listed.date():
            return {"allowed": announced.astimezone(UTC).time() < listed.astimezone(UTC).time()}
        return super().announcement(p)


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-05T10:00:00-04:00", "listed_at": "2027-06-06T18:00:00-04:00"},
    {"allowed": True},
)
class ClosedDayAnnouncementDeferred(Crude):
    """An announcement on a closed day counts from the start of the next business day, too late for a listing before."""

    def announcement(self, p):
        calendar, day = self.calendar(p), self.local(p["announced_at"]).date()
        if calendar.open(day):
            return super().announcement(p)
        return {"allowed": self.at(calendar.step(day, 1), "00:00") < to_instant(p["listed_at"])}


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T12:00:00.000248Z", "listed_at": "2027-06-01T12:00:00.000249Z"},
    {"allowed": True},
)
class MicrosecondsTruncatedFromFloat(Crude):
    """Announcements truncate a binary fraction to microseconds, so about one instant in a hundred is read early."""

    def announcement(self, p):
        def read(text):
            fraction = re.search(r"\.\d+", text)
            return to_instant(text).replace(microsecond=int(float(fraction[0]) * 1e6) if fraction else 0)

        return {"allowed": read(p["announced_at"]) < read(p["listed_at"])}


# 05:45 UTC is 1:45 in New York, and 06:15 UTC is 1:15 after the clocks go back.
@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-11-07T05:45:00Z", "listed_at": "2027-11-07T06:15:00Z"},
    {"allowed": True},
)
class AnnouncementOrderedByWallClock(Crude):
    """Announcement and listing are compared as New York clock times, which misorders them in the repeated hour."""

    def announcement(self, p):
        announced, listed = (self.local(p[key]).replace(tzinfo=None) for key in ("announced_at", "listed_at"))
        return {"allowed": announced < listed}


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T09:00:00+01:00", "listed_at": "2027-06-01T09:00:00-04:00"},
    {"allowed": True},
)
class SameWallClockIsSameInstant(Crude):
    """The check for an announcement at the very instant of listing compares the clock readings without offsets."""

    def announcement(self, p):
        announced, listed = (to_instant(p[key]).replace(tzinfo=None) for key in ("announced_at", "listed_at"))
        return {"allowed": False} if announced == listed else super().announcement(p)


# The announcement comes a quarter of a second before the listing.
@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T12:00:00Z", "listed_at": "2027-06-01T12:00:00.250Z"},
    {"allowed": True},
)
class UtcStampsComparedAsText(Crude):
    """Two instants that both end in Z are compared as text, which misorders fractions of unequal length."""

    def announcement(self, p: Json) -> Json:
        if p["announced_at"].endswith("Z") and p["listed_at"].endswith("Z"):
            return {"allowed": p["announced_at"] < p["listed_at"]}
        return super().announcement(p)


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T12:00:00.5Z", "listed_at": "2027-06-01T12:00:00.25Z"},
    {"allowed": False},
)
class FractionReadAsInteger(Crude):
    """Within one second, instants are ordered by their fractions read as whole numbers, however many digits long."""

    def stamp(self, instant: str) -> tuple[datetime, int]:
        fraction = re.search(r"\.(\d+)", instant)
        return to_instant(instant).replace(microsecond=0), int(fraction[1]) if fraction else 0

    def announcement(self, p: Json) -> Json:
        return {"allowed": self.stamp(p["announced_at"]) < self.stamp(p["listed_at"])}


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T12:00:00.250Z", "listed_at": "2027-06-01T12:00:00.5000000Z"},
    {"allowed": True},
)
class LongFractionTakenForNanoseconds(Crude):
    """Any fraction of more than six digits is read as a count of nanoseconds, which shrinks one of seven or eight."""

    def announcement(self, p: Json) -> Json:
        def read(text: str) -> str:
            return re.sub(r"(?<=\.)\d{7,}", lambda digits: digits[0].zfill(9), text)

        return super().announcement({key: read(p[key]) for key in ("announced_at", "listed_at")})
