"""Known failures. A waiver that no longer covers a failure fails the run, so the file cannot rot."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from hashlib import sha256
from pathlib import Path
from typing import Literal

import msgspec
import tomli_w

from clausecheck.base.files import read_toml, write_text
from clausecheck.protocol.values import UNKNOWN_FIELD, Json
from clausecheck.reference.register import Register


class Waiver(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True, kw_only=True):
    clause: str = ""
    case: str = ""
    reason: str
    until: date | None = None

    def __post_init__(self) -> None:
        self.clause, self.case = self.clause.strip(), self.case.strip()
        if bool(self.clause) == bool(self.case):
            raise ValueError("a waiver names either a clause or a case")
        if not self.reason.strip():
            raise ValueError("a waiver needs a reason")

    @property
    def target(self) -> str:
        return self.clause or self.case


class _File(msgspec.Struct, forbid_unknown_fields=True):
    format: Literal[1] = 1
    waiver: list[Waiver] = []


def case_id(clause: str, method: str, params: Json) -> str:
    """The same request has the same id in every run and release: 900.04/expiry/2027-12."""
    rest = {name: value for name, value in params.items() if name not in ("product", UNKNOWN_FIELD)}
    label = [str(rest.pop(name)) for name in ("month", "date") if name in rest]
    if rest:
        label.append(sha256(msgspec.json.encode(rest, order="sorted")).hexdigest()[:10])
    return "/".join([clause, method, *label])


class Waivers:
    def __init__(self, waivers: Iterable[Waiver] = (), today: date | None = None) -> None:
        self.all = list(waivers)
        today = today or date.today()
        self._current = {w.target: w for w in self.all if w.until is None or today <= w.until}

    @classmethod
    def load(cls, path: Path | None) -> "Waivers":
        return cls(read_toml(path, _File).waiver if path else ())

    def cases(self) -> list[str]:
        return [waiver.case for waiver in self._current.values() if waiver.case]

    def covering(self, clause: str, case: str) -> list[Waiver]:
        return [self._current[target] for target in (case, clause) if target in self._current]

    def problems(self, register: Register, used: Collection[str], checked: Mapping[str, int]) -> list[str]:
        """`used` holds the targets that covered a failure, and `checked` the checks of each clause in scope.

        A waiver for a clause outside the scope is left alone, so that one file serves partial runs.
        """
        known, problems = register.by_id(), []
        for waiver in self.all:
            clause = waiver.target.partition("/")[0]
            if clause in known and clause not in checked:
                continue
            if self._current.get(waiver.target) is None:
                problems.append(f"The waiver for {waiver.target} lapsed on {waiver.until}.")
            elif waiver.target in used:
                continue
            elif not checked.get(clause):
                problems.append(f"The waiver for {waiver.target} matches nothing that was checked. Remove it.")
            else:
                outcome = "now passes" if waiver.clause else "now passes, or matches no case"
                problems.append(f"The waiver for {waiver.target} {outcome}. Remove it.")
        return problems


def write_waivers(path: Path, waivers: Iterable[Waiver]) -> None:
    tables = ("\n[[waiver]]\n" + tomli_w.dumps(msgspec.to_builtins(w, builtin_types=(date,))) for w in waivers)
    write_text(path, "format = 1\n" + "".join(tables))
