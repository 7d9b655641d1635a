"""A clause's text has a fingerprint of the form `v1:TEXT[:wWORDS][:tSHAPE-CELLS]`.

TEXT covers the characters, and every copy yields it. WORDS covers where the spaces fall, which a PDF does not
keep. CELLS covers where a table's cells end, which re-wrapping loses. Two fingerprints are compared on the parts
that both have. Registers store these, so any change to what is hashed needs a new version.
"""

import re
import unicodedata
from functools import lru_cache
from hashlib import sha256
from itertools import groupby

VERSION = "v1"
_FORMAT = re.compile(rf"{VERSION}:([0-9a-f]{{16}})(?::w([0-9a-f]{{8}}))?(?::t([0-9x+]+)-([0-9a-f]{{8}}))?")

_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u2018\u2019\u201a\u201b\u2032\u02bc\u00b4", "'")
    | dict.fromkeys("\u201c\u201d\u201e\u201f\u2033\u00ab\u00bb", '"')
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
    | dict.fromkeys("\u2022\uf0b7_", "")
)
_SOFT_HYPHEN = re.compile(r"\u00ad\s*")
_DASHES = re.compile(r" ?(?::?-{3,}:?|--?) ?")
# Beside a digit it is a sign or a range. Elsewhere it cannot be told from hyphenation at a line's end.
_HYPHEN = re.compile(r"-(?<!\d-)(?![$¥(]?\.?\d)")
_SPACE = re.compile(r"(?<!\d) | (?!\d)")
_WORD = re.compile(r"[^\W\d_]+")


@lru_cache(maxsize=1024)
def fingerprint(text: str, *, spaces_known: bool = True) -> str:
    spaced = _normalised(text)
    parts = [VERSION, _digest(_SPACE.sub("", spaced), 16)]
    if spaces_known:
        parts.append("w" + _digest(" ".join(_WORD.findall(spaced)), 8))
        if tables := _tables(text):
            shape = "+".join(f"{len(rows)}x{len(rows[0])}" for rows in tables)
            # Wrapping can cut the first and last cells short and leave the shape as it was.
            cells = [characters(cell) for rows in tables for row in rows for cell in row][1:-1]
            parts.append(f"t{shape}-{_digest('|'.join(cells), 8)}")
    return ":".join(parts)


def is_fingerprint(value: str) -> bool:
    return bool(_FORMAT.fullmatch(value))


def same_text(one: str, other: str) -> bool:
    first, second = _FORMAT.fullmatch(one), _FORMAT.fullmatch(other)
    if not first or not second:
        return False
    (text, words, shape, cells), (other_text, other_words, other_shape, other_cells) = first.groups(), second.groups()
    words_differ = words and other_words and words != other_words
    cells_differ = shape == other_shape and cells != other_cells
    return text == other_text and not words_differ and not cells_differ


def characters(text: str) -> str:
    """Return what is left of a text once layout and typography are gone."""
    return _SPACE.sub("", _normalised(text))


def _normalised(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _SOFT_HYPHEN.sub("", text).translate(_TYPOGRAPHY))
    text = " ".join(text.replace("_", "").replace("(TM)", "TM").split())
    return _HYPHEN.sub("", _DASHES.sub("-", text)) if "-" in text else text


def _tables(text: str) -> list[list[list[str]]]:
    """Return runs of two or more lines with the same number of cells, but not lines that are merely indented."""
    runs = (list(rows) for _, rows in groupby((line.split("\t") for line in text.split("\n")), key=len))
    return [rows for rows in runs if len(rows) > 1 and any(sum(map(bool, row)) > 1 for row in rows)]


def _digest(text: str, length: int) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()[:length]
