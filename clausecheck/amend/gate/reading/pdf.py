"""This module reads a PDF as it looks: its text, what is struck and underlined, and whatever is not text."""

import re
from collections.abc import Iterator
from contextlib import closing
from ctypes import POINTER, cast, create_string_buffer
from itertools import pairwise
from pathlib import Path
from statistics import median_low
from typing import Any

from pypdfium2 import PdfDocument, PdfiumError, raw

from clausecheck.amend.gate.reading import marks
from clausecheck.amend.gate.reading.pdf_drawing import Bar, Box, Drawing
from clausecheck.amend.gate.reading.pdf_lines import PdfLine, apply_bars, read_lines
from clausecheck.amend.gate.reading.pdf_streams import check_streams
from clausecheck.amend.gate.reading.source import SourceText, Unread, refuse_long, unread_picture
from clausecheck.base.errors import UserError
from clausecheck.base.text import one_line
from clausecheck.parts.fingerprints import characters

MAX_PAGES = 500
MAX_PAGE_CHARACTERS = 50_000

_MARGIN = 72  # points
_TEXT_MARKUP = {
    raw.FPDF_ANNOT_STRIKEOUT: marks.DELETED,
    raw.FPDF_ANNOT_UNDERLINE: marks.UNDERLINED,
    raw.FPDF_ANNOT_SQUIGGLY: marks.KEPT,
    raw.FPDF_ANNOT_HIGHLIGHT: marks.KEPT,
}
_NAMES_ITS_MARK = re.compile(r"(?i)\W*(?:(?:delet|insert|add|strik|struck|cross|underlin)[\w-]*(?: text| out)?\W*)?")


def read_pdf(path: Path, data: bytes) -> SourceText:
    pages: list[str] = []
    unread: list[Unread] = []
    watermarks: list[str] = []
    try:
        if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-2048:]:
            raise ValueError("its end is missing")
        with closing(PdfDocument(data)) as document:
            if len(document) > MAX_PAGES:
                raise UserError(f"{path} has more than the limit of {MAX_PAGES} pages; give the chapters alone")
            if raw.FPDF_GetSecurityHandlerRevision(document) < 0:
                check_streams(path, data)
            if document.count_attachments():
                unread.append(Unread(0, "it has a file attached; save that, and check it on its own"))
            first_line = length = 0
            for number in range(len(document)):
                with closing(document[number]) as page:
                    lines, problems, slanted = _read_page(page, f"page {number + 1}")
                watermarks += slanted
                unread += [problem._replace(line=first_line + problem.line) for problem in problems]
                pages.append("\n".join(lines))
                first_line += len(lines) or 1
                refuse_long(path, length := length + len(pages[-1]))
    except (PdfiumError, ValueError) as error:
        if getattr(error, "err_code", None) in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise UserError(f"{path} needs a password; save a copy without one") from None
        reason = "it is damaged" if isinstance(error, PdfiumError) else error
        raise UserError(f"{path} cannot be read as a PDF: {reason}") from None
    if not "".join(pages).strip():
        raise UserError(f"{path} is a scanned or empty PDF with no text from page 1 on; use a copy that has text")
    return SourceText(
        path, "\n\f".join(pages) + "\n\f", from_pdf=True, unread=unread, margins=[*dict.fromkeys(watermarks)]
    )


def _read_page(page: Any, place: str) -> tuple[list[str], list[Unread], list[str]]:
    """Return a page's lines, what was not read, and its watermarks."""
    drawing, text_page = Drawing.of(page), page.get_textpage()
    if text_page.count_chars() > MAX_PAGE_CHARACTERS:
        raise ValueError(f"{place} has more than the limit of {MAX_PAGE_CHARACTERS:,} characters")
    every_line = read_lines(text_page.raw)
    lines = [line for line in every_line if not line.is_watermark]
    problems = [*_annotations(page, lines)]
    problems += [(box, "text that is invisible or painted over") for box in drawing.hidden[:1]]
    crossed = apply_bars(lines, drawing.bars)
    texts, rows = _paragraphs(lines)

    def row(box: Box) -> int:
        """Return the row of the nearest line above the box."""
        heights = [(line.baseline - line.turned(*box.centre)[1], row) for line, row in zip(lines, rows, strict=True)]
        return min((pair for pair in heights if pair[0] >= 0), default=(0, 0))[1]

    unread = [Unread(row(box), f"{place} has {what}") for box, what in problems]
    for line in crossed[:1]:
        words = one_line("".join(line.characters), 40)
        unread.append(Unread(rows[lines.index(line)], f'{place} has a stroke across "{words}"', "letterhead"))
    sheet = Box(*page.get_bbox())
    for box in drawing.pictures[:100]:
        in_margin = not sheet.bottom + _MARGIN < box.centre[1] < sheet.top - _MARGIN
        unread += unread_picture(row(box), place, box.width, box.height, in_margin=in_margin)
    return texts, unread, [line.text() for line in every_line if line.is_watermark]


