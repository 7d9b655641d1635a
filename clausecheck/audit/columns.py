"""This module gives columns their roles: from the user's flags, the layout, their headers and then their values.

A column that looks like a contract term is judged, or is named as not checked, or stops the audit with a question.
"""

import re
from collections.abc import Callable, Sequence
from itertools import count
from typing import NoReturn, TypeVar

from clausecheck.audit import dates
from clausecheck.audit.cells import OUTCOMES, RIGHTS, STYLES, is_number
from clausecheck.audit.contracts import is_symbol
from clausecheck.audit.formats.sheet import NoTable
from clausecheck.audit.headers import (
    BENEATH,
    IDENTIFYING,
    NAMING,
    OTHER,
    REMARK,
    TERMS,
    UNJUDGED,
    holds,
    is_guess,
    is_of_another,
    plain,
    role_among,
    role_of,
)
from clausecheck.audit.layouts import find, is_among
from clausecheck.audit.marks import marks_in
from clausecheck.audit.products import ProductCodes
from clausecheck.audit.table import InputTable
from clausecheck.base.errors import UserError
from clausecheck.base.text import one_line

T = TypeVar("T")
Mapping = Sequence[tuple[str, str]]

_CYCLES = re.compile("monthly|quarterly|serial|standard|regular|trade", re.IGNORECASE)
_LISTED_TERMS = ("expiry", "strike", "multiplier", "tick", "price", "quote")
_NEED_NO_NAME = (*IDENTIFYING, "underlying", "underlying_code")
_MONEY = ("premium", "total_premium", "settlement")
# Values that give a header another sense, matched against all of a column's in order.
_BY_VALUES = [
    (role, re.compile(words, re.IGNORECASE), meant)
    for role, words, meant in (
        ("symbol", r"((asian|call|put|option|future|swap|forward|spread)s?\b ?)+", "kind"),
        ("kind", "(B )?(P )?S", REMARK),  # purchase or sale
        ("tick", r"\+( 0)?( =)?|(down )?up|down", OTHER),
        ("style", "(plain )?vanilla", OTHER),
    )
]


def mostly(test: Callable[[T], object], values: Sequence[T]) -> bool:
    return 2 * sum(map(bool, map(test, values))) > len(values)


