"""A book of one product's options, futures and premium. Every function returns a new book and changes none."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple, TypeVar

from oracle.clearing import Series, buyer_side
from oracle.months import Month

Key = TypeVar("Key")
Amount = TypeVar("Amount", int, Decimal)


class Future(NamedTuple):
    """Futures are kept apart by their month and by the price at which they were booked."""

    month: Month
    price: Decimal


class Account(NamedTuple):
    """Short positions and premium that was paid are negative. No entry is zero."""

    options: Mapping[Series, int] = {}
    futures: Mapping[Future, int] = {}
    premiums: Mapping[str, Decimal] = {}  # by currency


Book = Mapping[str, Account]


def added(amounts: Mapping[Key, Amount], key: Key, amount: Amount) -> dict[Key, Amount]:
    """Return the amounts with one of them changed, and left out if it comes to zero."""
    result = dict(amounts)
    if total := result.pop(key, 0) + amount:
        result[key] = total
    return result


def open_series(book: Book) -> list[Series]:
    """Return every series that somebody holds, in order."""
    return sorted({series for account in book.values() for series in account.options})


def positions(book: Book, series: Series) -> dict[str, int]:
    """Return the net position of each account that has one in the series."""
    return {name: account.options[series] for name, account in book.items() if series in account.options}


def longs(book: Book, series: Series) -> dict[str, int]:
    """XX.07(A), 401A02.A, 117101.F: only a buyer may exercise, and no more than the contracts still held."""
    return {name: held for name, held in positions(book, series).items() if held > 0}


def shorts(book: Book, series: Series) -> dict[str, int]:
    """401A02.B, 309A02.B: only an open short position in the same series can be assigned."""
    return {name: -held for name, held in positions(book, series).items() if held < 0}


def liquidates(book: Book, series: Series, contracts: int, buyer: str, seller: str) -> bool:
    """XX.03: a trade liquidates for both parties when it reduces both positions and reverses neither."""
    return contracts <= min(shorts(book, series).get(buyer, 0), longs(book, series).get(seller, 0))


def trade(book: Book, series: Series, contracts: int, buyer: str, seller: str) -> Book:
    """XX.08, 310.02, 117101.B, 401A01.B, 309A01.B: the buyer gains the options that the seller gives up or writes."""
    return _with_options(_with_options(book, buyer, series, contracts), seller, series, -contracts)


def pay_premium(book: Book, amount: Decimal, currency: str, buyer: str, seller: str) -> Book:
    """XX.05(A), XX.05(B): the buyer pays the whole premium, and the seller receives it."""
    for name, change in ((buyer, -amount), (seller, amount)):
        account = book.get(name, Account())
        book = {**book, name: account._replace(premiums=added(account.premiums, currency, change))}
    return book


def exercise(
    book: Book,
    series: Series,
    holders: Mapping[str, int],
    writers: Mapping[str, int],
    future: Month,
    futures_per_option: int = 1,
) -> Book:
    """XX.07(G), 310.02, 117101.B, 401A02.B, 309A02.B: each option becomes a future at the strike, for both sides."""
    bought = futures_per_option if buyer_side(series.right) == "long" else -futures_per_option
    for name, contracts in [*holders.items(), *((name, -assigned) for name, assigned in writers.items())]:
        book = _with_options(book, name, series, -contracts)
        futures = added(book[name].futures, Future(future, series.strike), contracts * bought)
        book = {**book, name: book[name]._replace(futures=futures)}
    return book


def lapse(book: Book, series: Series) -> Book:
    """XX.06(B), 310.01, 117101.E, 401A02.A, 309A02.A: what is left unexercised at expiry ends, and books nothing."""
    for name, held in positions(book, series).items():
        book = _with_options(book, name, series, -held)
    return book


def _with_options(book: Book, name: str, series: Series, contracts: int) -> Book:
    account = book.get(name, Account())
    return {**book, name: account._replace(options=added(account.options, series, contracts))}
