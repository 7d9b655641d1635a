"""This module reads a .docx file, with its tracked changes, struck formatting, tables, notes and text boxes."""

import re
import zlib
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError
from zipfile import BadZipFile

from clausecheck.amend.gate.reading import marks
from clausecheck.amend.gate.reading.source import HAIRLINE, SourceText, Unread, refuse_long, unread_picture
from clausecheck.amend.gate.reading.word_package import Package, value
from clausecheck.amend.gate.reading.word_styles import Numbering, Styles
from clausecheck.base.errors import UserError
from clausecheck.base.text import one_line

_TRACKED = {"del": marks.DELETED, "moveFrom": marks.DELETED, "ins": marks.INSERTED, "moveTo": marks.INSERTED}
_CHARACTERS = {"tab": " ", "ptab": " ", "noBreakHyphen": "-", "cr": "\n", "br": "\n"}
_SYMBOLS = {"F02D": "-", "F0B7": "\u2022", "F0D2": "\u00ae", "F0D3": "\u00a9", "F0D4": "\u2122", "F0E4": "\u2122"}
_NO_TEXT = {"pPr", "rPr", "tblPr", "trPr", "tcPr", "sectPr", "sdtPr", "instrText", "delInstrText", "fldData"}
_PICTURES = {"pic", "imagedata", "chart", "relIds", "contentPart", "OLEObject", "blip"}
_POINTS = {"pt": 1, "in": 72, "cm": 28.35, "mm": 2.835, "px": 0.75}
_EMU = 12_700  # to a point


class _Inherited(NamedTuple):
    """This is the formatting that a run inherits from the elements around it."""

    tracked: str = marks.KEPT
    table_style: str = ""
    style: str = ""
    in_cell: bool = False
    shaded: bool = False

    def within(self, change: str) -> "_Inherited":
        return self._replace(tracked=marks.DELETED if self.tracked == marks.DELETED else change or self.tracked)


def read_word(path: Path, data: bytes) -> SourceText:
    try:
        package = Package(data)
        reader = _WordReader(path, package)
        text = reader.read(package.body, in_margin=False)
        margins = [reader.read(part, in_margin=True) for kind in ("header", "footer") for part in package.parts(kind)]
        reader.report_unreferenced_notes()
    except (BadZipFile, ParseError, KeyError, EOFError, OSError, zlib.error, NotImplementedError):
        raise UserError(f"{path} cannot be read as a Word document: it is damaged") from None
    except RecursionError:
        raise UserError(f"{path} cannot be read as a Word document: it is nested too deeply") from None
    except RuntimeError:
        raise UserError(f"{path} needs a password; save a copy without one") from None
    except ValueError as error:
        raise UserError(f"{path} cannot be read as a Word document: {one_line(str(error))}") from None
    if not marks.whole(text).strip():
        raise UserError(f"{path} has no text; use a copy that has text")
    lines = [line.strip() for margin in margins for line in marks.after(margin).split("\n") if line.strip()]
    return SourceText(path, text, unread=reader.unread, margins=lines)


