"""Takes a table through its checks. Rows are counted in bulk; only those with something to report are visited."""

from collections import Counter
from itertools import compress
from operator import attrgetter
from typing import Any

from clausecheck.audit.cells import Unreadable, clean
from clausecheck.audit.checks.base import Context
from clausecheck.audit.formats.sheet import Batch, Broken, Row
from clausecheck.audit.ladders import Ladders
from clausecheck.audit.lookups import Lookups
from clausecheck.audit.outcome import Outcome, unreadable
from clausecheck.audit.tally import Place, Tally
from clausecheck.text import one_line

# The bundle of a row's contract, and then the outcome of each further check.
Judged = tuple[Any, ...]

_MAX_PENDING = 20_000


class Engine:
    def __init__(self, context: Context, lookups: Lookups, tally: Tally, ladders: Ladders | None) -> None:
        self._context, self._table = context, context.table
        self._lookups, self._tally, self._ladders = lookups, tally, ladders
        self._sheet_number = len(tally.tables)
        self._counts = Counter[Judged]()
        self._quiet: set[Judged] = set()  # known to have nothing to report
        self._headers = {role: one_line(self._table.name_of(role)) for role in self._table.columns}
        self._headers.setdefault("strike", self._headers.get("symbol", ""))

    def check(self, batch: Batch) -> None:
        cells = self._lookups.cells(batch)
        listings, further = self._lookups.judge(cells, len(batch.rows))
        by_row = list(zip(map(attrgetter("bundle"), listings), *further, strict=True))
        counts = Counter(by_row)
        unknown = counts.keys() - self._quiet
        wanted = set(filter(self._needs_a_look, unknown))
        self._quiet |= unknown - wanted
        if wanted:
            for index in compress(range(len(by_row)), map(wanted.__contains__, by_row)):
                counts[by_row[index]] -= 1
                self._look_at(batch.rows[index], batch.first + index, _flat(by_row[index]))
        self._counts.update(counts)
        if len(self._counts) > _MAX_PENDING:
            self.flush()
        for index, (contract, _, _) in enumerate(listings if self._ladders else ()):
            if self._ladders and contract.product and not contract.future:
                row = batch.rows[index]
                if not self._table.is_furniture(row):
                    texts = {role: clean(column[index]) for role, column in cells.items()}
                    self._ladders.add(self._context, contract, texts, self._place(row, batch.first + index))

    def flush(self) -> None:
        """Hands the rows counted so far to the tally."""
        for judged, rows in self._counts.items():
            if rows:
                self._tally.count_rows(_flat(judged), rows)
        self._counts.clear()
        self._quiet.clear()

    def _needs_a_look(self, judged: Judged) -> bool:
        outcomes = _flat(judged)
        if outcomes[0].foreign:
            return False
        return any(map(self._tally.is_news, outcomes)) or not any(outcome.clause for outcome in outcomes)

    def _look_at(self, row: Row, number: int, outcomes: tuple[Outcome, ...]) -> None:
        if isinstance(row, Broken):
            outcomes = (unreadable(Unreadable("", row.text, row.expected)),)
        elif not any(outcome.clause for outcome in outcomes) and self._table.is_furniture(row):
            return
        self._tally.count_rows(outcomes, 1)
        # Two checks may stumble on the same cell.
        news = {outcome.fault or outcome: outcome for outcome in outcomes if self._tally.is_news(outcome)}
        for outcome in news.values():
            self._tally.record(outcome, self._place(row, number))

    def _place(self, row: Row, number: int) -> Place:
        columns = self._table.columns
        symbol = row[columns["symbol"]].strip() if "symbol" in columns else ""
        contract = symbol or " ".join([row[columns[role]] for role in ("product", "month", "year") if role in columns])
        return Place(self._sheet_number, self._table.sheet.name, number, one_line(contract, 80), self._headers)


def _flat(judged: Judged) -> tuple[Outcome, ...]:
    return (*judged[0].outcomes, *judged[1:])
