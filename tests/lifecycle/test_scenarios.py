"""The sentences of a lifecycle scenario, and what is refused or failed in one."""

from datetime import date, time
from decimal import Decimal

import pytest

from clausecheck.certify.scenarios.library import compile_feature
from clausecheck.certify.scenarios.lint import lint
from clausecheck.lifecycle.player import BookResults, Player
from clausecheck.lifecycle.rulings import Requirement
from clausecheck.lifecycle.scenarios import play_scenario, read_scenario
from clausecheck.lifecycle.sentences import parse_step, step_text
from clausecheck.lifecycle.steps import DayEnd, Exercise, Instruction, Quote, Trade
from clausecheck.lifecycle.system import BookSystem
from clausecheck.parts.rule import FIRST_MONTH, LAST_MONTH
from clausecheck.reference.book import BookKeepingOracle
from clausecheck.reference.book_rules import BookRules
from clausecheck.report.book_text import BOOK_SYMPTOMS
from oracle import Month
from oracle.clearing import Series
from tests.faults.lifecycle.systems import connect
from tests.support import ROOT, RULEBOOK

PUT = Series(Month(2027, 7), "put", Decimal("0.82"))
CRUDE = (ROOT / "features" / "crude" / "lifecycle.feature").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "step",
    [
        Trade(PUT, 3, "A", "K1B", "cabinet"),
        Trade(PUT, 1, "A", "B", "-0.0005", time(13, 39, 59)),
        Exercise(PUT, 2, "A", time(14)),
        Instruction(PUT, "A", False),
        Instruction(PUT, "A", True, time(19)),
        DayEnd(date(2027, 6, 2), Quote(Decimal(180), Decimal("181.5"), Decimal(179))),
        DayEnd(date(2027, 6, 2), Quote(Decimal("98.20"), fixing=Decimal("98.50"))),
    ],
)
def test_a_step_is_read_as_it_is_written(step):
    assert parse_step(step_text(step)) == step


def test_every_requirement_has_words():
    assert set(Requirement) == {name.removesuffix("-refused") for name in BOOK_SYMPTOMS}


@pytest.mark.parametrize(
    ("right", "wrong", "problem"),
    [
        ("an empty crude book", "an empty copper book", "its steps are about copper"),
        ("A exercises 1", "A exercizes 1", "is no step of a lifecycle scenario"),
        ("A exercises 1", "A exercises 0", "1 to 1,000,000 contracts"),
        ("moves to 2027-06-03", "moves to 2027-06-02", "must move forward"),
        ("future at 70.00 | 1 ", "forward at 70.00 | 1", "is not a holding"),
        ("| amount |", "| number |", "account, holding and amount"),
        ("    Then it is refused\n", "", "must end with a Then step"),
    ],
)
def test_a_scenario_that_makes_no_sense_is_refused(right, wrong, problem):
    assert right in CRUDE
    assert any(problem in each for each in lint(RULEBOOK, [compile_feature(CRUDE.replace(right, wrong), "own")]))


def findings_in(text):
    oracle, results = BookKeepingOracle(RULEBOOK), BookResults()
    for scenario in compile_feature(text, "own").book_scenarios:
        told = read_scenario([(step.text, step.table) for step in scenario.examples[0]], RULEBOOK.chapters)
        rules, months = [BookRules(oracle, told.product)], (FIRST_MONTH, LAST_MONTH)
        assert play_scenario(Player(BookSystem(connect(oracle.call)), rules, months, results), told, scenario.tags[0])
    return [(finding.clause, finding.ruling.requirement) for finding in results.findings]


@pytest.mark.parametrize("path", sorted(ROOT.glob("features/*/lifecycle.feature")), ids=lambda path: path.parent.name)
def test_the_oracle_does_as_the_shipped_scenarios_state(path):
    assert findings_in(path.read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    ("right", "wrong", "clause"),
    [("70.00 | 1 ", "70.00 | 2 ", "310.02"), ("it is refused", "it is accepted", "310.01")],
)
def test_a_statement_that_does_not_hold_fails_its_clause(right, wrong, clause):
    assert findings_in(CRUDE.replace(right, wrong)) == [(clause, "stated")]
