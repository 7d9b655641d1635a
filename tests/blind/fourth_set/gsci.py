"""Faults in GSCI."""

from datetime import datetime, time, timezone
from decimal import Decimal

from ..examples import DEC, book, ladder, path
from ..fault import fault
from ..products.gsci import GROUNDS, Gsci
from ..products.gsci_ladder import Run
from ..values import DAY, to_date, to_instant

# November 2027 ends on the 15th, so December has odd strikes from the 16th. December ends on the 15th too.
CALL_IN_THE_MONEY = DEC | {"right": "call", "strike": "180", "price": "185"}


@fault(
    "401A01.E",
    "strikes",
    path("180.5", "185.5", "180.5", "183.5", start="2027-11-11"),
    ladder("162 204 2", "169 195 2"),
)
class OneRecordForBothParities(Gsci):
    """Only prices past the month's record high or low are examined, so ground covered earlier brings no odd strikes."""

    def strikes(self, p):
        handover = self.future_day(p, -1)
        previous = record_low = record_high = Decimal(p["days"][0]["settlement"])
        runs = [self.run(0, 20, previous)]
        for index, day in enumerate(p["days"]):
            if index:
                low, high = self.traded_range(previous, day)
                for run in runs:
                    if low <= record_low:
                        run.touch(low, record_low)
                    if high >= record_high:
                        run.touch(record_high, high)
                record_low, record_high = min(record_low, low), max(record_high, high)
            if len(runs) == 1 and to_date(day["date"]) >= handover:
                runs.append(self.open_odd(day))
            previous = Decimal(day["settlement"])
        return {"strikes": sorted(strike for run in runs for strike in run.strikes())}


@fault("401A01.E", "strikes", path({"settlement": "180.5", "high": "184.5"}, "180.5"), ladder("162 200 2"))
class MissingRangeFilledForward(Gsci):
    """A missing high or low is filled from the last one given, which may date from before the strikes were listed."""

    def strikes(self, p):
        days, latest = [], {}
        for day in p["days"]:
            latest = latest | day
            days.append(latest)
        return super().strikes(p | {"days": days})


@fault("401A01.E", "strikes", path("180.5", "181.5", start="2027-11-15"), ladder("162 200 2", "169 193 2"))
class OddTestInsideEvenTest(Gsci):
    """Odd strikes are examined only on a day that also touches an even one."""

    class NestedRun(Run):
        def touch(self, low, high):
            if high // 2 * 2 >= low:
                super().touch(low, high)

    run = NestedRun


# October 2027 ends on Friday the 15th, so November is nearest on Monday.
@fault(
    "401A01.E",
    "strikes",
    path("180.5", "180.5", start="2027-10-14", month="2027-11"),
    ladder("162 200 2", "169 191 2"),
)
class HandoverWaitsOverClosedDay(Gsci):
    """Odd strikes are set up on the calendar day after the month before ends, and open a day late if it is closed."""

    def future_day(self, p, months_on=0):
        day, calendar = super().future_day(p, months_on), self.calendar(p)
        if months_on and not calendar.open(day + DAY):
            return calendar.step(day, 1)
        return day


@fault(
    "401A01.I",
    "termination",
    {"month": "2027-11", "futures_end": "2027-11-07T07:30:00Z"},
    {"at": "2027-11-07T01:30:00-06:00"},
)
class MovedEndStoredAsWallTime(Gsci):
    """A moved end is stored as Chicago wall time, so one in the second pass of the repeated hour is an hour early."""

    def termination(self, p):
        return {"at": super().termination(p)["at"].astimezone(self.zone).replace(fold=0)}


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


@fault("401A02.A", "at_expiry", CALL_IN_THE_MONEY | {"contrary_at": "2027-11-12T10:00:00-06:00"}, {"exercised": False})
class EarlierExpiryPurgesInstructions(Gsci):
    """Each expiry run empties the file of contrary instructions, so one given before the previous month's is lost."""

    def countermanded(self, p):
        purged_at = self.at(self.future_day(p, -1), "19:00")
        return super().countermanded(p) and to_instant(p["contrary_at"]) > purged_at


# The holiday moves the eleventh business day to the 16th.
@fault(
    "401A02.A",
    "at_expiry",
    CALL_IN_THE_MONEY | {"contrary_at": "2027-12-16T10:00:00-06:00", "holidays": ["2027-12-03"]},
    {"exercised": False},
)
class ContraryDeadlineOnOwnCalendar(Gsci):
    """The deadline for a contrary instruction stays on the built-in expiry when the request's holidays move it."""

    def countermanded(self, p):
        return super().countermanded({field: value for field, value in p.items() if field != "holidays"})


@fault(
    "401A02.A",
    "correction",
    {
        "month": "2027-10",
        "ground": "clerical_error",
        "requested_at": "2027-10-16T09:00:00-05:00",
        "processing_begins": "2027-10-16T12:00:00-05:00",
    },
    {"eligible": True},
)
class CorrectionNeedsBusinessDay(Gsci):
    """A correction is held to the business-day test for notices, so one on a closed day within its window fails."""

    def correction(self, p):
        on_open_day = self.calendar(p).open(self.local(p["requested_at"]).date())
        return {"eligible": super().correction(p)["eligible"] and on_open_day}


@fault(
    "401A02.A",
    "correction",
    DEC
    | {
        "ground": "unreconciled_trade",
        "requested_at": "2027-12-15T21:00:00.400-06:00",
        "processing_begins": "2027-12-15T21:00:00-06:00",
    },
    {"eligible": False},
)
class WindowEndsInWholeSeconds(Gsci):
    """The end of the window is compared in whole seconds, so a correction just after processing begins is eligible."""

    def correction(self, p):
        requested, begins = to_instant(p["requested_at"]), to_instant(p["processing_begins"])
        in_window = self.deadline(p) < requested and requested.replace(microsecond=0) <= begins.replace(microsecond=0)
        return {"eligible": in_window and p["ground"] in GROUNDS}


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


@fault("401A02.B", "assign", book("180", 2, ("A", 2), ("B", 500, {"strike": "1800"})), {"assigned": {"A": 2}})
class SeriesKeyStripsWholeZeros(Gsci):
    """The series key strips a strike's trailing zeros even with no point before them, so 180 and 1800 are pooled."""

    def series(self, row):
        return row["month"], row["right"], format(Decimal(row["strike"]).normalize(), "f").rstrip("0")


@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 1, "accepted_on": "2027-11-24", "settlement": "180.002"},
    {"buyer_gains": "0.50", "writer_gains": "-0.50"},
)
class SmallLossDropsSign(Gsci):
    """Money is written as signed dollars and then cents, so a loss of under a dollar comes out as a gain."""

    def written(self, money):
        return Decimal(f"{int(money)}.{int(abs(money) * 100) % 100:02}")

    def mark_to_market(self, p):
        mark = super().mark_to_market(p)
        return mark | {field: self.written(mark[field]) for field in ("buyer_gains", "writer_gains")}
