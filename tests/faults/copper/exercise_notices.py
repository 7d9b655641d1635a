"""These faults break 117101.F: notices of exercise."""

from datetime import date, datetime, timezone

from ..examples import DEC
from ..exchange.copper import Copper
from ..exchange.schedule import FRIDAY, MONDAY, REGULAR, SATURDAY, WEEKDAYS, Calendar, nth_weekday
from ..exchange.values import DAY, Json, add_months, to_date, to_instant, to_month
from ..fault import fault


@fault(
    "117101.F",
    "exercise_notice",
    DEC | {"received_at": "2027-11-24T10:00:00-05:00", "holidays": []},
    {"effective": True},
)
class PurgedOnUsualExpiry(Copper):
    """A series is purged after its built-in expiry, even when the supplied holidays make it expire later."""

    def exercise_notice(self, p):
        if self.local(p["received_at"]).date() > self.listed_day(REGULAR, p["month"]):
            return {"effective": False}
        return super().exercise_notice(p)


@fault("117101.F", "exercise_notice", DEC | {"received_at": "2027-11-24T05:30:00+14:00"}, {"effective": True})
class ExpiryComparedWithWrittenDate(Copper):
    """The test for an expired option uses the date as written, which on expiry day is the morrow in the far east."""

    def exercise_notice(self, p):
        unexpired = to_instant(p["received_at"]).date() <= self.last_day(p)
        return {"effective": unexpired and self.calendar(p).open(self.local(p["received_at"]).date())}


@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2028-03", "received_at": "2027-11-24T10:30:00-05:00"},
    {"effective": True},
)
class NoExerciseOnMidweekHolidayEve(Copper):
    """Notices share expiry's table of barred days with its Fridays exempted, so other holiday eves are refused."""

    def exercise_notice(self, p):
        morrow = self.local(p["received_at"]).date() + DAY
        if morrow.weekday() < SATURDAY and self.calendar(p).holiday(morrow):
            return {"effective": False}
        return super().exercise_notice(p)


@fault(
    "117101.F",
    "exercise_notice",
    DEC | {"received_at": "2022-06-07T10:00:00-04:00", "holidays": ["2022-06-07"]},
    {"effective": False},
)
class HolidaysBeyondListingHorizonDropped(Copper):
    """Notices load supplied holidays for the five years before the option month, and take earlier ones as open."""

    def exercise_notice(self, p):
        if "holidays" in p:
            horizon = add_months(to_month(p["month"]), -60).isoformat()
            p = p | {"holidays": [day for day in p["holidays"] if day >= horizon]}
        return super().exercise_notice(p)


@fault(
    "117101.F",
    "exercise_notice",
    DEC | {"received_at": "2027-10-11T10:00:00-04:00"},
    {"effective": True},
)
class NoticesFollowBankHolidays(Copper):
    """Notices are checked against the banks' calendar too, which closes Columbus Day and Veterans Day."""

    def exercise_notice(self, p: Json) -> Json:
        day = self.local(p["received_at"]).date()
        banks = nth_weekday(date(day.year, 10, 1), MONDAY, 2), date(day.year, 11, 11)
        return {"effective": False} if "holidays" not in p and day in banks else super().exercise_notice(p)


@fault(
    "117101.F",
    "exercise_notice",
    DEC | {"received_at": "2027-11-23T10:00:00-05:00"},
    {"effective": True},
    before=[("expiry", DEC | {"declared_holidays": ["2027-11-23"]})],
)
class MovedExpiryLingersForNotices(Copper):
    """An expiry moved by one request's declared holidays stays on the month's record and bounds later notices."""

    def __init__(self):
        self.moved = {}

    def expiry(self, p):
        day = self.last_day(p)
        if day == self.listed_day(self.calendar(p), p["month"]):
            self.moved.pop(p["month"], None)
        else:
            self.moved[p["month"]] = day
        return {"date": day}

    def exercise_notice(self, p):
        if p["month"] in self.moved and self.local(p["received_at"]).date() > self.moved[p["month"]]:
            return {"effective": False}
        return super().exercise_notice(p)


@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2033-12", "received_at": "2027-06-01T10:00:00-04:00"},
    {"effective": True},
)
class NoticeBeyondSixtyMonthsRefused(Copper):
    """A notice is refused if its month lies beyond a built-in listing horizon of sixty months."""

    def exercise_notice(self, p):
        if to_month(p["month"]) > add_months(self.local(p["received_at"]).date(), 60):
            return {"effective": False}
        return super().exercise_notice(p)


# In New York this is 10 a.m. on 31 December, which the request closes.
@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2028-03", "received_at": "2028-01-01T00:00:00+09:00", "holidays": ["2027-12-31"]},
    {"effective": False},
)
class HolidayYearFromSendersClock(Copper):
    """A notice is checked against the holidays of the year written in its instant, not of the year in New York."""

    def exercise_notice(self, p: Json) -> Json:
        whole, year = self.calendar(p), to_instant(p["received_at"]).year
        loaded = Calendar(lambda day: day.year == year and whole.holiday(day))
        day = self.local(p["received_at"]).date()
        return {"effective": day <= self.last_day(p) and loaded.open(day)}


