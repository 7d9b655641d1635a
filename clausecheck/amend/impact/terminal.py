"""This module prints the impact of a proposal on a terminal."""

from collections.abc import Iterator

from clausecheck.amend.impact.compare import MONTHS, Difference, Impact
from clausecheck.base.text import counted, print_styled
from oracle import Month

MONTHS_SHOWN = 4


def print_impact(impact: Impact, this_month: Month) -> None:
    print_styled(_lines(impact, str(this_month)))


def _lines(impact: Impact, this_month: str) -> Iterator[tuple[str, str]]:
    yield impact.title or "Proposal", "bold"
    for words, start in (("trade date", impact.effective), ("contract month", impact.first_month)):
        if start:
            yield f"  from {words} {start}", ""
    for term in impact.terms:
        yield f"  {term.product}.{term.name}: {term.before} -> {term.after}", ""
    for word, days in (("closed", impact.closed), ("opened", impact.opened)):
        if days:
            yield f"  {word}: {', '.join(map(str, days))}", ""

    yield f"\nScenarios and fixtures that break: {len(impact.broken)} of {impact.rehearsed}", "bold"
    for broken in impact.broken:
        source = broken.source if broken.kind == "scenario" else f"fixture: {broken.source}"
        yield f"  {broken.clause:<17} {broken.name} ({source})", "red"

    yield f"\nAnswers that change{'' if impact.differences else ': none of those compared'}", "bold"
    for difference in impact.differences:
        yield from _difference(difference, this_month)

    yield f"\nContract months with a different date, future or ladder, {' to '.join(impact.months)}", "bold"
    for product in impact.products:
        own = [change for each in impact.differences if each.product == product for change in each.changes]
        yield f"  {product:<9} {len({month for change in own for month in change.months}):,} of {len(MONTHS):,}", ""


def _difference(difference: Difference, this_month: str) -> Iterator[tuple[str, str]]:
    rows = sorted((month, change.before, change.after) for change in difference.changes for month in change.months)
    extent = "every month" if len(rows) == len(MONTHS) else counted(len(rows), "month")
    yield (
        f"  {difference.clause:<17} {difference.product}, {difference.question}{f': {extent}' if rows else ''}",
        "cyan",
    )
    if len(difference.changes) == 1 and len(rows) in (0, len(MONTHS)):
        yield f"    before  {difference.changes[0].before}\n    after   {difference.changes[0].after}", ""
        return
    # The coming months matter most.
    start = max(0, min(sum(month < this_month for month, _, _ in rows), len(rows) - MONTHS_SHOWN))
    for month, before, after in rows[start : start + MONTHS_SHOWN]:
        yield f"    {month}  {before} -> {after}", ""
    if len(rows) > MONTHS_SHOWN:
        yield f"    and {len(rows) - MONTHS_SHOWN:,} more; --json lists them all", "dim"
