"""This module sets clauses against systems, in a Markdown table."""

from collections.abc import Sequence

from clausecheck.base.text import counted, markdown
from clausecheck.reference.register import Register
from clausecheck.report.model import ClauseResult, Report
from clausecheck.report.verdict_text import edition, status_word


def to_matrix(reports: Sequence[Report], register: Register) -> str:
    results = [{clause.id: clause for clause in report.clauses} for report in reports]
    stale = [set(report.stale(register)) for report in reports]
    checked = [clause.id for report in reports for clause in report.clauses if clause.counts.judged]
    # The register's order, then any clause that it has since dropped.
    shown = [name for name in dict.fromkeys([*register.by_id(), *checked]) if name in checked]
    rows = _headings(reports, [bool(old) for old in stale])
    for name in shown:
        cells = (_cell(result.get(name), name in old) for result, old in zip(results, stale, strict=True))
        rows.append([markdown(name), *cells])
    lines = [f"| {' | '.join(row)} |" for row in rows]
    if left_out := [c for c in register.clauses if c.testable and c.kind != "specification" and c.id not in shown]:
        lines += ["", f"Left out: {counted(len(left_out), 'testable clause')} that none of these runs checked."]
    if amended := sorted(set[str]().union(*stale)):
        lines += ["", f"Stale: the text of {markdown(', '.join(amended))} has changed since a run above."]
    return "\n".join(lines) + "\n"


def _headings(reports: Sequence[Report], stale: Sequence[bool]) -> list[list[str]]:
    return [
        ["Clause", *(markdown(report.system.name) for report in reports)],
        ["---"] * (len(reports) + 1),
        ["Version", *(markdown(report.system.version) for report in reports)],
        ["Months", *(markdown(" to ".join(report.months)) for report in reports)],
        ["Edition", *(markdown(edition(report)) for report in reports)],
        ["Verdict", *map(_verdict, reports, stale)],
    ]


def _verdict(report: Report, stale: bool) -> str:
    """A verdict on a selection must not read as one on every chapter."""
    limits = {
        f"{markdown(', '.join(report.selection))} only": report.selection,
        "quick, not a full run": report.quick,
        "strict": report.strict,
        "incomplete": report.verdict == "fails" and not report.complete,
        "stale": stale,
    }
    return report.verdict.replace("_", " ") + "".join(f" ({limit})" for limit, holds in limits.items() if holds)


def _cell(clause: ClauseResult | None, stale: bool) -> str:
    if clause is None:
        return "not run"
    status = "**failed**" if clause.is_breached else status_word(clause)
    cases = f", {counted(len(clause.failed_cases), 'case')}" if clause.failed_cases else ""
    return status + cases + (" (stale)" if stale else "")
