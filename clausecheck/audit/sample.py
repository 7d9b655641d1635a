"""This module samples a table's rows of known products, and compares values with the terms of their contracts."""

import re
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal

from clausecheck.audit import contracts, dates
from clausecheck.audit.cells import Unreadable, clean, is_number
from clausecheck.audit.checks import listing, strikes, trades
from clausecheck.audit.checks.context import Context
from clausecheck.audit.contracts import Contract, Identifier
from clausecheck.audit.formats.sheet import Row
from clausecheck.audit.headers import IDENTIFYING
from clausecheck.audit.judge import Unjudged
from clausecheck.audit.table import SAMPLE_ROWS
from clausecheck.base.errors import InvalidParams

_NUMBER = re.compile(r"(?<![\d./:-])\d{1,12}(?:\.\d+)?(?![\d/:-])")
_IN_CENTS = re.compile(r"(?:[5-9]|[1-9][0-9]+)(?:\.[05])?")
_CENT = Decimal("0.01")
_NEAR_DAYS = 10
_NEAR_DAYS_IN_A_LIST = 45  # of contracts, where no date is that of a trade

Test = Callable[[Contract, Row, str], object]


def is_dated(text: str) -> bool:
    return bool(dates.year_in(text) or dates.period(text))


class Sample:
    def __init__(self, context: Context, identifier: Identifier) -> None:
        self._context, self._table, self._identifier = context, context.table, identifier
        self._rows: list[tuple[Contract, Row]] | None = None

    def rows(self) -> list[tuple[Contract, Row]]:
        """Return the first rows of known products, however far down they are."""
        if self._rows is None:
            self._rows = []
            for row in self.candidates({}):
                if (contract := self.identify(row)).product:
                    self._rows.append((contract, row))
                if len(self._rows) == SAMPLE_ROWS:
                    break
        return self._rows

    def forget(self) -> None:
        """Drop the sample, after a column that names contracts has lost its role."""
        self._rows = None

    def identify(self, row: Row) -> Contract:
        cells = {role: row[index] for role, index in self._table.columns.items() if role in contracts.ROLES}
        return self._identifier.identify(cells, has_strike=bool(self.cell(row, "strike").strip("0.")))

    def candidates(self, tests: Mapping[int, Callable[[str], object]]) -> Iterator[Row]:
        """Yield the rows that may name a known product, and whose cells pass the tests of their columns."""
        table, may_name = self._table, self._context.codes.may_name
        naming = [table.columns[role] for role in IDENTIFYING if role in table.columns]
        for batch in table.batches():
            possible_names = {text for index in naming for text in batch.column(index).tally() if may_name(text)}
            passing = {index: set(filter(test, batch.column(index).tally())) for index, test in tests.items()}
            for part in batch.parts() if (possible_names or not naming) and all(passing.values()) else ():
                named = (place for index in naming for place in part.column(index).places(possible_names))
                places = set(named if naming else range(len(part.rows)))
                places.intersection_update(*(part.column(index).places(texts) for index, texts in passing.items()))
                yield from part.at(sorted(places)) if places else ()

    def values(self, index: int) -> list[tuple[Contract, Row, str]]:
        return [(contract, row, text) for contract, row in self.rows() if (text := clean(row[index]))]

    def mostly(self, index: int, test: Test) -> bool:
        return self.share(index, test) > 0.5

    def share(self, index: int, test: Test) -> float:
        """Return the share of rows that pass a test, among those in which it gives an answer."""
        results = []
        for contract, row, text in self.values(index):
            try:
                results.append(test(contract, row, text))
            except (Unreadable, Unjudged, InvalidParams, ArithmeticError):
                results.append(False)
        told = [bool(result) for result in results if result is not None]
        return sum(told) / len(told) if told else 0

    def cell(self, row: Row, role: str) -> str:
        return self._context.conventions.text(role, row[self._table.columns[role]]) if self._context.has(role) else ""

    def _days_off(self, contract: Contract, text: str) -> int:
        moments = self._context.conventions.moments("expiry", text)
        days = [moment.day_in(contract.chapter.zone) for moment in moments]
        ends = (listing.last_days(self._context, listing.dated(self._context, contract, day), day.year) for day in days)
        return min((abs((end - day).days) for day, each in zip(days, ends, strict=True) for end in each), default=999)

    def expires(self, contract: Contract, _: Row, text: str) -> bool:
        return self._days_off(contract, text) == 0 and not self._is_event_time(text)

    def _is_event_time(self, text: str) -> bool:
        """Return whether a time is an event's time stamp. No contract ends in the middle of a minute."""
        clock = self._context.conventions.moments("expiry", text)[0].clock
        return clock is not None and (clock.second not in (0, 59) or 0 < clock.microsecond < 999_000)

    def expires_as_an_option(self, contract: Contract, row: Row, text: str) -> bool:
        return self.expires(contract._replace(future=False), row, text) > self.expires(contract, row, text)

    def expires_at_midnight_abroad(self, contract: Contract, row: Row, text: str) -> bool:
        day = self._context.conventions.moments("expiry", text)[0].day_abroad()
        return bool(day) and self.expires(contract, row, str(day)) > self.expires(contract, row, text)

    def expires_as_the_next_month(self, contract: Contract, row: Row, text: str) -> bool:
        later = contract.period and contract.period._replace(number=contract.period.number % 12 + 1)
        return self.expires(contract._replace(period=later), row, text) > self.expires(contract, row, text)

    def is_near_expiry(self, contract: Contract, _: Row, text: str) -> bool:
        near = _NEAR_DAYS if self._context.has("price", "quote") else _NEAR_DAYS_IN_A_LIST
        return self._days_off(contract, text) <= near and not self._is_event_time(text)

    def is_a_date(self, contract: Contract, _: Row, text: str) -> bool:
        """Return whether a text is a date. A plain number may be an id, so it must be near the expiry."""
        return self._days_off(contract, text) < 400 if is_number(text) else is_dated(text)

    def is_expiry_under_other_name(self, contract: Contract, row: Row, text: str) -> bool:
        return not self._context.has("expiry", "price", "quote", "exercised") and self.expires(contract, row, text)

    def is_long_before_expiry(self, contract: Contract, row: Row, text: str) -> bool:
        return self._context.has("quote") and not self.is_near_expiry(contract, row, text)

    def number(self, text: str) -> Decimal:
        return self._context.conventions.number("quote", text)

    def is_strike(self, contract: Contract, row: Row, text: str) -> bool | None:
        strike = strikes.strike_of(self._context, contract, self.cell(row, "strike"), "")
        return None if strike is None else self.number(text) in (strike, strike * (contract.scale or 1))

    def spells_strike(self, contract: Contract, row: Row, text: str) -> bool | None:
        """Return whether the row's strike is among words that are not known as a symbol."""
        if contract.future or self._context.codes.name(text).right:
            return None
        return " " in text and any(self.is_strike(contract, row, word) for word in _NUMBER.findall(text[:200]))

    def may_be_strike(self, contract: Contract, _: Row, text: str) -> bool | None:
        if contract.future:
            return None
        value = self.number(text)
        return any(contract.may_be_strike(value / it) for it in (1, contract.scale or 1))

    def is_size(self, contract: Contract, _: Row, text: str) -> bool:
        return self._context.conventions.number("multiplier", text) == self.term(contract, "size")

    def is_tick(self, contract: Contract, row: Row, text: str) -> bool:
        return self.number(text) * self.number(self.cell(row, "tick_factor") or "1") == self.term(contract, "tick")

    def term(self, contract: Contract, name: str) -> object:
        return getattr(self._context.judge.own.terms(contract.chapter), name, None)

    def is_between_ticks(self, contract: Contract, _: Row, text: str) -> bool | None:
        return None if contract.future else bool(trades.quote(self._context, contract, text).fault)

    def is_total(self, contract: Contract, row: Row, text: str, lots: str = "1") -> bool | None:
        price, quantity = self.cell(row, "price"), self.cell(row, "quantity") if self._context.has("quantity") else lots
        if contract.future or not (price.strip("0.,") and quantity):
            return None
        outcome = trades.premium(self._context, contract, text, price, quantity)
        return not outcome.fault if outcome.clause else None

    def is_currency(self, contract: Contract, _: Row, text: str) -> bool:
        return text == self.term(contract, "currency")

    def may_be_cents(self, contract: Contract, _: Row, text: str) -> bool | None:
        """Return whether a price is round and large, as one in dollars seldom is. As dollars it is on the tick."""
        is_told = contract.has_premium and text.strip("0.") and Decimal(str(self.term(contract, "tick"))) <= _CENT
        return bool(_IN_CENTS.fullmatch(text)) if is_told else None

    def may_be_price(self, contract: Contract, _: Row, text: str) -> bool | None:
        return 0 < self.number(text) < min(contract.typical) and not text.isdecimal() if contract.has_premium else None
