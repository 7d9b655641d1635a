"""This package declares what each source's files look like, in TOML files here or in a user's own."""

from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from clausecheck.audit.dates import Order
from clausecheck.audit.headers import NAMES, plain, spellings
from clausecheck.audit.symbols import form
from clausecheck.base.errors import UserError
from clausecheck.base.files import read_toml

Mark = Literal["weekly", "spread", "other", "booking", "average", "total"]


class Layout(msgspec.Struct, forbid_unknown_fields=True, frozen=True):
    """A layout describes one source's files. docs/audit.md says what each field means."""

    name: str
    headers: list[str] = []
    columns: dict[str, str | list[str]] = {}
    ignore: list[str] = []
    unjudged: list[str] = []
    symbols: list[str] = []
    divisors: dict[str, Annotated[int, msgspec.Meta(ge=1, le=10**12)]] = {}
    fixed_point: Annotated[int, msgspec.Meta(ge=0, le=18)] = 0
    strike_units_vary: bool = False
    blank: list[str] = []
    words: dict[str, dict[str, str]] = {}
    rows: dict[Mark, dict[str, list[str]]] = {}
    date_order: Order | None = None
    header_mark: str = ""
    keyed: dict[str, str] = {}

    def __post_init__(self) -> None:
        if unknown := sorted({*self.columns, *self.divisors, *self.words} - NAMES.keys()):
            raise ValueError(f"{unknown[0]!r} is not a role; the roles are {', '.join(NAMES)}")
        if not (self.headers or self.symbols) and self.name:
            raise ValueError("a layout needs headers or symbols to be recognised by")
        for template in self.symbols:
            form(template)


UNKNOWN = Layout("")


class _LayoutFile(msgspec.Struct, forbid_unknown_fields=True):
    layout: list[Layout]
    format: Literal[1] = 1


def _read(paths: Iterable[Path]) -> list[Layout]:
    return [layout for path in paths for layout in read_toml(path, _LayoutFile).layout]


@cache
def _built_in() -> list[Layout]:
    return _read(sorted(Path(__file__).parent.glob("*.toml")))


class Layouts:
    """These are the known layouts. A user's own come first, and then those that ask for the most headers."""

    def __init__(self, own: Iterable[Path] = ()) -> None:
        theirs, ours = _read(own), _built_in()
        self.all = theirs + ours
        self._by_headers = theirs + sorted(ours, key=lambda layout: -len(layout.headers))
        self.forms = [form(template) for layout in self.all for template in layout.symbols]
        self.header_marks = {layout.header_mark for layout in self.all} - {""}
        self.keyed = {element: key for layout in reversed(self.all) for element, key in layout.keyed.items()}

    def recognise(self, header: list[str], cells: Iterable[str]) -> Layout:
        """Return a table's layout, known by its headers or else by the form of its symbols."""
        names = {name for cell in header for name in spellings(cell)}
        for layout in self._by_headers:
            if layout.headers and all(not names.isdisjoint(map(plain, each.split("|"))) for each in layout.headers):
                return layout
        texts = {cell.strip().upper() for cell in cells if len(cell) < 100}
        by_symbol = (layout for layout in self.all if not layout.headers)
        return next((it for it in by_symbol if any(any(map(form(s).fullmatch, texts)) for s in it.symbols)), UNKNOWN)


def find(header: list[str], name: str) -> list[int]:
    """Return the columns of that name. A whole header outranks the end of a nested one."""
    wanted = plain(name)
    places = [index for index, cell in enumerate(header) if wanted and wanted in spellings(cell)]
    return [index for index in places if plain(header[index]) == wanted] or places


def is_among(patterns: list[str], header: str) -> bool:
    """Return whether a header matches any pattern, in which * stands for anything."""
    tidied = ["*".join(map(plain, each.split("*"))) for each in patterns]
    return any(fnmatchcase(name, pattern) for name in spellings(header) for pattern in tidied)


def parse_mapping(texts: Iterable[str]) -> list[tuple[str, str]]:
    """Parse --column values: expiry=LTD, expiry=4 for the fourth column, expiry= for none, or ignore=LTD."""
    pairs = []
    for text in texts:
        name, equals, header = text.partition("=")
        role = next((role for role in (*NAMES, "ignore") if plain(role) == plain(name)), None)
        if not equals or role is None:
            raise UserError(
                f"write --column as ROLE=HEADER or ignore=HEADER, not {text!r}; the roles are {', '.join(NAMES)}"
            )
        pairs.append((role, header.strip()))
    return pairs
