"""These price paths have set shapes, which a generated one would seldom take."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import islice

from clausecheck.certify.checks.context import CheckContext
from clausecheck.certify.checks.declaration import sweep
from clausecheck.certify.checks.paths import HIGHEST
from clausecheck.certify.checks.strikes import additions
from clausecheck.certify.checks.values import sentinels
from clausecheck.certify.judging.cases import TestCase
from clausecheck.parts import Strikes
from clausecheck.parts.inputs import InTurn

LIVES = (2600, 1100, 530, 270)  # business days. The longest that the system's months hold is sent.


@sweep("leaps", "strikes", clauses=additions)
def leaps(context: CheckContext) -> Iterator[TestCase | None]:
    """Hundreds or thousands of strikes are due on one day, above or below."""
    ladder, own = context.chapter[Strikes], context.prices
    low = own.unit * own.typical[1] + own.off_strike
    for strikes in (300, 1100, 4500, 9000):
        high = low + ladder.step_above(low, context.terms) * strikes
        yield from (map(context.quiet_path, ([low, high], [high, low])))


@sweep("sentinel-prices", "strikes", clauses=additions)
def sentinel_prices(context: CheckContext) -> Iterator[TestCase | None]:
    """A settlement looks like a code for no price, such as 999.99, on the first day or a later one."""
    for price in sentinels(1, Decimal("0.01"), Decimal("0.0001")):
        before = price - 3 * context.step_above(price)
        if context.prices.floor < before and 0 < before < HIGHEST:
            yield from (map(context.quiet_path, ([price], [before, price])))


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
        yield from (islice(filter(None, paths), 1))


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
