"""Price paths of set shapes, which a generated one would seldom take."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import islice, pairwise, product

from clausecheck.base.days import weekdays_between
from clausecheck.certify.checks.closures import WEEKDAYS
from clausecheck.certify.checks.context import CheckContext
from clausecheck.certify.checks.declaration import sweep
from clausecheck.certify.checks.paths import HIGHEST
from clausecheck.certify.checks.strikes import additions
from clausecheck.certify.checks.values import sentinels
from clausecheck.certify.judging.cases import TestCase
from clausecheck.parts import Strikes
from clausecheck.parts.inputs import InTurn
from oracle import Calendar
from oracle.prices import floor_to

LIVES = (2600, 1100, 530, 270)  # business days. The longest that the system's months hold is sent.


@sweep("leaps", "strikes", clauses=additions)
def leaps(context: CheckContext) -> Iterator[TestCase | None]:
    """Hundreds and thousands of strikes due on one day, above and below."""
    ladder, own = context.chapter[Strikes], context.prices
    low = own.unit * own.typical[1] + own.off_strike
    for strikes in (300, 1100, 4500, 9000):
        high = low + ladder.step_above(low, context.terms) * strikes
        yield from (map(context.quiet_path, ([low, high], [high, low])))


@sweep("spikes", "strikes", clauses=additions)
def spikes(context: CheckContext) -> Iterator[TestCase | None]:
    """A price that doubles or halves for one day, and comes back exactly. Its strikes stay."""
    (start,) = _moved(context, 0)
    paths = (context.quiet_path([start, start, start * times, start, start]) for times in (2, Decimal("0.5")))
    yield from (paths)


@sweep("marker-prices", "strikes", clauses=additions)
def marker_prices(context: CheckContext) -> Iterator[TestCase | None]:
    """Settlements that look like a marker for no price, such as 999.99, on the first day and on a later one."""
    for price in sentinels(1, Decimal("0.01"), Decimal("0.0001")):
        before = price - 3 * context.step_above(price)
        if context.prices.floor < before and 0 < before < HIGHEST:
            yield from (map(context.quiet_path, ([price], [before, price])))


@sweep(
    "last-digits", "strikes", clauses=lambda chapter: (chapter[Strikes].clause, chapter[Strikes].grid), uses_bounds=True
)
def last_digits(context: CheckContext) -> Iterator[TestCase | None]:
    """First-day lists from long decimals beside a strike or a midpoint, near each power of ten."""
    own = context.prices
    edges = (Decimal(10) ** power + own.unit * n for power, n in product(range(4), range(-4, 3)))
    prices = (
        edge + context.least_change(edge) * side
        for edge in edges
        if edge > max(own.floor, Decimal(0))
        for side in (-1, 1)
    )
    yield from (context.quiet_path([price]) for price in prices)


@sweep("across-a-closure", "strikes", clauses=additions)
def across_a_closure(context: CheckContext) -> Iterator[TestCase | None]:
    """A price that moves while the market is closed for more than a week."""
    month = context.months[-1]
    last = WEEKDAYS.before(context.expiry(month), 70)
    closed = weekdays_between(WEEKDAYS.before(last, 7), WEEKDAYS.before(last))
    for side in (1, -1) if context.takes_holidays else ():
        yield from ([context.path(month, last, _moved(context, 0, 3 * side), closed)])


@sweep("steady-climb", "strikes", clauses=additions)
def steady_climb(context: CheckContext) -> Iterator[TestCase | None]:
    """A new strike due every day, or at each batch's end, judged as the path reaches each length that fills one."""
    month = context.months[-1]
    last = context.calendar.before(context.expiry(month), 60)
    for size in (10, 16, 32, 50, 64, 100, 128, 200, 250, 256, 365, 500, 512, 1000, 1024):
        yield context.path(
            month, last, _moved(context, *(range(size + 1) if size <= 128 else [*[0] * (size - 1), 1, 2]))
        )


@sweep("long-lives", "strikes", clauses=additions)
def long_lives(context: CheckContext) -> Iterator[TestCase | None]:
    """A brief move one way, and years later a move the other way. The strikes of both are listed."""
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
    """Paths of one month that open alike, part for a day, and end alike."""
    for month in context.some_months(6):
        last = context.calendar.before(context.expiry(month), 60)
        paths = (context.path(month, last, _moved(context, 0, away, *[0] * 30)) for away in (4, -4, 0))
        yield InTurn(list(paths))


