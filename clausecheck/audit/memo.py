"""Bounded caches that `map` can read without entering Python, which is where an audit's speed comes from."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

K = TypeVar("K")
V = TypeVar("V")

MAX_BYTES = 80 * 2**20
_ENTRY_BYTES = 150


class Budget:
    """What several caches may hold between them. They all start again once it is spent."""

    def __init__(self) -> None:
        self.spent = 0
        self.memos: list[dict[Any, Any]] = []

    def enforce(self) -> None:
        if self.spent > MAX_BYTES:
            while self.memos:
                self.memos.pop().clear()
            self.spent = 0


class Memo(dict[K, V]):
    """`weigh` gives the bytes that a value holds on to."""

    def __init__(self, compute: Callable[[K], V], budget: Budget, weigh: Callable[[V], int] = lambda _: 0) -> None:
        self._compute, self._budget, self._weigh = compute, budget, weigh

    def __missing__(self, key: K) -> V:
        value = self._compute(key)
        if not self:
            self._budget.memos.append(self)
        self._budget.spent += _ENTRY_BYTES + self._weigh(value) + (len(key) if isinstance(key, str) else 0)
        self[key] = value
        return value

    def each(self, keys: Iterable[K]) -> list[V]:
        return list(map(self.__getitem__, keys))
