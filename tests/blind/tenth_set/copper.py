"""Copper faults of the tenth set."""

from ..examples import DEC, book, dates
from ..fault import fault
from ..products.copper import Copper
from ..schedule import Calendar
from ..values import DAY, add_months, month_text, to_date, to_month

BATCH = 128


@fault(
    "copper.calendar",
    "business_day",
    {"date": "2024-12-31", "holidays": ["2024-12-31"]},
    {"open": False},
    also=["117101.E", "117101.F"],
)
class YearTableOf365Days(Copper):
    """Each year's holidays are held in a table of 365 days, so one on the last day of a leap year is lost."""

    def calendar(self, p):
        full = super().calendar(p)
        return Calendar(lambda day: full.holiday(day) and day.timetuple().tm_yday <= 365)


@fault(
    "117101",
    "underlying",
    {"month": "2027-04", "holidays": ["2027-03-02", *dates("2027-03-08", "2027-03-31")]},
    {"month": "2027-05"},
    also=["117101.B"],
)
class UnderlyingFromExpiryDate(Copper):
    """The option's month is inferred from its expiry, so an expiry pushed out of its month can change the future."""

    def future_month(self, p):
        day = self.listed_day(self.calendar(p), p["month"])
        return super().future_month({"month": month_text(add_months(day, 1))})


@fault("117101.B", "assign", book("4.50", 5, ("A", 2), ("TOTAL", 3)), {"assigned": {"A": 2, "TOTAL": 3}})
class MemberTakenForTrailer(Copper):
    """A member named Total, in any case, is skipped as the position file's trailer line."""

    def rows(self, p):
        return [row for row in super().rows(p) if row["member"].upper() != "TOTAL"]


@fault("117101.B", "assign", book("4.50", 2, ("A", 2), ("B", 500, {"strike": "0.45"})), {"assigned": {"A": 2}})
class StrikeKeyWithoutExponent(Copper):
    """A series key holds the strike's significant digits without its exponent, so 4.50 and 0.45 are one series."""

    def series(self, row):
        month, right, strike = super().series(row)
        return month, right, strike.normalize().as_tuple().digits


@fault(
    "117101.B",
    "assign",
    book("4.50", BATCH, *((f"M{number}", 1) for number in range(BATCH))),
    {"assigned": {f"M{number}": 1 for number in range(BATCH)}},
)
class FullLastBatchUnflushed(Copper):
    """Shorts are loaded in batches of 128 rows, and the last batch is lost when it is exactly full."""

    def rows(self, p):
        return super().rows(p if len(p["shorts"]) % BATCH else p | {"shorts": p["shorts"][:-BATCH]})


@fault(
    "117101.B",
    "contract_terms",
    {},
    {"futures_contracts": 1},
    before=[("assign", book("4.50", 0, ("A", 0)))],
)
class EmptyAssignmentZeroesRatio(Copper):
    """Assigning a series that nobody is short leaves the futures per option at zero until the next assignment."""

    ratio = 1

    def assign(self, p):
        self.ratio = min(1, sum(self.book(p).values()))
        return super().assign(p)

    def contract_terms(self, p):
        return super().contract_terms(p) | {"futures_contracts": self.ratio}


@fault(
    "117101.C",
    "check_price",
    {"price": "0.12350000000000000001", "both_liquidate": False},
    {"valid": False},
    before=[("check_price", {"price": "0.1235", "both_liquidate": False})],
)
class LastGoodPriceKeptAsDouble(Copper):
    """The last valid price is remembered as a double, and a price that rounds to that double skips the tick check."""

    known = None

    def tradable(self, price):
        if super().tradable(price):
            self.known = float(price)
        return float(price) == self.known


@fault(
    "117101.E",
    "expiry",
    {"month": "2027-10", "declared_holidays": ["2027-09-27"], "cancelled_holidays": ["2027-09-25"]},
    {"date": "2027-09-24"},
)
class CancellationOpensWeekend(Copper):
    """A cancelled holiday is forced open even at a weekend, where an expiry moved by a declared one can then land."""

    def last_day(self, p):
        right, listed = super().last_day(p), self.listed_day(self.calendar(p), p["month"])
        return max([right, *(day for day in map(to_date, p.get("cancelled_holidays", ())) if day < listed)])


@fault(
    "117101.E",
    "expiry",
    DEC | {"holidays": [f"2027-11-{day}" for day in (11, 15, 17, 19, 23, 25)]},
    {"date": "2027-11-09"},
    also=["117101.F"],
)
class StepBackGivesUpAfterFive(Copper):
    """The step back from a Friday or a holiday eve has a loop guard of five, and stops there even on another."""

    def listed_day(self, calendar, month):
        day = calendar.step(to_month(month), -4)
        for _ in range(5):
            if self.avoided(calendar, day):
                day = calendar.step(day, -1)
        return day


@fault(
    "117101.E",
    "expiry",
    DEC | {"declared_holidays": ["2027-11-26"], "cancelled_holidays": ["2027-11-25"]},
    {"date": "2027-11-23"},
)
class MovedHolidayRewritesListing(Copper):
    """A lone cancellation with a lone declaration on an adjacent day is taken as an edit to the listing schedule."""

    def last_day(self, p):
        declared, cancelled = p.get("declared_holidays", ()), p.get("cancelled_holidays", ())
        if len(declared) == len(cancelled) == 1 and abs(to_date(declared[0]) - to_date(cancelled[0])) == DAY:
            return self.listed_day(self.calendar(p).amended(declared, cancelled), p["month"])
        return super().last_day(p)


@fault(
    "117101.F",
    "exercise_notice",
    DEC | {"received_at": "2027-11-23T10:00:00-05:00"},
    {"effective": True},
    before=[("expiry", DEC | {"declared_holidays": ["2027-11-23"]})],
)
class DeclaredHolidayLingersForNotices(Copper):
    """The holidays declared in the latest expiry request stay in force for that month's notices of exercise."""

    month = None
    declared = ()

    def expiry(self, p):
        self.month, self.declared = p["month"], p.get("declared_holidays", ())
        return super().expiry(p)

    def exercise_notice(self, p):
        if p["month"] == self.month and self.local(p["received_at"]).date().isoformat() in self.declared:
            return {"effective": False}
        return super().exercise_notice(p)


@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2026-03", "received_at": "2025-12-30T10:00:00-05:00"},
    {"effective": True},
)
class NoticeStampedWithWeekYear(Copper):
    """A notice is dated with the ISO week's year, so one that comes around New Year can be a year out."""

    def exercise_notice(self, p):
        day, last = self.local(p["received_at"]).date(), self.last_day(p)
        in_time = (day.isocalendar().year, day.month, day.day) <= (last.year, last.month, last.day)
        return {"effective": day == last or (in_time and self.calendar(p).open(day))}
