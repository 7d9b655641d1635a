"""Drives the checks over a table.

A big export repeats few values in each column, so each check is worked out once for each distinct set of
the cells that it reads. A batch is then judged by look-ups, column by column, and Python only visits the
rows that have something to report.
"""

from collections import Counter
from collections.abc import Iterable
from functools import partial
from itertools import compress, repeat
from operator import attrgetter, itemgetter
from typing import Any

from clausecheck.audit import contracts
from clausecheck.audit.cells import Unreadable, clean
from clausecheck.audit.checks.base import SERIES, Check, Context
from clausecheck.audit.contracts import Contract, Identifier
from clausecheck.audit.formats.sheet import Batch, Broken, Row
from clausecheck.audit.ladders import Ladders
from clausecheck.audit.memo import Memo
from clausecheck.audit.outcome import NOTHING, Outcome, unreadable
from clausecheck.audit.products import SERIES as SERIES_PATTERN
from clausecheck.audit.tally import Place, Tally
from clausecheck.text import one_line

Key = tuple[Any, ...]
Outcomes = tuple[Outcome, ...]

_FAULT_BYTES = 1_200


class Engine:
    def __init__(
        self, context: Context, checks: list[Check], identifier: Identifier, tally: Tally, ladders: Ladders | None
    ) -> None:
        self._context, self._table = context, context.table
        self._identifier, self._tally, self._ladders = identifier, tally, ladders
        self._sheet_number = len(tally.tables)
        columns = self._table.columns
        present = {*columns, *([SERIES] if "symbol" in columns else [])}
        self._naming = [role for role in contracts.ROLES if role in columns]
        self._contracts = Memo(self._identify, lambda key, contract: _weight(key, contract.outcome))
        self._endings = Memo(_split_ending)
        self._has_strike = Memo(self._is_strike)
        self._checks = []
        for check in checks:
            roles = [role for role in check.roles if role in present]
            self._checks.append((check, roles, Memo(partial(self._judge, check, roles), _weight)))
        self._headers = {role: one_line(self._table.name_of(role)) for role in columns}
        self._headers.setdefault("strike", self._headers.get("symbol", ""))
        self._words = [columns[role] for role in ("product", "month", "year") if role in columns]

    def check(self, batch: Batch) -> None:
        cells = {role: list(map(itemgetter(index), batch.rows)) for role, index in self._table.columns.items()}
        found = self._find_contracts(cells, len(batch.rows))
        families = list(map(attrgetter("family"), found))
        judged = [
            memo.each(zip(found if check.needs_month else families, *map(cells.__getitem__, roles), strict=True))
            for check, roles, memo in self._checks
        ]
        by_row = list(zip(map(attrgetter("outcome"), found), *judged, strict=True))
        counts = Counter(by_row)
        if wanted := set(filter(self._needs_a_look, counts)):
            for index in compress(range(len(by_row)), map(wanted.__contains__, by_row)):
                self._look_at(batch.rows[index], batch.first + index, by_row[index], counts)
        for outcomes, rows in counts.items():
            if rows:
                self._tally.count_rows(outcomes, rows)
        if self._ladders:
            for index, contract in enumerate(found):
                if contract.product and not contract.future:
                    texts = {role: clean(column[index]) for role, column in cells.items()}
                    self._ladders.add(
                        self._context, contract, texts, self._place(batch.rows[index], batch.first + index)
                    )

    def _find_contracts(self, cells: dict[str, list[str]], rows: int) -> list[Contract]:
        """Splits the strike off each symbol first: there are few contracts, but every series has its own symbol."""
        parts: list[Iterable[object]] = [cells[role] for role in self._naming if role != "symbol"]
        parts.append(self._has_strike.each(cells["strike"]) if "strike" in cells else repeat(False, rows))
        if "symbol" in cells:
            heads, _, tails = zip(*map(str.partition, map(str.strip, cells["symbol"]), repeat(" ")), strict=True)
            endings, series = zip(*self._endings.each(tails), strict=True)
            cells[SERIES] = list(series)
            parts += [heads, endings]
        return self._contracts.each(zip(*parts, strict=True))

    def _identify(self, key: Key) -> Contract:
        roles = [role for role in self._naming if role != "symbol"]
        cells, (has_strike, *symbol) = dict(zip(roles, key, strict=False)), key[len(roles) :]
        if not symbol:
            return self._identifier.identify(cells, has_strike=has_strike)
        head, (rest, right) = symbol
        return self._identifier.identify(cells | {"symbol": f"{head} {rest}"}, right, has_strike)

    def _is_strike(self, cell: str) -> bool:
        """A future's strike is often written as zero."""
        text = clean(cell)
        return self._context.habits.has_number(text) and bool(text.strip("0.,"))

    def _judge(self, check: Check, roles: list[str], key: Key) -> Outcome:
        contract, *cells = key
        if not contract.product:
            return NOTHING
        texts = dict(zip(roles, map(clean, cells), strict=True))
        try:
            return check.judge(self._context, contract, *[texts.get(role, "") for role in check.roles])
        except Unreadable as error:
            return unreadable(error)

    def _needs_a_look(self, outcomes: Outcomes) -> bool:
        if outcomes[0].foreign:
            return False
        return any(map(self._tally.is_news, outcomes)) or not any(outcome.clause for outcome in outcomes)

    def _look_at(self, row: Row, number: int, outcomes: Outcomes, counts: Counter[Outcomes]) -> None:
        if isinstance(row, Broken):
            counts[outcomes] -= 1
            outcomes = (unreadable(Unreadable("", row.text, row.expected)),)
            counts[outcomes] += 1
        elif not any(outcome.clause for outcome in outcomes) and self._table.is_furniture(row):
            counts[outcomes] -= 1
            return
        # Two checks may stumble on the same cell.
        news = {outcome.fault or outcome: outcome for outcome in outcomes if self._tally.is_news(outcome)}
        for outcome in news.values():
            self._tally.record(outcome, self._place(row, number))

    def _place(self, row: Row, number: int) -> Place:
        symbol = row[self._table.columns["symbol"]].strip() if "symbol" in self._table.columns else ""
        contract = one_line(symbol or " ".join([row[index] for index in self._words]), 80)
        return Place(self._sheet_number, self._table.sheet.name, number, contract, self._headers)


def _split_ending(tail: str) -> tuple[tuple[str, str], str]:
    """What follows a symbol's first space: the rest of its name and its right, and then its series."""
    if match := SERIES_PATTERN.fullmatch(tail.strip().upper()):
        return ("", match[1]), match[1] + match[2]
    return (tail, ""), ""


def _weight(key: Key, outcome: Outcome) -> int:
    cells = sum([len(str(cell)) for cell in key[1:]]) + (len(key[0]) if isinstance(key[0], str) else 0)
    return cells + (_FAULT_BYTES if outcome.fault or outcome.witness else 0)
