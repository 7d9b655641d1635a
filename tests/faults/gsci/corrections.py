"""These faults break 401A02.A: corrections after the deadline."""

import re
from datetime import time

from ..examples import DEC
from ..exchange.gsci import GROUNDS, Gsci
from ..exchange.values import Json, to_instant
from ..fault import fault

CORRECTION = DEC | {
    "ground": "clerical_error",
    "requested_at": "2027-12-15T19:30:00-06:00",
    "processing_begins": "2027-12-15T21:00:00-06:00",
}


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "clerical_error",
        "requested_at": "2027-12-16T08:00:00-06:00",
        "processing_begins": "2027-12-16T09:00:00-06:00",
    },
    {"eligible": True},
)
class CorrectionByClockAlone(Gsci):
    """A correction must show a clock time past 7 p.m., so one made the next morning looks too early."""

    def correction(self, p):
        return {"eligible": super().correction(p)["eligible"] and self.local(p["requested_at"]).time() > time(19)}


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "unable_to_communicate",
        "requested_at": "2027-12-15T18:30:00-06:00",
        "processing_begins": "2027-12-15T21:00:00-06:00",
    },
    {"eligible": False},
)
class OutageGroundHasNoStart(Gsci):
    """A failure to communicate has its own branch, which does not check that the deadline has passed."""

    def correction(self, p):
        if p["ground"] == "unable_to_communicate":
            return {"eligible": to_instant(p["requested_at"]) <= to_instant(p["processing_begins"])}
        return super().correction(p)


@fault(
    "401A02.A",
    "correction",
    CORRECTION | {"requested_at": "2027-12-16T10:00:00-06:00", "processing_begins": "2027-12-16T18:00:00-06:00"},
    {"eligible": True},
)
class CorrectionsEndAtNextOpening(Gsci):
    """Corrections close at 8:30 a.m. on the business day after expiry, even when final processing begins later."""

    def correction(self, p):
        opening = self.at(self.calendar(p).step(self.last_day(p), 1), "08:30")
        return {"eligible": super().correction(p)["eligible"] and to_instant(p["requested_at"]) < opening}


@fault(
    "401A02.A",
    "correction",
    CORRECTION
    | {"requested_at": "2027-12-15T21:00:00.250-06:00", "processing_begins": "2027-12-15T21:00:00.750-06:00"},
    {"eligible": True},
)
class ProcessingStartLosesFraction(Gsci):
    """The start of processing is stored in whole seconds, so a correction within the lost fraction is too late."""

    def correction(self, p):
        begins = to_instant(p["processing_begins"]).replace(microsecond=0)
        return super().correction(p | {"processing_begins": begins.isoformat()})


# October 2027 ends on Friday the 15th, and the Saturday lies between the deadline and processing.
@fault(
    "401A02.A",
    "correction",
    {
        "month": "2027-10",
        "ground": "clerical_error",
        "requested_at": "2027-10-16T08:00:00-05:00",
        "processing_begins": "2027-10-16T12:00:00-05:00",
    },
    {"eligible": True},
)
class CorrectionNeedsBusinessDay(Gsci):
    """Corrections pass through the business-day check meant for notices, so one on a closed day is refused."""

    def correction(self, p):
        is_open = self.calendar(p).open(self.local(p["requested_at"]).date())
        return {"eligible": is_open and super().correction(p)["eligible"]}


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "error",
        "requested_at": "2027-12-15T19:30:00-06:00",
        "processing_begins": "2027-12-15T21:00:00-06:00",
    },
    {"eligible": False},
)
class GroundSoughtInJoinedText(Gsci):
    """The ground is sought in one comma-separated setting, so any fragment of a listed ground passes."""

    def correction(self, p: Json) -> Json:
        return super().correction(p | {"ground": GROUNDS[0]} if p["ground"] in ",".join(GROUNDS) else p)


