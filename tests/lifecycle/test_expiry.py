"""The search for assignments at an expiring strike agrees with trying them all."""

from itertools import product
from random import Random

from clausecheck.lifecycle.expiry import Exercises, assignments

NAMES = "ABC"


def any_exercises(random):
    first, second = random.randint(-2, 2), random.randint(-2, 2)
    held = dict(zip(NAMES, (first, second, -first - second), strict=True))
    holders = {name: random.randint(0, n) for name, n in held.items() if n > 0}
    return Exercises(holders, {name: -n for name, n in held.items() if n < 0})


def every_effect(exercises):
    """Yield the futures that each sound assignment of a call series would give."""
    for assigned in product(*(range(exercises.shorts.get(name, 0) + 1) for name in NAMES)):
        if sum(assigned) == sum(exercises.holders.values()):
            yield [exercises.holders.get(name, 0) - n for name, n in zip(NAMES, assigned, strict=True)]


def test_futures_are_explained_exactly_when_some_assignment_gives_them():
    random = Random(1)
    for _ in range(60):
        calls, puts = any_exercises(random), any_exercises(random)
        effects = product(every_effect(calls), every_effect(puts))
        possible = {tuple(call - put for call, put in zip(*effect, strict=True)) for effect in effects}
        for futures in {*possible, *product(range(-3, 4), repeat=3)}:
            found = assignments(dict(zip(NAMES, futures, strict=True)), calls, puts)
            assert (found is not None) == (futures in possible)
            for assigned, exercises in zip(found or (), (calls, puts), strict=False):
                assert sum(assigned.values()) == sum(exercises.holders.values())
                assert all(0 <= n <= exercises.shorts.get(name, 0) for name, n in assigned.items())