class ColumnRoles:
    def __init__(self, table: InputTable, codes: ProductCodes, mapping: Mapping) -> None:
        self.table, self._codes = table, codes
        self.mapped = {role for role, name in mapping if not name}  # the roles that the user has settled
        self.unmet: list[tuple[str, str]] = []
        self._unknown: list[int] = []  # columns whose headers say nothing
        self._unlikely: list[int] = []  # or speak of something else
        self.further: list[tuple[str, int]] = []  # that only their headers call a second expiry or the like
        self.guessed_quotes: list[int] = []
        self._free = {index for index, name in enumerate(table.header) if name.strip() or table.sampled(index)}
        self._as_mapped(mapping)
        self._refuse_fields_in_rows()
        self._as_declared()
        self._by_header()
        self._by_words()

    @property
    def unknown(self) -> list[int]:
        return [index for index in self._unknown if index in self._free]

    @property
    def unlikely(self) -> list[int]:
        return [index for index in self._unlikely if index in self._free]

    def give(self, role: str, index: int) -> None:
        if role in self.mapped and index in self._free:
            self._free.discard(index)
            if role in TERMS:
                self.leave_unchecked(index, "which --column leaves out")
            return
        self._free.discard(index)
        keys = (f"{role} {number}" if number > 1 else role for number in count(1))
        self.table.columns[next(key for key in keys if key not in self.table.columns)] = index

    def leave_unchecked(self, index: int, why: str) -> None:
        self.table.left_unchecked.append(f"the column {self.name(index)}, {why}")

    def name(self, index: int) -> str:
        return repr(one_line(self.table.header[index], 60) or index + 1)

    def ask(self, index: int, role: str, doubt: str) -> NoReturn:
        table, header = self.table, one_line(self.table.header[index], 60)
        name = header if re.fullmatch(r"[\w.]+", header) and table.header.count(header) == 1 else index + 1
        raise UserError(
            f"in {table.label}, column {self.name(index)} looks like the {role.replace('_', ' ')}, but {doubt}; "
            f"have it judged with --column {role}={name}, or left out with --column ignore={name}"
        )

    def _as_mapped(self, mapping: Mapping) -> None:
        header = self.table.header
        for role, name in [*dict(mapping).items(), *(pair for pair in mapping if pair[0] == "ignore")]:
            places = find(header, name)
            if not places and name.isdecimal() and len(name) < 6 and 0 < int(name) <= len(header):
                places = [int(name) - 1]
            if name and not places:
                self.unmet.append((role, name))
            elif role == "ignore":
                for index in self._free.intersection(places):
                    if role_of(header[index])[0] in (*TERMS, *_MONEY, UNJUDGED):
                        self.leave_unchecked(index, "which --column leaves out")
                self._free.difference_update(places)
            elif places:
                self._refuse_duplicate_roles(role, places)
                self.table.columns[role] = places[0]
                self._free.discard(places[0])
                self.mapped.add(role)

    def _refuse_fields_in_rows(self) -> None:
        """Leave out a table in which one column names a term and the next gives its value."""
        for index in self._free:
            if index - 1 in self._free and holds("^(field )?values?$", self.table.header[index]):
                names = [text for text in self.table.sampled(index - 1) if role_of(text)[0] in _LISTED_TERMS]
                if names and holds(
                    "field|name|key|attribute|item|term|variable|property", self.table.header[index - 1]
                ):
                    raise NoTable(f"has a row for each field, such as {one_line(names[0], 40)!r}; give each a column")

    def _as_declared(self) -> None:
        table = self.table
        for role, names in table.layout.columns.items():
            listed = [names] if isinstance(names, str) else names
            places = [index for name in listed for index in find(table.header, name)[:1] if index in self._free]
            for index in dict.fromkeys(places if role in TERMS else places[:1]):
                self.give(role, index)
        for index in sorted(self._free):
            if is_among(table.layout.unjudged, table.header[index]):
                self._leave_unjudged(index, "whose meaning or units are not certain in this layout")
            elif is_among(table.layout.ignore, table.header[index]):
                self._free.discard(index)

    def _leave_unjudged(self, index: int, why: str) -> None:
        self._free.discard(index)
        if self.table.sampled(index) or not self.table.is_short:
            self.leave_unchecked(index, why)

    def _by_header(self) -> None:
        table = self.table
        named = sorted((role_of(table.header[index])[1], index) for index in self._free)
        for rank, index in named:
            role = self._as_values_allow(index, role_among(header := table.header[index], table.header), is_guess(rank))
            taken = role in table.columns or table.layout.columns.get(role) == []
            if role in NAMING and (taken or role in self.mapped):
                role = REMARK
            if role == "kind" and plain(header) == plain(table.name_of("right")):
                self._free.discard(index)  # a chain with its puts beside its calls
            elif role == UNJUDGED:
                self._leave_unjudged(index, "which no rule of the chapters governs")
            elif role in ("", REMARK, OTHER):
                is_id = mostly(is_number, table.sampled(index)) and not holds("weekly", header)
                table.remarks += [index] * (role == REMARK and not is_id)
                (self._unlikely if role else self._unknown).append(index)
            elif taken and role in _MONEY:
                is_own = role == "settlement" and not is_of_another(header)
                self.give("quote", index) if is_own else self.leave_unchecked(index, f"a second {role}")
            elif taken and role not in TERMS:
                continue
            elif role not in self.mapped and (taken and role != "quote"):
                self._free.discard(index)
                self.further.append((role, index))
            else:
                if role != "quote" and role not in self.mapped:
                    same_header = [other for _, other in named if plain(table.header[other]) == plain(header)]
                    self._refuse_duplicate_roles(role, same_header if role != "date" else [])
                self.guessed_quotes += [index] * (role == "quote" and is_guess(rank))
                self.give(role, index)

    def _as_values_allow(self, index: int, role: str, guessed: bool) -> str:
        texts = self.table.sampled(index)
        if not texts or role in self.mapped:
            return OTHER if guessed and role in (*NAMING, "date") else role
        for named, words, meant in _BY_VALUES:
            if role == named and words.fullmatch(" ".join(sorted({*texts}))):
                return meant
        if role == "expiry" and mostly(dates.TIME_OF_DAY.fullmatch, texts):
            return "expiry_time"
        if role == "underlying" and all(is_number(text) and not dates.period(text) for text in texts):
            return UNJUDGED  # its price or its id
        if role == "underlying_expiry" and not mostly(dates.year_in, texts):
            return UNJUDGED
        fits = self._reader(role)
        if fits is None or (not mostly(lambda text: not fits(text), texts) if guessed else any(map(fits, texts))):
            return role
        if mostly(lambda text: plain(text.rpartition("_")[2]) in STYLES, texts):
            return "style"
        if (role == "date" and guessed) or (role in ("settlement", "quote") and mostly(dates.year_in, texts)):
            return OTHER
        if role == "expiry" and mostly(is_number, texts) and plain(self.table.header[index]) == "lasttrade":
            return "quote"
        if guessed and (role not in TERMS or not mostly(re.compile("[0-9]").search, texts)):
            return REMARK
        if role == "expiry" and guessed and mostly(re.compile(r"[0-9]{1,4}|[0-9]{4,8}( ?\w+)?").fullmatch, texts):
            self.leave_unchecked(index, "which gives only part of an expiry")
            return OTHER
        if role in TERMS and (guessed or len(set(texts)) > 1):
            self.ask(index, role, f"holds values such as {one_line(texts[0], 40)!r}")
        return role

    def _reader(self, role: str) -> Callable[[str], object] | None:
        words = self.table.layout.words.get(role, {})
        if role in ("style", "exercised"):
            return lambda text: plain(words.get(text, text)) in (STYLES if role == "style" else OUTCOMES)
        if role in ("expiry", "date"):
            return lambda text: dates.year_in(text) or dates.period(text) or is_symbol(self._codes, text)
        if role in ("strike", "price", "average_price", "quote", "multiplier", "tick", "tick_value", "settlement"):
            return lambda text: is_number(text) or text.lower().startswith("cab")
        if role == UNJUDGED:
            return lambda text: is_number(text) or dates.year_in(text)
        return None

    def _by_words(self) -> None:
        """Assign the roles that a column's values show without any look at the rules."""
        table, columns, codes = self.table, self.table.columns, self._codes
        for index in sorted(self._free):
            texts = list(dict.fromkeys(table.sampled(index)))
            if not texts or mostly(is_number, texts):
                role = "month" if texts and mostly(re.compile("20[0-9]{2}(0[1-9]|1[0-2])").fullmatch, texts) else ""
            else:
                role = self._evident(index, texts)
            unnamed = role_of(table.header[index])[0] in ("", REMARK, "symbol") or role in _NEED_NO_NAME
            if role and unnamed and role not in self.mapped and (role not in columns or role == "style"):
                self.give(role, index)
            if any(_CYCLES.fullmatch(text) or codes.is_code(text) or marks_in(codes, text) for text in texts):
                table.remarks += [index] * (index in self._unknown or index not in self._free)
        table.remarks = sorted(
            {*table.remarks, *(columns[role] for role in ("kind", "description") if role in columns)}
        )
        for role in ("product", "symbol"):
            if mostly(lambda text: " " in text and not codes.name(text).right, self._sampled(role)):
                table.remarks.append(columns[role])

    def _evident(self, index: int, texts: list[str]) -> str:
        columns, names = self.table.columns, [self._codes.name(text) for text in texts]
        if all(plain(text) in RIGHTS for text in texts):
            return "right" if len(texts) > 1 or len(texts[0]) > 1 else ""
        if all(plain(text) in ("american", "european") for text in texts):
            return "style"
        beneath = holds(BENEATH, self.table.header[index])
        symbols_are_months = mostly(dates.period, self._sampled("symbol"))
        if contracts := [name for name in names if name.code and name.specific]:
            has_months = "month" in columns or symbols_are_months
            if not self._names_contracts() and (contracts[0].right or not (has_months or beneath)):
                return "description" if "symbol" in columns else "symbol"
            if contracts[0].right and holds("calls?|puts?", self.table.header[index]):
                self.leave_unchecked(index, "since a row is judged as one contract")
                return ""
            if contracts[0].right:
                return "description"
            kinds = {name.code and name.code.kind for name in contracts}
            return "underlying" if kinds - {None} == {"future"} and (index in self._unknown or beneath) else ""
        if beneath and any(map(self._codes.is_code, texts)):
            return "underlying_code" if "underlying" in columns else "underlying"
        is_named = "product" in columns or ("symbol" in columns and not symbols_are_months)
        if not is_named and any(name.code and (name.code.own or "month" in columns) for name in names):
            return "product"
        is_month = mostly(lambda text: dates.period(text) and not dates.year_in(text), texts)
        return "month" if is_month and not self._names_contracts() else ""

    def _names_contracts(self) -> bool:
        return any(self._codes.name(text).specific for text in self._sampled("symbol"))

    def _sampled(self, role: str) -> list[str]:
        return self.table.sampled(self.table.columns[role]) if role in self.table.columns else []

    def _refuse_duplicate_roles(self, role: str, places: list[int]) -> None:
        if places[1:]:
            raise UserError(
                f"columns {places[0] + 1} and {places[1] + 1} could both be the {role} ({self.name(places[0])}); "
                f"choose one by its number, as in --column {role}={places[0] + 1}"
            )
