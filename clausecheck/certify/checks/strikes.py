"""These checks test a ladder's first-day list, and its last days."""

from collections.abc import Iterator

from clausecheck.certify.checks.closures import WEEKDAYS
from clausecheck.certify.checks.context import CheckContext
from clausecheck.certify.checks.declaration import sweep
from clausecheck.certify.judging.cases import TestCase
from clausecheck.parts import Chapter, Strikes
from clausecheck.protocol.values import Json
from oracle import Calendar, Month


def additions(chapter: Chapter) -> tuple[str, ...]:
    return chapter[Strikes].additions


def last_days(chapter: Chapter) -> str | tuple[str, ...]:
    return chapter[Strikes].freeze or additions(chapter)[:1]


@sweep("openings", "strikes", clauses=lambda chapter: (chapter[Strikes].clause, chapter[Strikes].grid))
def openings(context: CheckContext) -> Iterator[TestCase | None]:
    """A month opens after a settlement on every strike and every midpoint, and just either side of each."""
    own = context.prices
    prices = [own.unit * n + off for n in own.openings for off in (0, own.least_move, -own.least_move)]
    endings = (60, context.chapter[Strikes].freeze_days + 2)
    yield from (context.quiet_path([price], context.random.choice(endings)) for price in prices)


def _last_days(context: CheckContext, month: Month, calendar: Calendar, length: int) -> Iterator[Json | None]:
    holidays = sorted(calendar.holidays)
    expires = context.expiry(month, calendar)
    short_of = context.chapter[Strikes].freeze_days if length < 5 else 1  # a short path ends where a freeze begins
    yield context.path(
        month, calendar.before(expires, short_of), context.trend(*context.prices.trend, length), holidays
    )
    for other in context.chapter[Strikes].expiries_that_matter(month)[1:]:
        turn = context.expiry(other, calendar)
        yield context.path(
            month, calendar.after(turn, length // 5), context.trend(*context.prices.trend, length), holidays
        )


@sweep("endings-on-a-schedule", "strikes", options=("holidays",), clauses=last_days)
def endings_on_a_schedule(context: CheckContext) -> Iterator[TestCase | None]:
    """A ladder goes through its last days, and past any other expiry that matters to it, under invented holidays."""
    for month in context.some_months(30):
        others = context.chapter[Strikes].expiries_that_matter(month)[1:]
        holidays = context.invented(month) + [day for other in others for day in context.invented(other)[:3]]
        yield from (_last_days(context, month, Calendar(holidays), 6))


@sweep("endings-in-a-bare-month", "strikes", options=("holidays",), clauses=last_days)
def endings_in_a_bare_month(context: CheckContext) -> Iterator[TestCase | None]:
    """A ladder goes through its last days where the month is nearly all closed, or the year has just begun."""
    last = context.months[-1]
    days = list(filter(WEEKDAYS.is_open, context.days_around_expiry(last)))
    schedules = {last: [WEEKDAYS.before(days[0]), *days[: -context.landmarks.kept]]}
    for month in [month for month in context.months[1:] if month.number == 1][-1:]:
        for other in context.chapter[Strikes].expiries_that_matter(month)[1:]:
            schedules[month] = context.window(other)[:3]
    for month, closed in schedules.items():
        yield from (_last_days(context, month, Calendar(closed), 3 if month == last else 5))
