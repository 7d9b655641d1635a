"""This module compares two texts of one clause word by word."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

from clausecheck.parts.fingerprints import characters

CONTEXT_WORDS = 8
MAX_COMPARED_WORDS = 2_000  # difflib is quadratic; a longer stretch is shown as replaced whole

_HYPHENATION = re.compile(r"(?<=[^\W\d_]-)\n+")


class Run(NamedTuple):
    kind: Literal["kept", "deleted", "inserted"]
    text: str


def redline(old: str, new: str) -> list[Run]:
    """Return the runs of kept, deleted and inserted words, or none if the two texts do not differ."""
    return _compare(old, new, literally=False) or _compare(old, new, literally=True)


def abridged(runs: Sequence[Run]) -> list[Run]:
    """Return the runs with only a few kept words on each side of a change."""
    short = list(runs)
    for at, (kind, text) in enumerate(runs):
        words = text.split()
        head, tail = words[:CONTEXT_WORDS] if at else [], words[-CONTEXT_WORDS:] if at < len(runs) - 1 else []
        if kind == "kept" and len(words) > len(head) + len(tail):
            short[at] = Run(kind, " ".join([*head, "…", *tail]))
    return short


def _compare(old: str, new: str, *, literally: bool) -> list[Run]:
    """Return the runs. Only a literal comparison shows a moved space or cell border."""
    before, after = _words(old, literally), _words(new, literally)
    runs: list[Run] = []
    kept: list[str] = []
    for old_words, new_words, equal in _stretches(before, after):
        was, now = " ".join(old_words), " ".join(new_words)
        if equal or (not literally and characters(was) == characters(now)):
            kept += new_words
            continue
        runs += [Run("kept", " ".join(kept)), Run("deleted", was), Run("inserted", now)]
        kept = []
    return [run for run in (*runs, Run("kept", " ".join(kept))) if run.text] if runs else []


def _words(text: str, with_borders: bool) -> list[str]:
    text = _HYPHENATION.sub("", text)
    if with_borders:
        text = "\n".join(line.replace("\t", " | ") + " ‖" if "\t" in line else line for line in text.split("\n"))
    return text.split()


def _stretches(before: list[str], after: list[str]) -> list[tuple[list[str], list[str], bool]]:
    if max(len(before), len(after)) > MAX_COMPARED_WORDS:
        return [(before, after, False)]
    matcher = SequenceMatcher(None, [*map(characters, before)], [*map(characters, after)], autojunk=False)
    return [(before[a:b], after[c:d], tag == "equal") for tag, a, b, c, d in matcher.get_opcodes()]
