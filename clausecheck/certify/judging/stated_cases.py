"""Puts a scenario's question, or a fixture, to the system. The expected values are the text's own."""

from collections.abc import Callable
from decimal import Decimal
from math import inf

from clausecheck.certify.judging import draws
from clausecheck.certify.judging.examiner import Examiner
from clausecheck.certify.judging.finding import Finding
from clausecheck.certify.judging.ladders import SURPLUS
from clausecheck.certify.scenarios.story import Outcome, Question
from clausecheck.protocol.core_messages import Strikes
from clausecheck.protocol.values import Json
from clausecheck.reference import editions
from clausecheck.reference.fixtures import Fixture, typed_fields
from clausecheck.reference.readings import binding


def _outdated(exam: Examiner, method: str, params: Json) -> bool:
    """The user's own cases always stand."""
    heading = exam.tally.heading
    return heading.grade != "user" and editions.superseded(exam.rulebook, heading.edition, method, params)


QUICK_DRAWS = 10
_OVER_DRAWS: dict[str, Callable[[Examiner, str, Json, int], None]] = {
    "even": draws.check_even,
    "weighed": draws.check_weighed,
    "ranks": draws.check_ranks,
}


def judge_fixture(exam: Examiner, fixture: Fixture) -> None:
    if _outdated(exam, fixture.method, fixture.params):
        return
    (answer,) = exam.ask(fixture.clause, [(fixture.method, fixture.params)])
    expected = [(fixture.assumes, typed_fields(fixture.method, fixture.expect))]
    exam.compare(Finding(fixture.clause, fixture.method, fixture.params, answer, expected))


def judge_question(exam: Examiner, clause: str, question: Question) -> None:
    method, params, pins = question.method, question.params, binding(exam.rulebook, exam.settings.pins)
    eve = [params | {"days": params["days"][:-1]}] if len(params.get("days", ())) > 1 else []
    if any(_outdated(exam, method, each) for each in (params, *eve)):
        return
    outcomes = [each for each in question.outcomes if all(pins.get(k, v) == v for k, v in each.choices.items())]
    if method == "strikes":
        _judge_strikes(exam, clause, question._replace(outcomes=outcomes), eve)
    elif outcomes[0].phrase.judge:
        _judge_draws(exam, clause, question, outcomes[0])
    else:
        (answer,) = exam.ask(clause, [(method, params)])
        expected = [(each.choices, typed_fields(method, each.values)) for each in outcomes]
        exam.compare(Finding(clause, method, params, answer, expected))


def _judge_draws(exam: Examiner, clause: str, question: Question, outcome: Outcome) -> None:
    params, judge = question.params, outcome.phrase.judge
    # A quick run's own checks of the draw tell more for each question.
    most = QUICK_DRAWS if exam.settings.quick and exam.tally.heading.grade != "user" else inf
    if judge == "sound":
        step = -1 if params["seed"] > 2**30 else 1  # so that no seed grows past a limit
        list(draws.sound_draws(exam, clause, params, [params["seed"] + n * step for n in range(int(min(20, most)))]))
    elif judge == "varies":
        draws.check_varies(exam, clause, params)
    else:
        _OVER_DRAWS[judge](exam, clause, params, int(min(outcome.values["draws"], most)))


def _judge_strikes(exam: Examiner, clause: str, question: Question, yesterday: list[Json]) -> None:
    today, outcomes = question.params, question.outcomes
    asked = [*yesterday, today]
    lists: list[set[Decimal]] = [set()]
    for params, answer in zip(asked, exam.ask(clause, [("strikes", params) for params in asked]), strict=True):
        if not isinstance(answer, Strikes):
            exam.compare(Finding(clause, "strikes", params, answer))
            return
        lists.append(set(answer.strikes))
    before, listed = lists[-2:]
    expected = [(each.choices, {"strikes": sorted(_wanted(each, before, listed))}) for each in outcomes]
    sentence = outcomes[0].phrase.write(outcomes[0].values) if len(outcomes) == 1 else ""
    passed = exam.compare(Finding(clause, "strikes", today, answer, expected, scenario=sentence))
    if passed and all(each.phrase.judge == "at_least" and listed - before - _named(each) for each in outcomes):
        exam.tally.of(clause).note(SURPLUS)


def _named(outcome: Outcome) -> set[Decimal]:
    return set(map(Decimal, outcome.values["strikes"]))


def _wanted(outcome: Outcome, before: set[Decimal], listed: set[Decimal]) -> set[Decimal]:
    """The whole list as the step would have it, taking the system's word for what the step leaves unsaid."""
    named, judge = _named(outcome), outcome.phrase.judge
    if judge == "window":
        low, high = Decimal(outcome.values["low"]), Decimal(outcome.values["high"])
        return named | {strike for strike in listed if not low <= strike <= high}
    if judge == "at_least":
        return named | before | listed
    return named | before if judge == "added" else named
