"""This module puts a scenario's question, or a fixture, to the system. The text gives the expected values."""

from collections.abc import Callable
from decimal import Decimal
from math import inf

from clausecheck.certify.judging import draws
from clausecheck.certify.judging.case_runner import CaseRunner
from clausecheck.certify.judging.finding import Finding
from clausecheck.certify.judging.ladders import SURPLUS
from clausecheck.certify.scenarios.story import Outcome, Question
from clausecheck.protocol.core_messages import Strikes
from clausecheck.protocol.values import Json
from clausecheck.reference import editions
from clausecheck.reference.fixtures import Fixture, typed_fields
from clausecheck.reference.readings import binding


def _outdated(runner: CaseRunner, method: str, params: Json) -> bool:
    """The user's own cases always stand."""
    heading = runner.tally.heading
    return heading.grade != "user" and editions.superseded(runner.rulebook, heading.edition, method, params)


SOUND_DRAWS = 20
_OVER_DRAWS: dict[str, Callable[[CaseRunner, str, Json, int], None]] = {
    "even": draws.check_even,
    "weighed": draws.check_weighed,
    "ranks": draws.check_ranks,
}


def judge_fixture(runner: CaseRunner, fixture: Fixture) -> None:
    if _outdated(runner, fixture.method, fixture.params):
        return
    (answer,) = runner.ask(fixture.clause, [(fixture.method, fixture.params)])
    expected = [(fixture.assumes, typed_fields(fixture.method, fixture.expect))]
    runner.compare(Finding(fixture.clause, fixture.method, fixture.params, answer, expected))


def judge_question(runner: CaseRunner, clause: str, question: Question) -> None:
    method, params, pins = question.method, question.params, binding(runner.rulebook, runner.settings.pins)
    eve = [params | {"days": params["days"][:-1]}] if len(params.get("days", ())) > 1 else []
    if any(_outdated(runner, method, each) for each in (params, *eve)):
        return
    outcomes = [each for each in question.outcomes if all(pins.get(k, v) == v for k, v in each.choices.items())]
    if method == "strikes":
        _judge_strikes(runner, clause, question._replace(outcomes=outcomes), eve)
    elif outcomes[0].phrase.judge:
        _judge_draws(runner, clause, question, outcomes[0])
    else:
        (answer,) = runner.ask(clause, [(method, params)])
        expected = [(each.choices, typed_fields(method, each.values)) for each in outcomes]
        runner.compare(Finding(clause, method, params, answer, expected))


def _judge_draws(runner: CaseRunner, clause: str, question: Question, outcome: Outcome) -> None:
    params, judge = question.params, outcome.phrase.judge
    most = inf if runner.tally.heading.grade == "user" else runner.settings.budget.draws_in_a_scenario
    if judge == "sound":
        step = -1 if params["seed"] > 2**30 else 1  # so that no seed grows past a limit
        list(
            draws.sound_draws(
                runner, clause, params, [params["seed"] + n * step for n in range(int(min(SOUND_DRAWS, most)))]
            )
        )
    elif judge == "varies":
        draws.check_varies(runner, clause, params)
    else:
        _OVER_DRAWS[judge](runner, clause, params, int(min(outcome.values["draws"], most)))


def _judge_strikes(runner: CaseRunner, clause: str, question: Question, yesterday: list[Json]) -> None:
    today, outcomes = question.params, question.outcomes
    asked = [*yesterday, today]
    lists: list[set[Decimal]] = [set()]
    for params, answer in zip(asked, runner.ask(clause, [("strikes", params) for params in asked]), strict=True):
        if not isinstance(answer, Strikes):
            runner.compare(Finding(clause, "strikes", params, answer))
            return
        lists.append(set(answer.strikes))
    before, listed = lists[-2:]
    expected = [(each.choices, {"strikes": sorted(_wanted(each, before, listed))}) for each in outcomes]
    sentence = outcomes[0].phrase.write(outcomes[0].values) if len(outcomes) == 1 else ""
    passed = runner.compare(Finding(clause, "strikes", today, answer, expected, scenario=sentence))
    if passed and all(each.phrase.judge == "at_least" and listed - before - _named(each) for each in outcomes):
        runner.tally.of(clause).note(SURPLUS)


def _named(outcome: Outcome) -> set[Decimal]:
    return set(map(Decimal, outcome.values["strikes"]))


def _wanted(outcome: Outcome, before: set[Decimal], listed: set[Decimal]) -> set[Decimal]:
    """Return the whole list as the step would have it, taking the system's word for what the step leaves unsaid."""
    named, judge = _named(outcome), outcome.phrase.judge
    if judge == "window":
        low, high = Decimal(outcome.values["low"]), Decimal(outcome.values["high"])
        return named | {strike for strike in listed if not low <= strike <= high}
    if judge == "at_least":
        return named | before | listed
    return named | before if judge == "added" else named
