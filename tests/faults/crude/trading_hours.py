"""These faults break 310.04: when options may trade."""

from bisect import bisect_right
from datetime import UTC, date, datetime, time, timedelta

from ..examples import period
from ..exchange.crude import Crude
from ..exchange.schedule import SATURDAY
from ..exchange.values import DAY, Json, to_date, to_instant
from ..fault import fault


@fault(
    "310.04",
    "may_trade",
    {"at": "2027-06-05T15:00:00Z", "futures_hours": [period("2027-06-05T13:00:00Z", "2027-06-05T18:30:00Z")]},
    {"allowed": True},
)
class SaturdayMaintenance(Crude):
    """Options are shut on a New York Saturday, even when the futures have a session."""

    def may_trade(self, p):
        return {"allowed": False} if self.local(p["at"]).weekday() == SATURDAY else super().may_trade(p)


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T13:00:00-04:00",
        "futures_hours": [
            period("2027-06-01T09:00:00-04:00", "2027-06-01T14:30:00-04:00"),
            period("2027-06-01T10:00:00-04:00", "2027-06-01T11:00:00-04:00"),
        ],
    },
    {"allowed": True},
)
class MergeTakesLaterSessionEnd(Crude):
    """Overlapping sessions are merged with the end of the later to start, so a nested one cuts the outer one short."""

    def may_trade(self, p):
        merged = []
        for start, end in sorted(
            (to_instant(hours["start"]), to_instant(hours["end"])) for hours in p["futures_hours"]
        ):
            if merged and start <= merged[-1][1]:
                start = merged.pop()[0]
            merged.append((start, end))
        sessions = [period(start.isoformat(), end.isoformat()) for start, end in merged]
        return super().may_trade(p | {"futures_hours": sessions})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T13:30:00Z",
        "futures_hours": [
            period("2027-06-01T22:00:00+09:00", "2027-06-01T23:00:00+09:00"),
            period("2027-06-01T10:30:00-04:00", "2027-06-01T11:00:00-04:00"),
            period("2027-06-01T11:30:00-04:00", "2027-06-01T14:30:00-04:00"),
        ],
    },
    {"allowed": True},
)
class SessionsSortedAsText(Crude):
    """Sessions are sorted as text and then bisected by time, which can miss one when their spellings differ."""

    def may_trade(self, p):
        sessions = sorted(p["futures_hours"], key=lambda hours: hours["start"])
        begun = bisect_right(sessions, to_instant(p["at"]), key=lambda hours: to_instant(hours["start"]))
        return super().may_trade(p | {"futures_hours": sessions[:begun]})


def sorted_sessions(p):
    return sorted((to_instant(span["start"]), to_instant(span["end"])) for span in p["futures_hours"])


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T12:00:00-04:00",
        "futures_hours": [
            period("2027-06-01T09:00:00-04:00", "2027-06-01T12:00:00-04:00"),
            period("2027-06-01T12:00:00.000001-04:00", "2027-06-01T14:30:00-04:00"),
        ],
    },
    {"allowed": False},
)
class AdjacentSessionsMergedAsClosed(Crude):
    """Sessions are merged as if they included their ends, so a gap of one microsecond between two is filled."""

    def may_trade(self, p):
        merged = []
        for start, end in sorted_sessions(p):
            if start == end:
                continue
            if merged and start <= merged[-1][1] + start.resolution:
                merged[-1][1] = max(merged[-1][1], end)
            else:
                merged.append([start, end])
        hours = [period(start.isoformat(), end.isoformat()) for start, end in merged]
        return super().may_trade(p | {"futures_hours": hours})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T16:00:00Z",
        "futures_hours": [
            period("2027-06-01T13:00:00Z", "2027-06-01T18:30:00Z"),
            *(period(f"2027-06-01T14:{minute:02}:00Z", f"2027-06-01T14:{minute:02}:30Z") for minute in range(16)),
        ],
    },
    {"allowed": True},
)
class SessionSearchLooksBackLittle(Crude):
    """Only the sixteen sessions that began most recently are searched, so many nested ones hide a long one."""

    LOOK_BACK = 16

    def may_trade(self, p):
        sessions = sorted_sessions(p)
        begun = bisect_right(sessions, to_instant(p["at"]), key=lambda session: session[0])
        hours = [period(start.isoformat(), end.isoformat()) for start, end in sessions[:begun][-self.LOOK_BACK :]]
        return super().may_trade(p | {"futures_hours": hours})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-02T12:00:00-04:00",
        "futures_hours": [period("2027-06-01T09:00:00-04:00", "2027-06-02T14:30:00-04:00")],
    },
    {"allowed": True},
)
class SessionLengthLosesDays(Crude):
    """A session's length is read from the seconds part of a duration, so its whole days are lost."""

    def may_trade(self, p):
        hours = []
        for each in p["futures_hours"]:
            start = to_instant(each["start"])
            length = (to_instant(each["end"]) - start) % timedelta(days=1)
            hours.append(period(each["start"], (start + length).isoformat()))
        return super().may_trade(p | {"futures_hours": hours})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T12:00:00-04:00",
        "futures_hours": [
            period("2027-06-01T09:00:00-04:00", "2027-06-01T14:30:00-04:00"),
            period("2027-06-01T09:00:00-04:00", "2027-06-01T10:00:00-04:00"),
        ],
    },
    {"allowed": True},
)
class SessionsKeyedByStart(Crude):
    """Sessions are kept in a map by their start, so a later one with the same start replaces a longer one."""

    def may_trade(self, p):
        sessions = {to_instant(each["start"]): each for each in p["futures_hours"]}
        return super().may_trade(p | {"futures_hours": list(sessions.values())})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T10:00:00-04:00",
        "futures_hours": [period("2027-06-01T09:00:00-04:00", "2027-06-01T09:00:00-04:00")],
    },
    {"allowed": False},
)
class EmptySessionTakenAsOvernight(Crude):
    """A session that does not end after its start is taken to run overnight, so an empty one lasts a day."""

    def may_trade(self, p):
        hours = [
            span | {"end": (end + DAY).isoformat()}
            if (end := to_instant(span["end"])) <= to_instant(span["start"])
            else span
            for span in p["futures_hours"]
        ]
        return super().may_trade(p | {"futures_hours": hours})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-02T10:00:00-04:00",
        "futures_hours": [period("2027-06-01T18:00:00-04:00", "2027-06-02T18:00:00-04:00")],
    },
    {"allowed": True},
)
class RoundTheClockSessionEmpty(Crude):
    """A session that opens and closes at the same New York time of day is dropped as empty, whatever its dates."""

    def may_trade(self, p):
        hours = [s for s in p["futures_hours"] if self.local(s["start"]).time() != self.local(s["end"]).time()]
        return super().may_trade(p | {"futures_hours": hours})


