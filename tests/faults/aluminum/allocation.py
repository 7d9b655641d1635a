"""These faults break XX.07(C): the allocation of notices to members."""

from ..examples import book, dates
from ..exchange.aluminum import Aluminum
from ..exchange.lottery import Book
from ..exchange.schedule import WEEKDAYS, Calendar, easter
from ..exchange.values import DAY, Json, to_date
from ..fault import fault


@fault("XX.07(C)", "allocation", {"exercised_on": "2028-02-28"}, {"members_notified_on": "2028-02-29"})
class NoticeSkipsLeapDay(Aluminum):
    """The notification scheduler gives February 28 days in every year."""

    def allocation(self, p):
        days = super().allocation(p)
        told = days["members_notified_on"]
        return (
            days | {"members_notified_on": self.calendar(p).step(told, 1)}
            if (told.month, told.day) == (2, 29)
            else days
        )


@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-12-30", "holidays": ["2027-12-31", "2028-01-03"]},
    {"allocated_on": "2027-12-30", "members_notified_on": "2028-01-04"},
)
class AllocationLoadsNextYearOnlyOnNewYearsEve(Aluminum):
    """Allocation loads the holidays of the morrow's year only, which fails when closed days carry it into January."""

    def allocation(self, p: Json) -> Json:
        day, calendar = to_date(p["exercised_on"]), self.calendar(p)
        loaded = Calendar(lambda other: other.year == (day + DAY).year and calendar.holiday(other))
        return {"allocated_on": day, "members_notified_on": loaded.step(day, 1)}


@fault("XX.07(C)", "allocation", {"exercised_on": "2027-03-25"}, {"members_notified_on": "2027-03-29"})
class NoticeRunMissesMarchGoodFriday(Aluminum):
    """The job that notifies members looks for Good Friday only in April, and so runs on one that falls in March."""

    def allocation(self, p):
        result = super().allocation(p)
        morrow = result["allocated_on"] + DAY
        if "holidays" not in p and morrow.month == 3 and morrow == easter(morrow.year) - 2 * DAY:
            result["members_notified_on"] = morrow
        return result


# Every day is closed until the end of September, and 1 October is a Friday.
@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-05-28", "holidays": dates("2027-05-31", "2027-09-30")},
    {"allocated_on": "2027-05-28", "members_notified_on": "2027-10-01"},
)
class NinetyDaysOfHolidays(Aluminum):
    """Allocation loads only the next ninety days of holidays, so members are told inside a longer closure."""

    def allocation(self, p: Json) -> Json:
        day, whole = to_date(p["exercised_on"]), self.calendar(p)
        loaded = Calendar(lambda other: other <= day + 90 * DAY and whole.holiday(other))
        return {"allocated_on": day, "members_notified_on": loaded.step(day, 1)}


@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-11-24", "holidays": ["2027-11-25", "2027-11-25", "2027-11-26"]},
    {"allocated_on": "2027-11-24", "members_notified_on": "2027-11-29"},
)
class HolidayCursorStallsOnRepeat(Aluminum):
    """The walk over the sorted holidays stops at a repeated date, so members are told on the closed day after it."""

    def allocation(self, p: Json) -> Json:
        if "holidays" not in p:
            return super().allocation(p)
        day = WEEKDAYS.step(to_date(p["exercised_on"]), 1)
        ahead = sorted(each for each in map(to_date, p["holidays"]) if each >= day and WEEKDAYS.open(each))
        for holiday in ahead:
            if holiday != day:
                break
            day = WEEKDAYS.step(day, 1)
        return super().allocation(p) | {"members_notified_on": day}


@fault(
    "XX.07(C)",
    "allocation",
    {"exercised_on": "2027-11-24", "holidays": ["2027-11-26", "2027-11-25"]},
    {"allocated_on": "2027-11-24", "members_notified_on": "2027-11-29"},
)
class OnePassOverHolidays(Aluminum):
    """The notice day is pushed along in one pass over the holidays, which fails when adjacent ones are unsorted."""

    def allocation(self, p: Json) -> Json:
        result = super().allocation(p)
        if "holidays" not in p:
            return result
        day = WEEKDAYS.step(result["allocated_on"], 1)
        for holiday in p["holidays"]:
            if to_date(holiday) == day:
                day = WEEKDAYS.step(day, 1)
        return result | {"members_notified_on": day}


@fault(
    "XX.07(C)",
    "assign",
    book("0.60", 5, ("A", 2), ("B", 1), ("A", 2)),
    {"assigned": {"A": 4, "B": 1}},
    also=["XX.07(G)"],
)
class FullExerciseCopiesRows(Aluminum):
    """When the whole series is exercised the rows are copied as the answer, and a member's last row hides the rest."""

    def draw(self, p: Json) -> Book:
        rows = self.rows(p)
        if p["exercised"] == sum(row["quantity"] for row in rows):
            return {row["member"]: row["quantity"] for row in rows if row["quantity"]}
        return super().draw(p)
