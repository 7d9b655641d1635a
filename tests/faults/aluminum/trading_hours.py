"""These faults break XX.04: when options may trade."""

import re

from ..examples import period
from ..exchange.aluminum import Aluminum
from ..exchange.values import Json, covered, to_instant
from ..fault import fault

FIRST_SESSION = period("2027-06-01T08:00:00-04:00", "2027-06-01T14:00:00-04:00")
SESSION = period("2027-06-01T08:00:00-04:00", "2027-06-01T14:00:00-04:00")


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T16:00:00Z",
        "futures_hours": [period("2027-06-01T12:00:00Z", "2027-06-01T18:00:00Z")],
        "futures_halts": [
            period("2027-06-01T13:00:00Z", "2027-06-01T17:00:00Z"),
            period("2027-06-01T14:00:00Z", "2027-06-01T15:00:00Z"),
        ],
    },
    {"allowed": False},
)
class InnerHaltEndsOuter(Aluminum):
    """Only the halt that began last is consulted, so the end of a nested halt reopens trading."""

    def halted(self, at, halts):
        begun = [halt for halt in halts if to_instant(halt["start"]) <= to_instant(at)]
        begun.sort(key=lambda halt: (to_instant(halt["start"]), to_instant(halt["end"])))
        return covered(at, begun[-1:])


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-03T15:00:00Z",
        "futures_hours": [period("2027-06-03T12:00:00Z", "2027-06-03T18:00:00Z")],
        "futures_halts": [period("2027-06-01T14:00:00Z", "2027-06-03T16:00:00Z")],
    },
    {"allowed": False},
)
class OldHaltsArchived(Aluminum):
    """Only halts that began today or yesterday are loaded, so one that lasts for days is forgotten."""

    def halted(self, at, halts):
        today = self.local(at).date()
        return covered(at, [halt for halt in halts if (today - self.local(halt["start"]).date()).days < 2])


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-11-07T01:30:00-05:00",
        "futures_hours": [period("2027-11-07T00:00:00Z", "2027-11-08T00:00:00Z")],
        "futures_halts": [period("2027-11-07T01:10:00-04:00", "2027-11-07T01:50:00-04:00")],
    },
    {"allowed": True},
)
class HaltsOnTheWallClock(Aluminum):
    """Halts are compared in New York wall time, which confuses the two passes through the repeated hour."""

    def halted(self, at, halts):
        def wall(instant):
            return self.local(instant).replace(tzinfo=None)

        return any(wall(halt["start"]) <= wall(at) < wall(halt["end"]) for halt in halts)


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T14:20:00Z",
        "futures_hours": [period("2027-06-01T12:00:00Z", "2027-06-01T18:00:00Z")],
        "futures_halts": [
            period("2027-06-01T14:00:00Z", "2027-06-01T14:15:00Z"),
            period("2027-06-01T14:15:00Z", "2027-06-01T14:30:00Z"),
        ],
    },
    {"allowed": False},
)
class ResumptionOutranksNextHalt(Aluminum):
    """When one halt ends at the instant that another begins, the resumption is applied last and cancels the second."""

    def halted(self, at, halts):
        spans = [(to_instant(halt["start"]), to_instant(halt["end"])) for halt in halts]
        resumptions = {end for start, end in spans if start < end}
        moment = to_instant(at)
        return any(start <= moment < end and start not in resumptions for start, end in spans)


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T11:00:00-04:00",
        "futures_hours": [FIRST_SESSION],
        "futures_halts": [period("2027-06-01T10:00:00-04:00", "2027-06-01T10:00:00-04:00")],
    },
    {"allowed": True},
)
class EmptyHaltNeverResumes(Aluminum):
    """A halt that ends as it starts is taken for one still in force, and stops the rest of the New York day."""

    def halted(self, at, halts):
        moment = to_instant(at)
        return super().halted(at, halts) or any(
            to_instant(halt["start"]) == to_instant(halt["end"]) <= moment
            and self.local(halt["start"]).date() == self.local(at).date()
            for halt in halts
        )


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T10:30:00-04:00",
        "futures_hours": [SESSION, period("2027-06-01T10:00:00-04:00", "2027-06-01T16:00:00-04:00")],
        "futures_halts": [period("2027-06-01T10:15:00-04:00", "2027-06-01T10:45:00-04:00")],
    },
    {"allowed": False},
)
class HaltCutFromOneSession(Aluminum):
    """Halted time is cut out of the first session that holds it, so a repeated or overlapping one stays open."""

    def may_trade(self, p):
        sessions = [hours for hours in p["futures_hours"] if covered(p["at"], [hours])]
        if self.halted(p["at"], p.get("futures_halts", [])):
            sessions = sessions[1:]
        return {"allowed": bool(sessions)}


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T10:00:00.5-04:00",
        "futures_hours": [SESSION],
        "futures_halts": [period("2027-06-01T10:00:00.25-04:00", "2027-06-01T10:15:00-04:00")],
    },
    {"allowed": False},
)
class ShortFractionReadAsMicroseconds(Aluminum):
    """Trading hours and halts read a fraction of under six digits as that many microseconds, so .5 is before .25."""

    def may_trade(self, p):
        def misread(instant):
            return re.sub(r"\.(\d+)", lambda fraction: "." + fraction[1].zfill(6), instant)

        periods = {
            field: [period(misread(span["start"]), misread(span["end"])) for span in p.get(field, [])]
            for field in ("futures_hours", "futures_halts")
        }
        return super().may_trade(p | periods | {"at": misread(p["at"])})


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T10:30:00-04:00",
        "futures_hours": [period("2027-06-01T08:00:00-04:00", "2027-06-01T14:00:00-04:00")],
        "futures_halts": [
            period("2027-06-01T10:00:00-04:00", "2027-06-01T11:00:00-04:00"),
            period("2027-06-01T10:00:00-04:00", "2027-06-01T10:15:00-04:00"),
        ],
    },
    {"allowed": False},
)
class HaltsKeyedByStart(Aluminum):
    """Halts are stored under their start, so of two that begin together only the one given last is kept."""

    def halted(self, at, halts):
        return super().halted(at, list({to_instant(halt["start"]): halt for halt in halts}.values()))


