"""These checks send lists of holidays of set shapes, each of which a careless system reads wrongly."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, filterfalse

from clausecheck.base.days import texts
from clausecheck.certify.checks.closures import WEEKDAYS, padded
from clausecheck.certify.checks.context import CheckContext
from clausecheck.certify.checks.declaration import sweep
from clausecheck.certify.checks.values import FULL_BATCHES
from clausecheck.certify.judging.cases import TestCase
from clausecheck.parts import Expiry
from clausecheck.protocol.values import MAX_DAYS
from oracle import Calendar
from oracle.calendar import ONE_DAY


@sweep("unobserved", "futures_expiry", "expiry", options=("holidays",))
def unobserved(context: CheckContext) -> Iterator[TestCase | None]:
    """A holiday falls at a weekend, where it would move the last trading day if it were observed on a weekday."""
    holidays = context.calendar.holidays
    dates = Counter((day.month, day.day) for day in holidays)
    fixed = {each for each, years in dates.items() if years > 40}  # of 120. One that floats has a date in a seventh
    found = {
        (day.month, day.day): {"month": str(month), "holidays": [str(day)]}
        for month in context.months[-336:]
        for observed in sorted(holidays.intersection(context.window(month)))
        for day in filterfalse(WEEKDAYS.is_open, (observed - ONE_DAY, observed + ONE_DAY))
        if (day.month, day.day) in fixed
        and context.expiry(month, Calendar([observed])) != context.expiry(month, WEEKDAYS)
    }
    month = context.months[-1]
    weekends = filterfalse(WEEKDAYS.is_open, context.days_around_expiry(month))
    yield from (found.values() or [{"month": str(month), "holidays": texts(weekends)}])


@sweep("longest-schedules", "business_day", options=("holidays",))
def longest_schedules(context: CheckContext) -> Iterator[TestCase | None]:
    """A list is as long as it may be, or just fills a batch, with the holiday that matters first or last."""
    day = WEEKDAYS.on_or_before(context.latest)
    for size in (MAX_DAYS, context.bounds.rows, *FULL_BATCHES, *range(2, 34)):
        others = texts(padded([], day, size - 1))
        yield from ({"date": str(day), "holidays": each} for each in ([str(day), *others], [*others, str(day)]))


@sweep("every-closure", "expiry", options=("holidays",))
def every_closure(context: CheckContext) -> Iterator[TestCase | None]:
    """Each day, pair of days and run of days around expiry is closed, for every way that the weekdays fall."""
    anchor = context.chapter[Expiry].counts_in
    for month in {month.plus(anchor).day(1).weekday(): month for month in context.months}.values():
        window = context.window(month)
        runs = [window[start : start + length] for length in (1, 3, 4, 5) for start in range(len(window))]
        yield from ({"month": str(month), "holidays": texts(days)} for days in (*runs, *combinations(window, 2)))