@sweep("tier-edges", "strikes", clauses=additions)
def tier_edges(context: CheckContext) -> Iterator[TestCase | None]:
    """Where the step changes: a trigger either way, a list that ends there, and one day's move through every tier."""
    own = context.prices
    prices = sorted(own.unit * n for n in own.openings if n > 0)
    edges = [high for low, high in pairwise(prices) if context.step_above(low) != context.step_above(high)]
    lowest = max(prices[0], context.bounds.lowest)
    paths = [[lowest, 2 * edges[-1]], [2 * edges[-1], lowest]] if edges else []
    for edge in edges:
        below, above = context.step_above(edge - own.hair), context.step_above(edge)
        paths += [[edge, edge - below / 2 - own.hair], [edge, edge + above / 2], [edge + 6 * above, edge + 4 * above]]
    yield from (map(context.quiet_path, paths))


@sweep("around-zero", "strikes", clauses=lambda chapter: (chapter[Strikes].clause, *additions(chapter)))
def around_zero(context: CheckContext) -> Iterator[TestCase | None]:
    """A settlement that rounds to no strike and, where prices may be negative, ties and moves below zero."""
    floor, step = context.prices.floor, context.step_above(Decimal(0))
    paths = [[step * 3 / 10]] if floor <= step else []
    if floor < 0:
        paths += [[-step / 2], [-step * 5 / 2], [-step * 6 / 5], [-step * 23], [step * 10, -step * 10], [floor, -floor]]
    yield from (map(context.quiet_path, paths))


@sweep("awkward-ties", "strikes", options=("resolution",), clauses=lambda chapter: chapter[Strikes].resolution)
def awkward_ties(context: CheckContext) -> Iterator[TestCase | None]:
    """Exact ties under increments whose reciprocal never ends, or that are finer than six places, and fine wings."""
    for step in map(Decimal, ("0.15", "0.07", "0.06", "0.30", "0.0000125")):
        path = context.quiet_path([floor_to(_moved(context, 0)[0], step) + step / 2])
        yield from ([path and path | {"resolution": {"increment": f"{step:f}", "count": 2, "wing_count": 0}}])
    path = context.quiet_path(_moved(context, 0))
    yield from ([path and path | {"resolution": {"wing_increment": "2.0625"}}])


@sweep("holidays-in-a-freeze", "strikes", options=("resolution",), clauses=lambda chapter: chapter[Strikes].resolution)
def holidays_in_a_freeze(context: CheckContext) -> Iterator[TestCase | None]:
    """A move just inside a freeze and one just before it, where holidays lengthen it into the year before."""
    months = [
        each for each in context.months[2:] if context.takes_holidays and context.expiry(each, WEEKDAYS).month == 1
    ]
    for month in months[-1:]:
        closed = weekdays_between(date(month.year - 1, 12, 21), date(month.year - 1, 12, 26))
        calendar = Calendar(closed)
        for short_of in (29, 33):
            path = context.path(
                month, calendar.before(context.expiry(month, calendar), short_of), _moved(context, *[0] * 9, 3), closed
            )
            yield from ([path and path | {"resolution": {"freeze_days": 30}}])


@sweep("waiting-strikes", "strikes", options=("resolution",), clauses=lambda chapter: chapter[Strikes].resolution)
def waiting_strikes(context: CheckContext) -> Iterator[TestCase | None]:
    """Under a daily cap, a leap after quiet days, and one whose strikes still wait when a freeze begins."""
    capped = {"count": 30, "wing_count": 0, "max_new_per_day": 1}
    for side, month in zip((1, -1), context.some_months(2), strict=False):
        path = context.quiet_path(_moved(context, *[0] * 5, 9 * side))
        yield from ([path and path | {"resolution": capped}])
        path = context.path(
            month, context.calendar.before(context.expiry(month)), _moved(context, 0, *[20 * side] * 11)
        )
        yield from ([path and path | {"resolution": capped | {"freeze_days": 5}}])


def _moved(context: CheckContext, *strikes: int) -> list[Decimal]:
    """Settlements so many strikes from a typical one."""
    start = context.prices.trend[0] + context.prices.off_strike
    step = context.step_above(start)
    return [start + step * away for away in strikes]
