"""These sweeps send price paths of set shapes, which a generated path would seldom take."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import islice

from clausecheck.base.days import days_of
from clausecheck.certify.checks.closures import WEEKDAYS
from clausecheck.certify.checks.context import CheckContext
from clausecheck.certify.checks.declaration import sweep
from clausecheck.certify.judging.cases import TestCase
from clausecheck.parts import Chapter, Strikes
from clausecheck.parts.inputs import InTurn
from clausecheck.protocol.values import Json
from oracle import Calendar, Month

LIVES = (2600, 1100, 530, 270)  # business days. The longest that the system's months hold is sent.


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


@sweep("endings-in-a-bare-month", "strikes", options=("holidays",), clauses=last_days)
def endings_in_a_bare_month(context: CheckContext) -> Iterator[TestCase | None]:
    """A ladder goes through its last days where the month is nearly all closed, or the year has just begun."""
    last = context.months[-1]
    days = list(filter(WEEKDAYS.is_open, days_of(Month.of(context.expiry(last, WEEKDAYS)))))
    schedules = {last: [WEEKDAYS.before(days[0]), *days[: -context.landmarks.kept]]}
    for month in [month for month in context.months[1:] if month.number == 1][-1:]:
        for other in context.chapter[Strikes].expiries_that_matter(month)[1:]:
            schedules[month] = context.window(other)[:3]
    for month, closed in schedules.items():
        yield from _last_days(context, month, Calendar(closed), 3 if month == last else 5)


@sweep("leaps", "strikes", clauses=additions)
def leaps(context: CheckContext) -> Iterator[TestCase | None]:
    """Hundreds or thousands of strikes are due on one day, above or below."""
    ladder, own = context.chapter[Strikes], context.prices
    low = own.unit * own.typical[1] + own.off_strike
    for strikes in (300, 1100, 4500, 9000):
        high = low + ladder.step_above(low, context.terms) * strikes
        yield from map(context.quiet_path, ([low, high], [high, low]))


@sweep("steady-climb", "strikes", clauses=additions)
def steady_climb(context: CheckContext) -> Iterator[TestCase | None]:
    """A path ends just past a length that fills a batch, with a new strike due on its last days."""
    month = context.months[-1]
    last = context.calendar.before(context.expiry(month), 60)
    for size in (10, 16, 32, 50, 64, 100, 128, 200, 250, 256, 365, 500, 512, 1000, 1024):
        yield context.path(
            month, last, _moved(context, *(range(size + 1) if size <= 128 else [*[0] * (size - 1), 1, 2]))
        )


@sweep("long-lives", "strikes", clauses=additions)
def long_lives(context: CheckContext) -> Iterator[TestCase | None]:
    """The price moves briefly one way, and years later the other way, and the strikes of both moves are listed."""
    month = context.months[-1]
    last = context.calendar.before(context.expiry(month), 60)
    holidays: list[date] | None = [] if context.takes_holidays else None  # a list has no disputed day
    for side in (1, -1):
        paths = (
            context.path(month, last, _moved(context, 0, 8 * side, *[0] * days, -8 * side), holidays) for days in LIVES
        )
        yield from islice(filter(None, paths), 1)


@sweep("forks", "strikes", clauses=additions)
def forks(context: CheckContext) -> Iterator[TestCase | None]:
    """Paths of one month open alike, part for a day, and end alike."""
    for month in context.some_months(6):
        last = context.calendar.before(context.expiry(month), 60)
        paths = (context.path(month, last, _moved(context, 0, away, *[0] * 30)) for away in (4, -4, 0))
        yield InTurn(list(paths))


def _moved(context: CheckContext, *strikes: int) -> list[Decimal]:
    """Return settlements that lie so many strikes from a typical one."""
    start = context.prices.trend[0] + context.prices.off_strike
    step = context.step_above(start)
    return [start + step * away for away in strikes]
