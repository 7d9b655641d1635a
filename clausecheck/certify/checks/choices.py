"""Where a generated case gets its choices: from a seeded generator in bulk, or from Hypothesis, which shrinks them."""

from collections.abc import Callable, Sequence
from random import Random
from typing import Any, TypeVar

T = TypeVar("T")

Among = int | tuple[Any, ...]
# A case's choices. Each is filed under what it was among, so that one still applies after an earlier one has changed.
Trail = dict[Among, list[int]]


class Choices:
    """Zero is the plainest of every choice, so the plainest option stands first."""

    def __init__(self, below: Callable[[int], int]) -> None:
        self._below = below

    def below(self, count: int) -> int:
        return self._below(count)

    def between(self, low: int, high: int) -> int:
        return low + self.below(high - low + 1)

    def one_in(self, count: int) -> bool:
        return self.below(count) == count - 1

    def sign(self) -> int:
        return 1 - 2 * self.below(2)

    def any_of(self, values: Sequence[T]) -> T:
        return values[self.below(len(values))]

    def pick(self, *kinds: T) -> T:
        """One of a few constants, each of which must come up. To give one more weight, repeat it."""
        return self.any_of(kinds)

    def filler(self) -> Random:
        """For the bulk of a long list, at the cost of one choice."""
        return Random(self.below(10_000))


class Dealt(Choices):
    """Deals each set of kinds like a shuffled deck, so that even a short run meets every kind."""

    def __init__(self, random: Random) -> None:
        super().__init__(lambda count: int(random.random() * count) if count < 2**32 else random.randrange(count))
        self._random = random
        self._decks: dict[tuple[Any, ...], list[int]] = {}
        self.start()

    def start(self, twin_of: Trail | None = None) -> None:
        """A twin repeats all the choices of another case but one."""
        self.trail: Trail = {}
        self._kept = {among: list(places) for among, places in (twin_of or {}).items()}
        if made := [(among, n) for among, places in self._kept.items() if among != 1 for n in range(len(places))]:
            among, n = self._random.choice(made)
            count = among if isinstance(among, int) else len(among)
            self._kept[among][n] = (self._kept[among][n] + self._random.randint(1, max(count - 1, 1))) % count

    def below(self, count: int) -> int:
        return self._choose(count, self._below)

    def pick(self, *kinds: T) -> T:
        return kinds[self._choose(kinds, self._deal)]

    def _choose(self, among: Among, afresh: Callable[[Any], int]) -> int:
        made, kept = self.trail.setdefault(among, []), self._kept.get(among, ())
        made.append(kept[len(made)] if len(made) < len(kept) else afresh(among))
        return made[-1]

    def _deal(self, kinds: tuple[Any, ...]) -> int:
        if not (deck := self._decks.get(kinds)):
            deck = self._decks[kinds] = sorted(range(len(kinds)), key=lambda _: self._random.random())
        return deck.pop()