def _paragraphs(lines: list[PdfLine]) -> tuple[list[str], list[int]]:
    """Return the texts, with a blank line at each gap that is wider than usual, and the row of each line."""
    gaps = [one.baseline - other.baseline for one, other in pairwise(lines)]
    usual = median_low([gap for gap in gaps if gap > 0] or [0])
    texts: list[str] = []
    rows = []
    for line, gap in zip(lines, [0, *gaps], strict=False):
        texts += [""] * (gap > 1.3 * usual)
        rows.append(len(texts))
        texts.append(line.text())
    return texts, rows


def _annotations(page: Any, lines: list[PdfLine]) -> Iterator[tuple[Box, str]]:
    """Apply the annotations that strike or underline, and yield those that are not understood."""
    for at in range(raw.FPDFPage_GetAnnotCount(page)):
        note = raw.FPDFPage_GetAnnot(page, at)
        try:
            raw.FPDFAnnot_GetRect(note, sides := raw.FS_RECTF())
            box = Box.around([(sides.left, sides.bottom), (sides.right, sides.top)])
            kind = raw.FPDFAnnot_GetSubtype(note)
            says = _string(note, b"Contents") or re.sub("<[^<>]*>", "", _string(note, b"RC"))
            if kind == raw.FPDF_ANNOT_WIDGET:
                if (value := _string(note, b"V")).strip() not in ("", "Off"):
                    yield box, f'a form field that is filled in: "{one_line(value, 80)}"'
            elif kind not in (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP):
                words = _apply(note, kind, box, lines)
                if words is None or not (_NAMES_ITS_MARK.fullmatch(says) or characters(says) == characters(words)):
                    yield box, "a reviewer's note or mark" + f': "{one_line(says, 80)}"' * bool(says)
        finally:
            raw.FPDFPage_CloseAnnot(note)


def _apply(note: Any, kind: int, box: Box, lines: list[PdfLine]) -> str | None:
    """Apply an annotation and return the words that it marks, or None if it is not a mark on words."""
    if kind in _TEXT_MARKUP:
        covered = [(line, at) for area in _quads(note) or [box] for line in lines for at in line.within(area)]
        for line, at in covered if _TEXT_MARKUP[kind] else ():
            line.mark(at, _TEXT_MARKUP[kind])
        return "".join(line.characters[at] for line, at in covered) if covered or not _TEXT_MARKUP[kind] else None
    start, end = raw.FS_POINTF(), raw.FS_POINTF()
    if raw.FPDFAnnot_GetLine(note, start, end):
        bar = Bar((start.x, start.y), (end.x, end.y), 1)
    elif kind == raw.FPDF_ANNOT_SQUARE:
        bar = Bar.along(box)
    else:
        return None
    already = sum(len(line.kinds) for line in lines)
    return "" if not apply_bars(lines, [bar]) and sum(len(line.kinds) for line in lines) > already else None


def _quads(note: Any) -> list[Box]:
    boxes = []
    for at in range(raw.FPDFAnnot_CountAttachmentPoints(note)):
        raw.FPDFAnnot_GetAttachmentPoints(note, at, quad := raw.FS_QUADPOINTSF())
        boxes.append(Box.around([(quad.x1, quad.y1), (quad.x2, quad.y2), (quad.x3, quad.y3), (quad.x4, quad.y4)]))
    return boxes


def _string(note: Any, key: bytes) -> str:
    size = raw.FPDFAnnot_GetStringValue(note, key, None, 0)
    buffer = create_string_buffer(size)
    raw.FPDFAnnot_GetStringValue(note, key, cast(buffer, POINTER(raw.FPDF_WCHAR)), size)
    return buffer.raw[:-2].decode("utf-16-le", "replace")