# October 2027 ends on Friday the 15th.
@fault(
    "401A02.A",
    "correction",
    {
        "month": "2027-10",
        "ground": "unreconciled_trade",
        "requested_at": "2027-10-16T10:00:00-05:00",
        "processing_begins": "2027-10-16T14:00:00-05:00",
    },
    {"eligible": True},
)
class ClosedDayCorrectionQueuedToNextOpen(Gsci):
    """A correction asked for on a closed day is stamped with the start of the next business day."""

    def correction(self, p: Json) -> Json:
        day, calendar = self.local(p["requested_at"]).date(), self.calendar(p)
        if day > self.last_day(p) and not calendar.open(day):
            p = p | {"requested_at": self.at(calendar.step(day, 1), "00:00").isoformat()}
        return super().correction(p)


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "unreconciled_trade_fee",
        "requested_at": "2027-12-15T19:30:00-06:00",
        "processing_begins": "2027-12-15T21:00:00-06:00",
    },
    {"eligible": False},
)
class GroundPatternUnanchoredAtEnd(Gsci):
    """The grounds are matched from their start only, so a longer word that begins with one is eligible."""

    def correction(self, p):
        return super().correction(p | {"ground": next(filter(p["ground"].startswith, GROUNDS), p["ground"])})


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "clerical_error",
        "requested_at": "2027-12-15T20:30:00-06:00",
        "processing_begins": "2027-12-16T02:30:00-00:30",
    },
    {"eligible": True},
)
class OffsetSignTakenFromHours(Gsci):
    """The start of processing takes its offset's sign from the hours as a number, so -00:30 is read as +00:30."""

    def correction(self, p):
        return super().correction(p | {"processing_begins": re.sub(r"-(00:\d\d)$", r"+\1", p["processing_begins"])})


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "clericalerror",
        "requested_at": "2027-12-15T19:30:00-06:00",
        "processing_begins": "2027-12-15T21:00:00-06:00",
    },
    {"eligible": False},
)
class GroundBoundWithoutUnderscores(Gsci):
    """A ground is matched with its underscores removed, so another word with the same letters is eligible."""

    def correction(self, p):
        known = {ground.replace("_", ""): ground for ground in GROUNDS}
        return super().correction(p | {"ground": known.get(p["ground"].replace("_", ""), p["ground"])})


# The deadline was 7 p.m. on the 15th. A day later is after it, and before processing.
@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "clerical_error",
        "requested_at": "2027-12-16T19:00:00-06:00",
        "processing_begins": "2027-12-17T06:00:00-06:00",
    },
    {"eligible": True},
)
class WholeDaysLateIsNotLate(Gsci):
    """Lateness is read from the part of the delay under a day, so a request whole days late seems to be on time."""

    def correction(self, p: Json) -> Json:
        asked = to_instant(p["requested_at"])
        delay = asked - self.deadline(p)
        late = delay.days >= 0 and (delay.seconds > 0 or delay.microseconds > 0)
        return {"eligible": late and asked <= to_instant(p["processing_begins"]) and p["ground"] in GROUNDS}


# The request comes half an hour before processing starts.
@fault(
    "401A02.A",
    "correction",
    {
        "month": "2027-10",
        "ground": "clerical_error",
        "requested_at": "2027-11-07T01:40:00-05:00",
        "processing_begins": "2027-11-07T01:10:00-06:00",
    },
    {"eligible": True},
)
class CorrectionWindowByWallClock(Gsci):
    """A correction and the start of processing are compared by Chicago's clock, which misorders the repeated hour."""

    def correction(self, p: Json) -> Json:
        in_window = self.deadline(p) < self.local(p["requested_at"]) <= self.local(p["processing_begins"])
        return {"eligible": in_window and p["ground"] in GROUNDS}


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "constructor",
        "requested_at": "2027-12-15T19:30:00-06:00",
        "processing_begins": "2027-12-15T21:00:00-06:00",
    },
    {"eligible": False},
)
class InheritedKeyIsAGround(Gsci):
    """Grounds are looked up as properties of a plain script object, so the names that it inherits count too."""

    def correction(self, p: Json) -> Json:
        inherited = p["ground"] in ("constructor", "__proto__")
        return super().correction(p | {"ground": GROUNDS[0]} if inherited else p)


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "unreconciled_trade",
        "requested_at": "2027-12-17T10:00:00-06:00",
        "processing_begins": "2027-12-20T06:00:00-06:00",
    },
    {"eligible": True},
)
class CorrectionsLookBackOneDay(Gsci):
    """A correction is matched only against months that expired on its own day or on the business day before."""

    def correction(self, p: Json) -> Json:
        oldest = self.calendar(p).step(self.local(p["requested_at"]).date(), -1)
        return super().correction(p) if self.last_day(p) >= oldest else {"eligible": False}
