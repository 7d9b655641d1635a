"""These faults break XX.07(D): when a grantor is told."""

from datetime import UTC

from ..examples import DEC, dates
from ..exchange.aluminum import Aluminum
from ..exchange.schedule import FRIDAY, REGULAR, SATURDAY, WEEKDAYS, Calendar
from ..exchange.values import DAY, Json, to_date, to_month
from ..fault import fault


# With no holidays, expiry is Thursday 25 November.
@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"in_the_money": True, "holidays": []},
    {"notify": True, "before": "2027-11-26T09:00:00-05:00"},
)
class GrantorToldFromStoredExpiry(Aluminum):
    """For an unallocated grantor, the next business day follows the request's holidays but expiry the built-in ones."""

    def grantor_notice(self, p):
        if "allocated_on" in p or not p["in_the_money"]:
            return super().grantor_notice(p)
        stored_expiry = self.last_day({"month": p["month"]})
        return {"notify": True, "before": self.at(self.calendar(p).step(stored_expiry, 1), "09:00")}


@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"in_the_money": True, "allocated_on": "2027-11-24"},
    {"notify": True, "before": "2027-11-26T09:00:00-05:00"},
)
class AllocatedGrantorsCalendarEndsAtExpiry(Aluminum):
    """An allocated grantor's notice is timed with the holidays of the option's life, and misses any after expiry."""

    def grantor_notice(self, p):
        if "allocated_on" not in p:
            return super().grantor_notice(p)
        calendar, last = self.calendar(p), self.last_day(p)
        lifetime = Calendar(lambda day: day <= last and calendar.holiday(day))
        return {"notify": True, "before": self.at(lifetime.step(to_date(p["allocated_on"]), 1), "09:00")}


@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"in_the_money": False, "allocated_on": "2027-10-01", "holidays": dates("2027-10-04", "2027-10-08")},
    {"notify": True, "before": "2027-10-11T09:00:00-04:00"},
)
class SecondWeekendNotSkipped(Aluminum):
    """A grantor's deadline skips holidays, one weekend and holidays again, so a closed week leaves it at a weekend."""

    def grantor_notice(self, p):
        notice = super().grantor_notice(p)
        if not notice["notify"]:
            return notice
        holiday = self.calendar(p).holiday
        day = (to_date(p["allocated_on"]) if "allocated_on" in p else self.last_day(p)) + DAY
        for skipped in (holiday, lambda day: day.weekday() >= SATURDAY, holiday):
            while skipped(day):
                day += DAY
        return notice | {"before": self.at(day, "09:00")}


@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"allocated_on": "2027-11-24", "in_the_money": False},
    {"notify": True, "before": "2027-11-26T09:00:00-05:00"},
)
class ExpiryDayAllocationToldOnlyInTheMoney(Aluminum):
    """An allocation on expiry day is left to the expiry run, which tells only grantors who are in the money."""

    def grantor_notice(self, p: Json) -> Json:
        if p.get("allocated_on") == self.last_day(p).isoformat():
            p = {key: value for key, value in p.items() if key != "allocated_on"}
        return super().grantor_notice(p)


# The clocks go back on Sunday 7 November.
@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"in_the_money": False, "allocated_on": "2027-11-05"},
    {"notify": True, "before": "2027-11-08T09:00:00-05:00"},
)
class GrantorDeadlineAddsWholeDaysOfSeconds(Aluminum):
    """The grantor's deadline is 9 a.m. on the day itself plus days of 24 hours, an hour off over a clock change."""

    def grantor_notice(self, p):
        result = super().grantor_notice(p)
        if result["notify"]:
            day = to_date(p["allocated_on"]) if "allocated_on" in p else self.last_day(p)
            result["before"] = self.at(day, "09:00").astimezone(UTC) + (result["before"].date() - day)
        return result


@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"allocated_on": "2027-11-24", "in_the_money": True, "holidays": ["2027-12-24"]},
    {"notify": True, "before": "2027-11-25T09:00:00-05:00"},
)
class AllocationJoinsExpiryBatch(Aluminum):
    """An allocation on the built-in calendar's expiry day waits for the expiry batch, which other holidays may move."""

    def grantor_notice(self, p):
        if p.get("allocated_on") == self.last_day({"month": p["month"]}).isoformat():
            p = p | {"allocated_on": self.last_day(p).isoformat()}
        return super().grantor_notice(p)


# With no holidays the option expires on Thursday the 25th, and the next business day is the 26th.
@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"allocated_on": "2027-11-25", "in_the_money": True, "holidays": []},
    {"notify": True, "before": "2027-11-26T09:00:00-05:00"},
)
class AllocationCappedAtStoredExpiry(Aluminum):
    """The day of allocation is capped at the month's usual expiry, though the request's holidays may put that later."""

    def grantor_notice(self, p: Json) -> Json:
        if "allocated_on" in p:
            p = p | {"allocated_on": min(p["allocated_on"], REGULAR.step(to_month(p["month"]), -4).isoformat())}
        return super().grantor_notice(p)


# An allocation on Tuesday 23 November is to be told by 9:00 on Wednesday, though the option expires that day.
@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"allocated_on": "2027-11-23", "in_the_money": True},
    {"notify": True, "before": "2027-11-24T09:00:00-05:00"},
)
class NoticeDueAtExpiryJoinsExpiryRun(Aluminum):
    """An in-the-money grantor whose notice falls due on expiry day is put in the expiry run, and told a day late."""

    def grantor_notice(self, p: Json) -> Json:
        result = super().grantor_notice(p)
        if p["in_the_money"] and result["before"].date() == self.last_day(p):
            return super().grantor_notice({key: value for key, value in p.items() if key != "allocated_on"})
        return result


# Monday 6 September is Labor Day.
@fault(
    "XX.07(D)",
    "grantor_notice",
    {"month": "2027-11", "allocated_on": "2027-09-03", "in_the_money": True},
    {"notify": True, "before": "2027-09-07T09:00:00-04:00"},
)
class GrantorHolidaysFromExpiryMonth(Aluminum):
    """Grantors' notices load holidays from the expiry month onward, so an earlier allocation can fall due on one."""

    def grantor_notice(self, p: Json) -> Json:
        if "allocated_on" not in p:
            return super().grantor_notice(p)
        full, since = self.calendar(p), self.last_day(p).replace(day=1)
        loaded = Calendar(lambda day: day >= since and full.holiday(day))
        return {"notify": True, "before": self.at(loaded.step(to_date(p["allocated_on"]), 1), "09:00")}


@fault(
    "XX.07(D)",
    "grantor_notice",
    {"month": "2028-03", "allocated_on": "2027-12-30", "in_the_money": False},
    {"notify": True, "before": "2027-12-31T09:00:00-05:00"},
)
class OfficeKeepsSaturdayNewYear(Aluminum):
    """Grantors are told by an office calendar that keeps a Saturday New Year's Day on the Friday before."""

    def grantor_notice(self, p: Json) -> Json:
        notice = super().grantor_notice(p)
        if notice["notify"] and "holidays" not in p:
            day = notice["before"].date()
            if (day.month, day.day, day.weekday()) == (12, 31, FRIDAY):
                notice["before"] = self.at(WEEKDAYS.step(day, 1), "09:00")
        return notice
