"""This module finds a PDF page's bars, pictures and hidden text. Sizes are in points."""

from collections.abc import Iterator
from ctypes import c_float, c_int, c_uint
from dataclasses import dataclass, field
from itertools import pairwise
from math import dist, hypot
from typing import Any, NamedTuple

from pypdfium2 import PdfMatrix, raw

MAX_OBJECTS = 100_000  # on one page

_THIN = 8  # a filled shape up to this may be a bar
_MIN_PICTURE_CURVES = 24  # curves or slants in a filled shape; a box with round corners has fewer
_WHITE = (255, 255, 255)

Point = tuple[float, float]
Colour = tuple[int, ...]


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: list[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.bottom <= y <= self.top

    def meets(self, other: "Box", gap: float = 0) -> bool:
        beside = other.left > self.right + gap or self.left > other.right + gap
        return not (beside or other.bottom > self.top + gap or self.bottom > other.top + gap)


class Bar(NamedTuple):
    """A bar is a straight stroke or a thin shape, which may strike or underline text."""

    start: Point
    end: Point
    thickness: float

    @classmethod
    def along(cls, box: Box) -> "Bar":
        x, y = box.centre
        if box.width >= box.height:
            return cls((box.left, y), (box.right, y), box.height)
        return cls((x, box.bottom), (x, box.top), box.width)


@dataclass
class Drawing:
    bars: list[Bar] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    hidden: list[Box] = field(default_factory=list)  # text that is invisible or painted over
    _texts: list[Box] = field(default_factory=list)
    _fills: list[tuple[Box, Colour]] = field(default_factory=list)
    _shapes: list[tuple[Box, int]] = field(default_factory=list)  # each with its number of curves

    @classmethod
    def of(cls, page: Any) -> "Drawing":
        drawing, sheet = cls(), Box(*page.get_bbox())
        top_level = [raw.FPDFPage_GetObject(page, at) for at in range(_within_limit(raw.FPDFPage_CountObjects(page)))]
        for count, (thing, kind, matrix) in enumerate(_objects(top_level, None)):
            _within_limit(count)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                drawing._add_text(thing, _bounds(thing, matrix), sheet)
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                drawing._add_path(thing, _matrix(thing, matrix))
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                box = _bounds(thing, matrix)
                if min(box.width, box.height) <= 2:
                    drawing.bars.append(Bar.along(box))
                else:
                    drawing._shapes.append((box, _MIN_PICTURE_CURVES))
        drawing.pictures = [box for box, curves in _clusters(drawing._shapes) if curves >= _MIN_PICTURE_CURVES]
        return drawing

    def _add_text(self, thing: Any, box: Box, sheet: Box) -> None:
        if not box.width or not box.height:
            return  # only spaces
        mode = raw.FPDFTextObj_GetTextRenderMode(thing)
        ink = _colour(thing, stroke=mode == raw.FPDF_TEXTRENDERMODE_STROKE)
        x, y = box.centre
        paper = next((colour for fill, colour in reversed(self._fills[-500:]) if fill.holds(x, y)), _WHITE)
        if mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE or not ink[3] or _alike(ink, paper) or not sheet.meets(box):
            self.hidden.append(box)
        self._texts.append(box)

    def _add_path(self, thing: Any, matrix: Any) -> None:
        filled, stroked, width = c_int(), c_int(), c_float()
        raw.FPDFPath_GetDrawMode(thing, filled, stroked)
        raw.FPDFPageObj_GetStrokeWidth(thing, width)
        fill, stroke = _colour(thing, stroke=False), _colour(thing, stroke=True)
        thickness = width.value * hypot(matrix.c, matrix.d)
        for points, curves in _subpaths(thing, matrix):
            box = Box.around(points)
            if stroked.value and stroke[3] and not _alike(stroke, _WHITE):
                self.bars += [Bar(a, b, thickness) for a, b in pairwise(points) if dist(a, b) > 0.5]
                self._shapes += [(box, curves)] if curves >= _MIN_PICTURE_CURVES else []
            if not filled.value or not fill[3]:
                continue
            if curves:
                self._shapes.append((box, curves))
            if min(box.width, box.height) <= _THIN and not _alike(fill, _WHITE):
                self.bars.append(Bar.along(box))
            if min(box.width, box.height) > _THIN / 2 and curves < _MIN_PICTURE_CURVES and fill[3] > 200:
                self._add_fill(box, fill)

    def _add_fill(self, box: Box, colour: Colour) -> None:
        self._fills.append((box, colour))
        is_highlighter = max(colour[:3]) - min(colour[:3]) > 40 and sum(colour[:3]) > 400
        if not is_highlighter:
            self.hidden += [
                text
                for text in self._texts[-5_000:]
                if box.bottom < text.centre[1] < box.top and min(box.right, text.right) - max(box.left, text.left) > 2
            ][:1]


def _within_limit(count: int) -> int:
    if count > MAX_OBJECTS:
        raise ValueError(f"a page has more than the limit of {MAX_OBJECTS:,} objects")
    return count


def _objects(things: list[Any], outer: Any) -> Iterator[tuple[Any, int, Any]]:
    """Yield the objects in the order of painting, each with the matrix of the forms around it."""
    for thing in things:
        if (kind := raw.FPDFPageObj_GetType(thing)) == raw.FPDF_PAGEOBJ_FORM:
            inner = [
                raw.FPDFFormObj_GetObject(thing, at) for at in range(_within_limit(raw.FPDFFormObj_CountObjects(thing)))
            ]
            yield from _objects(inner, _matrix(thing, outer))
        else:
            yield thing, kind, outer


def _matrix(thing: Any, outer: Any) -> Any:
    raw.FPDFPageObj_GetMatrix(thing, own := raw.FS_MATRIX())
    return PdfMatrix.from_raw(own).multiply(outer) if outer else PdfMatrix.from_raw(own)


def _bounds(thing: Any, outer: Any) -> Box:
    raw.FPDFPageObj_GetBounds(thing, *(sides := [c_float() for _ in range(4)]))
    box = [side.value for side in sides]
    return Box(*(outer.on_rect(*box) if outer else box))


def _colour(thing: Any, *, stroke: bool) -> Colour:
    parts = c_uint(), c_uint(), c_uint(), c_uint(255)
    (raw.FPDFPageObj_GetStrokeColor if stroke else raw.FPDFPageObj_GetFillColor)(thing, *parts)
    return tuple(part.value for part in parts)


def _alike(one: Colour, other: Colour) -> bool:
    return dist(one[:3], other[:3]) < 12


def _subpaths(thing: Any, matrix: Any) -> Iterator[tuple[list[Point], int]]:
    """Yield each subpath's points, and how many of its segments are neither horizontal nor vertical."""
    paths: list[list[Point]] = []
    x, y = c_float(), c_float()
    for at in range(_within_limit(raw.FPDFPath_CountSegments(thing))):
        segment = raw.FPDFPath_GetPathSegment(thing, at)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not paths or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            paths.append([])
        paths[-1].append(matrix.on_point(x.value, y.value))
    for points in paths:
        yield points, sum(min(abs(a[0] - b[0]), abs(a[1] - b[1])) > 0.05 for a, b in pairwise(points))


def _clusters(shapes: list[tuple[Box, int]]) -> list[tuple[Box, int]]:
    """Merge neighbouring shapes, so that outlined letters or a picture cut into strips count as one picture."""
    clusters: list[tuple[Box, int]] = []
    for box, curves in shapes:
        if clusters and box.meets(last := clusters[-1][0], gap=_THIN):
            box, curves = Box.around([box[:2], box[2:], last[:2], last[2:]]), curves + clusters.pop()[1]
        clusters.append((box, curves))
    return clusters
