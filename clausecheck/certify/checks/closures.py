"""These functions invent holidays: those that move a date, and those that a careless system only takes to move it."""

from bisect import bisect
from collections.abc import Sequence
from datetime import date
from functools import cache

from clausecheck.base.days import days_between, days_of, weekdays_between
from clausecheck.certify.checks.sampler import Sampler
from clausecheck.protocol.values import MAX_DAYS
from oracle import Calendar, Month
from oracle.calendar import FIRST_DAY, FRIDAY, LAST_DAY, ONE_DAY, IndexedCalendar

WEEKDAYS: Calendar = IndexedCalendar()
FEWEST_WEEKDAYS = 20  # in a month
FAR = 200  # days
WRAPS = (2**32 // 86_400, 2**32 // 86_400 + 1, 2**15, 2**16)  # days after which a count of seconds or days comes round
YEARS = range(1901, 2200)  # that the common date libraries all hold


def closures(sampler: Sampler, anchor: date, window: Sequence[date], kept: int) -> list[date]:
    """Return days near the anchor or in the window, which leave each month `kept` business days or more."""
    kind = sampler.pick(
        "one", "one", "few", "few", "few", "few", "run", "run", "run", "longest", "month", "none", "none"
    )
    near = window if window and sampler.one_in(2) else days_between(anchor - ONE_DAY * 3, anchor + ONE_DAY * 4)
    if kind == "one":
        return [anchor if sampler.one_in(2) else sampler.any_of(near)]
    if kind == "few":
        return sorted({sampler.any_of(near) for _ in range(sampler.between(2, 6))})
    if kind == "none":
        return []
    if kind == "month":
        days = [day for day in days_of(Month.of(anchor)) if day.weekday() <= FRIDAY]
        return sampler.any_of((days[kept:], days[:-kept], sorted(sampler.sub_random().sample(days, len(days) - kept))))
    length = FEWEST_WEEKDAYS - kept if kind == "longest" else sampler.between(2, 8)
    edge = WEEKDAYS.on_or_before(sampler.any_of((anchor, anchor, anchor + ONE_DAY, sampler.any_of(near))))
    first = WEEKDAYS.before(edge, sampler.any_of((length - 1, length - 1, 0, 0, length // 2)))
    return weekdays_between(first, WEEKDAYS.after(first, length - 1))


def decoys(sampler: Sampler, anchor: date, years: range) -> list[date]:
    """Return weekends, and far days that a careless key takes for the anchor."""
    days = []
    if weekends := sampler.pick("", "", "", "all", "some"):
        around = days_between(anchor - ONE_DAY * 9, anchor + ONE_DAY * 9)
        days += [day for day in around if day.weekday() > FRIDAY and (weekends == "all" or sampler.one_in(2))]
    if sampler.pick(False, False, True):
        months = map(Month.of(anchor).plus, (-1200, -120, -12, -1, 1, 12, 120, 1200))
        days += [month.day(min(anchor.day, 28)) for month in months]
        days += [date(anchor.year, anchor.day, anchor.month)] if anchor.month != anchor.day <= 12 else []
        days += [anchor + ONE_DAY * wrap * side for wrap in WRAPS for side in (1, -1)]
    return [day for day in days if day.year in years]


@cache
def _padding() -> list[date]:
    """Return the weekends and every fourth day, which leaves each month enough business days."""
    return [day for day in days_between(FIRST_DAY, LAST_DAY) if day.toordinal() % 4 == 0 or day.weekday() > FRIDAY]


def padded(days: list[date], anchor: date, count: int) -> list[date]:
    """Return the days among dates so far off that they move nothing. Most of those come before the days that matter."""
    far, count = _padding(), min(count, MAX_DAYS - len(days))
    before, after = (bisect(far, anchor + ONE_DAY * away) for away in (-FAR, FAR))
    earlier = far[max(before - count * 3 // 4, 0) : before]
    near = [day for day in days if abs(day - anchor).days < FAR]
    return earlier + near + far[after : after + count - len(earlier)]
