"""What every format becomes: rows of text, in batches, that can be read more than once."""

from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

Row = list[str]

BATCH_ROWS = 500
MAX_COLUMNS = 2_000


class Broken(Row):
    """Stands for a row that could not be split into cells."""

    def __init__(self, text: str, expected: str) -> None:
        self.text, self.expected = text, expected


class Grid(Sequence[Row]):
    """Rows of one width as a single list of cells, each row followed by a newline. A column is then one slice."""

    def __init__(self, cells: list[str], width: int) -> None:
        self._cells, self.width = cells, width

    def __len__(self) -> int:
        return len(self._cells) // (self.width + 1)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        start = range(0, len(self._cells), self.width + 1)[index]
        return self._cells[start : start + self.width]

    def column(self, index: int) -> list[str]:
        return self._cells[index :: self.width + 1]


class Batch(NamedTuple):
    first: int  # the number that a person sees beside the first row; 0 for a header that the file only implies
    rows: Sequence[Row]
    done: float  # the share of the sheet read so far

    def column(self, index: int) -> list[str]:
        return self.rows.column(index) if isinstance(self.rows, Grid) else list(map(itemgetter(index), self.rows))

    def widths(self) -> set[int]:
        return {self.rows.width} if isinstance(self.rows, Grid) else set(map(len, self.rows))


class Sheet(NamedTuple):
    format: str
    batches: Callable[[], Iterator[Batch]]
    name: str = ""  # in a workbook
    delimiter: str = ""
