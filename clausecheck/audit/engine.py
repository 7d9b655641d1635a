"""This module runs a table's checks. Rows are counted in bulk; only those with something to report are visited."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import filterfalse
from typing import Any

from clausecheck.audit.cells import Unreadable
from clausecheck.audit.checks.context import Context
from clausecheck.audit.contracts import NAMELESS
from clausecheck.audit.formats.column import Column
from clausecheck.audit.formats.sheet import Batch, BrokenRow, Row
from clausecheck.audit.ladders import Ladders
from clausecheck.audit.lookups import Listing, Lookups
from clausecheck.audit.outcome import RowOutcome, unreadable
from clausecheck.audit.score import Place, Score
from clausecheck.audit.series import Cells, halved
from clausecheck.base.text import one_line

Outcomes = tuple[RowOutcome, ...]

_MAY_BE_TOTAL = re.compile(r"\W|$|total|subto|grand|overa", re.IGNORECASE)


class Engine:
    def __init__(self, context: Context, lookups: Lookups, score: Score, ladders: Ladders | None, file: str) -> None:
        self._context, self._table = context, context.table
        self._lookups, self._score, self._ladders = lookups, score, ladders
        self._sheet_number = len(score.tables)
        self._file = file
        self._headers = {role: one_line(self._table.name_of(role)) for role in self._table.columns}
        self._headers.setdefault("strike", self._headers.get("symbol", ""))

    def check(self, batch: Batch) -> None:
        whole = {role: batch.column(index) for role, index in self._table.columns.items()}
        if "symbol" in whole and "description" in whole:
            whole["description"] = whole["description"].unless(whole["symbol"])
        listings, further = self._lookups.judge(batch, whole)
        judged, late = listings.mapped(_flat, *further), self._lookups.late_trades(listings, whole)
        counts = Counter(judged.tally())
        places = sorted({*late, *self._wanted(batch, judged, counts)})
        counts.subtract(seen := judged.at(places))
        for outcomes, rows in (+counts).items():
            self._score.count_rows(outcomes, rows)
        # A whole row is costly to fetch, and is only needed where nothing in it was judged.
        unjudged = [place for place, outcomes in zip(places, seen, strict=True) if not _has_clause(outcomes)]
        bare = dict(zip(unjudged, batch.at(unjudged), strict=True)) if unjudged else {}
        for place, outcomes, texts in zip(places, seen, _rows(whole, places), strict=True):
            outcomes += (late[place],) if place in late else ()
            self._look_at(bare.get(place), batch.numbers[place], texts, outcomes)
        if self._ladders:
            self._add_to(self._ladders, batch, whole, listings)

    def _add_to(self, ladders: Ladders, batch: Batch, whole: Cells, listings: Column[Listing]) -> None:
        places, cells, text = range(len(batch.rows)), halved(whole), self._context.conventions.text
        rows = zip(batch.numbers, batch.rows, _rows(whole, places), _rows(cells, places), listings, strict=True)
        for number, row, written, texts, listing in rows:
            contract = listing.contract
            if contract.product and not contract.future and not self._table.is_blank_or_footer(row):
                texts = {role: text(role, cell) for role, cell in texts.items()}
                ladders.add(self._context, contract, texts, self._place(written, number))

    def _wanted(self, batch: Batch, judged: Column[Outcomes], distinct: Iterable[Outcomes]) -> list[int]:
        """Return the rows that have something to report, and the unjudged ones that may be totals or notes."""
        ours = [outcomes for outcomes in distinct if not outcomes[0].foreign]
        reportable = {each for each in ours if each[0] is NAMELESS.outcome or any(map(self._score.needs_row, each))}
        unjudged = set(filterfalse(_has_clause, ours))
        if not (unjudged and self._context.has("product", "symbol")):
            return judged.places(reportable | unjudged)
        firsts = batch.column(0).starts(5).mapped(lambda row: bool(_MAY_BE_TOTAL.match(row[0])))
        return judged.mapped(lambda row: row[0] in reportable or (row[1] and row[0] in unjudged), firsts).places({True})

    def _look_at(self, bare: Row | None, number: int, texts: dict[str, str], outcomes: Outcomes) -> None:
        if isinstance(bare, BrokenRow):
            outcomes = (unreadable(Unreadable("", bare.text, bare.expected)),)
        elif bare and not _has_clause(outcomes) and not self._table.states_terms(bare):
            return
        self._score.count_rows(outcomes, 1)
        # Two checks may stumble on the same cell, and two cells may hold the same mistake.
        reportable: dict[object, RowOutcome] = {}
        for outcome in filter(self._score.needs_row, outcomes):
            reportable.setdefault((outcome.fault.case, outcome.fault.actual) if outcome.fault else outcome, outcome)
        for outcome in reportable.values():
            self._score.record(outcome, self._place(texts, number))

    def _place(self, cells: dict[str, str], number: int) -> Place:
        texts = {role: cell.strip() for role, cell in cells.items()}
        symbols = (
            texts[role] for role in ("symbol", "description") if self._context.codes.name(texts.get(role, "")).specific
        )
        parts = (texts.get("product") or texts.get("symbol"), texts.get("month"), texts.get("year"))
        contract = next(symbols, "") or " ".join(filter(None, parts))
        return Place(
            self._sheet_number, self._file, self._table.sheet.name, number, one_line(contract, 80), self._headers
        )


def _flat(row: tuple[Any, ...]) -> Outcomes:
    """Return a listing's own outcomes, and then those of the further checks."""
    return (*row[0].outcomes, *row[1:])


def _has_clause(outcomes: Outcomes) -> bool:
    return any(outcome.clause for outcome in outcomes)


def _rows(cells: Cells, places: Sequence[int]) -> Iterator[dict[str, str]]:
    return (dict(zip(cells, row, strict=True)) for row in zip(*(it.at(places) for it in cells.values()), strict=True))
