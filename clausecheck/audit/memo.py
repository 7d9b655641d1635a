"""This module has bounded caches that `map` can read without entering Python."""

from collections.abc import Callable
from typing import Any, TypeVar

from clausecheck.audit.formats.column import Column

V = TypeVar("V")

MAX_BYTES = 80 * 2**20
_ENTRY_BYTES, _ITEM_BYTES = 100, 60


class Budget:
    """A budget is the memory that several caches may use between them. They are all cleared once it is spent."""

    def __init__(self) -> None:
        self.spent = 0
        self.memos: list[dict[Any, Any]] = []

    def start_again(self) -> None:
        for memo in self.memos:
            memo.clear()
        self.spent = 0


class Memo(dict[tuple[Any, ...], V]):
    """A key is the arguments of `compute`, and `weigh` gives the bytes that a value holds on to."""

    def __init__(self, compute: Callable[..., V], budget: Budget, weigh: Callable[[V], int] = lambda _: 0) -> None:
        self._compute, self._budget, self._weigh = compute, budget, weigh
        budget.memos.append(self)

    def __missing__(self, key: tuple[Any, ...]) -> V:
        value, budget = self._compute(*key), self._budget
        budget.spent += _ENTRY_BYTES + self._weigh(value)
        for item in key:
            if type(item) is str:
                budget.spent += _ITEM_BYTES + len(item)
        if budget.spent > MAX_BYTES:
            budget.start_again()
        self[key] = value
        return value

    def each(self, first: Column[Any], *others: Column[Any]) -> Column[V]:
        return first.mapped(self.__getitem__, *others)
