"""FIX SecurityDefinition messages, one a line, as in CME's secdef file."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from clausecheck.audit.formats.lines import line_blocks
from clausecheck.audit.formats.sheet import Batch, Broken, Row, Sheet

FORMAT = "FIX"
DEFINITION = re.compile(r"(?:^|[\x01|]|\^A)35=d(?:[\x01|]|\^A)")

_HEADER = [
    "Symbol (55)",
    "Asset (6937)",
    "MaturityMonthYear (200)",
    "SecurityType (167)",
    "PutOrCall (201)",
    "StrikePrice (202)",
    "Last trading day (865=7)",
    "UnderlyingSymbol (311)",
    "Exercise style (461)",
]
_FIELD = re.compile(r"\x01(35|55|107|6937|200|167|201|202|311|461|541|555)=([^\x01]*)")
_LAST_TRADE = re.compile(r"\x01865=7(?:\x01866=([^\x01]*))?(?:\x011145=([^\x01]*))?(?=\x01|$)")
_CONTRACT = re.compile(r"\w+[FGHJKMNQUVXZ][0-9]{1,2}\b")


def security_definitions(path: Path) -> Sheet:
    return Sheet(FORMAT, partial(_batches, path))


def _batches(path: Path) -> Iterator[Batch]:
    yield Batch(0, [_HEADER], 0)
    number = 1
    for lines, done in line_blocks(path):
        yield Batch(number, list(map(_row, lines)), done)
        number += len(lines)


def _row(line: str) -> Row:
    message = "\x01" + (line if "\x01" in line else line.replace("|", "\x01").replace("^A", "\x01")).strip()
    tags: dict[str, str] = dict(_FIELD.findall(message))
    if "35" not in tags:
        return Broken(line, "a FIX message") if line.strip() else []
    if tags["35"] != "d":
        return []
    cfi, symbol, description = tags.get("461", ""), tags.get("55", ""), tags.get("107", "")
    if not _CONTRACT.match(symbol) and _CONTRACT.match(description):
        symbol = description  # older files give only the group in tag 55
    kind = tags.get("167") or {"O": "option", "F": "future"}.get(cfi[:1], "")
    right = tags.get("201") or (cfi[1] if cfi[:2] in ("OC", "OP") else "")
    return [
        symbol,
        tags.get("6937", ""),
        tags.get("200", "")[:6],
        "spread" if tags.get("555", "0") != "0" else kind,
        {"0": "put", "1": "call"}.get(right, right),
        tags.get("202", ""),
        _last_trade(message) or tags.get("541", ""),
        tags.get("311", ""),
        cfi[2:3].strip("X") if cfi.startswith("O") else "",
    ]


def _last_trade(message: str) -> str:
    """Older files split the instant into a date and a time of day in milliseconds, without leading zeros."""
    event = _LAST_TRADE.search(message)
    day, clock = event.groups("") if event else ("", "")
    if day and clock.isdecimal() and len(clock) <= 9:
        return day + clock.zfill(9)
    return clock or day
