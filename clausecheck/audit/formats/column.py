"""A column of a batch, with the few operations by which all its rows are judged at once."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import compress, count, repeat
from operator import itemgetter
from typing import Any, Generic, TypeVar

T = TypeVar("T")
V = TypeVar("V")


class Column(Generic[T]):
    """This one is a list, which is quickest for few rows. A `Vector` does the same for many."""

    def __init__(self, values: Sequence[T]) -> None:
        self._values = values

    def __iter__(self) -> Iterator[T]:
        return iter(self._values)

    def at(self, places: Sequence[int]) -> list[T]:
        return list(map(self._values.__getitem__, places))

    def mapped(self, function: Callable[[Any], V], *others: "Column[Any]") -> "Column[V]":
        """The function takes a tuple of one row's values, and rows that are alike may share a call."""
        return Column(list(map(function, zip(self, *others, strict=True))))

    def in_proportion(
        self, function: Callable[[Any], V], is_own: Callable[[V], object], *columns: "Column[str]"
    ) -> "Column[V]":
        """As `mapped` over a total, a price and a quantity, of which a blotter has too many to judge them all.

        Rows whose totals are the same for each lot may share a result, unless it `is_own`.
        """
        return self.mapped(function, *columns)

    def except_for(
        self, settled: Mapping[T, V], compute: Callable[..., "Column[V]"], *others: "Column[Any]"
    ) -> "Column[V]":
        """What `compute` makes of the columns. It may be spared the rows whose result their value here has settled."""
        return compute(self, *others)

    def tally(self) -> Mapping[T, int]:
        return Counter(self._values)

    def places(self, wanted: Collection[T]) -> list[int]:
        return list(compress(count(), map(wanted.__contains__, self._values)))

    def starts(self: "Column[str]", length: int) -> "Column[str]":
        return Column(list(map(itemgetter(slice(length)), self)))

    def unless(self: "Column[str]", other: "Column[str]") -> "Column[str]":
        """Blank where the other says the same."""
        return self.mapped(lambda row: "" if row[0] == row[1] else row[0], other)

    def halves(self: "Column[str]") -> "tuple[Column[str], Column[str]]":
        """Before and after each text's first space."""
        parts = list(map(str.partition, self, repeat(" ")))
        return Column(list(map(itemgetter(0), parts))), Column(list(map(itemgetter(2), parts)))
