"""This module loads the settlement history that strike ladders are checked against."""

from collections import defaultdict
from datetime import date
from pathlib import Path

from clausecheck.audit.cells import Unreadable
from clausecheck.audit.columns import ColumnRoles
from clausecheck.audit.contracts import Identifier
from clausecheck.audit.conventions import Conventions
from clausecheck.audit.dates import Order
from clausecheck.audit.formats.sheet import BrokenRow, Row, refuse_over
from clausecheck.audit.formats.sources import errors_named, sources
from clausecheck.audit.headers import NAMES, NAMING
from clausecheck.audit.layouts import Layouts, find
from clausecheck.audit.products import Code, ProductCodes
from clausecheck.audit.table import InputTable, tables
from clausecheck.base.errors import UserError
from clausecheck.base.text import one_line
from oracle import Day, Month

_HEADERS = {
    "date": "date tradedate businessdate settlementdate day bizdt",
    "settlement": f"{NAMES['settlement']} price",
    "high": "high dhighprice",
    "low": "low dlowprice",
}
MAX_SETTLEMENTS = 200_000

# A product and a month. Either is empty where the file does not say.
Future = tuple[str, Month | None]
History = dict[Future, dict[date, Day | None]]  # none where the settlement is missing


def load_history(path: Path, codes: ProductCodes, layouts: Layouts, order: Order | None) -> History:
    history: History = defaultdict(dict)
    lack = "has no settlement of a known product"
    for source in sources(path, named=True):
        with errors_named(source.name):
            for table in tables(source, codes, layouts):
                if _find_columns(table, codes):
                    _read(table, codes, Conventions(table, order), history)
                else:
                    lack = f"needs the columns date and settlement; {table.listing()}"
    if not history:
        raise UserError(f"{path}: {lack}")
    return dict(history)


def _find_columns(table: InputTable, codes: ProductCodes) -> bool:
    ColumnRoles(table, codes, [(role, "") for role in NAMES if role not in NAMING])
    for role, names in _HEADERS.items():
        places = next(filter(None, (find(table.header, name) for name in names.split())), [])
        if places[1:]:
            raise UserError(f"has more than one {role} column")
        table.columns.update((role, index) for index in places)
    return {"date", "settlement"} <= table.columns.keys()


def _read(table: InputTable, codes: ProductCodes, conventions: Conventions, history: History) -> None:
    named = "product" in table.columns or "symbol" in table.columns
    identifier = Identifier(conventions, codes, None if named else Code("", "future"))
    count = sum(map(len, history.values()))
    for batch in table.once():
        for number, row in zip(batch.numbers, batch.rows, strict=True):
            try:
                entry = _entry(table, identifier, conventions, row)
            except Unreadable as error:
                raise UserError(f"row {number}: expected {error.expected}, not {one_line(error.text, 60)!r}") from None
            if entry is None:
                continue
            future, on, day = entry
            known = history[future].get(on)
            if known and day and known != day:
                raise UserError(f"row {number}: {on} has two settlements; a month column tells futures apart")
            history[future][on] = known or day
            refuse_over(count := count + 1, MAX_SETTLEMENTS, "settlements")


def _entry(
    table: InputTable, identifier: Identifier, conventions: Conventions, row: Row
) -> tuple[Future, date, Day | None] | None:
    if isinstance(row, BrokenRow):
        raise Unreadable("", row.text, row.expected)
    if table.is_blank_or_footer(row):
        return None
    cells = {role: conventions.text(role, row[index]) for role, index in table.columns.items()}
    contract = identifier.identify({role: row[index] for role, index in table.columns.items()})
    if fault := contract.outcome.fault:
        raise Unreadable(fault.role, fault.actual, fault.expected)
    if contract.outcome.foreign or contract.right or not (cells["date"] or cells["settlement"]):
        return None
    on = conventions.day(cells["date"])
    settlement, high, low = (
        conventions.number(role, cells[role]) if cells.get(role) else None for role in ("settlement", "high", "low")
    )
    month = contract.period and contract.period.month(on.year)
    return (contract.product, month), on, None if settlement is None else Day(on, settlement, high, low)
