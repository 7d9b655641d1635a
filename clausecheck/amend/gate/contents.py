"""This module describes what was found in one document."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from clausecheck.amend.gate import labels
from clausecheck.amend.gate.copies import Copy, stored_fingerprints
from clausecheck.amend.gate.reading.source import Unread
from clausecheck.reference.register import Register


@dataclass(frozen=True)
class Document:
    path: Path
    copies: list[Copy]  # one for each chapter
    unread: list[Unread]
    other: list[str] = field(default_factory=list)  # the parts of a filing that hold no registered chapter
    effective: list[labels.Dated] = field(default_factory=list)


def one_copy_each(path: Path, copies: Sequence[Copy], register: Register) -> Document:
    """Merge a chapter's copies, such as a redline and a clean one. Text that differs from the register wins."""
    merged: dict[str, Copy] = {}
    unread: list[Unread] = []
    for copy in copies:
        stored = stored_fingerprints(register, copy.product)
        first = merged.setdefault(copy.product, copy)
        if first is not copy:
            clauses = dict(first.clauses)
            for name, passage in copy.clauses.items():
                if name not in clauses or clauses[name].matches(stored.get(name, "")):
                    clauses[name] = passage
                elif not passage.matches(clauses[name].fingerprint) and not passage.matches(stored.get(name, "")):
                    unread.append(Unread(copy.spans[0].start, f"it gives {name} in two new wordings"))
            for one in (first, copy):
                for name in (one.old or {}).keys() - one.clauses.keys():
                    if name in clauses and clauses[name].matches(stored.get(name, "")):
                        del clauses[name]
            merged[copy.product] = replace(
                first,
                clauses=clauses,
                ignored=first.ignored + copy.ignored,
                notices=first.notices + copy.notices,
                old=(copy.old or {}) | (first.old or {}) or None,
                spans=first.spans + copy.spans,
            )
    return Document(path, [*merged.values()], unread)
