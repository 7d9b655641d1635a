"""This module follows a renumbered clause by its words.

A fingerprint covers the clause's number, so each old number is tried in place of the new one.
"""

import re
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from hashlib import sha256
from typing import NamedTuple

from clausecheck.amend.gate.copies import Copy, Passage
from clausecheck.parts.fingerprints import characters

MIN_LIKENESS = 0.6  # of the words, where the old ones are at hand
MAX_PAIRS = 2_500  # compared for likeness
MAX_CLAUSES = 500

_NUMBER = re.compile(r"\b[A-Z\d]{1,5}\.?\d{2,3}(?:\.[A-Z]\b)?")


class Move(NamedTuple):
    was: str
    reworded: bool


def moves(copy: Copy, chapter: str, stored: Mapping[str, str], old: Mapping[str, Passage]) -> dict[str, Move]:
    """Return each move by its new id. `chapter` is the registered number, and `old` has the old words, where known."""
    search = _MoveSearch(copy, stored)
    search.pair_same_words()
    search.pair_similar_words(old)
    search.pair_by_parent(chapter)
    return search.found


class _MoveSearch:
    """This pairs the copy's unmatched clauses with the register's. Each step takes what the last one left."""

    def __init__(self, copy: Copy, stored: Mapping[str, str]) -> None:
        self._copy, self._stored = copy, stored
        self._arrived = {name: one for name, one in copy.clauses.items() if not one.matches(stored.get(name, ""))}
        self._left = {
            name: value
            for name, value in stored.items()
            if value and (name in self._arrived or name not in copy.clauses)
        }
        self.found: dict[str, Move] = {}

    def _record(self, name: str, was: str, *, reworded: bool) -> None:
        self.found[name] = Move(was, reworded)
        del self._arrived[name], self._left[was]

    def pair_same_words(self) -> None:
        # Twice: a clause that cites another is recognised once the other's move is known.
        for _ in range(2 if len(self._arrived) <= MAX_CLAUSES else 0):
            for name, passage in list(self._arrived.items()):
                if was := _same_words(name, passage, self._left, self.found):
                    self._record(name, was, reworded=False)
            if not self.found:
                break

    def pair_similar_words(self, old: Mapping[str, Passage]) -> None:
        arrived, vacated = self._arrived, {move.was for move in self.found.values()}
        new = [name for name in arrived if name not in self._stored or name in vacated]
        gone = [name for name in self._left if name in old and (name not in self._copy.clauses or name in self.found)]
        if len(new) * len(gone) > MAX_PAIRS:
            return
        pairs = sorted(((_likeness(old[was], arrived[name]), name, was) for name in new for was in gone), reverse=True)
        for likeness, name, was in pairs:
            if likeness >= MIN_LIKENESS and name in arrived and was in self._left:
                self._record(name, was, reworded=_body(was, old[was]).split() != _body(name, arrived[name]).split())

    def pair_by_parent(self, chapter: str) -> None:
        """Move a paragraph with its rule, and the title, history and notices with their chapter."""
        number = self._copy.number
        for name, passage in list(self._arrived.items()):
            rule, bracket, letter = name.partition("(")
            was = self.found[rule].was + bracket + letter if bracket and rule in self.found else ""
            if name in (number, f"{number}.history", f"{number}.notices"):
                was = chapter + name.removeprefix(number)
            if was != name and was in self._left:
                self._record(name, was, reworded=not passage.matches(self._left[was]))


def _label(clause_id: str) -> str:
    return clause_id[clause_id.index("(") :] if "(" in clause_id else clause_id


def _body(clause_id: str, passage: Passage) -> str:
    return re.sub(rf"^(?i:rule\s+)?{re.escape(_label(clause_id))}[.:]?", "", passage.text).strip()


def _same_words(name: str, passage: Passage, left: Mapping[str, str], found: Mapping[str, Move]) -> str:
    others = [was for was in left if was != name]
    body = _body(name, passage) if others else ""
    if not body or (name in left and len(body) < 15):  # one reserved rule is like another
        return ""
    cited = _NUMBER.sub(lambda match: found[match[0]].was if match[0] in found else match[0], body)
    title, _, rest = cited.partition("\n")
    bodies = {characters(text) for text in (body, cited, f"{title.upper()}\n{rest}")}
    for was in sorted(others, key=lambda was: was[-3:] != name[-3:]):
        own = bodies | {characters(cited.replace(name, was))} if name in cited else bodies
        digest = left[was].split(":")[1]
        if any(sha256(text.encode(errors="replace")).hexdigest().startswith(digest) for text in _headed(was, own)):
            return was
    return ""


def _headed(clause_id: str, bodies: set[str]) -> Iterator[str]:
    """Yield each body under each form of its number, already normalised, since a large filing has very many."""
    label = _label(clause_id)
    for head in (label, f"{label}.", f"Rule{label}", f"Rule{label}."):
        for body in bodies:
            yield head + " " * (head[-1].isdigit() and body[:1].isdigit()) + body


def _likeness(old: Passage, new: Passage) -> float:
    before, after = (one.text.casefold().split()[1:500] for one in (old, new))
    matcher = SequenceMatcher(None, before, after, autojunk=False)
    return matcher.ratio() if matcher.quick_ratio() >= MIN_LIKENESS else 0
