"""This module settles the columns that are still in doubt by their values, or stops the audit with a question."""

import re
from collections import defaultdict
from contextlib import suppress
from decimal import Decimal
from itertools import islice

from clausecheck.audit import contracts, dates
from clausecheck.audit.cells import CENTS, Unreadable, clean, is_number, shown
from clausecheck.audit.checks import strikes
from clausecheck.audit.checks.context import Context
from clausecheck.audit.columns import ColumnRoles, mostly
from clausecheck.audit.contracts import Contract, Identifier
from clausecheck.audit.formats.sheet import NoTable, Row
from clausecheck.audit.headers import BENEATH, TERMS, base, holds, plain, spellings
from clausecheck.audit.sample import Sample, Test, is_dated
from clausecheck.audit.sections import states_a_term
from clausecheck.base.errors import UserError
from clausecheck.base.text import one_line

_OF_A_TRADE = ("price", "quantity", "premium")
_SOME, _SEVERAL = re.compile("[1-9]"), re.compile("[2-9]|1[0-9]|1[.,' ]000")
_NAMES_A_MONTH = re.compile("[A-Za-z][ '-]?[0-9]")
_ENOUGH_VOTES = 400


class Survey:
    def __init__(self, context: Context, identifier: Identifier, columns: ColumnRoles) -> None:
        self._context, self._table, self._columns = context, context.table, columns
        self._identifier, self._sample = identifier, Sample(context, identifier)

    def settle(self) -> None:
        sample, columns, has = self._sample, self._columns, self._context.has
        self._drop_non_contract_months()
        self._refuse_names_left_blank()
        if has("expiry") and not has("kind", "right", "strike"):
            self._find_options_under_futures()
        if has("expiry"):
            self._refuse_shifted_expiries()
        if holds(r"expir\w*", self._table.name_of("month")) and has("expiry") and "month" not in columns.mapped:
            self._drop_calendar_months()
        if has("strike") and "strike" not in self._context.conventions.divisors:
            self._find_scaled()
        for role, index in columns.further:
            self._further(role, index)
        if not self._table.layout.name:
            self._refuse_unknown_form()
        for index in columns.guessed_quotes:
            if len(sample.values(index)) > 1 and sample.mostly(index, sample.is_between_ticks):
                columns.ask(index, "quote", "is mostly between ticks, as marks and averages are")
        if has("price") and has("premium", "total_premium") and not has("quantity"):
            self._find_quantity()
        for index in columns.unknown:
            self._unknown(index)
        for index in columns.unlikely:
            self._unlikely(index)
        self._drop_doubtful_times()
        self._drop_terms_in_prose()
        for role, pattern, test, doubt in (
            ("date", "^date$", sample.is_expiry_under_other_name, "is only called a date"),
            ("expiry", "last trade", sample.is_long_before_expiry, "may be the day of the latest trade"),
        ):
            if holds(pattern, self._table.name_of(role)) and not columns.mapped & {role, "expiry"}:
                self._ask_if_expiry(self._table.columns[role], test, doubt)
        is_size = "size" in spellings(self._table.name_of("quantity")) and not has("price", "premium", "multiplier")
        if is_size and sample.mostly(self._table.columns["quantity"], sample.is_size):
            columns.give("multiplier", self._table.columns.pop("quantity"))
        if holds("size|sz|unit", self._table.name_of("multiplier")) and "multiplier" not in columns.mapped:
            self._drop_sizes_of_one()
        is_stated = "premium" in columns.mapped or "percontract" in plain(self._table.name_of("premium"))
        if all(map(has, _OF_A_TRADE)) and not (is_stated or has("total_premium", "exercised")):
            self._find_premiums_basis()
        for product in dict.fromkeys(contract.product for contract, _ in sample.rows()):
            self._refuse_cents(product)
        for role, index in self._table.columns.items() if not has("premium", "total_premium") else ():
            has_no_unit = base(role) in ("price", "quote") and role not in self._context.conventions.divisors
            if has_no_unit and sample.mostly(index, sample.may_be_cents):
                columns.leave_unchecked(
                    index, "whose round prices may be in cents; its header or a --layout can say which"
                )

    def _drop_non_contract_months(self) -> None:
        """Drop a month that is only that of the row's date, and an expiry that Excel has made of a month."""
        table, sample, has = self._table, self._sample, self._context.has

        def is_of_the_date(row: Row) -> bool:
            month, day = (
                dates.period(f"{sample.cell(row, 'month')} {sample.cell(row, 'year')}".strip()),
                sample.cell(row, "date"),
            )
            days = [each.day for each in dates.either_order("date", day)] if dates.year_in(day) else []
            named = self._context.codes.name(sample.cell(row, "symbol")).period
            return bool(month and named and not named.agrees_with(month) and month in [(d.year, d.month) for d in days])

        if has("month") and "month" not in self._columns.mapped and mostly(is_of_the_date, table.sample):
            self._columns.leave_unchecked(table.columns.pop("month"), "which seems to be only the month of the date")
        in_workbook = table.sheet.format.startswith("xls") and has("expiry") and "expiry" not in self._columns.mapped
        if in_workbook and (texts := table.sampled(table.columns["expiry"]))[1:] and all(map(dates.period, texts)):
            index = table.columns.pop("expiry")
            self._columns.leave_unchecked(
                index, "which gives only months; --column month= takes them for the contracts'"
            )

    def _find_options_under_futures(self) -> None:
        """Find options' last days in a calendar that lists its months by their futures."""
        table, sample, columns = self._table, self._sample, self._columns
        futures = [contract for contract, _ in sample.rows() if contract.future]
        if not futures or not all(contract.future or contract.maybe_future for contract, _ in sample.rows()):
            return
        places = [table.columns["expiry"], *(index for role, index in columns.further if role == "expiry")]
        if own := [index for index in places if holds("opt|options?", table.header[index])]:
            self._identifier.all_options, table.columns["expiry"] = True, own[0]
            columns.further = [(role, index) for role, index in columns.further if index not in places]
            for index in places:
                if index != own[0]:
                    columns.give("expiry" if index in own else "underlying_expiry", index)
            sample.forget()
        elif futures[2:] and futures[0].code and sample.mostly(places[0], sample.expires_as_an_option):
            code = futures[0].chapter.codes.future[0]
            raise UserError(
                f"in {table.label}, the rows name futures, but column {columns.name(places[0])} has the last days of "
                f"their options; if options are meant, give --code {code}={futures[0].product}"
            )

    def _drop_doubtful_times(self) -> None:
        """Leave unchecked the times of day that may or may not be the hour of expiry."""
        table, columns, has = self._table, self._columns, self._context.has
        if has("expiry") and not has("price", "quote"):
            for index in (*columns.unknown, *columns.unlikely):
                if mostly(dates.TIME_OF_DAY.fullmatch, table.sampled(index)):
                    columns.leave_unchecked(index, "whose times may be the hour of expiry")
        if has("quote") and holds("last trade", table.name_of("expiry_time")) and "expiry_time" not in columns.mapped:
            columns.leave_unchecked(table.columns.pop("expiry_time"), "which may be the time of the latest trade")

    def _drop_terms_in_prose(self) -> None:
        """Leave unchecked the words that give a contract term in no known form."""
        table, name = self._table, self._context.codes.name
        for index in dict.fromkeys((*table.remarks, *self._columns.unknown)):
            is_prose = any(states_a_term(text) and not name(text).specific for text in table.sampled(index))
            if is_prose or self._sample.mostly(index, self._sample.spells_strike):
                self._columns.leave_unchecked(index, "whose text gives an expiry or another term")

    def _drop_calendar_months(self) -> None:
        """Drop an "expiry month" that is the month of the last day, and not the contract's."""
        sample = self._sample

        def is_calendar_month(contract: Contract, row: Row, text: str) -> bool:
            day = self._context.conventions.moment("expiry", text).day
            monthless = contract._replace(period=None)
            return contract.period == (day.year, day.month) and sample.expires(monthless, row, text) > sample.expires(
                contract, row, text
            )

        if sample.mostly(self._table.columns["expiry"], is_calendar_month):
            self._columns.leave_unchecked(
                self._table.columns.pop("month"), "which seems to be only the month of the date"
            )
            sample.forget()

    def _refuse_shifted_expiries(self) -> None:
        """Stop if a convention puts most expiries out by a day or a month. A few such rows are mistakes."""
        table, sample, expiry = self._table, self._sample, self._table.columns["expiry"]
        if sample.values(expiry)[1:] and sample.mostly(expiry, sample.expires_at_midnight_abroad):
            raise UserError(
                f"in {table.label}, column {self._columns.name(expiry)} is mostly a day early, or has dates stored "
                "as midnight in Europe, Asia or Australia; export them as plain dates, or with that zone's offset"
            )
        has_zero = self._context.has("month") and any(sample.cell(row, "month") in ("0", "00") for row in table.sample)
        if has_zero and sample.mostly(expiry, sample.expires_as_the_next_month):
            raise UserError(
                f"in {table.label}, column {self._columns.name(table.columns['month'])} seems to count months from 0; "
                'if so, name them in a --layout, as in words.month = { 0 = "Jan", 1 = "Feb" }'
            )

    def _drop_sizes_of_one(self) -> None:
        """Drop a size of 1, since some sources give an option's trading unit, which is one future."""
        if self._sample.mostly(self._table.columns["multiplier"], lambda _, __, text: self._sample.number(text) == 1):
            self._columns.leave_unchecked(self._table.columns.pop("multiplier"), "whose 1 seems to count futures")

    def _find_quantity(self) -> None:
        """Take as the quantity a column that explains more of the premiums than one lot a row does."""
        sample, columns = self._sample, self._columns
        money = self._table.columns["total_premium" if self._context.has("total_premium") else "premium"]

        def explains(contract: Contract, row: Row, lots: str) -> bool | None:
            return sample.is_total(contract, row, clean(row[money]), lots)

        shares = {index: sample.share(index, explains) for index in (*columns.unknown, *columns.unlikely)}
        if max(shares.values(), default=0) > sample.share(money, sample.is_total):
            columns.give("quantity", max(shares, key=shares.__getitem__))

    def _find_premiums_basis(self) -> None:
        """Decide if premiums are for the trade or for one contract, by what most rows of several lots fit."""
        sample, columns, lead = self._sample, self._table.columns, 0
        several = sample.candidates({columns["quantity"]: _SEVERAL.search, columns["premium"]: _SOME.search})
        for row in islice(several, _ENOUGH_VOTES):
            if (contract := sample.identify(row)).product:
                with suppress(Unreadable, ArithmeticError):
                    price, lots, premium = (
                        abs(self._context.conventions.number(r, sample.cell(row, r))) for r in _OF_A_TRADE
                    )
                    size = sample.term(contract, "size")
                    lead += (premium / price / lots in (size, 1)) - (premium / price == size)
        if lead > 0:
            columns["total_premium"] = columns.pop("premium")

    def _refuse_names_left_blank(self) -> None:
        """Stop if many rows name no contract, since a blank may or may not stand for the name above it."""
        table = self._table
        rows = [row for row in table.sample if table.states_terms(row)]
        if 10 * sum(self._sample.identify(row) is contracts.NAMELESS for row in rows) > len(rows):
            if not (self._sample.rows() and self._context.has(*TERMS, "premium", "total_premium", "exercised")):
                raise NoTable("gives no terms of a known product's contracts")
            if table.sheet.keys is None:  # records have no merged cells
                raise UserError(
                    f"in {table.label}, many rows name no contract, as below a merged cell; "
                    "fill the names down, or audit the workbook that has the merged cells"
                )

    def _refuse_cents(self, product: str) -> None:
        """Stop at terms that are all out by a hundred, and so may be in cents, unless the tick is in dollars."""
        sample, columns, number = self._sample, self._table.columns, self._context.conventions.number

        def usually(role: str, test: Test) -> bool:
            def own(contract: Contract, row: Row, text: str) -> object:
                is_own = contract.product == product and contract.has_premium
                return test(contract, row, text) if is_own and sample.term(contract, "currency") == "USD" else None

            return role in columns and sample.mostly(columns[role], own)

        def scaled(role: str, by: str, test: Test) -> tuple[str, Test]:
            return role, lambda it, row, _: test(it, row, shown(number(role, sample.cell(row, role)) * Decimal(by)))

        tests = [scaled("tick", "0.01", sample.is_tick)]
        tests += [scaled(role, "100", sample.is_total) for role in ("premium", "total_premium")]
        if not self._context.conventions.in_cents:
            tests += [
                scaled("multiplier", "100", sample.is_size),
                ("currency", lambda _, __, text: text in CENTS),
            ]
        for role, test in tests:
            if usually(role, test) and not usually("tick", sample.is_tick):
                raise UserError(
                    f"in {self._table.label}, column {self._columns.name(columns[role])} is right for {product} only "
                    'if its prices are in cents; if they are, add "(cents)" to their headers or give them divisors '
                    "with --layout, and audit other products apart with --product"
                )

    def _refuse_unknown_form(self) -> None:
        """Stop if most symbols cannot be read, since their form needs declaring. A single one is a mistake."""
        codes, table = self._context.codes, self._table
        texts = set(table.sampled(table.columns["symbol"]) if self._context.has("symbol") else ())
        unread = sorted(text for text in texts if not codes.name(text).specific and codes.is_mistyped(text))
        if len(unread) > max(1, sum(bool((code := codes.name(text).code) and code.own) for text in texts)):
            raise UserError(
                f"in {table.label}, symbols such as {one_line(unread[0], 40)!r} have a form that is not known; "
                "declare it with --layout, or leave them out with --column symbol="
            )

    def _find_scaled(self) -> None:
        """Take a product's strikes to be in its symbols' units if most are too large for any other."""
        context, votes = self._context, defaultdict[str, list[bool]](list)
        for contract, row in self._sample.rows():
            text, highest = self._sample.cell(row, "strike"), strikes.ceiling(contract)
            if contract.scale and highest and text:
                with suppress(Unreadable):
                    votes[contract.product].append(context.conventions.number("strike", text) > highest)
        context.scaled.update(product for product, large in votes.items() if 2 * sum(large) > len(large))

    def _further(self, role: str, index: int) -> None:
        """Assign a second column of a role if it mostly matches. A second date may be the future's, or a trade's."""
        sample = self._sample

        def same(_: Contract, row: Row, text: str) -> bool:
            return text == sample.cell(row, role)

        test = {
            "expiry": sample.expires,
            "strike": sample.is_strike,
            "multiplier": sample.is_size,
        }.get(role)
        if test and sample.values(index) and max(sample.share(index, test), sample.share(index, same)) < 0.5:
            self._columns.ask(index, role, f"differs from {self._columns.name(self._table.columns[role])}")
        self._columns.give(role, index)

    def _unknown(self, index: int) -> None:
        sample, columns, has = self._sample, self._columns, self._context.has
        texts = self._table.sampled(index)
        if texts and not any(is_number(text) or is_dated(text) or len(text) == 3 for text in texts):
            return
        if not texts and self._table.is_short:
            return
        if index == 0 and texts[1:] and texts in ([str(first + n) for n in range(len(texts))] for first in (0, 1)):
            return  # the rows' own numbers
        # The first test that most values pass decides. A doubt stops the audit only where the table lacks the term.
        for role, test, unless, doubt in (
            ("expiry", sample.expires, (), ""),
            ("expiry", sample.is_near_expiry, ("expiry",), "is known only by its dates"),
            ("strike", sample.is_strike, (), ""),
            ("total_premium", sample.is_total, ("premium", "total_premium"), ""),
            ("currency", sample.is_currency, ("currency",), ""),
            ("multiplier", sample.is_size, ("multiplier", "price"), ""),
            ("tick", sample.is_tick, ("tick", "price"), ""),
            ("strike", sample.may_be_strike, ("strike",), "is known only by its numbers"),
            ("price", sample.may_be_price, ("price", "premium"), "is known only by its numbers"),
        ):
            if (has(*unless) and not doubt) or not sample.mostly(index, test):
                continue
            in_symbols = role == "strike" and any(contract.strikes for contract, _ in sample.rows())
            if doubt and (has(*unless) or in_symbols or role in columns.mapped):
                columns.leave_unchecked(index, f"which looks like a further {role}; --column says what it is")
            else:
                columns.ask(index, role, doubt) if doubt else columns.give(role, index)
            return
        if not has("premium", "total_premium") and sample.share(index, sample.is_total):
            columns.leave_unchecked(
                index, "which is the premium in only some rows; --column total_premium= has it judged"
            )
        elif sample.mostly(index, sample.is_a_date):
            columns.leave_unchecked(index, "whose dates may be expiries or the days of trades; --column says which")

    def _unlikely(self, index: int) -> None:
        """Settle a column whose header seems to mean something else. It counts only if the table lacks the term."""
        sample, columns, has, texts = self._sample, self._columns, self._context.has, self._table.sampled(index)
        header = self._table.header[index]
        may_be_size = not has("multiplier") and holds(r"lot|contract|unit|uom|factor|mult\w*", header)
        if holds("prices?|px|prc", header) and sample.mostly(index, sample.may_be_price):
            columns.leave_unchecked(index, "which looks like a further price; --column says what it is")
        elif may_be_size and sample.mostly(index, sample.is_size):
            columns.give("multiplier", index)
        elif (
            may_be_size
            and holds(r"factor|mult(iplier)?|(lot|unit) size|trad\w+ unit", header)
            and set(texts) - {"1", "1.0"}
        ):
            columns.leave_unchecked(index, "which may be the multiplier or a scale; --column says which")
        elif holds("currency|ccy", header) and holds(r"settl\w*|strike|local", header) and not has("currency"):
            if not has("quantity") and sample.mostly(index, sample.is_currency):
                columns.give("currency", index)
            elif sample.values(index) and sample.share(index, sample.is_currency) < 1:
                columns.leave_unchecked(index, "which may be the contract's currency; --column says whether it is")
        elif holds(BENEATH, header) and not has("underlying") and mostly(_NAMES_A_MONTH.search, texts):
            columns.leave_unchecked(index, "which may name the underlying future in a form that is not known")
        elif holds("contract delivery|delivery (period|code)", header) and texts and not has("month"):
            columns.leave_unchecked(index, "which may be the contract month in a form that is not known")
        elif "expiry" not in columns.mapped and any(map(dates.year_in, texts)):
            self._ask_if_expiry(index, sample.is_expiry_under_other_name, "is known only by its dates")
            if not has("expiry") and sample.mostly(index, sample.is_near_expiry):
                columns.leave_unchecked(index, "whose dates are near the expiry; --column says what it is")

    def _ask_if_expiry(self, index: int, test: Test, doubt: str) -> None:
        if self._sample.mostly(index, test):
            self._columns.ask(index, "expiry", doubt)
