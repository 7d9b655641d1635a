"""This module learns how one table writes dates and numbers. The rest of the table settles what a cell leaves open."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property, partial

from clausecheck.audit import cells, dates
from clausecheck.audit.cells import Unreadable, clean
from clausecheck.audit.dates import Moment, Order
from clausecheck.audit.headers import base, says_cents
from clausecheck.audit.table import InputTable
from clausecheck.base.errors import UserError
from oracle.calendar import FIRST_DAY, LAST_DAY

_MONEY = ("premium", "total_premium", "quantity", "multiplier", "tick_value")
_PRICES = ("price", "average_price", "quote", "strike", "tick", "settlement")
_QUOTES = (*_PRICES, "high", "low", "aud_usd", "jpy_usd")


class OrderInDoubt(UserError):
    """Nothing shows whether a date has its day or its month first."""


class Conventions:
    def __init__(self, table: InputTable, order: Order | None) -> None:
        self.table, self._order = table, order
        self._orders: dict[str, dict[tuple[str, Order], str]] = {}
        self._blank = {text + ending for text in table.layout.blank for ending in ("", ".0")}  # a column of floats
        self.refresh()

    def text(self, role: str, cell: str) -> str:
        """Return a cell in the audit's own words and units, or "" if it is blank. OPTION_TYPE_PUT is a put."""
        text = clean(cell).rpartition("_")[2] if role in ("style", "right") and cell.isupper() else clean(cell)
        if not self._translates:
            return text
        if not text or text in self._blank:
            return ""
        if (words := self.table.layout.words) and (own := words.get(base(role))):
            text = own.get(text.rstrip("0").removesuffix(".") if "." in text else text, own.get(text, text))
        if (divisor := self.divisors.get(role)) and text:
            try:
                return cells.shown(self.number(base(role), text) / divisor)
            except Unreadable:
                return text  # for its check to report
        return text

    def refresh(self) -> None:
        """Work out the units again, after more columns have got their roles."""
        self.divisors = self._divisors()
        marked = says_cents(self.table.name_of("multiplier"))
        self.in_cents = marked or any(by == 100 and base(role) != "strike" for role, by in self.divisors.items())
        self._translates = bool(self._blank or self.divisors or self.table.layout.words)

    def _divisors(self) -> dict[str, int]:
        table, layout = self.table, self.table.layout
        prices = [role for role in table.columns if base(role) in _PRICES]
        found = {role: 100 for role in prices if says_cents(table.unit_of(role))}
        if layout.fixed_point:
            sampled = {text for role in prices for text in table.sampled(table.columns[role])} - self._blank
            texts = [text.removesuffix(".0") for text in sampled]
            if all(text.removeprefix("-").isdecimal() for text in texts) and any(len(text) > 4 for text in texts):
                found = dict.fromkeys((*prices, "multiplier"), 10**layout.fixed_point)
        return found | {role: layout.divisors[base(role)] for role in table.columns if base(role) in layout.divisors}

    def moment(self, role: str, text: str) -> Moment:
        return dates.moment(role, text, partial(self._order_in, role), self._order)

    def day(self, text: str) -> date:
        """Return the day of a settlement or a ladder, which must be within the calendar."""
        day = self.moment("date", text).day
        if not FIRST_DAY < day < LAST_DAY:
            raise Unreadable("date", text, f"a date from {FIRST_DAY.year} to {LAST_DAY.year}")
        return day

    def moments(self, role: str, text: str) -> list[Moment]:
        """Return the moment, or both of them if nothing shows whether the day or the month is first."""
        try:
            return [self.moment(role, text)]
        except OrderInDoubt:
            return dates.either_order(role, text)

    def number(self, role: str, text: str) -> Decimal:
        if role in _MONEY:
            return cells.number(role, text, self._groups_money)
        # A price has three places far more often than a point for thousands, so a lone point is a decimal point.
        return cells.number(role, text, lambda mark: mark == "," and self._quote_mark == ".")

    def _groups_money(self, mark: str) -> bool:
        return mark != (self._money_mark or ("" if self.table.sheet.delimiter == ";" else "."))

    @cached_property
    def _quote_mark(self) -> str | None:
        return self._decimal_mark(_QUOTES) or self._decimal_mark(_MONEY)

    @cached_property
    def _money_mark(self) -> str | None:
        return self._decimal_mark(_MONEY) or self._decimal_mark(_QUOTES)

    def _decimal_mark(self, roles: tuple[str, ...]) -> str | None:
        if not self.table.sheet.delimiter:
            return "."
        votes = Counter[str]()
        for texts in self._distinct(*roles):
            votes.update(filter(None, map(cells.decimal_mark, texts)))
            if votes:
                return votes.most_common(1)[0][0]
        return None

    def _order_in(self, role: str, day: str, separator: str) -> Order:
        if role not in self._orders:
            self._orders[role] = {
                proof: text for texts in self._distinct(role) for text in texts if (proof := dates.proven_order(text))
            }
        proofs = {order: text for (used, order), text in self._orders[role].items() if used == separator}
        if len(proofs) == 1:
            return next(iter(proofs))
        if not proofs and separator == "/" and self.table.layout.date_order:
            return self.table.layout.date_order
        why = (
            f"the column has both {proofs['dmy']} and {proofs['mdy']}"
            if proofs
            else "no date in the column shows which"
        )
        raise OrderInDoubt(
            f"{day} in column {self.table.name_of(role)!r} could have the day or the month first, and {why}; "
            "say which with --date-order dmy or --date-order mdy"
        )

    def _distinct(self, *roles: str) -> Iterator[set[str]]:
        indices = [index for role, index in self.table.columns.items() if base(role) in roles]
        before: set[str] = set()
        for batch in self.table.batches():
            texts = set[str]().union(*(batch.column(index).tally() for index in indices))
            yield set(map(clean, texts - before))
            if len(before) < 20_000:
                before.update(text for text in texts - before if len(text) < 40)
