"""What every format becomes: rows of text, in batches, that can be read more than once."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

Row = list[str]

BATCH_ROWS = 500
MAX_COLUMNS = 2_000


class Broken(Row):
    """Stands for a row that could not be split into cells."""

    def __init__(self, text: str, expected: str) -> None:
        self.text, self.expected = text, expected


class Batch(NamedTuple):
    first: int  # the number that a person sees beside the first row; 0 for a header that the file only implies
    rows: list[Row]
    done: float  # the share of the sheet read so far


class Sheet(NamedTuple):
    format: str
    batches: Callable[[], Iterator[Batch]]
    name: str = ""  # in a workbook
    delimiter: str = ""