# This is 10 a.m. in New York on expiry day, 23 November.
@fault("117101.F", "exercise_notice", DEC | {"received_at": "2027-11-24T04:00:00+13:00"}, {"effective": True})
class OffsetsWrappedAtTwelveHours(Copper):
    """An offset beyond twelve hours east is wrapped round to the west, which dates the notice a day late."""

    def exercise_notice(self, p: Json) -> Json:
        moment = to_instant(p["received_at"])
        if moment.utcoffset() > DAY / 2:
            moment = moment.replace(tzinfo=timezone(moment.utcoffset() - DAY))
        return super().exercise_notice(p | {"received_at": moment.isoformat()})


@fault(
    "117101.F",
    "exercise_notice",
    DEC | {"received_at": "2026-11-26T10:00:00-05:00", "holidays": ["2027-11-25"]},
    {"effective": True},
)
class UnlistedYearKeepsStandardHolidays(Copper):
    """For a notice's day, given holidays replace the standard ones only in the years that the list mentions."""

    def exercise_notice(self, p: Json) -> Json:
        day = self.local(p["received_at"]).date()
        years = {to_date(each).year for each in p.get("holidays", ())}
        calendar = REGULAR if years and day.year not in years else self.calendar(p)
        return {"effective": day <= self.last_day(p) and calendar.open(day)}


# It is 10 a.m. on Friday 31 December 2027 in New York, a business day.
@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2028-03", "received_at": "2028-01-01T05:00:00+14:00"},
    {"effective": True},
)
class ConversionKeepsWrittenYear(Copper):
    """Conversion to New York time carries the day and month but not the year, so New Year's Eve can be a year late."""

    def local(self, instant: str) -> datetime:
        return super().local(instant).replace(year=to_instant(instant).year)


@fault(
    "117101.F", "exercise_notice", {"month": "2026-03", "received_at": "2025-12-30T10:00:00-05:00"}, {"effective": True}
)
class NoticeDatedByWeekYear(Copper):
    """Dates are formatted with the week-based year for comparing, which puts a notice near New Year a year out."""

    def exercise_notice(self, p: Json) -> Json:
        day = self.local(p["received_at"]).date()
        return {"effective": f"{day:%G%m%d}" <= f"{self.last_day(p):%G%m%d}" and self.calendar(p).open(day)}


@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2036-03", "received_at": "2026-06-09T10:00:00-04:00"},
    {"effective": True},
)
class YearKeptAsOneDigit(Copper):
    """A notice names its month by a one-digit year, so a month ten years off is taken for this year's expired one."""

    def exercise_notice(self, p: Json) -> Json:
        now, year = self.local(p["received_at"]).year, int(p["month"][:4])
        if year > now:
            p = p | {"month": f"{now + (year - now) % 10}{p['month'][4:]}"}
        return super().exercise_notice(p)


@fault("117101.F", "exercise_notice", DEC | {"received_at": "2027-09-07T04:00:00+14:00"}, {"effective": False})
class HolidayBySendersDate(Copper):
    """The weekday and the expiry are judged in New York, but the holiday is looked up by the date as it was written."""

    def exercise_notice(self, p: Json) -> Json:
        day, written = self.local(p["received_at"]).date(), to_date(p["received_at"][:10])
        return {"effective": day <= self.last_day(p) and WEEKDAYS.open(day) and not self.calendar(p).holiday(written)}


@fault(
    "117101.F",
    "exercise_notice",
    {"month": "2022-12", "received_at": "2022-11-23T10:00:00-05:00"},
    {"effective": False},
)
class ExerciseWindowShiftsOnceEach(Copper):
    """Exercise has its own copy of the expiry rule, which tries the holiday eve and then the Friday, once each."""

    def exercise_notice(self, p: Json) -> Json:
        calendar, day = self.calendar(p), self.local(p["received_at"]).date()
        last = calendar.step(to_month(p["month"]), -4)
        if calendar.holiday(last + DAY):
            last = calendar.step(last, -1)
        if last.weekday() == FRIDAY:
            last = calendar.step(last, -1)
        amended = calendar.amended(p.get("declared_holidays", ()), p.get("cancelled_holidays", ()))
        return {"effective": day <= amended.on_or_before(last) and calendar.open(day)}


@fault(
    "117101.F",
    "exercise_notice",
    DEC | {"received_at": "2027-07-05T10:00:00-04:00", "holidays": []},
    {"effective": True},
)
class NoticeDayIgnoresEmptySchedule(Copper):
    """The test that a notice came on an open day falls back on the usual holidays when the supplied list is empty."""

    def exercise_notice(self, p: Json) -> Json:
        day = self.local(p["received_at"]).date()
        return {"effective": day <= self.last_day(p) and self.calendar(p if p.get("holidays") else {}).open(day)}
