"""This module binds scenarios to pytest-bdd. Three steps serve them all, since pytest-bdd slows as steps multiply."""

import re
from pathlib import Path
from types import ModuleType

import pytest
from pytest_bdd import given, parsers, scenario, then, when

from clausecheck.certify.judging.case_runner import CaseRunner
from clausecheck.certify.judging.stated_cases import judge_question
from clausecheck.certify.scenarios.story import Story, Table
from clausecheck.certify.tally import Heading
from clausecheck.suite.session import SESSION, Session

ANY = parsers.re("(?P<sentence>.+)")


@pytest.fixture
def story(clausecheck_runner: CaseRunner) -> Story:
    return Story(clausecheck_runner.rulebook)


@given(ANY)
@when(ANY)
def learn(story: Story, sentence: str) -> None:
    story.learn(sentence)


@then(ANY)
def judge(clausecheck_runner: CaseRunner, story: Story, sentence: str, datatable: Table | None = None) -> None:
    judge_question(clausecheck_runner, clausecheck_runner.tally.heading.clauses[0], story.question(sentence, datatable))


def _feature_path(session: Session, heading: Heading) -> Path:
    if heading.grade != "user":
        product, _, name = heading.source.partition("/")
        return (session.rulebook.chapters[product].folder / name).resolve()
    path = session.scratch / f"{list(session.settings.features).index(heading.source)}.feature"
    path.write_text(session.settings.features[heading.source], encoding="utf-8")
    return path


def _as_test(path: Path, heading: Heading) -> object:
    @pytest.mark.clause(id=heading.clauses[0], heading=heading)
    @scenario(str(path), heading.name)
    def test(clausecheck_runner: CaseRunner) -> None:
        """The steps have done the work."""

    return test


class ScenarioModule(pytest.Module):
    """Holds the run's scenarios, or those of one feature file. The steps match any sentence, so only it gets them."""

    def _getobj(self) -> ModuleType:
        session, module = self.config.stash[SESSION], ModuleType(self.path.stem)
        members = vars(module)
        members.update({name: value for name, value in globals().items() if name[:2] != "__"}, __file__=str(self.path))
        for heading in session.plan.scenarios:
            path = _feature_path(session, heading)
            if self.path.suffix != ".feature" or path == self.path.resolve():
                name = re.sub(r"\W+", "_", f"test {heading.clauses[0]} {heading.name}")
                while name in members:
                    name += "_"
                members[name] = _as_test(path, heading)
        return module
