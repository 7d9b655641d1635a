"""Lists of holidays: those that move a date, and those that a careless system only takes to move it."""

from bisect import bisect
from collections.abc import Sequence
from datetime import date
from functools import cache

from clausecheck.base.days import days_between, weekdays_between
from clausecheck.certify.checks.choices import Choices
from clausecheck.protocol.values import MAX_DAYS
from oracle import Calendar, Month
from oracle.calendar import FIRST_DAY, FRIDAY, LAST_DAY, ONE_DAY

WEEKDAYS = Calendar()
FAR = 200  # days
YEARS = range(1901, 2200)  # that the common date libraries all hold


def closures(choices: Choices, anchor: date, window: Sequence[date], longest: int) -> list[date]:
    """Days near the anchor or in the window."""
    kind = choices.pick("one", "one", "few", "few", "few", "few", "run", "run", "run", "longest", "none", "none")
    near = window if window and choices.one_in(2) else days_between(anchor - ONE_DAY * 3, anchor + ONE_DAY * 4)
    if kind == "one":
        return [anchor if choices.one_in(2) else choices.any_of(near)]
    if kind == "few":
        return sorted({choices.any_of(near) for _ in range(choices.between(2, 6))})
    if kind == "none":
        return []
    length = longest if kind == "longest" else choices.between(2, min(longest, 8))
    edge = WEEKDAYS.on_or_before(choices.any_of((anchor, anchor, anchor + ONE_DAY, choices.any_of(near))))
    first = WEEKDAYS.before(edge, choices.any_of((length - 1, length - 1, 0, 0, length // 2)))
    return weekdays_between(first, WEEKDAYS.after(first, length - 1))


def decoys(choices: Choices, anchor: date) -> list[date]:
    """Weekends, and the anchor's number in other months and years. None closes a weekday within three weeks of it."""
    days = []
    if weekends := choices.pick("", "", "", "all", "some"):
        around = days_between(anchor - ONE_DAY * 9, anchor + ONE_DAY * 9)
        days += [day for day in around if day.weekday() > FRIDAY and (weekends == "all" or choices.one_in(2))]
    if choices.pick(False, False, True):
        months = map(Month.of(anchor).plus, (-1200, -120, -12, -1, 1, 12, 120, 1200))
        days += [month.day(min(anchor.day, 28)) for month in months]
        days += [date(anchor.year, anchor.day, anchor.month)] if anchor.month != anchor.day <= 12 else []
    return [day for day in days if day.year in YEARS]


@cache
def _padding() -> list[date]:
    """Weekends and every fourth day, which leaves each month enough business days."""
    return [day for day in days_between(FIRST_DAY, LAST_DAY) if day.toordinal() % 4 == 0 or day.weekday() > FRIDAY]


def padded(days: list[date], anchor: date, count: int) -> list[date]:
    """With dates from so far off that they move nothing. Most are earlier, so the days that matter come late."""
    far, count = _padding(), min(count, MAX_DAYS - len(days))
    before, after = (bisect(far, anchor + ONE_DAY * away) for away in (-FAR, FAR))
    earlier = far[max(before - count * 3 // 4, 0) : before]
    near = [day for day in days if abs(day - anchor).days < FAR]
    return earlier + near + far[after : after + count - len(earlier)]
