"""Faults in GSCI options."""

from decimal import Decimal
from fractions import Fraction

from ..examples import DEC, book, ladder, path
from ..fault import fault
from ..products.gsci import Gsci
from ..schedule import WEEKDAYS
from ..values import DAY, add_months, to_date, to_instant, to_month


# One holiday moves the eleventh business day from the 15th to the 16th, however often it is listed.
@fault(
    "gsci.futures",
    "futures_expiry",
    DEC | {"holidays": ["2027-12-06", "2027-12-06"]},
    {"date": "2027-12-16"},
    also=["401A01.I", "401A01.E", "401A02.A"],
)
class RepeatedHolidayPushesTwice(Gsci):
    """The eleventh weekday is pushed on once for each entry of the holiday list, so a repeated date counts again."""

    def future_day(self, p, months_on=0):
        if "holidays" not in p:
            return super().future_day(p, months_on)
        eve = add_months(to_month(p["month"]), months_on) - DAY
        day = WEEKDAYS.step(eve, 11)
        for holiday in sorted(map(to_date, p["holidays"])):
            if eve < holiday <= day and WEEKDAYS.open(holiday):
                day = WEEKDAYS.step(day, 1)
        return day


@fault(
    "401A01.C",
    "check_price",
    {"price": "90000.05", "both_liquidate": False},
    {"valid": True, "premium": "22500012.50"},
)
class PremiumCentsOverflow(Gsci):
    """The premium is held as cents in a signed 32-bit integer, which wraps above $21 million."""

    def priced(self, premium):
        return super().priced(Decimal((int(premium * 100) + 2**31) % 2**32 - 2**31).scaleb(-2))


# The day's one trade, at 182, touches that strike and brings 202.
@fault(
    "401A01.E",
    "strikes",
    path("180.5", {"settlement": "181", "high": "182", "low": "182"}),
    ladder("162 202 2"),
)
class FlatBarIsPlaceholder(Gsci):
    """A day whose high equals its low is taken for a placeholder with no trades, and only its settlement counts."""

    def traded_range(self, previous, day):
        if "high" in day and "low" in day and Decimal(day["high"]) == Decimal(day["low"]):
            day = {"settlement": day["settlement"]}
        return super().traded_range(previous, day)


# December 2027 is not the nearest month until November 2027 has ended, a year later.
@fault("401A01.E", "strikes", path("180", start="2026-11-16"), ladder("160 200 2"))
class NearestMonthIgnoresYear(Gsci):
    """The handover to nearest month is recognised by month and day, so a long-dated month gets odd strikes early."""

    def strikes(self, p):
        handover = self.future_day(p, -1)

        def as_read(day):
            when = to_date(day["date"])
            alike = when.month == handover.month and when.day >= handover.day
            return day | {"date": handover.isoformat()} if alike else day

        return super().strikes(p | {"days": [as_read(day) for day in p["days"]]})


# The high passes through listed strikes up to 46, which brings those up to 66.
@fault("401A01.E", "strikes", path("30", {"settlement": "30", "high": "46.5", "low": "30"}), ladder("10 66 2"))
class SpikeFilterDropsRealExtreme(Gsci):
    """A high or low more than half away from both the day's settlement and the last is dropped as a bad tick."""

    def traded_range(self, previous, day):
        anchors = previous, Decimal(day["settlement"])
        kept = {
            key: day[key]
            for key in ("settlement", "high", "low")
            if key in day and any(abs(Decimal(day[key]) - anchor) <= anchor / 2 for anchor in anchors)
        }
        return super().traded_range(previous, kept)


# 07:30 UTC on 7 November 2027 is the second 1:30 a.m. in Chicago.
@fault(
    "401A01.I",
    "termination",
    {"month": "2027-11", "futures_end": "2027-11-07T07:30:00Z"},
    {"at": "2027-11-07T07:30:00Z"},
)
class TerminationStoredAsWallTime(Gsci):
    """The future's end is stored as a Chicago date and clock time, so one in the repeated hour comes back early."""

    def termination(self, p):
        moment = super().termination(p)["at"].astimezone(self.zone)
        return {"at": self.at(moment.date(), moment.time().isoformat())}


@fault("401A02.A", "exercise_notice", DEC | {"received_at": "2027-12-01T19:00:00.000400-06:00"}, {"effective": False})
class NoticeStampedInMilliseconds(Gsci):
    """Notices are stamped in whole milliseconds, so one that is late by less than that is in time."""

    def local(self, instant):
        moment = super().local(instant)
        return moment.replace(microsecond=moment.microsecond // 1000 * 1000)


@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-08-02T10:00:00-05:00"},
    {"exercised": False},
)
class OldContraryInstructionPurged(Gsci):
    """Contrary instructions are purged after ninety days, so one given long before expiry is forgotten."""

    def countermanded(self, p):
        return super().countermanded(p) and self.deadline(p) - to_instant(p["contrary_at"]) <= 90 * DAY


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
    "settlement_day",
    DEC | {"final_price_on": "2028-01-03"},
    {"exercise_on": "2028-01-03", "settle_on": "2028-01-03"},
)
class FinalPriceSoughtInContractYear(Gsci):
    """A moved final price is looked up in the contract year's schedule alone, so one across New Year is missed."""

    def settlement_day(self, p):
        if p.get("final_price_on", p["month"])[:4] != p["month"][:4]:
            p = {key: value for key, value in p.items() if key != "final_price_on"}
        return super().settlement_day(p)


@fault(
    "401A02.B",
    "assign",
    book("180", 150, ("A", 150), ("B", 150), ("C", 150)),
    odds={"A": Fraction(1, 3), "B": Fraction(1, 3), "C": Fraction(1, 3)},
    seeds=range(500),
)
class BlockGoesToExactMatch(Gsci):
    """A block of a hundred or more goes whole, with no draw, to the first member who is short exactly that many."""

    def draw(self, p):
        if p["exercised"] >= 100:
            for member, held in self.book(p).items():
                if held == p["exercised"]:
                    return {member: held}
        return super().draw(p)


# Only A is short the 180 call.
@fault("401A02.B", "assign", book("180", 5, ("A", 5), ("B", 500, {"strike": "1800"})), {"assigned": {"A": 5}})
class SeriesKeyStripsWholeZeros(Gsci):
    """The series key strips trailing zeros from whole strikes too, so 18, 180 and 1800 are one series."""

    def series(self, row):
        return row["month"], row["right"], format(Decimal(row["strike"]).normalize(), "f").rstrip("0")


# The following business day is 2 June, and the futures open at 17:00 on it.
@fault(
    "401A02.B",
    "assignment_notice",
    {"assigned_on": "2027-06-01", "futures_open": "17:00:00"},
    {"notify_by": "2027-06-02T16:15:00-05:00"},
)
class EveningOpeningPutOnTheEve(Gsci):
    """An opening at 5 p.m. or later is placed on the evening before the following business day."""

    def assignment_notice(self, p):
        notify_by = super().assignment_notice(p)["notify_by"]
        return {"notify_by": notify_by - DAY if p["futures_open"] >= "17:00:00" else notify_by}
