"""A bounded cache that `map` can read without entering Python, which is where an audit's speed comes from."""

from collections.abc import Callable, Iterable
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")

MAX_BYTES = 24 * 2**20
_ENTRY_BYTES = 300


class Memo(dict[K, V]):
    """Starts again when full. `weigh` adds what an entry holds beyond the usual: a long cell, a finding."""

    def __init__(self, compute: Callable[[K], V], weigh: Callable[[K, V], int] = lambda key, _: len(str(key))) -> None:
        self._compute, self._weigh, self._bytes = compute, weigh, 0

    def __missing__(self, key: K) -> V:
        value = self._compute(key)
        if self._bytes > MAX_BYTES:
            self.clear()
            self._bytes = 0
        self._bytes += _ENTRY_BYTES + self._weigh(key, value)
        self[key] = value
        return value

    def each(self, keys: Iterable[K]) -> list[V]:
        return list(map(self.__getitem__, keys))
