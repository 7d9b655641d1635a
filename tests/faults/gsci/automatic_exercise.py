"""These faults break 401A02.A: automatic exercise and contrary instructions."""

from ctypes import c_int32
from datetime import datetime, timedelta, timezone
from decimal import Decimal

from ..examples import DEC
from ..exchange.gsci import Gsci
from ..exchange.schedule import WEEKDAYS
from ..exchange.values import DAY, Json, to_instant
from ..fault import fault

CALL = {"right": "call", "strike": "180"}
DECEMBER_CALL = DEC | {"right": "call", "strike": "180"}
CALL_IN_THE_MONEY = DEC | {"right": "call", "strike": "180", "price": "185"}


@fault(
    "401A02.A",
    "at_expiry",
    DEC | CALL | {"price": "181", "contrary_at": "2027-11-25T10:00:00-06:00"},
    {"exercised": False},
)
class HolidayInstructionLost(Gsci):
    """Contrary instructions are gathered by each weekday's run, so one that arrives on a holiday is lost."""

    def countermanded(self, p):
        if not super().countermanded(p):
            return False
        day = self.local(p["contrary_at"]).date()
        return self.calendar(p).open(day) or not WEEKDAYS.open(day)


@fault("401A02.A", "at_expiry", DEC | CALL | {"price": "180.00000000000000001"}, {"exercised": True})
class MoneynessInDoubles(Gsci):
    """The final price is read as a double, so one a hair into the money is seen as at the money."""

    def at_expiry(self, p):
        return super().at_expiry(p | {"price": repr(float(p["price"]))})


@fault(
    "401A02.A",
    "at_expiry",
    DEC | CALL | {"right": "put", "price": "179"},
    {"exercised": True},
    before=[("at_expiry", DEC | CALL | {"price": "181", "contrary_at": "2027-12-15T10:00:00-06:00"})],
)
class InstructionCrossesToOtherRight(Gsci):
    """The last contrary instruction is filed by month and strike, and also stops the opposite right asked next."""

    filed = None

    def countermanded(self, p):
        month, right, strike = self.series(p)
        inherited = self.filed == (month, "put" if right == "call" else "call", strike)
        own = super().countermanded(p)
        self.filed = (month, right, strike) if own else None
        return own or inherited


# The instruction comes at 6:58 p.m. in Chicago.
@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-12-16T06:18:00+05:20"},
    {"exercised": False},
)
class OffsetHeldInQuarterHours(Gsci):
    """A contrary instruction's offset is stored in whole quarter hours, and its spare minutes are lost."""

    def countermanded(self, p):
        if "contrary_at" not in p:
            return False
        sent, quarter = to_instant(p["contrary_at"]), timedelta(minutes=15)
        return sent.replace(tzinfo=timezone(int(sent.utcoffset() / quarter) * quarter)) <= self.deadline(p)


@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-08-02T10:00:00-05:00"},
    {"exercised": False},
)
class OldContraryInstructionPurged(Gsci):
    """Contrary instructions are kept for ninety days, so one that was given earlier is gone by expiry."""

    def countermanded(self, p: Json) -> bool:
        return super().countermanded(p) and to_instant(p["contrary_at"]) >= self.deadline(p) - 90 * DAY


@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-12-15T13:40:00-06:00"},
    {"exercised": False},
)
class InstructionBetweenTwoQueues(Gsci):
    """Contrary instructions are gathered from before the close and from after it, which loses one sent on the close."""

    def countermanded(self, p):
        return super().countermanded(p) and to_instant(p["contrary_at"]) != self.termination(p)["at"]


# November 2027 expires on Monday the 15th, so Sunday evening is well before the deadline.
@fault(
    "401A02.A",
    "at_expiry",
    DECEMBER_CALL | {"month": "2027-11", "price": "185", "contrary_at": "2027-11-14T20:00:00-06:00"},
    {"exercised": False},
)
class ClosedDayInstructionKeepsItsHour(Gsci):
    """A contrary instruction on a closed day moves to the next business day with its hour, and can so turn late."""

    def countermanded(self, p: Json) -> bool:
        if "contrary_at" not in p:
            return False
        moment = self.local(p["contrary_at"])
        booked = self.calendar(p).step(moment.date() - DAY, 1)
        return datetime.combine(booked, moment.timetz()) <= self.deadline(p)


# An instruction at 8 p.m. on expiry day is late, whatever correction was asked about before.
@fault(
    "401A02.A",
    "at_expiry",
    DECEMBER_CALL | {"price": "185", "contrary_at": "2027-12-15T20:00:00-06:00"},
    {"exercised": True},
    before=[
        (
            "correction",
            DEC
            | {
                "ground": "clerical_error",
                "requested_at": "2027-12-15T19:30:00-06:00",
                "processing_begins": "2027-12-15T21:00:00-06:00",
            },
        )
    ],
)
class CorrectionReopensInstructions(Gsci):
    """An eligible correction leaves its month's window open, and later contrary instructions are let in through it."""

    def __init__(self) -> None:
        self.open_until: dict[datetime, datetime] = {}

    def correction(self, p: Json) -> Json:
        result = super().correction(p)
        if result["eligible"]:
            self.open_until[self.deadline(p)] = to_instant(p["processing_begins"])
        return result

    def countermanded(self, p: Json) -> bool:
        deadline = self.deadline(p)
        return "contrary_at" in p and to_instant(p["contrary_at"]) <= self.open_until.get(deadline, deadline)


@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-11-15T10:00:00-06:00"},
    {"exercised": False},
)
class ContraryLeadOverflows(Gsci):
    """A contrary instruction's lead on the deadline is held in 32-bit milliseconds, which wrap after some 25 days."""

    def countermanded(self, p: Json) -> bool:
        if "contrary_at" not in p:
            return False
        return c_int32((self.deadline(p) - to_instant(p["contrary_at"])) // timedelta(milliseconds=1)).value >= 0


@fault(
    "401A02.A",
    "at_expiry",
    CALL_IN_THE_MONEY | {"contrary_at": "2027-12-15T19:30:00-06:00"},
    {"exercised": True},
    before=[("at_expiry", CALL_IN_THE_MONEY | {"contrary_at": "2027-12-15T18:00:00-06:00"})],
)
class FirstInstructionKeepsItsTime(Gsci):
    """Contrary instructions are filed by series, so a later holder's is judged by the time of the first one."""

    def __init__(self) -> None:
        self.filed: dict[tuple, str] = {}

    def countermanded(self, p: Json) -> bool:
        if "contrary_at" in p:
            p = p | {"contrary_at": self.filed.setdefault(self.series(p), p["contrary_at"])}
        return super().countermanded(p)


@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "put", "strike": "180", "price": "180.00", "contrary_at": "2027-12-15T18:00:00-06:00"},
    {"exercised": False},
)
class InstructionFlipsAtTheMoney(Gsci):
    """Exactly at the money, a timely instruction reverses the default, and so exercises what it meant to abandon."""

    def at_expiry(self, p: Json) -> Json:
        if Decimal(p["price"]) == Decimal(p["strike"]):
            return {"exercised": self.countermanded(p)}
        return super().at_expiry(p)
