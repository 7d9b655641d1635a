"""Holidays and business-day arithmetic."""

from collections.abc import Callable, Iterable
from datetime import date
from functools import cache

from .values import DAY, to_date

MONDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY = 0, 2, 3, 4, 5, 6


def nth_weekday(month: date, weekday: int, nth: int) -> date:
    return month + ((weekday - month.weekday()) % 7 + 7 * (nth - 1)) * DAY


def easter(year: int) -> date:
    golden, (century, rest) = year % 19, divmod(year, 100)
    moon = (19 * golden + century - century // 4 - (century - (century + 8) // 25 + 1) // 3 + 15) % 30
    sunday = (32 + 2 * (century % 4) + 2 * (rest // 4) - moon - rest % 4) % 7
    return date(year, 3, 22) + (moon + sunday - 7 * ((golden + 11 * moon + 22 * sunday) // 451)) * DAY


def observed(day: date) -> date:
    return day + {SATURDAY: -1, SUNDAY: 1}.get(day.weekday(), 0) * DAY


@cache
def regular_holidays(year: int) -> frozenset[date]:
    new_year = date(year, 1, 1)
    days = {
        max(new_year, observed(new_year)),
        nth_weekday(date(year, 2, 1), MONDAY, 3),
        easter(year) - 2 * DAY,
        nth_weekday(date(year, 6, 1), MONDAY, 0),
        observed(date(year, 7, 4)),
        nth_weekday(date(year, 9, 1), MONDAY, 1),
        nth_weekday(date(year, 11, 1), THURSDAY, 4),
        observed(date(year, 12, 25)),
    }
    if year >= 1998:
        days.add(nth_weekday(new_year, MONDAY, 3))
    if year >= 2022:
        days.add(observed(date(year, 6, 19)))
    return frozenset(days)


class Calendar:
    def __init__(self, holiday: Callable[[date], bool]) -> None:
        self.holiday = holiday

    @classmethod
    def of(cls, holidays: Iterable[str]) -> "Calendar":
        return cls(frozenset(map(to_date, holidays)).__contains__)

    def open(self, day: date) -> bool:
        return day.weekday() < SATURDAY and not self.holiday(day)

    def step(self, day: date, count: int) -> date:
        """The business day `count` on from `day`, or back when it is negative. `day` itself may be closed."""
        stride = DAY if count > 0 else -DAY
        for _ in range(abs(count)):
            day += stride
            while not self.open(day):
                day += stride
        return day

    def on_or_before(self, day: date) -> date:
        return self.step(day + DAY, -1)

    def amended(self, declared: Iterable[str], cancelled: Iterable[str]) -> "Calendar":
        closed, reopened = set(map(to_date, declared)), set(map(to_date, cancelled))
        return Calendar(lambda day: day in closed or (self.holiday(day) and day not in reopened))


REGULAR = Calendar(lambda day: day in regular_holidays(day.year))
WEEKDAYS = Calendar.of(())
