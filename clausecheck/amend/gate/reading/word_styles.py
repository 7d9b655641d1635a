"""This module works out what Word does when it shows a document: formatting from styles, and automatic numbers."""

import re
from xml.etree.ElementTree import Element

from clausecheck.amend.gate.reading.word_package import Package, value

_ROMAN = {"m": 1000, "cm": 900, "d": 500, "cd": 400, "c": 100, "xc": 90, "l": 50, "xl": 40, "x": 10, "ix": 9, "v": 5}
_LEVELS = 9


class Styles:
    def __init__(self, package: Package) -> None:
        parts = package.parts("styles")
        self._styles = {style.get("styleId", ""): style for part in parts for style in part.iter("style")}
        self._defaults = [each for part in parts for each in part.iterfind("docDefaults/rPrDefault")]
        usual = (name for name, s in self._styles.items() if s.get("type") == "paragraph" and s.get("default") == "1")
        self.usual = next(usual, "")
        self._formats: dict[tuple[str, ...], dict[str, str]] = {}

    def lineage(self, name: str) -> list[Element]:
        """Return the style, and then those that it is based on."""
        found: list[Element] = []
        while (style := self._styles.get(name)) is not None and style not in found and len(found) < 50:
            found.append(style)
            name = value(style, "basedOn")
        return found

    def format(self, run: Element, outer_styles: tuple[str, ...]) -> dict[str, str]:
        """Return the run's properties that are switched on. `outer_styles` are its table's and its paragraph's."""
        names = (*outer_styles, value(run, "rPr/rStyle"))
        if names not in self._formats:
            holders = [*self._defaults, *(style for name in names for style in reversed(self.lineage(name)))]
            self._formats[names] = {name: setting for holder in holders for name, setting in _own(holder).items()}
        settings = self._formats[names] | _own(run)
        return {name: setting for name, setting in settings.items() if setting not in ("0", "false", "off", "none")}


def _own(holder: Element) -> dict[str, str]:
    return {each.tag: each.get("val", "on") for properties in holder.findall("rPr") for each in properties}


class Numbering:
    def __init__(self, package: Package, styles: Styles) -> None:
        parts = package.parts("numbering")
        self._styles = styles
        self._lists = {each.get("numId"): each for part in parts for each in part.findall("num")}
        self._schemes = {each.get("abstractNumId"): each for part in parts for each in part.findall("abstractNum")}
        self._counts: dict[tuple[str, str], dict[int, int]] = {}
        self._begun: set[tuple[str, str, int]] = set()

    def next(self, paragraph: Element, style: str, edition: str) -> str:
        """Return the paragraph's number, if it has one. The old text and the new are counted apart."""
        holders = [paragraph, *self._styles.lineage(style)]
        name, place = (
            next(filter(None, (value(holder, f"pPr/numPr/{key}") for holder in holders)), "0")
            for key in ("numId", "ilvl")
        )
        if (own := self._lists.get(name)) is None:
            return ""
        scheme, depth = value(own, "abstractNumId"), min(int(place), _LEVELS)
        levels = {
            int(level.get("ilvl", 0)): level
            for level in (*self._schemes.get(scheme, Element("")).iter("lvl"), *own.iter("lvl"))
        }
        starts = {at: int(value(level, "start", "0")) for at, level in levels.items()}
        counts = self._counts.setdefault((edition, scheme), {})
        counts[depth] = counts[depth] + 1 if depth in counts else starts.get(depth, 1)
        restart = value(own, f"lvlOverride[@ilvl='{depth}']/startOverride")
        if restart and (edition, name, depth) not in self._begun:
            counts[depth] = int(restart)
        self._begun.add((edition, name, depth))
        for deeper in range(depth + 1, _LEVELS):
            counts.pop(deeper, None)

        def spelled(match: re.Match[str]) -> str:
            at = int(match[1]) - 1
            return _spell(counts.get(at, starts.get(at, 1)), value(levels.get(at), "numFmt"))

        if value(levels.get(depth), "numFmt") == "bullet":
            return ""
        return re.sub(r"%(\d)", spelled, value(levels.get(depth), "lvlText"))


def _spell(number: int, form: str) -> str:
    text = f"{number:02}" if form == "decimalZero" else "" if form == "none" else str(number)
    if form.endswith("Letter") and 0 < number < 4000:
        text = chr(ord("a") + (number - 1) % 26) * ((number + 25) // 26)
    elif form.endswith("Roman") and 0 < number < 4000:
        text = ""
        for letters, worth in (_ROMAN | {"iv": 4, "i": 1}).items():
            times, number = divmod(number, worth)
            text += letters * times
    return text.upper() if form.startswith("upper") else text
