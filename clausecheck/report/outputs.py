"""This module writes the files that a run leaves."""

from collections.abc import Mapping
from pathlib import Path

from clausecheck.base.files import write_text
from clausecheck.reference.rulebook import Rulebook
from clausecheck.report.html import to_html
from clausecheck.report.junit import to_junit
from clausecheck.report.model import Report, to_json

NAMES = ("report.json", "junit.xml", "report.html")


def write_reports(report: Report, folder: Path, rulebook: Rulebook, texts: Mapping[str, str]) -> None:
    write_text(folder / "report.json", to_json(report))
    write_text(folder / "junit.xml", to_junit(report))
    write_text(folder / "report.html", to_html(report, rulebook, texts))
