"""This module defines what every format becomes: rows of text, in batches, that can be read more than once."""

from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from clausecheck.audit.formats.column import Column
from clausecheck.base.errors import UserError

Row = list[str]

BATCH_ROWS = 500
BULK_ROWS = 100_000  # of a batch of vectors
MIN_BULK_BYTES = 2**20  # of a file that is worth them
MAX_COLUMNS = 2_000
MAX_TABLES = 1_000


class NoTable(UserError):
    """There is nothing to audit here, though there may be in another table or file."""


class BrokenRow(Row):
    """This stands for a row that could not be split into cells."""

    def __init__(self, text: str, expected: str) -> None:
        self.text, self.expected = text, expected


class ColumnarRows(Sequence[Row]):
    """These rows of one width are held by column, so that a column is quick to get and an unused one is free."""

    def __init__(self, rows: range, width: int, fetch: Callable[[int, slice], Column[str]]) -> None:
        self._rows, self.width, self._fetch = rows, width, fetch
        self._columns: dict[int, Column[str]] = {}

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Any) -> Any:
        return (
            ColumnarRows(self._rows[index], self.width, self._fetch)
            if isinstance(index, slice)
            else self.at([index])[0]
        )

    def __iter__(self) -> Iterator[Row]:
        return map(list, zip(*map(self.column, range(self.width)), strict=True))

    def at(self, places: Sequence[int]) -> list[Row]:
        return list(map(list, zip(*(self.column(index).at(places) for index in range(self.width)), strict=True)))

    def column(self, index: int) -> Column[str]:
        if index not in self._columns:
            self._columns[index] = self._fetch(index, slice(self._rows.start, self._rows.stop))
        return self._columns[index]


class Batch(NamedTuple):
    numbers: Sequence[int]  # that a person sees beside the rows
    rows: Sequence[Row]
    done: float  # the share of the sheet read so far

    def column(self, index: int) -> Column[str]:
        if isinstance(self.rows, ColumnarRows):
            return self.rows.column(index)
        return Column(list(map(itemgetter(index), self.rows)))

    def at(self, places: Sequence[int]) -> list[Row]:
        return self.rows.at(places) if isinstance(self.rows, ColumnarRows) else [self.rows[place] for place in places]

    def widths(self) -> set[int]:
        return {self.rows.width} if isinstance(self.rows, ColumnarRows) else set(map(len, self.rows))

    def parts(self, height: int = BATCH_ROWS) -> Iterator["Batch"]:
        for first in range(0, len(self.rows), height):
            yield Batch(self.numbers[first : first + height], self.rows[first : first + height], self.done)


class InputSheet(NamedTuple):
    format: str
    batches: Callable[[], Iterator[Batch]]
    name: str = ""  # in a workbook, or of the records in a document
    delimiter: str = ""
    keys: Row | None = None  # where the format names the columns, and no row is a header


def refuse_over(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise UserError(f"has more than the limit of {limit:,} {what}")


def text_of(value: object) -> str:
    # Fifteen digits are what a spreadsheet keeps and shows; the rest is binary noise.
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None else str(value)
