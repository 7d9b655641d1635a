"""What a row's other cells say of it: that it is a weekly option, a total, or a booking and no trade."""

import re
from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import partial

from clausecheck.audit.cells import FLAGS
from clausecheck.audit.headers import holds
from clausecheck.audit.layouts import find
from clausecheck.audit.products import Codes
from clausecheck.audit.table import Table

WEEKLY = re.compile(r"(?<!non-)(?<!not )\b(weekly|weeklies|(wk|week) ?[1-5])\b|^w[1-5]$", re.IGNORECASE)
# A noun must be all that the cell says, since a description may well give an expiry.
BOOKING = re.compile(
    r"^((futures? )?options?|auto(matic)?|cash settled|.* due to)?[ _-]*"
    r"(expir(y|e|ation)|exercise|assign|abandon(ment)?|lapse|book ?trade|ep|exp|exer|asgn|assn)$"
    r"|^(cancell?ed|rejected|working|pending|unfilled)$"
    r"|(?<!not )\b(expired|exercised|assigned|assignment|abandoned|lapsed)\b",
    re.IGNORECASE,
)


def markers(table: Table, codes: Codes) -> dict[int, Callable[[str], str]]:
    """For each column that may mark a row, what gives a cell's marks, each after a space."""
    declared: dict[int, list[tuple[str, str]]] = {index: [] for index in table.remarks}
    for mark, columns in table.layout.rows.items():
        for name, patterns in columns.items():
            for index in find(table.header, name):
                declared.setdefault(index, []).extend((mark, pattern.casefold()) for pattern in patterns)
    flags = {index for index in table.remarks if holds("weekly", table.header[index])}
    return {
        index: partial(_marks, codes, patterns, index in table.remarks, index in flags)
        for index, patterns in declared.items()
    }


def says_weekly(codes: Codes, text: str) -> bool:
    return bool(WEEKLY.search(text)) or bool(codes.weekly_code.search(text))


def _marks(codes: Codes, declared: list[tuple[str, str]], is_remark: bool, is_flag: bool, cell: str) -> str:
    text = cell.strip()[:200]
    words = [word.strip() for word in text.casefold().split(";")]
    marks = [mark for mark, pattern in declared if any(fnmatchcase(word, pattern) for word in words)]
    if is_remark and (says_weekly(codes, text) or (is_flag and FLAGS.get(text.lower()))):
        marks.append("weekly")
    if is_remark and BOOKING.search(text):
        marks.append("booking")
    return "".join(f" {mark}" for mark in marks)
