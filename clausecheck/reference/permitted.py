"""This module finds every answer that the text permits, one for each way of settling a case's open points."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from datetime import date
from functools import partial
from typing import TypeVar

from clausecheck.parts.setup import Choices, Product
from clausecheck.parts.tables import Tables
from clausecheck.protocol.values import Json, Message
from clausecheck.reference.answers import Oracle, parse
from clausecheck.reference.rulebook import Rulebook
from oracle import Calendar

T = TypeVar("T")


class Permitted(Oracle):
    """It notes the open points that the oracle consults, and asks again with each other value.

    A pinned point is not open. The first variant is always the oracle's own.
    """

    def __init__(self, rulebook: Rulebook, pins: Choices | None = None, tables: Tables | None = None) -> None:
        super().__init__(rulebook, pins, tables)
        self._forced: Choices = {}
        self._met: dict[str, list[str]] = {}

    def answers(self, method: str, params: Json) -> list[tuple[Choices, Message]]:
        return self.variants(partial(self.answer, method, parse(method, params)))

    def variants(self, compute: Callable[[], T], forced: Choices | None = None) -> list[tuple[Choices, T]]:
        self._forced, self._met = forced or {}, {}
        result = compute()
        met, taken = self._met, dict(self._forced)
        found: list[tuple[Choices, T]] = [(taken, result)]
        for name, values in met.items():
            for value in values[1:]:
                found += self.variants(compute, {**taken, name: value})
            taken[name] = values[0]
        return found

    def choose(self, name: str, values: list[str]) -> str:
        return self.pins.get(name) or self._forced.get(name) or self._met.setdefault(name, values)[0]

    def own_calendar(self, product: Product) -> Calendar:
        undecided = frozenset(day for day in product.disputed if str(day) not in self.pins)
        return _Undecided(super().own_calendar(product), undecided, self)


class _Undecided(Calendar):
    """It asks about each disputed day that a count passes over. Other counts take the settled calendar's fast path."""

    def __init__(self, settled: Calendar, undecided: frozenset[date], permitted: Permitted) -> None:
        super().__init__(settled.holidays)
        self._settled, self._undecided, self._permitted = settled, undecided, permitted
        self._in_order = sorted(undecided)

    def is_open(self, day: date) -> bool:
        if day not in self._undecided:
            return self._settled.is_open(day)
        values = ["closed", "open"] if day in self.holidays else ["open", "closed"]
        return self._permitted.choose(str(day), values) == "open"

    def before(self, day: date, count: int = 1) -> date:
        found = self._settled.before(day, count)
        return super().before(day, count) if self._any_between(found, day) else found

    def after(self, day: date, count: int = 1) -> date:
        found = self._settled.after(day, count)
        return super().after(day, count) if self._any_between(day, found) else found

    def changed(self, *, closed: Iterable[date] = (), opened: Iterable[date] = ()) -> Calendar:
        closed, opened = set(closed), set(opened)
        settled = self._settled.changed(closed=closed, opened=opened)
        return _Undecided(settled, self._undecided - closed - opened, self._permitted)

    def _any_between(self, first: date, last: date) -> bool:
        return bisect_left(self._in_order, first) < bisect_right(self._in_order, last)
