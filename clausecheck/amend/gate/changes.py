"""This module lists how a copy of a chapter differs from the register."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from clausecheck.amend.gate.copies import Copy, Passage, stored_fingerprints
from clausecheck.amend.gate.moves import moves
from clausecheck.reference.register import Register

How = Literal["changed", "added", "removed", "moved"]


@dataclass(frozen=True)
class ClauseChange:
    id: str
    how: How
    was: str  # its id in the register, if it has one
    reworded: bool = True


def changes(copy: Copy, register: Register, older: Mapping[str, Passage] | None = None) -> list[ClauseChange]:
    """Return the differences in the order of the text, with the removed clauses last."""
    stored, own_old = stored_fingerprints(register, copy.product), copy.old or {}
    moved = moves(copy, register.chapters[copy.product].number, stored, older or own_old)
    vacated = {move.was for move in moved.values()}
    found = []
    for name, passage in copy.clauses.items():
        if name in moved:
            found.append(ClauseChange(name, "moved", *moved[name]))
        elif name not in stored or name in vacated:
            found.append(ClauseChange(name, "added", ""))
        elif not passage.matches(stored[name]):
            found.append(ClauseChange(name, "changed", name))
    for name in stored:
        is_gone = name in moved or name not in copy.clauses
        if is_gone and name not in vacated and (name in own_old or not copy.in_filing):
            found.append(ClauseChange(name, "removed", name))
    return found


def unchecked(copy: Copy, found: list[ClauseChange], register: Register) -> list[str]:
    """Return the registered clauses that a filing does not show."""
    seen = (copy.clauses.keys() - {change.id for change in found}) | {change.was for change in found}
    return [clause.id for clause in register.worded(copy.product) if clause.id not in seen]
