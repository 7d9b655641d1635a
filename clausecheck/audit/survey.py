"""Holds the values of columns that are still in doubt against the contracts of their rows."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal

from clausecheck.audit import contracts, dates
from clausecheck.audit.cells import CENTS, Unreadable, clean, is_number, shown
from clausecheck.audit.checks import listing, strikes, trades
from clausecheck.audit.checks.context import Context
from clausecheck.audit.columns import Columns
from clausecheck.audit.contracts import Contract, Identifier
from clausecheck.audit.formats.sheet import Row
from clausecheck.audit.headers import holds, spellings
from clausecheck.audit.judge import Unjudged
from clausecheck.audit.table import SAMPLE_ROWS
from clausecheck.base.errors import InvalidParams, UserError
from clausecheck.base.text import one_line

_NEAR_DAYS = 10
_NEAR_DAYS_IN_A_LIST = 45  # of contracts, where no date is that of a trade

Test = Callable[[Contract, Row, str], object]


def _is_dated(text: str) -> bool:
    return bool(dates.year_in(text) or dates.period(text))


class Survey:
    def __init__(self, context: Context, identifier: Identifier, columns: Columns) -> None:
        self._context, self._identifier, self._columns = context, identifier, columns
        self._table = context.table
        self._rows: list[tuple[Contract, Row]] | None = None

    def settle(self) -> None:
        columns, has = self._columns, self._context.has
        self._refuse_names_left_blank()
        if has("strike") and "strike" not in self._context.conventions.divisors:
            self._find_scaled()
        for role, index in columns.further:
            self._further(role, index)
        if not self._table.layout.name:
            self._refuse_unknown_form()
        for index in columns.guessed_quotes:
            if len(self._values(index)) > 1 and self._share(index, self._is_between_ticks) > 0.5:
                columns.ask(index, "quote", "is mostly between ticks, as marks and averages are")
        for index in columns.unknown:
            self._unknown(index)
        for index in columns.unlikely:
            self._unlikely(index)
        for role, pattern, test, doubt in (
            ("date", "^date$", self._is_expiry_in_disguise, "is only called a date"),
            ("expiry", "last trade", self._is_long_before_expiry, "may be the day of the latest trade"),
        ):
            if holds(pattern, self._table.name_of(role)) and not columns.mapped & {role, "expiry"}:
                self._ask_if_expiry(self._table.columns[role], test, doubt)
        is_size = "size" in spellings(self._table.name_of("quantity")) and not has("price", "premium", "multiplier")
        if is_size and self._share(self._table.columns["quantity"], self._is_size) > 0.5:
            columns.give("multiplier", self._table.columns.pop("quantity"))
        for product in dict.fromkeys(contract.product for contract, _ in self.rows()):
            self._refuse_cents(product)

    def _refuse_names_left_blank(self) -> None:
        """A blank may stand for the name above it, or for none. Where that is a habit, too much would be skipped."""
        table = self._table
        rows = [row for row in table.sample if table.states_terms(row)]
        if 10 * sum(self._identify(row) is contracts.NAMELESS for row in rows) > len(rows):
            raise UserError(
                f"in {table.label}, many rows name no contract, as below a merged cell; "
                "fill the names down, or audit the workbook that has the merged cells"
            )

    def _refuse_cents(self, product: str) -> None:
        """Terms that are all out by a hundred may be a habit or a mistake, unless the tick is in dollars."""
        columns, number = self._table.columns, self._context.conventions.number

        def mostly(role: str, test: Test) -> bool:
            def own(contract: Contract, row: Row, text: str) -> object:
                is_own = contract.product == product and contract.has_premium
                return test(contract, row, text) if is_own and self._term(contract, "currency") == "USD" else None

            return role in columns and self._share(columns[role], own) > 0.5

        def scaled(role: str, by: str, test: Test) -> tuple[str, Test]:
            return role, lambda it, row, _: test(it, row, shown(number(role, self._cell(row, role)) * Decimal(by)))

        tests = [scaled("tick", "0.01", self._is_tick)]
        tests += [scaled(role, "100", self._is_total) for role in ("premium", "total_premium")]
        if not self._context.conventions.in_cents:
            tests += [scaled("multiplier", "100", self._is_size), ("currency", lambda _, __, text: text in CENTS)]
        for role, test in tests:
            if mostly(role, test) and not mostly("tick", self._is_tick):
                raise UserError(
                    f"in {self._table.label}, column {self._columns.name(columns[role])} is right for {product} only "
                    'if its prices are in cents; if they are, add "(cents)" to their headers or give them divisors '
                    "with --layout, and audit other products apart with --product"
                )

    def _refuse_unknown_form(self) -> None:
        """One symbol that cannot be read is a mistake, but most of them are a form that has not been declared."""
        codes, table = self._context.codes, self._table
        texts = set(table.sampled(table.columns["symbol"]) if self._context.has("symbol") else ())
        unread = sorted(text for text in texts if not codes.name(text).specific and codes.is_mistyped(text))
        if len(unread) > max(1, sum(bool((code := codes.name(text).code) and code.own) for text in texts)):
            raise UserError(
                f"in {table.label}, symbols such as {one_line(unread[0], 40)!r} have a form that is not known; "
                "declare it with --layout, or leave them out with --column symbol="
            )

    def _find_scaled(self) -> None:
        """A product's strikes are in its symbols' units where most are too large for any other."""
        context, votes = self._context, defaultdict[str, list[bool]](list)
        for contract, row in self.rows():
            text, highest = self._cell(row, "strike"), strikes.ceiling(contract)
            if contract.scale and highest and text:
                with suppress(Unreadable):
                    votes[contract.product].append(context.conventions.number("strike", text) > highest)
        context.scaled.update(product for product, large in votes.items() if 2 * sum(large) > len(large))

    def rows(self) -> list[tuple[Contract, Row]]:
        """The first options of known products, however far down they are."""
        if self._rows is None:
            self._rows = []
            for row in self._candidates():
                if (contract := self._identify(row)).product:
                    self._rows.append((contract, row))
                if len(self._rows) == SAMPLE_ROWS:
                    break
        return self._rows

    def _identify(self, row: Row) -> Contract:
        cells = {role: row[index] for role, index in self._table.columns.items() if role in contracts.ROLES}
        return self._identifier.identify(cells, has_strike=bool(self._cell(row, "strike").strip("0.")))

    def _candidates(self) -> Iterator[Row]:
        table, may_name = self._table, self._context.codes.may_name
        naming = [table.columns[role] for role in ("product", "symbol", "description") if role in table.columns]
        for batch in table.batches():
            hopeful = {text for index in naming for text in batch.column(index).tally() if may_name(text)}
            for part in batch.parts() if hopeful or not naming else ():
                places = sorted({place for index in naming for place in part.column(index).places(hopeful)})
                yield from (part.at(places) if places else ()) if naming else part.rows

    def _further(self, role: str, index: int) -> None:
        """A second date may be the future's, or that of the last trade, so it must mostly be what the first is."""

        def same(_: Contract, row: Row, text: str) -> bool:
            return text == self._cell(row, role)

        test = {"expiry": self._expires, "strike": self._is_strike, "multiplier": self._is_size}.get(role)
        if test and self._values(index) and max(self._share(index, test), self._share(index, same)) < 0.5:
            self._columns.ask(index, role, f"differs from {self._columns.name(self._table.columns[role])}")
        self._columns.give(role, index)

    def _unknown(self, index: int) -> None:
        columns, has = self._columns, self._context.has
        texts = self._table.sampled(index)
        if texts and not any(is_number(text) or _is_dated(text) or len(text) == 3 for text in texts):
            return
        if not texts and self._table.is_short:
            return
        # The first test that most values pass decides. A doubt stops the audit only where the table lacks the term.
        for role, test, unless, doubt in (
            ("expiry", self._expires, (), ""),
            ("expiry", self._is_near_expiry, ("expiry",), "is known only by its dates"),
            ("strike", self._is_strike, (), ""),
            ("total_premium", self._is_total, ("premium", "total_premium"), ""),
            ("currency", self._is_currency, ("currency",), ""),
            ("multiplier", self._is_size, ("multiplier", "price"), ""),
            ("tick", self._is_tick, ("tick", "price"), ""),
            ("strike", self._may_be_strike, ("strike",), "is known only by its numbers"),
            ("price", self._may_be_price, ("price", "premium"), "is known only by its numbers"),
        ):
            if (has(*unless) and not doubt) or self._share(index, test) <= 0.5:
                continue
            in_symbols = role == "strike" and any(contract.strikes for contract, _ in self.rows())
            if doubt and (has(*unless) or in_symbols or role in columns.mapped):
                columns.pass_over(index, f"which looks like a further {role}; --column says what it is")
            else:
                columns.ask(index, role, doubt) if doubt else columns.give(role, index)
            return
        if self._share(index, self._is_a_date) > 0.5:
            columns.pass_over(index, "whose dates may be expiries or the days of trades; --column says which")

    def _unlikely(self, index: int) -> None:
        """Its header seems to mean something else, so its values count only where the table lacks the term."""
        columns, has, texts = self._columns, self._context.has, self._table.sampled(index)
        if not has("multiplier") and holds("lot|contract|unit|factor", self._table.header[index]):
            if any(map(is_number, texts)) and self._share(index, self._is_size) > 0.5:
                columns.give("multiplier", index)
        elif "expiry" not in columns.mapped and any(map(dates.year_in, texts)):
            self._ask_if_expiry(index, self._is_expiry_in_disguise, "is known only by its dates")
            if not has("expiry") and self._share(index, self._is_near_expiry) > 0.5:
                columns.pass_over(index, "whose dates are near the expiry; --column says what it is")

    def _ask_if_expiry(self, index: int, test: Test, doubt: str) -> None:
        if self._share(index, test) > 0.5:
            self._columns.ask(index, "expiry", doubt)

    def _values(self, index: int) -> list[tuple[Contract, Row, str]]:
        return [(contract, row, text) for contract, row in self.rows() if (text := clean(row[index]))]

    def _share(self, index: int, test: Test) -> float:
        """Of the rows in which the test can tell."""
        results = []
        for contract, row, text in self._values(index):
            try:
                results.append(test(contract, row, text))
            except (Unreadable, Unjudged, InvalidParams, ArithmeticError):
                results.append(False)
        told = [bool(result) for result in results if result is not None]
        return sum(told) / len(told) if told else 0

    def _cell(self, row: Row, role: str) -> str:
        return self._context.conventions.text(role, row[self._table.columns[role]]) if self._context.has(role) else ""

    def _days_off(self, contract: Contract, text: str) -> int:
        moments = self._context.conventions.moments("expiry", text)
        days = [moment.day_in(contract.chapter.zone) for moment in moments]
        ends = (listing.last_days(self._context, listing.dated(self._context, contract, day), day.year) for day in days)
        return min((abs((end - day).days) for day, each in zip(days, ends, strict=True) for end in each), default=999)

    def _expires(self, contract: Contract, _: Row, text: str) -> bool:
        return self._days_off(contract, text) == 0

    def _is_near_expiry(self, contract: Contract, _: Row, text: str) -> bool:
        return self._days_off(contract, text) <= (
            _NEAR_DAYS if self._context.has("price", "quote") else _NEAR_DAYS_IN_A_LIST
        )

    def _is_a_date(self, contract: Contract, _: Row, text: str) -> bool:
        """Many a count or id could be read as one, so a plain number must be within about a year of the expiry."""
        return self._days_off(contract, text) < 400 if is_number(text) else _is_dated(text)

    def _is_expiry_in_disguise(self, contract: Contract, row: Row, text: str) -> bool:
        return not self._context.has("expiry", "price", "quote", "exercised") and self._expires(contract, row, text)

    def _is_long_before_expiry(self, contract: Contract, row: Row, text: str) -> bool:
        return self._context.has("quote") and not self._is_near_expiry(contract, row, text)

    def _number(self, text: str) -> Decimal:
        return self._context.conventions.number("quote", text)

    def _is_strike(self, contract: Contract, row: Row, text: str) -> bool | None:
        strike = strikes.strike_of(self._context, contract, self._cell(row, "strike"), "")
        return None if strike is None else self._number(text) in (strike, strike * (contract.scale or 1))

    def _may_be_strike(self, contract: Contract, _: Row, text: str) -> bool | None:
        if contract.future:
            return None
        value = self._number(text)
        return any(contract.may_be_strike(value / it) for it in (1, contract.scale or 1))

    def _is_size(self, contract: Contract, _: Row, text: str) -> bool:
        return self._context.conventions.number("multiplier", text) == self._term(contract, "size")

    def _is_tick(self, contract: Contract, _: Row, text: str) -> bool:
        return self._number(text) == self._term(contract, "tick")

    def _term(self, contract: Contract, name: str) -> object:
        return getattr(self._context.judge.own.terms(contract.chapter), name, None)

    def _is_between_ticks(self, contract: Contract, _: Row, text: str) -> bool | None:
        return None if contract.future else bool(trades.quote(self._context, contract, text).fault)

    def _is_total(self, contract: Contract, row: Row, text: str) -> bool | None:
        price, quantity = (
            self._cell(row, "price"),
            self._cell(row, "quantity") if self._context.has("quantity") else "1",
        )
        if contract.future or not (price.strip("0.,") and quantity):
            return None
        outcome = trades.premium(self._context, contract, text, price, quantity)
        return not outcome.fault if outcome.clause else None

    def _is_currency(self, contract: Contract, _: Row, text: str) -> bool:
        return text == self._term(contract, "currency")

    def _may_be_price(self, contract: Contract, _: Row, text: str) -> bool | None:
        return 0 < self._number(text) < min(contract.typical) and not text.isdecimal() if contract.has_premium else None
