"""This module walks price paths through a system's strike ladder."""

from collections.abc import Sequence
from itertools import groupby, zip_longest

from clausecheck.certify.judging.case_runner import CaseRunner
from clausecheck.certify.judging.finding import Finding
from clausecheck.certify.judging.ladder_faults import controlled
from clausecheck.certify.judging.ladder_steps import LadderDay, assess, ladder_of, steps_of
from clausecheck.protocol.transport.connection import Answer, Declined
from clausecheck.protocol.values import Json

SURPLUS = "Noted: further consecutive strikes are listed on days when additions are due."


def walk(runner: CaseRunner, paths: Sequence[Json]) -> None:
    walks = [steps_of(runner, path) for path in paths]
    # Paths that open alike go day by day in turns, which finds a system that resumes the wrong one.
    forks = groupby(walks, lambda steps: (steps[0].params["month"], steps[0].params["days"]))
    asked = [step for _, fork in forks for turn in zip_longest(*fork) for step in turn if step]
    requests, governing = [("strikes", step.params) for step in asked], [step.clause for step in asked]
    answers = dict(zip(map(id, asked), runner.ask(runner.tally.heading.clauses[0], requests, governing), strict=True))
    for steps in walks:
        _tally(runner, steps, [answers[id(step)] for step in steps])


def _tally(runner: CaseRunner, steps: list[LadderDay], answers: list[Answer]) -> None:
    right, fits, surplus, wrong = assess(runner, steps, answers)
    for step in steps[:right]:
        runner.tally.of(step.clause).counts.passed += 1
    if right and (grid := ladder_of(runner, steps[0].params).grid) in runner.tally.heading.clauses[1:]:
        runner.tally.of(grid).counts.passed += 1
    if right and not wrong:
        last = steps[right - 1]
        runner.witness(Finding(last.clause, "strikes", last.params, answers[right - 1]), fits)
        if surplus:
            runner.tally.of(last.clause).note(SURPLUS)
    if right == len(steps):
        return
    unjudged = sorted({step.clause for step in steps[right:]})
    if isinstance(declined := answers[right], Declined):
        for clause in unjudged:
            runner.set_aside(clause, declined)
        return
    if wrong is None:
        wrong = Finding(steps[right].clause, "strikes", steps[right].params, answers[right])
    elif runner.worth_tracing(wrong.clause):
        wrong = controlled(runner, wrong)
    root = runner.fail(wrong)
    for clause in unjudged:
        if clause != wrong.clause:
            runner.block(clause, root)
