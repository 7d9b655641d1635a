"""A check yields cases of these kinds, and each kind is asked and judged here."""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import groupby, islice, takewhile
from typing import Any, NamedTuple

from clausecheck.certify.judging import draws, ladders
from clausecheck.certify.judging.case_runner import BATCH, CaseRunner
from clausecheck.certify.judging.ladder_steps import days_judged
from clausecheck.parts import Chapter
from clausecheck.parts.inputs import Aside, InTurn
from clausecheck.protocol.values import Json

PATHS_AT_ONCE = 50


class Procedure(NamedTuple):
    """This test chooses its next question from the answers so far, as a statistical one does."""

    run: Callable[[CaseRunner], None]
    questions: int  # that it usually asks of a right system


# A plain request is given by its parameters, less the product.
TestCase = Json | InTurn | Aside | Procedure


def questions_in(case: TestCase) -> int:
    if isinstance(case, dict):
        return len(days_judged(case["days"])) if "days" in case else 1
    if isinstance(case, InTurn):
        return sum(map(questions_in, (each for each in case.requests if each is not None)))
    return case.questions if isinstance(case, Procedure) else 1


def judge_cases(
    runner: CaseRunner, chapter: Chapter, method: str, cases: Iterable[TestCase], only: Collection[str] | None
) -> None:
    clause, product = runner.tally.heading.clauses[0], {"product": chapter.name}

    for kind, group in groupby(takewhile(lambda _: not runner.must_stop, _one_by_one(cases)), type):
        if kind is dict:
            judge_requests(runner, clause, method, (product | request for request in group), only)
        elif kind is Aside:
            for aside in group:
                runner.ask(chapter.clause(aside.method), [(aside.method, product | aside.params)])
        else:
            for procedure in group:
                procedure.run(runner)


def judge_requests(
    runner: CaseRunner, clause: str, method: str, requests: Iterator[Json], only: Collection[str] | None = None
) -> None:
    """Judge each request as its method needs: a ladder has more than one right answer, and so has a draw."""
    if method == "strikes":
        while paths := list(islice(requests, PATHS_AT_ONCE)):
            ladders.walk(runner, paths)
    elif method == "assign":
        while books := list(islice(requests, BATCH)):
            draws.check_sound(runner, clause, books)
    else:
        runner.check(clause, ((method, params) for params in requests), only)


def _one_by_one(cases: Iterable[TestCase]) -> Iterator[Any]:
    for case in cases:
        if isinstance(case, InTurn):
            yield from (each for each in case.requests if each is not None)
        else:
            yield case
