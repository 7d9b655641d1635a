"""This module reads a row's marks: cells that say it is a weekly option, a total, an average or a booking."""

import re
from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import partial

from clausecheck.audit.cells import FLAGS, is_number
from clausecheck.audit.formats.column import Column
from clausecheck.audit.headers import holds
from clausecheck.audit.layouts import find
from clausecheck.audit.memo import Budget, Memo
from clausecheck.audit.products import ProductCodes
from clausecheck.audit.table import InputTable

# A noun must be all that the cell says, since a description may well give an expiry.
_WORDS = {
    "weekly": r"(?<!non-)(?<!not )\b(weekly|weeklies|(wk|week) ?[1-5])\b|^w[1-5]$",
    "booking": r"^((futures? )?options?|auto(matic)?|cash settled|.* due to)?[ _-]*"
    r"(expir(y|e|ation)|exercise|assign|abandon(ment)?|lapse|book ?trade|ep|exp|exer|asgn|assn)$"
    r"|^(cancell?ed|rejected|working|pending|unfilled|removal|journal|adjustment|(\w+ )?(fee|commission)s?)$"
    r"|(?<!not )\b(expired|exercised|assigned|assignment|abandoned|lapsed)\b",
    "average": r"^(aps|vwap|avg|averaged?)$|\b(average|avg)[ _-]?(price|px)",
    "other": r"\b(asian|barrier|digital|binary|average price|look-?alike|otc)[ _-](option|call|put)"
    r"|^(asian|apo|swaption)$",
}
_PATTERNS = {mark: re.compile(words, re.IGNORECASE) for mark, words in _WORDS.items()}
# Exchanges that list contracts of the same names under rules of their own.
_ELSEWHERE = (
    "*lme",
    "shfe",
    "xsge",
    "ine",
    "mcx",
    "ice*",
    "ifeu",
    "ifus",
    "ose",
    "sgx",
    "eurex",
    "otc",
    "opra",
    "cboe",
)


def markers(table: InputTable, codes: ProductCodes, budget: Budget) -> dict[int, Callable[[Column[str]], Column[str]]]:
    """Return, for each column that may mark a row, a function that gives its cells' marks, each after a space."""
    declared: dict[int, list[tuple[str, str]]] = {index: [] for index in table.remarks}
    for mark, columns in table.layout.rows.items():
        for name, patterns in columns.items():
            for index in find(table.header, name):
                declared.setdefault(index, []).extend((mark, pattern.casefold()) for pattern in patterns)
    for index in (index for index, name in enumerate(table.header) if holds("exch|exchange|venue|market|mic", name)):
        if not any(map(is_number, table.sampled(index))):
            declared.setdefault(index, []).extend(("other", name) for name in _ELSEWHERE)
    flags = {index for index in table.remarks if holds("weekly", table.header[index])}
    found: dict[int, Callable[[Column[str]], Column[str]]] = {}
    may_mark = Memo(partial(_may_mark, codes), budget)
    for index, own in declared.items():
        marks = Memo(partial(_marks, codes, own, index in table.remarks, index in flags), budget)
        found[index] = marks.each if own or index in flags else partial(_by_shape, may_mark, marks)
    return found


def _by_shape(may_mark: Memo[bool], marks: Memo[str], column: Column[str]) -> Column[str]:
    """Find marks by each text's shape first, since descriptions differ mostly in numbers, which are not marks."""
    return may_mark.each(column.shapes()).except_for({False: ""}, lambda _, rest: marks.each(rest), column)


def _may_mark(codes: ProductCodes, shape: str) -> bool:
    text = shape.strip()[:200]
    return any(words.search(text) for words in (codes.weekly_shape, *_PATTERNS.values()))


def marks_in(codes: ProductCodes, text: str) -> list[str]:
    return [mark for mark, words in _PATTERNS.items() if words.search(text)] + ["weekly"] * bool(
        codes.weekly_code.search(text)
    )


def _marks(codes: ProductCodes, declared: list[tuple[str, str]], is_remark: bool, is_flag: bool, cell: str) -> str:
    text = cell.strip()[:200]
    words = [word.strip() for word in text.casefold().split(";")]
    marks = [mark for mark, pattern in declared if any(fnmatchcase(word, pattern) for word in words)]
    if is_remark:
        marks += marks_in(codes, text) + ["weekly"] * (is_flag and FLAGS.get(text.lower(), False))
    return "".join(f" {mark}" for mark in marks)
