"""The files that a run leaves."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from clausecheck.base.files import write_text
from clausecheck.reference.rulebook import Rulebook
from clausecheck.report.html import to_html
from clausecheck.report.junit import to_junit
from clausecheck.report.model import Report, to_json
from clausecheck.report.waivers import Waiver

NAMES = ("report.json", "junit.xml", "report.html")
MOST_CASES_WAIVED = 20
_HASHED = re.compile("/[0-9a-f]{10}$")  # a case with more to it than a month or a date


def write_reports(report: Report, folder: Path, rulebook: Rulebook, texts: Mapping[str, str]) -> None:
    write_text(folder / "report.json", to_json(report))
    write_text(folder / "junit.xml", to_junit(report))
    write_text(folder / "report.html", to_html(report, rulebook, texts))


def waivers_for(report: Report, kept: list[Waiver]) -> Iterator[Waiver]:
    """Waivers that cover every failure, keeping the reasons already given.

    A case is waived by id where the ids are few and the same for every seed, and otherwise its clause is.
    """
    given = {waiver.target: waiver for waiver in kept}
    for clause in report.clauses:
        cases = clause.failed_cases
        generated = any(check.counts.failed and check.kind in ("sweep", "property") for check in clause.checks)
        seeded = generated and any(map(_HASHED.search, cases))
        reason = f"Known failure of {report.system.name} {report.system.version}."
        if cases and (seeded or len(cases) > MOST_CASES_WAIVED or clause.id in given):
            yield given.get(clause.id) or Waiver(clause=clause.id, reason=reason)
        else:
            yield from (given.get(case) or Waiver(case=case, reason=reason) for case in cases)
