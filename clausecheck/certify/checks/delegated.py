"""These checks hold a system against the tables that the user supplies. Without a table, none of them runs."""

from collections.abc import Iterator
from decimal import Decimal

from clausecheck.certify.checks.context import CheckContext
from clausecheck.certify.checks.declaration import sweep
from clausecheck.certify.checks.forms import Forms
from clausecheck.certify.judging.cases import Procedure, TestCase, judge_requests
from clausecheck.parts.market import LARGEST
from clausecheck.parts.prices import no_limit
from clausecheck.parts.tables import Table
from clausecheck.protocol.values import MAX_WHOLE
from oracle.prices import ceiling_to, floor_to
from oracle.strikes import multiples


def _table(context: CheckContext) -> Table:
    return context.run.settings.tables[context.product]


@sweep("position-levels", "position_status", weight=40)
def position_levels(context: CheckContext) -> Iterator[TestCase | None]:
    """Long and short positions are tried at each level of the table, and one contract either side."""
    table = _table(context).positions
    judged = {"over_limit": "limit", "accountable": "accountability", "reportable": "reportable"}
    levels = {field: level for field, name in judged.items() if (level := getattr(table, name))}
    sizes = [0, *(size for level in levels.values() for size in (level - 1, level, level + 1, level * 10))]
    sizes += [2**16, 2**31, 2**32, MAX_WHOLE]
    requests = [{"product": context.product, "position": sign * size} for size in sizes for sign in (1, -1)]
    yield Procedure(
        lambda runner: judge_requests(runner, context.clause, context.method, iter(requests), levels), len(requests)
    )


@sweep(
    "price-limits",
    "price_limit",
    clauses=lambda chapter: not no_limit(chapter) and chapter.clause("price_limit"),
    weight=15,
)
def price_limits(context: CheckContext) -> Iterator[TestCase | None]:
    """The price moves up and down to the table's limit, and a tick either side of it."""
    tick, limit = context.terms.tick, _table(context).price_limit or Decimal(0)
    edge = floor_to(limit, tick)
    cases = (
        {"price": reference + sign * move, "reference": reference}
        for reference in (ceiling_to(limit * n, tick) + tick * 2 for n in (2, 3, 17, 10**6))
        if reference + edge * 2 + tick < LARGEST
        for move in (Decimal(0), edge - tick, edge, edge + tick, edge * 2)
        for sign in (1, -1)
    )
    return map(Forms(context, context.random).request, cases)


@sweep("strike-tables", "strike_eligible", weight=15)
def strike_tables(context: CheckContext) -> Iterator[TestCase | None]:
    """Every strike of the table is tried, with every midpoint between two and a step beyond each range."""

    def strikes() -> Iterator[Decimal]:
        for each in _table(context).strikes:
            for offset in multiples(each.step, Decimal(0), each.last - each.first):
                yield from (each.first + offset, each.first + offset + each.step / 2)
            yield from (each.first - each.step, each.last + each.step, each.first + context.least_change(each.first))

    return (Forms(context, context.random).request({"strike": strike}) for strike in strikes())
