"""This module binds each selected fixture, sweep and property."""

import pytest

from clausecheck.certify.checks import Check
from clausecheck.certify.judging.case_runner import CaseRunner
from clausecheck.certify.judging.stated_cases import judge_fixture
from clausecheck.certify.plan import fixture_heading
from clausecheck.certify.tally import Heading
from clausecheck.reference.fixtures import Fixture
from clausecheck.suite.session import SESSION


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    plan = metafunc.config.stash[SESSION].plan
    cases: list[tuple[object, Heading]]
    if "check" in metafunc.fixturenames:
        name, cases = "check", [(check, check.heading) for check in plan.checks]
    else:
        name, cases = "golden", [(each, fixture_heading(each)) for each in plan.fixtures]
    marked = [
        pytest.param(case, id=f"{h.clauses[0]} {h.name}", marks=pytest.mark.clause(id=h.clauses[0], heading=h))
        for case, h in cases
    ]
    metafunc.parametrize(name, marked)


def test_fixture(clausecheck_runner: CaseRunner, golden: Fixture) -> None:
    # Like the sweeps, shipped fixtures keep to the system's months. A user's own are always counted.
    if clausecheck_runner.scope.covers(golden.params) or golden in clausecheck_runner.settings.cases:
        judge_fixture(clausecheck_runner, golden)


def test_bulk(clausecheck_runner: CaseRunner, check: Check, pytestconfig: pytest.Config) -> None:
    check.run(clausecheck_runner, pytestconfig.stash[SESSION].plan.cases(check))
