"""This module reads Excel workbooks. The library holds a whole sheet as a rectangle, so the size is checked first."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import IO

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum

from clausecheck.audit.formats.binary import reading
from clausecheck.audit.formats.sheet import BATCH_ROWS, Batch, InputSheet, NoTable, Row, text_of
from clausecheck.audit.formats.sources import Source
from clausecheck.base.errors import UserError

MAX_WORKBOOK_BYTES = 128 * 2**20
MAX_SHEET_CELLS = 2_000_000

_FILLED_CELL = re.compile(rb"""[<:]c\s[^<>]*?\br=["']([A-Z]{1,3})([0-9]{1,9})["'][^<>]*(?<!/)>""")
_DAMAGED = "the workbook is damaged or locked with a password"
_ADVICE = "save it as CSV, which is streamed"


def worksheets(source: Source, kind: str) -> Iterator[InputSheet]:
    _refuse_large(source.size)
    if kind == "xlsx":
        _inspect_archive(source)
    with reading(_DAMAGED), source.open() as file:
        book = CalamineWorkbook.from_filelike(file)
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            with reading(_DAMAGED):
                sheet = book.get_sheet_by_name(about.name)
            if sheet.end is not None:
                yield InputSheet(kind, partial(_batches, sheet), about.name)


def _batches(sheet: CalamineSheet) -> Iterator[Batch]:
    number, rows = 1, _unmerged(sheet)
    while True:
        with reading(_DAMAGED):
            batch = list(islice(rows, BATCH_ROWS))
        if not batch:
            return
        yield Batch(range(number, number + len(batch)), batch, number / (sheet.total_height + 1))
        number += len(batch)


def _unmerged(sheet: CalamineSheet) -> Iterator[Row]:
    """Yield the rows, with a cell that is merged downwards repeated in every row that it spans."""
    margin = sheet.start[1] if sheet.start else 0  # the reader leaves out empty columns on the left
    bottoms = {(top, left - margin): bottom for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()}
    spans: dict[int, tuple[int, str]] = {}
    for number, values in enumerate(sheet.iter_rows()):
        row = list(map(text_of, values))
        for place, text in enumerate(row) if bottoms else ():
            if text:
                spans[place] = bottoms.get((number, place), number), text
            elif place in spans and number <= spans[place][0]:
                row[place] = spans[place][1]
        yield row


def _inspect_archive(source: Source) -> None:
    try:
        with zipfile.ZipFile(source.open()) as archive:
            _refuse_large(sum(member.file_size for member in archive.infolist()))
            if "xl/workbook.xml" not in archive.namelist():
                raise NoTable("is an OpenDocument file; save it as xlsx or CSV")
            for name in archive.namelist():
                if name.endswith(".xml"):
                    with archive.open(name) as member:
                        _refuse_wide(member)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError) as error:
        raise UserError(f"{_DAMAGED} ({error})") from None


def _refuse_large(size: int) -> None:
    if size > MAX_WORKBOOK_BYTES:
        raise UserError(
            f"the workbook is larger than the limit of {MAX_WORKBOOK_BYTES // 2**20} MB unpacked; {_ADVICE}"
        )


def _refuse_wide(xml: IO[bytes]) -> None:
    height = width = 0
    overlap = b""
    while block := xml.read(2**20):
        if cells := _FILLED_CELL.findall(overlap + block):
            height = max(height, *(int(row) for _, row in cells))
            width = max(width, *map(_column_number, {letters for letters, _ in cells}))
        if height * width > MAX_SHEET_CELLS:
            raise UserError(f"a sheet spans more than the limit of {MAX_SHEET_CELLS:,} cells; {_ADVICE}")
        overlap = block[-200:]


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
