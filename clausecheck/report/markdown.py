"""A short summary of a run, for a CI job's page."""

from clausecheck.base.text import markdown, one_line
from clausecheck.reference.rulebook import Rulebook
from clausecheck.report import verdict_text
from clausecheck.report.failure_text import difference, subject
from clausecheck.report.model import ClauseResult, Report

DISCLAIMER = "clausecheck is not affiliated with CME Group. A pass is not the Exchange's certification."


def to_markdown(report: Report, rulebook: Rulebook) -> str:
    headline, system = verdict_text.headline(report, rulebook.register), f"{report.system.name} {report.system.version}"
    months = markdown(" to ".join(report.months))
    blocks = [
        f"## {headline.title}: {markdown(one_line(system))}",
        f"{headline.sentence} {verdict_text.census(report)} Months {months}, seed {report.seed}.",
        "\n".join(f"- {markdown(line)}" for line in verdict_text.caveats(report, rulebook.register)),
    ]
    short = [clause for clause in report.clauses if clause.status in ("partial", "waived")]
    if rows := [_row(clause) for clause in report.failed() + short]:
        blocks.append("\n".join(["| Clause | Status | Detail |", "|---|---|---|", *rows]))
    if unsupported := [clause.id for clause in report.clauses if clause.status in ("unsupported", "not_run")]:
        blocks.append(f"Not checked: {markdown(', '.join(unsupported))}.")
    if report.readings:
        held = (f"{reading.id}: {verdict_text.held_words(rulebook, reading)}" for reading in report.readings)
        blocks.append(f"Readings held: {markdown('; '.join(held))}.")
    return "\n\n".join(filter(None, [*blocks, DISCLAIMER])) + "\n"


def _row(clause: ClauseResult) -> str:
    detail = " ".join(clause.notes[:1])
    if clause.status == "failed":
        first = [f"{subject(f.method, f.params)}: {difference(f)}" for f in clause.failures[:1]]
        detail = "; ".join([f"{clause.counts.failed:,} of {clause.counts.judged:,} wrong", *first])
    if clause.caused_by:
        detail = f"Mend {', '.join(clause.caused_by)} first. {detail}"
    look = verdict_text.STATUSES[clause.status]
    return f"| {markdown(clause.id)} | {look.mark} {look.word} | {markdown(one_line(detail, 300))} |"
