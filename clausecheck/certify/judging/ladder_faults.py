"""Finds the clause that a wrong list of strikes breaks, by trying the same prices under other conditions."""

from collections.abc import Sequence
from datetime import timedelta
from typing import cast

from clausecheck.certify.judging.asking import Asker
from clausecheck.certify.judging.finding import Finding
from clausecheck.certify.judging.ladder_steps import assess, ladder_of, steps_of
from clausecheck.protocol import core_messages as wire
from clausecheck.protocol.values import Json

FREEZE_SUSPECTED = timedelta(days=45)
MOST_STEPS = 16


def faults_in(exam: Asker, clause: str, path: Json) -> list[Finding]:
    """The path's first wrong list, under each clause that it breaks, the root first. Nothing is tallied."""
    if (wrong := _first_wrong(exam, clause, path)) is None:
        return []
    wrong, grid = controlled(exam, wrong), ladder_of(exam, path).grid or ladder_of(exam, path).clause
    return [wrong._replace(clause=grid), wrong] if grid != wrong.clause and _breaks_grid(exam, wrong) else [wrong]


def _first_wrong(exam: Asker, clause: str, path: Json) -> Finding | None:
    """A long path is searched in strides, since each day's request holds all the days before it."""
    right, wrong = 1, len(path["days"])
    while True:
        stride = (wrong - right) // MOST_STEPS + 1
        lengths = sorted({1, *range(right, wrong, stride), wrong})
        steps = steps_of(exam, path | {"lengths": lengths})
        found = assess(exam, steps, exam.ask(clause, [("strikes", step.params) for step in steps]))
        if stride == 1 or not (found.wrong and found.right):
            return found.wrong
        right, wrong = lengths[found.right - 1], lengths[found.right]


def controlled(exam: Asker, wrong: Finding) -> Finding:
    """Tries the same prices without the resolution, or far from expiry, to see which rule is at fault."""
    params, ladder = wrong.params, ladder_of(exam, wrong.params)
    if "resolution" in params:
        plain = {name: value for name, value in params.items() if name != "resolution"}
        return _first_wrong(exam, wrong.clause, plain) or _wrong_without_resolution(exam, wrong.clause, plain) or wrong
    if not ladder.freeze or len(params["days"]) == 1:
        return wrong
    case = exam.oracle.case_of("strikes", params)
    if case.expires - case.request.days[-1].date > FREEZE_SUSPECTED:
        # A fault at one end of the ladder belongs to that end, and any other to the day's move.
        odd = set(cast(wire.Strikes, wrong.answer).strikes) ^ set(wrong.expected[0][1]["strikes"])
        ends = {strike > case.request.days[0].settlement for strike in odd}
        return wrong._replace(clause=ladder.adding(ends.pop())) if len(ends) == 1 else wrong
    earlier = [
        sent | {"date": str(case.calendar.before(day.date, FREEZE_SUSPECTED.days))}
        for sent, day in zip(params["days"], case.request.days, strict=True)
    ]
    control = _first_wrong(exam, wrong.clause, params | {"days": earlier})
    return controlled(exam, control) if control else wrong._replace(clause=ladder.freeze)


def _wrong_without_resolution(exam: Asker, clause: str, plain: Json) -> Finding | None:
    """Other terms put ties and jumps at other prices, and additions on other days, so the chapter's own are tried."""
    case = exam.oracle.case_of("strikes", plain)
    start, step = ladder_of(exam, plain).prices_for(exam.rulebook.chapters[plain["product"]]).trend
    rising = [{"date": day["date"], "settlement": f"{start + step * n:f}"} for n, day in enumerate(plain["days"])]
    if found := _first_wrong(exam, clause, plain | {"days": rising}):
        return found

    def wrong(prices: Sequence[str]) -> Finding | None:
        dates = (case.calendar.before(case.request.days[0].date, len(prices) - n) for n in range(len(prices)))
        days = [{"date": str(day), "settlement": price} for day, price in zip(dates, prices, strict=True)]
        return _first_wrong(exam, clause, plain | {"days": days})

    if "controls" not in exam.probed:
        exam.probed["controls"] = next(filter(None, map(wrong, ladder_of(exam, plain).controls)), None)
    return exam.probed["controls"]


def _breaks_grid(exam: Asker, wrong: Finding) -> bool:
    ladder, listed = ladder_of(exam, wrong.params), cast(wire.Strikes, wrong.answer).strikes
    terms = exam.oracle.terms(exam.rulebook.chapters[wrong.params["product"]])
    if "resolution" in wrong.params:
        return False
    if len(wrong.params["days"]) == 1 and not ladder.steps_as_listed(sorted(listed), terms):
        return True
    return not all(ladder.on_grid(strike, terms) for strike in listed)
