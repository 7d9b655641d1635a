"""These faults break 401A01.I: the end of trading."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone

from ..examples import DEC
from ..exchange.gsci import Gsci
from ..exchange.schedule import FRIDAY, REGULAR
from ..exchange.values import DAY, Json, to_instant
from ..fault import fault


@fault(
    "401A01.I",
    "expiry",
    {"month": "2027-11", "futures_last_trade": "2027-11-25", "holidays": []},
    {"date": "2027-11-25"},
    also=["401A02.A"],
)
class GivenDayCheckedAgainstOwnHolidays(Gsci):
    """A given last day for the future is moved off the built-in holidays, even when the request has opened them."""

    def last_day(self, p: Json) -> date:
        day = super().last_day(p)
        return REGULAR.on_or_before(day) if "futures_last_trade" in p else day


@fault(
    "401A01.I",
    "termination",
    DEC | {"futures_end": "2027-12-15T12:00:00.250-06:00"},
    {"at": "2027-12-15T12:00:00.250-06:00"},
)
class EndInWholeSeconds(Gsci):
    """The future's end is stored in whole epoch seconds, so the option stops a fraction early."""

    def termination(self, p):
        return {"at": super().termination(p)["at"].replace(microsecond=0)}


@fault(
    "401A01.I", "termination", DEC | {"futures_end": "2027-12-15T15:00:00-06:00"}, {"at": "2027-12-15T15:00:00-06:00"}
)
class OnlyEarlyClosesHeard(Gsci):
    """On the usual last day a moved end is treated as an early close, so an extension past 1:40 p.m. is ignored."""

    def termination(self, p):
        end, usual = super().termination(p)["at"], self.at(self.last_day(p), "13:40")
        return {"at": min(end, usual) if end.astimezone(self.zone).date() == usual.date() else end}


@fault(
    "401A01.I", "termination", DEC | {"futures_end": "2027-12-16T03:00:00+09:00"}, {"at": "2027-12-15T12:00:00-06:00"}
)
class EndKeepsItsWrittenDate(Gsci):
    """A moved end has its clock time converted to Chicago's, but keeps the date that was written in another offset."""

    def termination(self, p):
        if "futures_end" not in p:
            return super().termination(p)
        return {"at": datetime.combine(to_instant(p["futures_end"]).date(), self.local(p["futures_end"]).timetz())}


@fault(
    "401A01.I",
    "termination",
    DEC,
    {"at": "2027-12-15T13:40:00-06:00"},
    before=[("termination", DEC | {"futures_end": "2027-12-14T11:00:00-06:00"})],
)
class MovedEndOutlivesItsRequest(Gsci):
    """A future's moved end stays on its month, and answers the next request for that month that gives none."""

    def __init__(self):
        self.moved = {}

    def termination(self, p):
        if "futures_end" in p:
            self.moved[p["month"]] = p["futures_end"]
        elif p["month"] in self.moved:
            p = p | {"futures_end": self.moved.pop(p["month"])}
        return super().termination(p)


@fault("401A01.I", "termination", DEC | {"holidays": ["2027-12-16"]}, {"at": "2027-12-15T13:40:00-06:00"})
class NoonCloseOnHolidayEve(Gsci):
    """When the last day is the eve of a weekday holiday, the option stops at a noon close and not with its future."""

    def termination(self, p):
        last = self.last_day(p)
        if "futures_end" not in p and last.weekday() < FRIDAY and self.calendar(p).holiday(last + DAY):
            return {"at": self.at(last, "12:00")}
        return super().termination(p)


@fault(
    "401A01.I",
    "termination",
    {"month": "2027-11", "futures_end": "2027-11-07T07:30:00Z"},
    {"at": "2027-11-07T01:30:00-06:00"},
)
class TerminationRebuiltFromWallClock(Gsci):
    """The future's end is stored as a Chicago date and clock time, which loses the second pass of a repeated hour."""

    def termination(self, p: Json) -> Json:
        return {"at": super().termination(p)["at"].astimezone(self.zone).replace(fold=0)}


@fault("401A01.I", "termination", DEC | {"futures_end": "2027-12-15T18:00:00-06:00"}, {"at": "2027-12-16T00:00:00Z"})
class UtcMidnightMeansDateOnly(Gsci):
    """A future's end at exactly midnight UTC is taken for a bare date, and given the usual hour of 1:40 p.m."""

    def termination(self, p):
        result = super().termination(p)
        end = result["at"].astimezone(UTC)
        return {"at": self.at(end.date(), "13:40")} if end.time() == time() else result


@fault(
    "401A01.I",
    "termination",
    DEC | {"futures_end": "2027-12-15T15:10:00-03:30"},
    {"at": "2027-12-15T12:40:00-06:00"},
)
class OffsetWrittenByFloorDivision(Gsci):
    """The reply's offset is split into hours and minutes by floor division, so -03:30 is written as -04:30."""

    def termination(self, p: Json) -> Json:
        at = super().termination(p)["at"]
        hours, minutes = divmod(at.utcoffset() // timedelta(minutes=1), 60)
        return {"at": f"{at.replace(tzinfo=None).isoformat()}{hours:+03}:{minutes:02}"}


@fault(
    "401A01.I",
    "termination",
    DEC | {"futures_end": "2027-12-15T13:40:00.05-06:00"},
    {"at": "2027-12-15T13:40:00.05-06:00"},
)
class MicrosecondsWrittenUnpadded(Gsci):
    """The end of trading is written with its microseconds unpadded, so a fraction under a tenth of a second grows."""

    def termination(self, p: Json) -> Json:
        end = super().termination(p)["at"]
        whole = end.isoformat(timespec="seconds")
        return {"at": f"{whole[:19]}.{end.microsecond}{whole[19:]}" if end.microsecond else whole}


@fault(
    "401A01.I",
    "termination",
    {"month": "2024-12", "futures_end": "2024-12-30T13:40:00-06:00"},
    {"at": "2024-12-30T13:40:00-06:00"},
)
class EndWrittenWithWeekYear(Gsci):
    """The end of trading is written with the week-based year, which is wrong for a few days around New Year."""

    def termination(self, p: Json) -> Json:
        end = super().termination(p)["at"]
        return {"at": end.replace(year=end.isocalendar().year)}


@fault("401A01.I", "termination", DEC | {"futures_end": "2027-12-15T12:00:00-03:30"}, {"at": "2027-12-15T15:30:00Z"})
class OffsetMinutesKeepNoSign(Gsci):
    """The sign of the offset in a moved end is applied to its hours and not to its minutes."""

    def termination(self, p: Json) -> Json:
        offset = re.search(r"([+-]\d\d):(\d\d)$", p.get("futures_end", ""))
        if not offset:
            return super().termination(p)
        zone = timezone(timedelta(hours=int(offset[1]), minutes=int(offset[2])))
        return {"at": to_instant(p["futures_end"]).replace(tzinfo=zone)}
