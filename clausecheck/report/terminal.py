"""The verdict as a terminal shows it."""

from collections.abc import Iterator

from clausecheck.base.text import counted, one_line, print_styled
from clausecheck.reference.rulebook import Rulebook
from clausecheck.report import verdict_text
from clausecheck.report.failure_text import failure_lines
from clausecheck.report.model import ClauseResult, Failure, Report

COLOURS = {"passed": "green", "failed": "bold red", "partial": "yellow", "unsupported": "dim", "waived": "cyan"}
LONGEST_SCENARIO = 16  # lines; longer ones are left to the reports


def print_report(report: Report, rulebook: Rulebook) -> None:
    print_styled(_lines(report, rulebook))


def _lines(report: Report, rulebook: Rulebook) -> Iterator[str | tuple[str, str]]:
    yield one_line(f"{report.system.name} {report.system.version}"), "bold"
    yield f"months {report.months[0]} to {report.months[1]}, seed {report.seed}"
    register = rulebook.register
    stale = report.stale(register)
    for product in dict.fromkeys(clause.product for clause in report.clauses):
        yield ""
        yield register.chapters[product].title if product in register.chapters else product, "bold"
        clauses = [clause for clause in report.clauses if clause.product == product]
        if not any(clause.counts.judged or clause.counts.not_judged or clause.id in stale for clause in clauses):
            yield "  nothing checked", "dim"
            continue
        for clause in clauses:
            if clause.status != "not_testable" or clause.kind in ("delegated", "specification") or clause.id in stale:
                yield _row(clause, clause.id in stale), COLOURS.get(clause.status, "dim")
    if report.readings:
        yield ""
    for reading in report.readings:
        yield f"Reading {reading.id}: {verdict_text.held_words(rulebook, reading)}"
    for clause in report.failed():
        for failure in _telling(clause):
            heading, *lines = failure_lines(failure, failure.scenario.count("\n") <= LONGEST_SCENARIO)
            yield ""
            yield heading, "bold red"
            yield "\n".join(lines)
        if len(clause.failed_cases) > 1:
            yield f"  {clause.id} has {len(clause.failed_cases):,} failed cases in all; the reports list them."
    yield ""
    for line in verdict_text.caveats(report, register):
        yield line, "yellow"
    yield verdict_text.census(report)
    tone, title, sentence = verdict_text.headline(report, register)
    failed = ", ".join(clause.id for clause in report.failed()) if report.verdict == "fails" else ""
    yield f"{title.upper()}: {failed or sentence}", f"bold {COLOURS[tone]}"


def _telling(clause: ClauseResult) -> list[Failure]:
    """The first failure, and the smallest that Hypothesis found."""
    failures = [failure for failure in clause.failures if not failure.waived]
    properties = {check.name for check in clause.checks if check.kind == "property"}
    shrunk = [failure for failure in failures[1:] if failure.check in properties]
    return failures[:1] + shrunk[:1]


def _row(clause: ClauseResult, stale: bool) -> str:
    counts, details = clause.counts, []
    if counts.judged:
        details.append(counted(counts.judged, "check") + (f", {counts.failed:,} failed" if counts.failed else ""))
    if clause.caused_by:
        details.append(f"mend {', '.join(clause.caused_by)} first")
    elif clause.status != "failed":
        details += clause.notes[:1]
    if clause.kind == "specification":
        details += filter(None, [clause.grade and f"source: {clause.grade}", clause.reason])
    if stale:
        details.append("STALE")
    status = (
        clause.kind
        if clause.status == "not_testable" and clause.kind != "specification"
        else verdict_text.STATUSES[clause.status].word
    )
    return f"  {clause.id:<18} {status:<12} {one_line('; '.join(details), 140)}".rstrip()
