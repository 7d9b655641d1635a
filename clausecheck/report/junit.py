"""junit.xml has a suite for each chapter, and a test for each clause."""

from datetime import date
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from clausecheck.base.text import printable
from clausecheck.report import cause_text
from clausecheck.report.causes import as_of, to_fix
from clausecheck.report.failure_text import difference, failure_lines
from clausecheck.report.model import Cause, ClauseResult, Report
from clausecheck.report.verdict_text import QUICK, edition

MOST_CAUSES = 8
_TOTALS = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def to_junit(report: Report) -> str:
    chosen = f" (only {', '.join(report.selection)})" if report.selection else ""
    root = Element(
        "testsuites",
        name=printable(f"clausecheck: {report.system.name} {report.system.version}{chosen}, edition {edition(report)}"),
    )
    suites: dict[str, Element] = {}
    for clause in report.clauses:
        if clause.product not in suites:
            suites[clause.product] = SubElement(root, "testsuite", name=clause.product)
        _describe(
            SubElement(suites[clause.product], "testcase", classname=clause.product, name=clause.id), report, clause
        )
    # A CI server reads this file alone, so whatever else fails the run must show in it too.
    problems = report.problems or (["Nothing was checked."] if report.verdict == "nothing_checked" else [])
    run = Element("testsuite", name="run")
    if problems:
        case = SubElement(run, "testcase", classname="run", name="run")
        SubElement(case, "error", message=printable(problems[0])).text = printable("\n".join(problems))
    if report.quick:
        SubElement(SubElement(run, "testcase", classname="run", name="full run"), "skipped", message=QUICK)
    if len(run):
        root.append(run)
    for element in (root, *root):
        for attribute, tag in _TOTALS.items():
            element.set(attribute, str(len(element.findall(f".//{tag}"))))
    del root.attrib["skipped"]  # Jenkins' xunit schema allows it on a suite only
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'


def _in_words(cause: Cause, day: date) -> str:
    lines = [f"{cause.summary}. {cause_text.extent(cause, day)}", *cause_text.citations(cause)]
    return "\n".join([*map(printable, lines), *failure_lines(cause.example)])


def _describe(case: Element, report: Report, clause: ClauseResult) -> None:
    notes = printable(" ".join(clause.notes) or clause.reason)
    if clause.status == "failed":
        found = [cause for cause in to_fix(report) if cause.example.clause == clause.id]
        kind, prefix = ("breach", "") if clause.is_breached else ("robustness", "Not robust beyond the market range: ")
        message = difference(found[0].example) if found else clause.summary
        element = SubElement(case, "failure", type=kind, message=prefix + message)
        element.text = "\n\n".join(_in_words(cause, as_of(report)) for cause in found[:MOST_CAUSES])
    elif clause.status != "passed":  # JUnit has no word for partial, and it must not read as a pass
        SubElement(case, "skipped", message=f"{clause.status}: {notes}")
    elif notes:
        SubElement(case, "system-out").text = notes
