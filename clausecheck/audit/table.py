"""This module describes one table of a sheet: its header, its layout, its columns by role, and its rows."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, groupby, islice
from operator import itemgetter

from clausecheck.audit.cells import clean
from clausecheck.audit.formats import candidates
from clausecheck.audit.formats.sheet import Batch, BrokenRow, InputSheet, Row
from clausecheck.audit.formats.sources import Source
from clausecheck.audit.headers import TERMS, base
from clausecheck.audit.layouts import Layouts
from clausecheck.audit.products import ProductCodes
from clausecheck.audit.sections import MAX_ROWS_ABOVE_HEADER, Splitter, TableHeader, filled, is_footer, known_names
from clausecheck.base.text import one_line

SAMPLE_ROWS = 200

_TERM_ROLES = {"product", "symbol", "description", "month", "premium", "exercised", *TERMS} - {"currency", "multiplier"}
_CASH = re.compile("(fee|commission|interest|deposit|withdrawal|dividend|tax)s?", re.IGNORECASE)
_TOTAL = re.compile(r"^ *(grand |sub)?totals?:? *$", re.IGNORECASE | re.MULTILINE)


class InputTable:
    def __init__(
        self,
        sheet: InputSheet,
        heading: TableHeader,
        batches: Iterator[Batch],
        again: Callable[[], Iterator[Batch]],
        layouts: Layouts,
    ) -> None:
        self.sheet, self.heading, self.header = sheet, heading, heading.cells
        self.columns: dict[str, int] = {}
        self.remarks: list[int] = []  # columns that may say what sort of row it is
        self.left_unchecked: list[str] = []  # why columns that look like terms are not judged
        self._names, self._blank = heading.names, [""] * len(self.header)
        self._rest, self._again = batches, again
        self._head: list[Batch] = []
        self.sample: list[Row] = []
        while len(self.sample) <= SAMPLE_ROWS and (batch := next(batches, None)):
            self._head.append(batch := self._even(batch))
            self.sample += batch.rows[: SAMPLE_ROWS + 1 - len(self.sample)]
        self.is_short = len(self.sample) <= SAMPLE_ROWS  # so the sample is all of it
        self.layout = layouts.recognise(self.header, chain.from_iterable(self.sample[:20]))

    @property
    def label(self) -> str:
        """Return where the table is in its file."""
        sheet, title = one_line(self.sheet.name, 60), one_line(self.heading.title, 60)
        parts = [f"{'sheet' if self.sheet.keys is None else 'table'} {sheet!r}"] if sheet else []
        parts += [f"table {title!r}"] if title else []
        return ", ".join(parts or ["the table"]) + (f" at row {self.heading.number}" if self.heading.number else "")

    def name_of(self, role: str) -> str:
        return self.header[self.columns[role]].strip() if role in self.columns else ""

    def unit_of(self, role: str) -> str:
        """Return a role's header, with whatever a row of units puts below it."""
        return " ".join([self.name_of(role), *self.heading.units[self.columns[role] :][:1]])

    def sampled(self, index: int) -> list[str]:
        return [text for row in self.sample if (text := clean(row[index]))]

    def listing(self) -> str:
        if not self._names:
            return "no header was found, and columns that are only lined up with spaces are not read"
        return f"its columns seem to be: {one_line(', '.join(self._names), 300)}"

    def once(self) -> Iterator[Batch]:
        """Return the batches, once only and with no second reading. Rows have the header's width, or are blank."""
        return map(self._without_totals, chain(self._head, map(self._even, self._rest)))

    def batches(self) -> Iterator[Batch]:
        return iter(self._head) if self.is_short else map(self._even, self._again())

    def _even(self, batch: Batch) -> Batch:
        return (
            batch if batch.widths() == {len(self.header)} else batch._replace(rows=list(map(self._fitted, batch.rows)))
        )

    def _without_totals(self, batch: Batch) -> Batch:
        """Blank the totals where no column names the product, since nothing else tells them from trades."""
        if self.columns.keys().isdisjoint(("product", "symbol")) and _TOTAL.search("\n".join(batch.column(0).tally())):
            return batch._replace(rows=[self._blank if _TOTAL.match(row[0]) else row for row in batch.rows])
        return batch

    def _fitted(self, row: Row) -> Row:
        width = len(self.header)
        if len(row) == width:
            return row
        if isinstance(row, BrokenRow):
            if is_footer(row.text.strip()):
                return self._blank
        elif self.is_blank_or_footer(row):
            return self._blank
        elif "".join(row[width:]).strip() or len(row) == 1 < len(self._names):
            row = BrokenRow(self.sheet.delimiter.join(row), f"{width} cells, as in the header")
        del row[width:]
        row += [""] * (width - len(row))
        return row

    def states_terms(self, row: Row) -> bool:
        """Return whether a row gives a contract term, as a total, a footnote or a fee does not."""
        terms = (row[index] for role, index in self.columns.items() if base(role) in _TERM_ROLES)
        return any(map(clean, terms)) and not (self.is_blank_or_footer(row) or any(map(_CASH.fullmatch, row)))

    def is_blank_or_footer(self, row: Row) -> bool:
        """Return whether a row is blank, a total or a footnote."""
        cells = filled(row)
        is_sparse = len(cells) <= max(2, len(self._names) // 2)
        return not cells or bool(is_footer(cells[0]) if is_sparse else _TOTAL.match(cells[0]))


def tables(source: Source, codes: ProductCodes, layouts: Layouts) -> Iterator[InputTable]:
    """Yield a file's tables. Each can be used only until the next is asked for."""

    def sections(sheet: InputSheet) -> Iterator[tuple[TableHeader, Iterator[Batch]]]:
        for heading, group in groupby(Splitter(codes, layouts.header_marks).split(sheet), itemgetter(0)):
            yield heading, map(itemgetter(1), group)

    def again(sheet: InputSheet, place: int) -> Iterator[Batch]:
        for _, batches in islice(sections(sheet), place, place + 1):
            yield from batches

    for sheets in candidates(source, layouts.keyed):
        sheet = max(sheets, key=_fit) if sheets[1:] else sheets[0]
        for place, (heading, batches) in enumerate(sections(sheet)):
            yield InputTable(sheet, heading, batches, partial(again, sheet, place), layouts)


def _fit(sheet: InputSheet) -> tuple[bool, int, int]:
    """Score a way of reading a sheet. The right separator splits the most rows, and gives the most known names."""
    rows = list(islice((row for batch in sheet.batches() for row in batch.rows), MAX_ROWS_ABOVE_HEADER + 1))
    split = [row for row in rows if row[1:]]
    known = max((known_names(row) for row in split if not any(cell[:1].isdigit() for cell in row)), default=0)
    return known > 1, known if known > 1 else len(split), sum(map(len, split))
