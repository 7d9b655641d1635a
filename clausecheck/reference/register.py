"""The register lists every clause of every chapter, in our words, with the fingerprint of its text."""

from collections.abc import Iterable
from datetime import date
from hashlib import sha256
from pathlib import Path
from typing import Literal

import msgspec

from clausecheck.base.errors import UserError
from clausecheck.base.files import read_toml, write_text

REGISTER_FILE = "clauses.toml"

# A supporting rule is no clause of the text, but one that the chapter leans on: its calendar.
# A specification is a term from a contract's specification, whose text is not held.
Kind = Literal["testable", "supporting", "specification", "delegated", "discretionary", "informative", "reserved"]
_WITHOUT_TEXT = ("supporting", "specification")


class Amendment(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    effective: date
    note: str
    replaces: str = ""
    proposal: str = ""  # the text of an impact proposal that gives the new terms
    renumbered_from: str = ""


class Clause(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    id: str
    product: str
    kind: Kind
    summary: str
    reason: str = ""
    grade: str = ""
    fingerprint: str = ""
    amendments: list[Amendment] = []

    @property
    def testable(self) -> bool:
        """A specification term gives a reason where it is not judged."""
        return self.kind in ("testable", "supporting") or (self.kind == "specification" and not self.reason)


class RegisteredChapter(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    title: str
    number: str = ""  # what its rule numbers begin with, and the id of its title matter


class Register(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    format: Literal[1]
    chapters: dict[str, RegisteredChapter]
    clauses: list[Clause]
    removed: list[Clause] = []  # no longer in the text, and kept for their amendments

    def by_id(self) -> dict[str, Clause]:
        return {clause.id: clause for clause in self.clauses}

    def worded(self, product: str) -> list[Clause]:
        """Return the clauses that have text in the chapter."""
        return [clause for clause in self.clauses if clause.product == product and clause.kind not in _WITHOUT_TEXT]

    def fingerprint(self, product: str) -> str:
        parts = [f"{clause.id} {clause.fingerprint}" for clause in self.clauses if clause.product == product]
        return sha256("\n".join(parts).encode()).hexdigest()[:16]

    def select(self, products: Iterable[str] = (), ids: Iterable[str] = ()) -> list[Clause]:
        """An id brings the paragraphs under it: 900.03 selects 900.03(A) and (B)."""
        wanted = {self.product(name) for name in products} or set(self.chapters)
        clauses = [clause for clause in self.clauses if clause.product in wanted]
        chosen: set[str] = set()
        for name in ids:
            if not (found := {clause.id for clause in clauses if is_under(clause.id, name)}):
                raise UserError(f"no clause {name!r} in {', '.join(sorted(wanted))}; `clausecheck coverage` lists them")
            chosen |= found
        return [clause for clause in clauses if clause.id in chosen] if chosen else clauses

    def product(self, name: str) -> str:
        product = name.strip().lower().replace("/", "")
        if product not in self.chapters:
            raise UserError(f"unknown product {name!r}; the products are {', '.join(self.chapters)}")
        return product


def is_under(clause_id: str, name: str) -> bool:
    own, parent = clause_id.casefold(), name.strip().casefold()
    return own == parent or own.startswith((f"{parent}.", f"{parent}("))


def load_register(path: Path) -> Register:
    return read_toml(path, Register)


def register_text(register: Register) -> str:
    import tomli_w

    return tomli_w.dumps(msgspec.to_builtins(register, builtin_types=[date]))


def save_register(register: Register, path: Path) -> None:
    write_text(path, register_text(register))
