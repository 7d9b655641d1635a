"""Coverage comes from a run of the suite against the oracle. Only a check that judged an answer counts."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import msgspec

from clausecheck import __version__
from clausecheck.base.errors import UserError
from clausecheck.certify.checks import all_checks
from clausecheck.certify.links import Links, links_by_clause
from clausecheck.certify.market_range import beyond_market
from clausecheck.certify.plan import fixture_heading
from clausecheck.certify.rehearsal import stated_questions
from clausecheck.certify.runner import certify
from clausecheck.certify.scenarios.library import Scenario, shipped_features
from clausecheck.certify.scenarios.lint import require_sound
from clausecheck.certify.settings import Settings
from clausecheck.certify.tally import Heading
from clausecheck.coverage.model import FORMAT, Census, ChapterCoverage, CheckCoverage, ClauseCoverage, Coverage, Totals
from clausecheck.coverage.space import InputSpace
from clausecheck.protocol.transport.connection import Connection
from clausecheck.protocol.values import Json
from clausecheck.reference import defects, evidence
from clausecheck.reference.book import BookKeepingOracle
from clausecheck.reference.fixtures import shipped_fixtures
from clausecheck.reference.register import Clause
from clausecheck.reference.rulebook import Rulebook
from clausecheck.report.model import ClauseResult, Report
from clausecheck.report.waivers import Waivers

_NO_ANSWER = "It judged no answer under this clause."


def measure(rulebook: Rulebook) -> Coverage:
    require_sound(rulebook)
    space, oracle = InputSpace(rulebook.chapters), BookKeepingOracle(rulebook)

    class Watched(Settings):
        def connect(self, rulebook: Rulebook) -> Connection:
            return Connection(self.target, self.timeout, watched_oracle)

    def watched_oracle(method: str, params: Json) -> object:
        space.note(method, params)
        return oracle.call(method, params)

    settings = Watched(clauses=list(rulebook.register.by_id()), edition=rulebook.edition, lifecycle=True)
    found = build(certify(rulebook, settings, Waivers()).report, rulebook, links_by_clause(rulebook))
    return msgspec.structs.replace(found, inputs=space.parameters())


def build(report: Report, rulebook: Rulebook, links: Mapping[str, Links]) -> Coverage:
    register = rulebook.register
    if not report.complete:
        raise UserError(f"the run did not finish, so coverage is unknown. {' '.join(report.problems)}")
    results = {result.id: result for result in report.clauses}
    declared: defaultdict[str, list[CheckCoverage]] = defaultdict(list)
    for name, check in _declared(rulebook):
        declared[name].append(check)
    clauses = [
        _clause(rulebook, c, results.get(c.id), links.get(c.id, Links()), declared[c.id]) for c in register.clauses
    ]
    # Where a check judged one clause and not another, it did run.
    every = [(clause.product, check) for clause in clauses for check in clause.checks]
    every.sort(key=lambda each: each[1].outcome != "not_run")
    distinct = {(product, check.kind, check.source, check.name): check for product, check in every}.values()
    grades = Counter(check.grade for check in distinct if check.outcome != "not_run")
    undated = evidence.without_exchange_dates(register, shipped_fixtures(rulebook))
    return Coverage(
        format=FORMAT,
        suite_version=__version__,
        months=report.months,
        chapters={
            product: ChapterCoverage(
                title=chapter.title,
                fingerprint=register.fingerprint(product),
                has_exchange_dates=product not in undated,
            )
            for product, chapter in register.chapters.items()
        },
        rulebook=_census([clause for clause in clauses if clause.kind not in ("supporting", "specification")]),
        specification=_census([clause for clause in clauses if clause.kind == "specification"]),
        edition=report.edition,
        supporting=_census([clause for clause in clauses if clause.kind == "supporting"]),
        totals=_totals(distinct),
        grades={grade: grades[grade] for grade in evidence.GRADES},
        clauses=clauses,
        points=[point for point in defects.points(rulebook) if not register.by_id().keys().isdisjoint(point.clauses)],
    )


def _clause(
    rulebook: Rulebook, clause: Clause, result: ClauseResult | None, links: Links, declared: list[CheckCoverage]
) -> ClauseCoverage:
    if result:  # an edition can leave a clause with no rule to test
        clause = msgspec.structs.replace(clause, kind=result.kind, reason=result.reason)
    outcomes = {
        (found.kind, found.source, found.name): found
        for found in (result.checks if result else ())
        if found.counts.judged
    }
    checks = {(check.kind, check.source, check.name): check for check in declared}
    for key, found in outcomes.items():
        check = checks.setdefault(
            key,
            CheckCoverage(name=found.name, kind=found.kind, grade=found.grade, source=found.source, outcome="not_run"),
        )
        check.outcome, check.reason = "failed" if found.counts.failed else "passed", ""
    totals, testable = _totals(checks.values()), clause.testable
    gaps = [f"A check fails: {check.name}." for check in checks.values() if check.outcome == "failed"]
    if testable and not totals.scenarios:
        gaps.append("No scenario ran.")
    if testable and not links.functions:
        gaps.append("No oracle function cites it.")
    if result and result.status == "partial":
        gaps.append("Some of its cases were not judged.")
    return ClauseCoverage(
        id=clause.id,
        product=clause.product,
        kind=clause.kind,
        status="gap" if gaps else "covered" if testable else "not_testable",
        summary=clause.summary,
        reason=clause.reason,
        grade=clause.grade,
        gaps=gaps,
        fingerprint=clause.fingerprint,
        functions=links.functions,
        readings=[name for name, reading in rulebook.readings.items() if reading.clause == clause.id],
        totals=totals,
        checks=list(checks.values()),
    )


def _declared(rulebook: Rulebook) -> Iterator[tuple[str, CheckCoverage]]:
    """Yield every check with each clause that it names, as not run until the report shows otherwise."""

    def idle(heading: Heading, needs: str = "", **more: Any) -> Iterator[tuple[str, CheckCoverage]]:
        more |= {"name": heading.name, "kind": heading.kind, "grade": heading.grade, "source": heading.source}
        reason = f"It runs only with {needs}." if needs else _NO_ANSWER
        return ((clause, CheckCoverage(**more, outcome="not_run", reason=reason)) for clause in heading.clauses)

    for feature in shipped_features(rulebook):
        for scenario in (*feature.scenarios, *feature.book_scenarios):
            needs = "--strict" if scenario in feature.scenarios and any(_beyond_market(rulebook, scenario)) else ""
            yield from idle(scenario.heading(), needs, examples=len(scenario.examples), steps=scenario.lines)
    for case in shipped_fixtures(rulebook):
        yield from idle(fixture_heading(case), " ".join(f"--reading {k}={v}" for k, v in case.assumes.items()))
    for check in all_checks(rulebook):
        yield from idle(check.heading, check.table and "--tables")


def _beyond_market(rulebook: Rulebook, scenario: Scenario) -> Iterator[str]:
    for question in stated_questions(rulebook, scenario):
        yield beyond_market(rulebook.chapters[question.params["product"]], question.method, question.params)


def _totals(checks: Collection[CheckCoverage]) -> Totals:
    ran = [check for check in checks if check.outcome != "not_run"]
    kinds = Counter(check.kind for check in ran)
    return Totals(
        scenarios=kinds["scenario"],
        examples=sum(check.examples for check in ran),
        properties=kinds["property"],
        sweeps=kinds["sweep"],
        fixtures=kinds["fixture"],
        not_run=len(checks) - len(ran),
    )


def _census(clauses: list[ClauseCoverage]) -> Census:
    statuses = Counter(clause.status for clause in clauses)
    kinds = Counter[str](clause.kind for clause in clauses if clause.status == "not_testable")
    return Census(
        entries=len(clauses),
        covered=statuses["covered"],
        gaps=statuses["gap"],
        not_testable=dict(sorted(kinds.items())),
    )
