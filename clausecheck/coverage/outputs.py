"""This module writes coverage as Markdown, CSV, JSON and HTML."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import msgspec

from clausecheck.base.files import decode, read_text
from clausecheck.base.text import csv_cell, markdown
from clausecheck.coverage import summary_text
from clausecheck.coverage.model import ClauseCoverage, Coverage, Totals
from clausecheck.reference import defects, evidence
from clausecheck.reference.rulebook import Rulebook
from clausecheck.report.html_frame import frame
from clausecheck.report.markdown import DISCLAIMER
from clausecheck.report.pages import environment

NAMES = ("coverage.md", "coverage.csv", "coverage.json", "coverage.html")


def render(coverage: Coverage, rulebook: Rulebook, texts: Mapping[str, str]) -> dict[str, str]:
    """Return each file's name and content. Only the HTML shows `texts`, the user's own rule text."""
    contents = (to_markdown(coverage), to_csv(coverage), to_json(coverage), to_html(coverage, rulebook, texts))
    return dict(zip(NAMES, contents, strict=True))


def stale(folder: Path, contents: Mapping[str, str]) -> list[Path]:
    """Line ends do not count, since a checkout may change them."""
    paths = {folder / name: decode(content.encode()) for name, content in contents.items()}
    return [path for path, content in paths.items() if not path.is_file() or read_text(path) != content]


def to_json(coverage: Coverage) -> str:
    return msgspec.json.format(msgspec.json.encode(coverage), indent=1).decode() + "\n"


def to_html(coverage: Coverage, rulebook: Rulebook, texts: Mapping[str, str]) -> str:
    template = environment().get_template("coverage.html.j2")
    return template.render(
        **frame(rulebook, coverage.clauses, texts),
        coverage=coverage,
        looks=summary_text.STATUSES,
        headline=summary_text.headline(coverage),
        stale=(),
        grade_counts=coverage.grades,
        undated=summary_text.undated(coverage),
        words=summary_text,
    )


def to_csv(coverage: Coverage) -> str:
    text = io.StringIO()
    text.write("\ufeff")  # without it Excel takes UTF-8 for a code page
    writer = csv.writer(text, lineterminator="\n")
    heads = ("clause", "product", "kind", "status", "summary", "reason", "gaps", *Totals.__struct_fields__)
    writer.writerow((*heads, "fixture_grades", "functions", "readings"))
    for c in coverage.clauses:
        cells = (c.id, c.product, c.kind, c.status, c.summary, c.reason, " ".join(c.gaps))
        links = (summary_text.fixture_grades(c), " ".join(c.functions), " ".join(c.readings))
        writer.writerow(map(csv_cell, (*cells, *map(str, msgspec.structs.astuple(c.totals)), *links)))
    return text.getvalue()


def to_markdown(coverage: Coverage) -> str:
    return "\n\n".join(filter(None, _blocks(coverage))) + "\n"


def _blocks(coverage: Coverage) -> Iterator[str]:
    headline = summary_text.headline(coverage)
    yield "# Clause coverage"
    yield f"**{headline.title}.** {markdown(headline.sentence)}"
    yield "\n".join(f"- {markdown(line)}" for line in summary_text.summary(coverage))
    yield f"Written by `clausecheck coverage --out DIR`. {DISCLAIMER}"
    heads = ("Clause", "Status", "Summary", "Scenarios (examples)", "Properties", "Sweeps", "Fixtures")
    for product, chapter in coverage.chapters.items():
        yield f"## {markdown(chapter.title)}"
        rows = (_row(clause) for clause in coverage.clauses if clause.product == product)
        yield _table((*heads, "Oracle functions", "Open readings"), rows)
    yield "## Checks that did not run"
    idle = ((c.id, each) for c in coverage.clauses for each in c.checks if each.outcome == "not_run")
    yield _table(("Clause", "Check", "Why"), ((name, check.name, check.reason) for name, check in idle))
    yield "## Classes of value that were sent"
    sent = ((each.method, each.name, ", ".join(each.reached), ", ".join(each.missed)) for each in coverage.inputs)
    yield _table(("Method", "Parameter", "Sent", "Never sent"), sent)
    yield "## Evidence"
    graded = ((grade, meaning, str(coverage.grades[grade])) for grade, meaning in evidence.GRADES.items())
    yield _table(("Grade", "Source", "Checks run"), graded)
    yield markdown(summary_text.undated_sentence(coverage))
    for kind, (name, meaning) in defects.KINDS.items():
        yield from (f"## {name}", meaning)
        points = ((", ".join(p.clauses), p.problem, p.handling) for p in coverage.points if p.kind == kind)
        yield _table(("Clause", "Point", "What the suite does"), points)


def _row(clause: ClauseCoverage) -> tuple[str, ...]:
    ran = clause.totals
    return (
        clause.id,
        summary_text.status(clause) + (f" ({clause.kind})" if clause.kind in ("supporting", "specification") else ""),
        " ".join((clause.summary, clause.grade and f"Source: {clause.grade}.", clause.reason, *clause.gaps)),
        f"{ran.scenarios} ({ran.examples})" if ran.scenarios else "",
        str(ran.properties or ""),
        str(ran.sweeps or ""),
        summary_text.fixture_grades(clause),
        ", ".join(name.removeprefix("oracle.") for name in clause.functions),
        ", ".join(clause.readings),
    )


def _table(heads: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = [f"| {' | '.join(map(markdown, row))} |" for row in (heads, *rows)]
    return "\n".join([lines[0], "|---" * len(heads) + "|", *lines[1:]]) if lines[1:] else "None."