class _WordReader:
    def __init__(self, path: Path, package: Package) -> None:
        self.unread: list[Unread] = []
        self._path = path
        self._styles = Styles(package)
        self._numbering = Numbering(package, self._styles)
        self._notes = {
            (f"{kind}Reference", note.get("id")): note
            for kind in ("footnote", "endnote", "comment")
            for part in package.parts(f"{kind}s")
            for note in part
        }
        self._runs: list[tuple[str, str]] = []
        self._pending_notes: list[tuple[Element, _Inherited]] = []
        self._line = self._length = 0
        self._page, self._page_has_text, self._in_margin = 1, False, False

    def read(self, part: Element, *, in_margin: bool) -> str:
        self._runs, self._line, self._in_margin = [], 0, in_margin
        self._children(part, _Inherited())
        self._read_pending_notes()
        return marks.marked(self._runs)

    def report_unreferenced_notes(self) -> None:
        for (kind, _), note in self._notes.items():
            if (says := "".join(text.text or "" for text in note.iter("t")).strip()) and "type" not in note.attrib:
                what = f'it has a {kind.removesuffix("Reference")} that nothing refers to: "{one_line(says, 80)}"'
                self.unread.append(Unread(0, what))

    def _add(self, kind: str, text: str) -> None:
        self._runs.append((kind, text))
        self._line += text.count("\n")
        self._length += len(text)
        self._page_has_text |= bool(text.strip())
        refuse_long(self._path, self._length)

    def _place(self) -> str:
        """Return the current page and the last few words, since pages are known only by the breaks that Word saved."""
        if self._in_margin:
            return "a header or footer"
        words = "".join(text for _, text in self._runs[-20:]).split()[-6:]
        return f"page {self._page}" + f', after "{one_line(" ".join(words), 80)}",' * bool(words)

    def _cannot_read(self, what: str) -> None:
        self.unread.append(Unread(self._line, f"{self._place()} has {what}"))

    def _children(self, parent: Element, inherited: _Inherited) -> None:
        for child in parent:
            self._element(child, inherited)

    def _element(self, element: Element, inherited: _Inherited) -> None:
        match element.tag:
            case "p":
                self._paragraph(element, inherited)
            case "r":
                self._run(element, inherited)
            case "tbl":
                self._children(element, inherited._replace(table_style=value(element, "tblPr/tblStyle"), shaded=True))
                self._add(marks.KEPT, " " if inherited.in_cell else "\n")
                if not inherited.in_cell:
                    self._read_pending_notes()
            case "tr":
                self._children(element, inherited.within(_change(element, "trPr")))
                self._end_with(" " if inherited.in_cell else "\n")
            case "tc":
                change = marks.DELETED if element.find("tcPr/cellDel") is not None else marks.KEPT
                self._children(element, inherited.within(change)._replace(in_cell=True))
                self._add(marks.KEPT, "\t")
            case "AlternateContent":
                self._children(element[0] if len(element) else element, inherited)
            case "altChunk" | "subDoc":
                self._cannot_read("another document embedded in it")
            case tag if tag not in _NO_TEXT:
                self._children(element, inherited.within(_TRACKED.get(tag, marks.KEPT)))

    def _end_with(self, text: str) -> None:
        if self._runs[-1:] == [(marks.KEPT, "\t")]:
            self._runs.pop()
        self._add(marks.KEPT, text)

    def _paragraph(self, paragraph: Element, inherited: _Inherited) -> None:
        inherited = inherited._replace(
            style=value(paragraph, "pPr/pStyle", self._styles.usual),
            shaded=inherited.shaded or paragraph.find("pPr/shd") is not None,
        )
        if any(each.get("val") not in ("0", "false") for each in paragraph.iterfind("pPr/pageBreakBefore")):
            self._turn_page()
        self._number(paragraph, inherited)
        self._children(paragraph, inherited)
        if inherited.in_cell:
            self._add(marks.KEPT, " ")
        else:
            self._add(marks.KEPT, "\n\n")
            self._read_pending_notes()

    def _number(self, paragraph: Element, inherited: _Inherited) -> None:
        change = inherited.within(_change(paragraph, "pPr/rPr")).tracked
        old = "" if change == marks.INSERTED else self._numbering.next(paragraph, inherited.style, "old")
        new = "" if change == marks.DELETED else self._numbering.next(paragraph, inherited.style, "new")
        if not old and not new:
            return
        # A number is formatted as its paragraph's mark is.
        if self._styles.format(next(paragraph.iter("pPr"), paragraph), (inherited.style,)).keys() & {
            "strike",
            "dstrike",
        }:
            new = ""
        for kind, text in [(marks.KEPT, new)] if old == new else [(marks.DELETED, old), (marks.INSERTED, new)]:
            self._add(kind, text)
        self._add(marks.KEPT, " ")

    def _read_pending_notes(self) -> None:
        """Read the notes and text boxes after the paragraph that holds them, so that they belong to its clause."""
        notes, self._pending_notes = self._pending_notes, []
        for note, inherited in notes:
            self._children(note, _Inherited(inherited.tracked, shaded=True))

    def _turn_page(self) -> None:
        self._page += self._page_has_text
        self._page_has_text = False

    def _run(self, run: Element, inherited: _Inherited) -> None:
        formatting = self._styles.format(run, (inherited.table_style, inherited.style))
        if formatting.keys() & {"strike", "dstrike", "del"}:
            inherited = inherited.within(marks.DELETED)
        kind = inherited.tracked or (marks.UNDERLINED if "u" in formatting else marks.KEPT)
        for child in (
            each for one in run for each in (one[0] if one.tag == "AlternateContent" and len(one) else [one])
        ):
            if child.tag == "lastRenderedPageBreak" or (child.tag == "br" and child.get("type") == "page"):
                self._turn_page()
            if child.tag in ("t", "delText"):
                self._text(child, kind, formatting, inherited)
            elif child.tag in _CHARACTERS:
                self._add(kind, " " if inherited.in_cell else _CHARACTERS[child.tag])
            elif child.tag == "sym":
                self._add(kind, _SYMBOLS.get(child.get("char", "").upper(), "\ufffd"))
            elif child.tag.endswith("Reference"):
                self._reference(child, inherited)
            elif child.tag in ("drawing", "pict", "object"):
                self._drawing(child, inherited)
            else:
                self._element(child, inherited)

    def _text(self, element: Element, kind: str, formatting: dict[str, str], inherited: _Inherited) -> None:
        text = re.sub(r"\s", " ", element.text or "")
        is_shaded = inherited.shaded or formatting.keys() & {"shd", "highlight"}
        is_hidden = "vanish" in formatting or (formatting.get("color", "").upper() == "FFFFFF" and not is_shaded)
        if is_hidden and text.strip() and kind != marks.DELETED:
            self._cannot_read(f'hidden text: "{one_line(text, 80)}"')
        self._add(marks.DELETED if element.tag == "delText" else kind, text.upper() if "caps" in formatting else text)

    def _reference(self, reference: Element, inherited: _Inherited) -> None:
        note = self._notes.pop((reference.tag, reference.get("id")), None)
        if reference.tag == "commentReference":
            says = "" if note is None else "".join(text.text or "" for text in note.iter("t"))
            self._cannot_read(f'a reviewer\'s comment: "{one_line(says, 80)}"')
        elif note is None:
            self._cannot_read("a note whose text is missing")
        else:
            self._pending_notes.append((note, inherited))

    def _drawing(self, drawing: Element, inherited: _Inherited) -> None:
        boxes = _outermost(drawing, "txbxContent")
        self._pending_notes += [(box, inherited) for box in boxes]
        art = [each.get("string", "") for each in drawing.iter("textpath")]
        for words in filter(None, art):
            self._add(inherited.tracked, f" {' '.join(words.split())} ")
        width, height = _size(drawing)
        is_inline = drawing.find("inline") is not None or drawing.find("rect[@hr='t']") is not None
        if inherited.tracked == marks.DELETED or (is_inline and height <= HAIRLINE):
            return
        if any(each.tag in _PICTURES for each in drawing.iter()) or not (boxes or any(art)):
            self.unread += unread_picture(self._line, self._place(), width, height, in_margin=self._in_margin)


def _change(element: Element, properties: str) -> str:
    found = {_TRACKED.get(each.tag) for holder in element.findall(properties) for each in holder}
    return next((kind for kind in (marks.DELETED, marks.INSERTED) if kind in found), marks.KEPT)


def _outermost(element: Element, tag: str) -> list[Element]:
    return [element] if element.tag == tag else [found for child in element for found in _outermost(child, tag)]


def _size(drawing: Element) -> tuple[float, float]:
    """Return a drawing's size in points, or a page's size if it gives none."""
    if (extent := drawing.find("*/extent")) is not None:
        return int(extent.get("cx", 0)) / _EMU, int(extent.get("cy", 0)) / _EMU
    style = next((each.get("style", "") for each in drawing if "width" in each.get("style", "")), "")
    sides = {side: float(n) * _POINTS[unit] for side, n, unit in re.findall(r"(\w+):([\d.]+)(pt|in|cm|mm|px)", style)}
    return sides.get("width", 600), sides.get("height", 800)
