"""The verdict as a terminal shows it."""

from collections import Counter

from rich.console import Console
from rich.text import Text

from clausecheck.readings import READINGS
from clausecheck.register import Register
from clausecheck.report.failure_text import failure_lines
from clausecheck.report.model import ClauseResult, Failure, Report
from clausecheck.text import counted, one_line, printable

COLOURS = {"passed": "green", "failed": "bold red", "partial": "yellow", "unsupported": "dim", "waived": "cyan"}
VERDICTS = {
    "conforms": ("CONFORMS", "bold green"),
    "partial": ("PARTIAL: nothing fails, but some clauses are waived or were not checked in full", "bold yellow"),
    "fails": ("FAILS", "bold red"),
    "incomplete": ("INCOMPLETE: the run did not finish, so this is no verdict", "bold red"),
    "nothing_checked": ("NOTHING CHECKED: the system supports none of what was selected", "bold red"),
}
LONGEST_SCENARIO = 16  # lines; longer ones are left to the reports


def print_report(report: Report, register: Register) -> None:
    console = Console(soft_wrap=True, highlight=False)

    def say(text: str = "", style: str = "") -> None:
        console.print(Text(printable(text), style))

    say(one_line(f"{report.system.name} {report.system.version}"), "bold")
    say(f"months {report.months[0]} to {report.months[1]}, seed {report.seed}")
    stale = report.stale(register)
    for product in dict.fromkeys(clause.product for clause in report.clauses):
        say()
        say(register.chapters[product].title if product in register.chapters else product, "bold")
        clauses = [clause for clause in report.clauses if clause.product == product]
        if not any(clause.counts.judged or clause.id in stale for clause in clauses):
            say(f"  nothing checked: {_census(clauses)}", "dim")
            continue
        for clause in clauses:
            if clause.status != "not_testable" or clause.kind == "delegated" or clause.id in stale:
                say(_row(clause, clause.id in stale), COLOURS.get(clause.status, "dim"))
    if report.readings:
        say()
    for reading in report.readings:
        words = READINGS[reading.id].values if reading.id in READINGS else {}
        held = " or ".join(f"{value} ({words.get(value, '')})" for value in reading.held) or "mixed"
        say(f"Reading {reading.id}: {held}{', pinned' if reading.pinned else ''}")
    for clause in report.failed():
        for failure in _telling(clause):
            heading, *lines = failure_lines(failure, failure.scenario.count("\n") <= LONGEST_SCENARIO)
            say()
            say(heading, "bold red")
            say("\n".join(lines))
        if len(clause.failed_cases) > 1:
            say(f"  {clause.id} has {len(clause.failed_cases):,} failed cases in all; the reports list them.")
    say()
    for problem in report.problems:
        say(problem, "red")
    if stale:
        say(f"Stale: the text of {', '.join(stale)} has been amended since this run.", "yellow")
    say(f"{counted(report.counts.judged, 'check')}. Clauses: {_census(report.clauses)}.")
    verdict, style = VERDICTS[report.verdict]
    failed = ", ".join(clause.id for clause in report.failed())
    say(f"{verdict}: {failed}" if failed and report.verdict == "fails" else verdict, style)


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
    if stale:
        details.append("STALE")
    status = clause.kind if clause.status == "not_testable" else clause.status
    return f"  {clause.id:<18} {status:<12} {one_line('; '.join(details), 140)}".rstrip()


def _census(clauses: list[ClauseResult]) -> str:
    statuses = Counter(clause.status for clause in clauses)
    return ", ".join(f"{statuses[s]} {s.replace('_', ' ')}" for s in (*COLOURS, "not_testable") if statuses[s])  # type: ignore[index]
