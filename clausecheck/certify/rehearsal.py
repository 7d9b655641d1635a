"""This module plays the scenarios and fixtures against a changed oracle, to see which of them notice."""

from collections.abc import Iterable, Iterator, Sequence

from clausecheck.certify.judging.case_runner import CaseRunner
from clausecheck.certify.judging.finding import Finding
from clausecheck.certify.judging.stated_cases import judge_fixture, judge_question
from clausecheck.certify.plan import fixture_heading
from clausecheck.certify.scenarios.library import Feature, Scenario, features_of, shipped_features
from clausecheck.certify.scenarios.story import Question, Story
from clausecheck.certify.settings import Settings
from clausecheck.certify.tally import Tally
from clausecheck.parts.setup import Choices
from clausecheck.protocol.transport.connection import Connection
from clausecheck.protocol.transport.target import Target
from clausecheck.protocol.values import Json
from clausecheck.reference.answers import Oracle
from clausecheck.reference.fixtures import shipped_fixtures
from clausecheck.reference.rulebook import Rulebook


class _Literal(CaseRunner):
    """Every failure stays where it was met: seeking its cause would consult the oracle under test."""

    def fail(self, finding: Finding) -> str:
        self.tally.of(finding.clause).counts.failed += 1
        return finding.clause

    def _withheld(self, method: str, params: Json) -> None:
        """What binds no system still holds the oracle."""

    def witness(self, case: Finding, fits: Sequence[Choices]) -> None:
        """Every reading is pinned, so there is none to infer."""


def rehearse(oracle: Oracle, product: str = "*", more: Iterable[Feature] = ()) -> Iterator[Tally]:
    """Yield a tally for each scenario and fixture, held to the very readings that this oracle takes."""
    rulebook = oracle.rulebook
    pins = {name: oracle.choose(name, list(reading.values)) for name, reading in rulebook.readings.items()}
    runner = _Literal(Connection(Target(), oracle=oracle.call), rulebook, Settings(clauses=[], pins=pins))
    runner.oracle = oracle
    for feature in (
        *(features_of(rulebook.chapters[product]) if product in rulebook.chapters else shipped_features(rulebook)),
        *more,
    ):
        for scenario in feature.scenarios:
            runner.begin(scenario.heading())
            play(runner, scenario)
            yield runner.finish()
    for fixture in shipped_fixtures(rulebook):
        held = all((pins | oracle.pins).get(name, value) == value for name, value in fixture.assumes.items())
        if held and product in ("*", fixture.params["product"]):
            runner.begin(fixture_heading(fixture))
            judge_fixture(runner, fixture)
            yield runner.finish()


def play(runner: CaseRunner, scenario: Scenario) -> None:
    for question in stated_questions(runner.rulebook, scenario):
        judge_question(runner, scenario.tags[0], question)


def stated_questions(rulebook: Rulebook, scenario: Scenario) -> Iterator[Question]:
    """Yield the question of each outcome step, in each of the scenario's examples."""
    for steps in scenario.examples:
        story = Story(rulebook)
        for step in steps:
            if step.kind == "Outcome":
                yield story.question(step.text, step.table)
            else:
                story.learn(step.text)
