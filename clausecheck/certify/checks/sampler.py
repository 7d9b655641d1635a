"""Generated cases take their choices from this seeded, stratified sampler."""

from collections.abc import Callable, Sequence
from random import Random
from typing import Any, TypeVar

T = TypeVar("T")

Among = int | tuple[Any, ...]
# The choices of one case. Each is filed under what it was among, so that it still applies after another has changed.
Choices = dict[Among, list[int]]


class Sampler:
    """`pick` goes through its kinds in shuffled rounds, so that even a short run meets every kind."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self._rounds: dict[tuple[Any, ...], list[int]] = {}
        self.start_case()

    def start_case(self, like: Choices | None = None) -> None:
        """Begin a new case. It may repeat all the choices of another but one."""
        self.choices: Choices = {}
        self._kept = {among: list(places) for among, places in (like or {}).items()}
        if made := [(among, n) for among, places in self._kept.items() if among != 1 for n in range(len(places))]:
            among, n = self.random.choice(made)
            count = among if isinstance(among, int) else len(among)
            self._kept[among][n] = (self._kept[among][n] + self.random.randint(1, max(count - 1, 1))) % count

    def below(self, count: int) -> int:
        return self._choose(count, self._uniform)

    def between(self, low: int, high: int) -> int:
        return low + self.below(high - low + 1)

    def one_in(self, count: int) -> bool:
        return self.below(count) == count - 1

    def sign(self) -> int:
        return 1 - 2 * self.below(2)

    def any_of(self, values: Sequence[T]) -> T:
        return values[self.below(len(values))]

    def pick(self, *kinds: T) -> T:
        """Return one of a few constants, each of which must come up. Repeat one to give it more weight."""
        return kinds[self._choose(kinds, self._next_in_round)]

    def sub_random(self) -> Random:
        """Return a generator for the bulk of a long list, at the cost of one choice."""
        return Random(self.below(10_000))

    def _choose(self, among: Among, afresh: Callable[[Any], int]) -> int:
        made, kept = self.choices.setdefault(among, []), self._kept.get(among, ())
        made.append(kept[len(made)] if len(made) < len(kept) else afresh(among))
        return made[-1]

    def _uniform(self, count: int) -> int:
        return int(self.random.random() * count) if count < 2**32 else self.random.randrange(count)

    def _next_in_round(self, kinds: tuple[Any, ...]) -> int:
        if not self._rounds.get(kinds):
            self._rounds[kinds] = self.random.sample(range(len(kinds)), len(kinds))
        return self._rounds[kinds].pop()
