"""Builds ranges of days and months, and formats them for a reader."""

from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache

from oracle import Month
from oracle.calendar import FRIDAY

# A run writes millions of dates, and looking one up is several times as quick.
iso = lru_cache(maxsize=2**15)(date.isoformat)


def days_between(first: date, last: date) -> list[date]:
    return list(map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1)))


def days_from(first: date, count: int) -> list[date]:
    return days_between(first, first + timedelta(count - 1))


def days_of(month: Month) -> list[date]:
    return days_between(month.day(1), month.plus(1).day(1) - timedelta(1))


def weekdays_between(first: date, last: date) -> list[date]:
    return [day for day in days_between(first, last) if day.weekday() <= FRIDAY]


def months_between(first: Month, last: Month) -> list[Month]:
    return [first.plus(n) for n in range((last.year - first.year) * 12 + last.number - first.number + 1)]


def texts(days: Iterable[date]) -> list[str]:
    return list(map(iso, sorted(days)))


def spell_day(day: date) -> str:
    return f"{day:%a} {day}"
