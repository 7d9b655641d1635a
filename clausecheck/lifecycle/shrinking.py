"""Has Hypothesis cut a failure down to its few steps, by replaying parts of it on a system that can be reset."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from random import Random

from hypothesis import Phase, find, settings
from hypothesis import strategies as st
from hypothesis.errors import HypothesisException

from clausecheck.lifecycle.machine import QUIETLY
from clausecheck.lifecycle.player import BookFinding, Player
from clausecheck.lifecycle.steps import BookStep, DayEnd, Exercise, Trade
from clausecheck.lifecycle.system import CannotContinue

MAX_CALLS = 600  # for one failure
_DROP, _ONE_CONTRACT, _CHOICES = 0, 1, 16  # any other choice keeps a step as it is, so most first tries fail again


def variant(steps: Sequence[BookStep], days_kept: int, choices: Sequence[int]) -> tuple[BookStep, ...]:
    """Return the steps that the choices keep. Those from before the first day that is kept move on to that day."""
    early = [position for position, step in enumerate(steps) if isinstance(step, DayEnd)][:-days_kept]
    kept = [
        step._replace(contracts=1) if choice == _ONE_CONTRACT and isinstance(step, Trade | Exercise) else step
        for position, (step, choice) in enumerate(zip(steps, choices, strict=True))
        if choice != _DROP and position not in early
    ]
    first = next((step for step in kept if isinstance(step, DayEnd)), None)
    return (first, *(step for step in kept if step is not first)) if first else ()


def shrink(finding: BookFinding, new_player: Callable[[], Player]) -> BookFinding:
    """Return the shortest history that was seen to break the same requirement, or else the finding itself."""
    system, stopped = new_player().system, list[CannotContinue]()
    limit, wanted = system.calls + MAX_CALLS, (finding.clause, finding.cause)
    tried: dict[tuple[BookStep, ...], BookFinding | None] = {}

    def fails(steps: tuple[BookStep, ...]) -> bool:
        if steps and steps not in tried and system.calls < limit and not stopped:
            try:
                tried[steps] = next(
                    (each for each in _replay(new_player(), steps) if (each.clause, each.cause) == wanted), None
                )
            except CannotContinue as error:
                stopped.append(error)
        return bool(tried.get(steps))

    count = len(finding.steps)
    days_kept, choices = st.sampled_from((1, 2, 3, count)), st.tuples(*[st.sampled_from(range(_CHOICES))] * count)
    variants = st.builds(variant, st.just(finding.steps), days_kept, choices)
    chosen = settings(QUIETLY, max_examples=40, phases=[Phase.generate, Phase.shrink])
    with suppress(HypothesisException):  # no part failed again, so the finding stands as it is
        find(variants, fails, settings=chosen, random=Random(0))
    if stopped:
        raise stopped[0]
    return min([*filter(None, reversed(tried.values())), finding], key=_size)


def _replay(player: Player, steps: Sequence[BookStep]) -> list[BookFinding]:
    assert isinstance(steps[0], DayEnd)
    if player.reset(start := player.products[0].rules.calendar.before(steps[0].until)):
        player.start(start)
        for step in steps:
            player.play(step)
    return player.results.findings


def _size(finding: BookFinding) -> tuple[int, int]:
    return len(finding.steps), sum(getattr(step, "contracts", 0) for step in finding.steps)
