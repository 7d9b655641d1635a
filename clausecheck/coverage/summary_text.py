"""These words describe coverage, the same in every format."""

from collections import Counter

from clausecheck.base.text import counted
from clausecheck.coverage.model import ClauseCoverage, Coverage
from clausecheck.reference.evidence import GRADES
from clausecheck.report.verdict_text import Headline, Look

STATUSES = {"gap": Look("✕", "gap"), "covered": Look("✓", "covered"), "not_testable": Look("·", "not testable")}


def headline(coverage: Coverage) -> Headline:
    book = coverage.rulebook
    title = f"{book.covered} of {counted(book.entries, 'clause')} covered"
    if gaps := coverage.gaps():
        return Headline("gap", title, f"{counted(len(gaps), 'gap')}: {', '.join(clause.id for clause in gaps)}.")
    if unreached := coverage.unreached():
        return Headline("gap", title, f"A class of value is never sent for {counted(len(unreached), 'parameter')}.")
    return Headline("covered", title, "That is every testable clause.")


def summary(coverage: Coverage) -> list[str]:
    untestable, support, totals = coverage.rulebook.not_testable, coverage.supporting, coverage.totals
    terms = coverage.specification
    kinds = ", ".join(f"{number} {kind}" for kind, number in untestable.items())
    return [
        f"Not testable: {sum(untestable.values())}" + (f" ({kinds})." if kinds else "."),
        f"Supporting rules, counted apart: {support.covered} of {support.entries} covered.",
        *([f"Specification terms, counted apart: {terms.covered} of {terms.entries} covered."] if terms else []),
        f"Run against the oracle, in the {coverage.edition} edition: "
        f"{counted(totals.scenarios, 'scenario')} with {counted(totals.examples, 'example')}, "
        f"{totals.properties} {'property' if totals.properties == 1 else 'properties'}, "
        f"{counted(totals.sweeps, 'sweep')} and {counted(totals.fixtures, 'fixture')}.",
        f"Not run, and not counted: {counted(totals.not_run, 'check')}.",
        *([_inputs(coverage)] if coverage.inputs else []),
    ]


def _inputs(coverage: Coverage) -> str:
    reached, missed = (sum(len(getattr(each, name)) for each in coverage.inputs) for name in ("reached", "missed"))
    return f"Classes of value sent: {reached} of {reached + missed}, over {counted(len(coverage.inputs), 'parameter')}."


def status(clause: ClauseCoverage) -> str:
    """A clause that cannot be tested goes by its kind or its source's grade, which says why."""
    if clause.status != "not_testable":
        return clause.status
    return clause.grade or clause.kind


def fixture_grades(clause: ClauseCoverage) -> str:
    ran = Counter(check.grade for check in clause.checks if check.kind == "fixture" and check.outcome != "not_run")
    return ", ".join(f"{ran[grade]} {grade}" for grade in GRADES if ran[grade])


def undated(coverage: Coverage) -> list[str]:
    return [product for product, chapter in coverage.chapters.items() if not chapter.has_exchange_dates]


def undated_sentence(coverage: Coverage) -> str:
    products = ", ".join(undated(coverage))
    return products and f"No exchange-grade expiry date was found for these options: {products}."