# Saturday noon is in neither period.
@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-05T12:00:00-04:00",
        "futures_hours": [
            period("2027-06-04T09:00:00-04:00", "2027-06-04T17:00:00-04:00"),
            period("2027-06-06T17:00:00-04:00", "2027-06-07T14:30:00-04:00"),
        ],
    },
    {"allowed": False},
)
class GapMeasuredBySecondsField(Crude):
    """Periods are joined when the seconds field of their gap is zero, as it is for whole days or part of a second."""

    def may_trade(self, p: Json) -> Json:
        merged: list[list] = []
        for start, end in sorted((to_instant(h["start"]), to_instant(h["end"])) for h in p["futures_hours"]):
            if merged and (start <= merged[-1][1] or (start - merged[-1][1]).seconds == 0):
                merged[-1][1] = max(merged[-1][1], end)
            else:
                merged.append([start, end])
        hours = [period(start.isoformat(), end.isoformat()) for start, end in merged]
        return super().may_trade(p | {"futures_hours": hours})


# The instant is 10:30 UTC on 2 June, and the period runs from 09:00 to 11:00 UTC on that day.
@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-03T00:30:00+14:00",
        "futures_hours": [period("2027-06-01T21:00:00-12:00", "2027-06-01T23:00:00-12:00")],
    },
    {"allowed": True},
)
class PeriodsSiftedWithADayOfSlack(Crude):
    """Periods are first sifted by their written dates with a day's slack, too little for offsets over a day apart."""

    def may_trade(self, p: Json) -> Json:
        day = to_date(p["at"][:10])
        near = [
            each
            for each in p["futures_hours"]
            if to_date(each["start"][:10]) - DAY <= day <= to_date(each["end"][:10]) + DAY
        ]
        return super().may_trade(p | {"futures_hours": near})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T10:00:00-04:00",
        "futures_hours": [
            period("2027-06-01T09:00:00+08:00", "2027-06-01T14:30:00+08:00"),
            period("2027-06-01T09:00:00-04:00", "2027-06-01T14:30:00-04:00"),
        ],
    },
    {"allowed": True},
)
class RepeatedHoursFoundWithoutOffsets(Crude):
    """Repeated periods are weeded out by their clock readings, so the same hours in another offset are lost."""

    def may_trade(self, p: Json) -> Json:
        unique: dict[tuple[datetime, ...], Json] = {}
        for hours in p["futures_hours"]:
            unique.setdefault(tuple(to_instant(hours[edge]).replace(tzinfo=None) for edge in ("start", "end")), hours)
        return super().may_trade(p | {"futures_hours": list(unique.values())})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T10:00:00-04:00",
        "futures_hours": [period("2027-06-01T09:00:00-04:00", "2027-06-01T09:00:00-07:00")],
    },
    {"allowed": True},
)
class SameClockReadingLooksEmpty(Crude):
    """Empty sessions are weeded out by comparing clock readings without their offsets, which drops some real ones."""

    def may_trade(self, p: Json) -> Json:
        def empty(span: Json) -> bool:
            return to_instant(span["start"]).replace(tzinfo=None) == to_instant(span["end"]).replace(tzinfo=None)

        return super().may_trade(p | {"futures_hours": [span for span in p["futures_hours"] if not empty(span)]})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T23:59:59.5-04:00",
        "futures_hours": [period("2027-06-01T09:00:00-04:00", "2027-06-01T23:59:59-04:00")],
    },
    {"allowed": False},
)
class LastSecondMeansMidnight(Crude):
    """Hours that end at 23:59:59 are taken to run to the end of that day."""

    def may_trade(self, p: Json) -> Json:
        def stretched(hours: Json) -> Json:
            end = to_instant(hours["end"])
            return (
                hours | {"end": (end + timedelta(seconds=1)).isoformat()} if end.time() == time(23, 59, 59) else hours
            )

        return super().may_trade(p | {"futures_hours": list(map(stretched, p["futures_hours"]))})


@fault(
    "310.04",
    "may_trade",
    {"at": "2027-06-02T15:00:00Z", "futures_hours": [period("2027-06-01T13:00:00Z", "2027-06-03T18:30:00Z")]},
    {"allowed": True},
)
class HoursFiledByEndDates(Crude):
    """A period is filed under the UTC dates of its two ends, so the whole days between them seem closed."""

    def may_trade(self, p: Json) -> Json:
        def day(instant: str) -> date:
            return to_instant(instant).astimezone(UTC).date()

        today = day(p["at"])
        hours = [span for span in p["futures_hours"] if today in (day(span["start"]), day(span["end"]))]
        return super().may_trade(p | {"futures_hours": hours})
