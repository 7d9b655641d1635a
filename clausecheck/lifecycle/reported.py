"""Reads the rows of `book_positions` as one product's book."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from clausecheck.lifecycle.system import BadReply
from clausecheck.parts.rule import month_of
from clausecheck.protocol.book_messages import BookPositions, FutureRow, OptionRow
from oracle import Month
from oracle.book import Account, Book, Future
from oracle.clearing import Series


def book_of(rows: BookPositions, product: str, accounts: Iterable[str]) -> Book:
    """Return what the accounts hold. Each of them has traded this product alone."""
    totals: dict[str, tuple[Any, Any, Any]] = {name: (Counter(), Counter(), Counter()) for name in accounts}
    for option in (row for row in rows.options if row.account in totals and row.contracts):
        series = Series(_month(option, product, "options"), option.right, option.strike)
        totals[option.account][0][series] += option.contracts
    for future in (row for row in rows.futures if row.account in totals and row.contracts):
        totals[future.account][1][Future(_month(future, product, "futures"), future.price)] += future.contracts
    for premium in (row for row in rows.premiums if row.account in totals):
        totals[premium.account][2][premium.currency.upper()] += premium.amount
    return {
        name: Account(*({key: n for key, n in each.items() if n} for each in held)) for name, held in totals.items()
    }


def _month(row: OptionRow | FutureRow, product: str, table: str) -> Month:
    if row.product != product:
        raise BadReply(f"A row of `{table}` has the `product` {row.product[:40]!r}, which {row.account} never traded")
    try:
        return month_of(row.month)
    except ValueError as error:
        raise BadReply(f"In the `month` of a row of `{table}`, {error}") from None
