"""The example back office's book, in SQLite. Its business date only moves forward."""

import random
import sqlite3
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from contracts import CHICAGO, CONTRACTS, Contract, Prices, add_months, business_days

MONTHS_LISTED = 4
SERIES = "product = ? AND month = ? AND right = ? AND strike = ?"
TABLES = {
    "options": "product, month, right, strike, account, quantity, PRIMARY KEY (product, month, right, strike, account)",
    "futures": "account, product, month, price, quantity, PRIMARY KEY (account, product, month, price)",
    "cash": "account, currency, amount, PRIMARY KEY (account, currency)",
    "notices": "product, month, right, strike, account, quantity",
    "abandoned": "product, month, right, strike, account",
    "strikes": "product, month, strike, PRIMARY KEY (product, month, strike)",
    "settlements": "product, month, price, PRIMARY KEY (product, month)",
    "clock": "today",
}


class Rejected(Exception):
    """The request breaks a rule, and nothing was booked."""


class Series(NamedTuple):
    product: str
    month: str
    right: str
    strike: str  # as `plain` writes it


def plain(number: Decimal | str) -> str:
    return f"{Decimal(number).normalize():f}"


class BackOffice:
    def __init__(self, path: str, today: date, overnight: bool = False) -> None:
        self.overnight = overnight  # notices wait for the night's batch
        self.contracts: dict[str, Contract] = dict(CONTRACTS)
        self.db = sqlite3.connect(path, check_same_thread=False)
        self.db.execute("PRAGMA synchronous = OFF")
        for table, columns in TABLES.items():
            self.db.execute(f"CREATE TABLE IF NOT EXISTS {table} ({columns})")
        if not self.rows("SELECT * FROM clock"):
            self.wipe(today)
        self.db.commit()

    def rows(self, query: str, *values: object) -> list[Any]:
        return self.db.execute(query, values).fetchall()

    def wipe(self, today: date) -> None:
        for table in TABLES:
            self.rows(f"DELETE FROM {table}")
        self.rows("INSERT INTO clock VALUES (?)", today.isoformat())

    def today(self) -> date:
        return date.fromisoformat(self.rows("SELECT today FROM clock")[0][0])

    def months(self, product: str) -> list[str]:
        today = self.today()
        coming = (add_months(f"{today:%Y-%m}", ahead) for ahead in range(MONTHS_LISTED + 2))
        return [month for month in coming if self.contracts[product].expiry(month) >= today][:MONTHS_LISTED]

    def strikes(self, product: str, month: str, right: str = "call") -> list[str]:
        """Return the listed strikes, which are the same for both rights."""
        return [
            row[0] for row in self.rows("SELECT strike FROM strikes WHERE product = ? AND month = ?", product, month)
        ]

    def holders(self, series: Series) -> dict[str, int]:
        """Return each account's position, less the notices that wait for the night's batch."""
        held = dict(self.rows(f"SELECT account, quantity FROM options WHERE {SERIES} AND quantity", *series))
        for account, quantity in self.rows(f"SELECT account, quantity FROM notices WHERE {SERIES}", *series):
            held[account] = held.get(account, 0) - quantity
        return held

    def trade(self, series: Series, at: datetime, price: str, quantity: int, buyer: str, seller: str) -> None:
        contract, held = self.contracts[series.product], self.holders(series)
        self.require_listed(series)
        self.require_trading(series, at)
        premium = contract.premium(price, held.get(buyer, 0) <= -quantity and held.get(seller, 0) >= quantity)
        if premium is None:
            raise Rejected(f"{price} is not a valid price")
        for account, signed in ((buyer, quantity), (seller, -quantity)):
            self.post_options(series, account, signed)
            self.post_cash(account, contract.currency, -premium * signed)

    def require_listed(self, series: Series) -> None:
        if series.strike not in self.strikes(*series[:3]):
            raise Rejected("the series is not listed")

    def require_trading(self, series: Series, at: datetime) -> None:
        contract = self.contracts[series.product]
        ends = contract.trading_ends if self.today() == contract.expiry(series.month) else None
        if ends and at.astimezone(CHICAGO).time() >= ends:
            raise Rejected("trading in the month has ended")

    def exercise(self, series: Series, at: datetime, quantity: int, account: str) -> None:
        self.require_long(series, account, quantity)
        if not self.contracts[series.product].takes_notice(series.month, at):
            raise Rejected("no notice is taken at this time")
        self.rows("INSERT INTO notices VALUES (?, ?, ?, ?, ?, ?)", *series, account, quantity)
        if not self.overnight:
            self.process_notices()

    def require_long(self, series: Series, account: str, quantity: int) -> None:
        if self.holders(series).get(account, 0) < quantity:
            raise Rejected("the account is not long that many")

    def instruct(self, series: Series, at: datetime, account: str, exercise: bool) -> None:
        deadline = self.contracts[series.product].abandon_by
        if exercise or not deadline or at.astimezone(CHICAGO).time() > deadline:
            raise Rejected("no such instruction is taken at this time")
        self.rows("INSERT INTO abandoned VALUES (?, ?, ?, ?, ?)", *series, account)

    def process_notices(self) -> None:
        notices = self.rows("SELECT * FROM notices")
        self.rows("DELETE FROM notices")
        for *series, account, quantity in notices:
            self.convert(Series(*series), account, quantity)
            self.assign(Series(*series), quantity)

    def assign(self, series: Series, quantity: int) -> None:
        """Draw the writers at random, each open contract being as likely as any other."""
        shorts = {account: -held for account, held in self.holders(series).items() if held < 0}
        drawn = (
            random.sample(list(shorts), min(quantity, sum(shorts.values())), counts=shorts.values()) if shorts else []
        )
        for account in set(drawn):
            self.convert(series, account, -drawn.count(account))

    def convert(self, series: Series, account: str, quantity: int) -> None:
        """Turn options into futures. The quantity is negative for a writer."""
        self.post_options(series, account, -quantity)
        future = self.contracts[series.product].future(series.month)
        self.post_futures(
            account, series.product, future, series.strike, quantity * (1 if series.right == "call" else -1)
        )

    def end_of_day(self, prices: list[dict[str, str]]) -> None:
        today, quotes = self.today(), {(row["product"], row["month"]): row for row in prices}
        self.process_notices()
        for series in map(Series._make, self.rows("SELECT DISTINCT product, month, right, strike FROM options")):
            contract = self.contracts[series.product]
            if contract.expiry(series.month) == today:
                quote = quotes[series.product, contract.future(series.month)]
                self.expire(series, Decimal(quote.get("fixing") or quote["settlement"]))
        self.rows("DELETE FROM abandoned")
        self.rows("UPDATE clock SET today = ?", self.next_day(today).isoformat())
        for product, contract in self.contracts.items():
            months = self.months(product)
            self.delist_before(product, months[0])
            for month in months:
                if quote := quotes.get((product, contract.future(month))):
                    self.list_strikes(product, month, quote)

    def next_day(self, today: date) -> date:
        return business_days(today, 1)

    def delist_before(self, product: str, month: str) -> None:
        self.rows("DELETE FROM strikes WHERE product = ? AND month < ?", product, month)

    def expire(self, series: Series, price: Decimal) -> None:
        if self.contracts[series.product].in_the_money(series.right, Decimal(series.strike), price):
            abandoned = {row[0] for row in self.rows(f"SELECT account FROM abandoned WHERE {SERIES}", *series)}
            for account, held in self.holders(series).items():
                if held > 0 and account not in abandoned:
                    self.convert(series, account, held)
                    self.assign(series, held)
        self.close_series(series)

    def close_series(self, series: Series) -> None:
        self.rows(f"DELETE FROM options WHERE {SERIES}", *series)

    def list_strikes(self, product: str, month: str, quote: dict[str, str]) -> None:
        before = self.rows("SELECT price FROM settlements WHERE product = ? AND month = ?", product, month)
        touched = [Decimal(quote[name]) for name in ("settlement", "high", "low") if name in quote]
        touched += [Decimal(row[0]) for row in before]
        prices, listed = Prices(touched[0], min(touched), max(touched)), set(map(Decimal, self.strikes(product, month)))
        for strike in self.contracts[product].strikes_due(month, self.today(), prices, listed) - listed:
            self.rows("INSERT INTO strikes VALUES (?, ?, ?)", product, month, plain(strike))
        self.rows("REPLACE INTO settlements VALUES (?, ?, ?)", product, month, quote["settlement"])

    def post_options(self, series: Series, account: str, quantity: int) -> None:
        self._post("options", *series, account, quantity)

    def post_futures(self, account: str, product: str, month: str, price: str, quantity: int) -> None:
        self._post("futures", account, product, month, price, quantity)

    def _post(self, table: str, *row: object) -> None:
        netting = "ON CONFLICT DO UPDATE SET quantity = quantity + excluded.quantity"
        self.rows(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))}) {netting}", *row)

    def post_cash(self, account: str, currency: str, amount: Decimal) -> None:
        balance = self.rows("SELECT amount FROM cash WHERE account = ? AND currency = ?", account, currency)
        total = amount + sum(Decimal(row[0]) for row in balance)
        self.rows("REPLACE INTO cash VALUES (?, ?, ?)", account, currency, plain(total))

    def statement(self, table: str, accounts: list[str]) -> list[dict[str, Any]]:
        cursor = self.db.execute(f"SELECT * FROM {table} WHERE account IN ({', '.join('?' * len(accounts))})", accounts)
        return [dict(zip((column[0] for column in cursor.description), row, strict=True)) for row in cursor]
