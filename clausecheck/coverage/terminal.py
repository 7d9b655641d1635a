"""This module prints coverage in a terminal, with a row for each clause."""

from collections.abc import Iterator

from clausecheck.base.text import print_styled
from clausecheck.coverage import summary_text
from clausecheck.coverage.model import ClauseCoverage, Coverage

COLOURS = {"covered": "green", "gap": "bold red", "not_testable": "dim"}
COLUMNS = ("scenarios", "examples", "properties", "sweeps", "fixtures", "not run", "readings")


def print_coverage(coverage: Coverage) -> None:
    print_styled(_lines(coverage))


def _lines(coverage: Coverage) -> Iterator[str | tuple[str, str]]:
    for product, chapter in coverage.chapters.items():
        yield chapter.title, "bold"
        yield f"  {'clause':<18} {'status':<13} {' '.join(COLUMNS)}", "dim"
        for clause in coverage.clauses:
            if clause.product == product:
                yield (
                    f"  {clause.id:<18} {summary_text.status(clause):<13} {_cells(clause)}".rstrip(),
                    COLOURS[clause.status],
                )
        yield ""
    yield "Classes of value that were sent", "bold"
    for each in coverage.inputs:
        yield f"  {each.method + ' ' + each.name:<40} {', '.join(each.reached)}"
    yield ""
    for line in coverage.unreached():
        yield f"NEVER SENT {line}", COLOURS["gap"]
    for clause in coverage.gaps():
        yield f"GAP {clause.id}: {' '.join(clause.gaps)}", COLOURS["gap"]
    yield from filter(None, (*summary_text.summary(coverage), summary_text.undated_sentence(coverage)))
    headline = summary_text.headline(coverage)
    yield f"{headline.title}. {headline.sentence}", COLOURS[headline.tone]


def _cells(clause: ClauseCoverage) -> str:
    if clause.status == "not_testable":
        return clause.reason
    ran = clause.totals
    numbers = (ran.scenarios, ran.examples, ran.properties, ran.sweeps, ran.fixtures, ran.not_run, len(clause.readings))
    return " ".join(f"{number or '-':>{len(column)}}" for number, column in zip(numbers, COLUMNS, strict=True))
