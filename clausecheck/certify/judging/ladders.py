"""Walks price paths through a system's strike ladder."""

from collections.abc import Sequence
from itertools import groupby, zip_longest

from clausecheck.certify.judging.examiner import Examiner
from clausecheck.certify.judging.finding import Finding
from clausecheck.certify.judging.ladder_faults import controlled
from clausecheck.certify.judging.ladder_steps import Step, assess, ladder_of, steps_of
from clausecheck.protocol.transport.connection import Answer, Declined
from clausecheck.protocol.values import Json

SURPLUS = "Noted: further consecutive strikes are listed on days when additions are due."


def walk(exam: Examiner, paths: Sequence[Json]) -> None:
    walks = [steps_of(exam, path) for path in paths]
    # Paths that open alike go day by day in turns, which finds a system that resumes the wrong one.
    forks = groupby(walks, lambda steps: (steps[0].params["month"], steps[0].params["days"]))
    asked = [step for _, fork in forks for turn in zip_longest(*fork) for step in turn if step]
    requests, governing = [("strikes", step.params) for step in asked], [step.clause for step in asked]
    answers = dict(zip(map(id, asked), exam.ask(exam.tally.heading.clauses[0], requests, governing), strict=True))
    for steps in walks:
        _tally(exam, steps, [answers[id(step)] for step in steps])


def _tally(exam: Examiner, steps: list[Step], answers: list[Answer]) -> None:
    right, fits, surplus, wrong = assess(exam, steps, answers)
    for step in steps[:right]:
        exam.tally.of(step.clause).counts.passed += 1
    if right and (grid := ladder_of(exam, steps[0].params).grid) in exam.tally.heading.clauses[1:]:
        exam.tally.of(grid).counts.passed += 1
    if right and not wrong:
        last = steps[right - 1]
        exam.witness(Finding(last.clause, "strikes", last.params, answers[right - 1]), fits)
        if surplus:
            exam.tally.of(last.clause).note(SURPLUS)
    if right == len(steps):
        return
    unjudged = sorted({step.clause for step in steps[right:]})
    if isinstance(declined := answers[right], Declined):
        for clause in unjudged:
            exam.set_aside(clause, declined)
        return
    if wrong is None:
        wrong = Finding(steps[right].clause, "strikes", steps[right].params, answers[right])
    elif exam.worth_tracing(wrong.clause):
        wrong = controlled(exam, wrong)
    root = exam.fail(wrong)
    for clause in unjudged:
        if clause != wrong.clause:
            exam.block(clause, root)
