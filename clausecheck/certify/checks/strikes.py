"""Strike ladders: opening lists, triggers, jumps, freezes, the turn to nearest month, and resolutions."""

from collections.abc import Iterator
from decimal import Decimal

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
    """First-day lists for settlements on every strike and every midpoint, and a hair either side."""
    own = context.prices
    prices = [own.unit * n + off for n in own.openings for off in (0, own.hair, -own.hair)]
    endings = (60, context.chapter[Strikes].freeze_days + 2)
    yield from (context.quiet_path([price], context.random.choice(endings)) for price in prices)


@sweep("every-opening", "strikes")
def every_opening(context: CheckContext) -> Iterator[TestCase | None]:
    """A first-day list in every contract month."""
    opens = ((month, context.calendar.before(context.expiry(month), 70)) for month in context.rounds())
    yield from (context.path(month, day, [_opening(context)]) for month, day in opens)


def _opening(context: CheckContext) -> Decimal:
    return context.prices.unit * context.random.randint(*context.prices.typical)


def _last_days(
    context: CheckContext, month: Month, calendar: Calendar, own: bool, length: int
) -> Iterator[Json | None]:
    holidays = None if own else sorted(calendar.holidays)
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


@sweep("every-ending", "strikes", clauses=last_days, parts=2)
def every_ending(context: CheckContext) -> Iterator[TestCase | None]:
    """In every contract month, the last day that adds strikes, and any turn to nearest month."""
    brief = (path for month in context.rounds() for path in _last_days(context, month, context.calendar, True, 3))
    yield from (brief)
    yield from (
        path for month in context.some_months(8) for path in _last_days(context, month, context.calendar, True, 12)
    )


@sweep("endings-on-a-schedule", "strikes", options=("holidays",), clauses=last_days)
def endings_on_a_schedule(context: CheckContext) -> Iterator[TestCase | None]:
    """The last days, and any turn to nearest month, under invented holidays."""
    for month in context.some_months(30):
        others = context.chapter[Strikes].expiries_that_matter(month)[1:]
        holidays = context.invented(month) + [day for other in others for day in context.invented(other)[:3]]
        yield from (_last_days(context, month, Calendar(holidays), False, 6))


@sweep("endings-in-a-bare-month", "strikes", options=("holidays",), clauses=last_days)
def endings_in_a_bare_month(context: CheckContext) -> Iterator[TestCase | None]:
    """The last days, and any turn to nearest month, where the month is nearly all closed or the year has just begun."""
    last = context.months[-1]
    days = list(filter(WEEKDAYS.is_open, context.days_around_expiry(last)))
    schedules = {last: [WEEKDAYS.before(days[0]), *days[: -context.landmarks.kept]]}
    for month in [month for month in context.months[1:] if month.number == 1][-1:]:
        for other in context.chapter[Strikes].expiries_that_matter(month)[1:]:
            schedules[month] = context.window(other)[:3]
    for month, closed in schedules.items():
        yield from (_last_days(context, month, Calendar(closed), False, 3 if month == last else 5))