# The futures stop on Tuesday and resume on Thursday, so the options do not trade on Wednesday.
@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-02T11:00:00-04:00",
        "futures_hours": [period("2027-06-02T09:00:00-04:00", "2027-06-02T14:00:00-04:00")],
        "futures_halts": [period("2027-06-01T13:00:00-04:00", "2027-06-03T10:00:00-04:00")],
    },
    {"allowed": False},
)
class HaltAroundAWholeSession(Aluminum):
    """A halt counts only if one of its ends lies in the current session, so one that encloses the session is missed."""

    def may_trade(self, p: Json) -> Json:
        sessions = [hours for hours in p["futures_hours"] if covered(p["at"], [hours])]

        def inside(instant: str) -> bool:
            return any(to_instant(s["start"]) <= to_instant(instant) <= to_instant(s["end"]) for s in sessions)

        halts = [halt for halt in p.get("futures_halts", []) if inside(halt["start"]) or inside(halt["end"])]
        return super().may_trade(p | {"futures_halts": halts})


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-01T12:00:00-04:00",
        "futures_hours": [SESSION],
        "futures_halts": [
            period("2027-06-01T09:00:00-04:00", "2027-06-01T11:00:00-04:00"),
            period("2027-06-01T10:00:00-04:00", "2027-06-01T11:00:00-04:00"),
        ],
    },
    {"allowed": True},
)
class SharedResumptionCountsOnce(Aluminum):
    """Resumptions are kept in a set, so of two different halts that end together one is never lifted."""

    def halted(self, at: str, halts: list[Json]) -> bool:
        moment = to_instant(at)
        spans = {(to_instant(halt["start"]), to_instant(halt["end"])) for halt in halts}
        spans = {(start, end) for start, end in spans if start < end}
        return sum(start <= moment for start, _ in spans) > len({end for _, end in spans if end <= moment})


@fault(
    "XX.04",
    "may_trade",
    {"at": "2027-06-01T12:00:00-04:00", "futures_hours": [SESSION], "futures_halts": [SESSION]},
    {"allowed": False},
)
class SessionOverwritesItsHalt(Aluminum):
    """Halts and sessions share one table keyed by their bounds, so a halt that lasts exactly a session is lost."""

    def may_trade(self, p: Json) -> Json:
        table = {
            (to_instant(span["start"]), to_instant(span["end"])): (kind, span)
            for kind in ("futures_halts", "futures_hours")
            for span in p.get(kind, [])
        }
        halts = [span for kind, span in table.values() if kind == "futures_halts"]
        return {"allowed": covered(p["at"], p["futures_hours"]) and not covered(p["at"], halts)}


@fault(
    "XX.04",
    "may_trade",
    {
        "at": "2027-06-02T09:30:00-04:00",
        "futures_hours": [
            period("2027-06-01T08:00:00-04:00", "2027-06-01T13:00:00-04:00"),
            period("2027-06-02T08:00:00-04:00", "2027-06-02T13:00:00-04:00"),
        ],
        "futures_halts": [period("2027-06-01T12:00:00-04:00", "2027-06-02T10:00:00-04:00")],
    },
    {"allowed": False},
)
class HaltEndsWithItsSession(Aluminum):
    """A halt that begins during a session is filed under that session, and so does not reach the next one."""

    def may_trade(self, p: Json) -> Json:
        def reaches(halt: Json) -> bool:
            homes = [hours for hours in p["futures_hours"] if covered(halt["start"], [hours])]
            return not homes or covered(p["at"], homes)

        return super().may_trade(p | {"futures_halts": list(filter(reaches, p.get("futures_halts", [])))})
