"""This module defines an audit's JSON. Fields may be added, with defaults; none is renamed or removed."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Literal

import msgspec

from clausecheck.report.model import HeldReading

FORMAT = 1

Verdict = Literal["conforms", "partial", "fails", "nothing_checked"]


class RowFinding(msgspec.Struct, kw_only=True, omit_defaults=True, gc=False):
    file: str = ""  # where the audit has several
    sheet: str = ""
    row: int
    clause: str
    contract: str  # in the row's own words
    column: str
    expected: str
    also_permitted: tuple[str, ...] = ()
    actual: str
    reasoning: str
    case: str


class TableRead(msgspec.Struct, kw_only=True, omit_defaults=True):
    file: str = ""
    sheet: str = ""
    title: str = ""
    format: str
    layout: str = ""
    header_row: int = 0  # absent where the keys or tags of each line serve as one
    columns: dict[str, str]  # role to header
    other_columns: list[str]


class LeftOut(msgspec.Struct):
    """This is a file or a table that was not audited."""

    what: str
    why: str
    has_terms: bool  # or may have, so that the verdict is partial


class ClauseCount(msgspec.Struct, kw_only=True):
    id: str
    checks: int
    findings: int


class CountedNote(msgspec.Struct):
    what: str
    rows: int


class Summary(msgspec.Struct, kw_only=True):
    """Each row is counted once: as checked, as skipped, or as unreadable with nothing checked."""

    format: int
    suite_version: str
    file: str
    edition: str = "held"  # with any amendments
    verdict: Verdict
    exit_status: int
    checked: int
    skipped: int
    unreadable: int
    tables: list[TableRead]
    left_out: list[LeftOut] = []
    clauses: list[ClauseCount]
    not_checked: list[CountedNote]
    notes: list[str]
    readings: list[HeldReading]
    problems: list[str]  # with waivers, or with --require-all


class Spool:
    """A spool keeps findings on disk in the order of their rows, so that memory stays flat however many there are."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._count = file, 0
        self._late: list[tuple[int, RowFinding]] = []
        self._encode = msgspec.json.Encoder().encode

    def add(self, sheet_number: int, finding: RowFinding, late: bool = False) -> None:
        """Store a finding. A late one is known only once every row has been read."""
        self._count += 1
        if late:
            self._late.append((sheet_number, finding))
        else:
            self._file.write(self._encode((sheet_number, finding)) + b"\n")

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[RowFinding]:
        def place(entry: tuple[int, RowFinding]) -> tuple[int, int]:
            return entry[0], entry[1].row

        self._file.seek(0)
        stored = map(msgspec.json.Decoder(tuple[int, RowFinding]).decode, self._file)
        return (finding for _, finding in heapq.merge(stored, sorted(self._late, key=place), key=place))


@dataclass(frozen=True)
class Result:
    summary: Summary
    findings: Spool
    waived: Spool
