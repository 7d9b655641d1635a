"""This module identifies a row's contract from whichever of product, symbol, month, kind and right it gives."""

import re
from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple, cast

from clausecheck.audit import dates
from clausecheck.audit.cells import RIGHTS, Unreadable, cfi
from clausecheck.audit.conventions import Conventions
from clausecheck.audit.dates import NamedMonth
from clausecheck.audit.headers import IDENTIFYING, NAMING, holds, plain
from clausecheck.audit.outcome import NO_ROW, NOTHING, RowOutcome, not_checked, unreadable
from clausecheck.audit.products import Code, Kind, Name, ProductCodes, is_spread, kind_named
from clausecheck.audit.sections import is_footer, is_subtotal
from clausecheck.base.text import one_line
from clausecheck.parts import Chapter, Tick
from oracle.clearing import Right

ROLES = (*NAMING, "expiry", "underlying")
CLAIMED = ("expiry", "underlying", "multiplier")  # what a symbol may say besides its contract

_KINDS: dict[str, Kind] = {
    **dict.fromkeys(("o", "opt", "oof", "fop", *RIGHTS), "option"),
    **dict.fromkeys(("f", "fut"), "future"),
}
_SPREADS = re.compile("spread|combo|mleg|strategy")
_OTHER_KINDS = re.compile("stock|equit|bond|forex|crypto|warrant|fund|^(stk|cs|etf|swap|(fx)?spot|cash|forward|cfd)s?$")
_OF_FUTURES = re.compile("fut|fop|oof")
_A_CODE = re.compile("[A-Z0-9]{2,4}")
_WEEK = re.compile("[0-9]{6}W[1-5]", re.IGNORECASE)


class Contract(NamedTuple):
    """This is the contract that a row names. Without a product, `outcome` says why the row is not checked."""

    product: str = ""
    future: bool = False
    maybe_future: bool = False  # its code serves for both, and the row does not say
    ticker: str = ""  # its code, where nothing else in the row says that it is no stock's
    scale: int | None = None
    dealing: str = ""  # "booking" or "average", where the row's price is not that of one trade
    period: NamedMonth | None = None
    strikes: tuple[str, ...] = ()  # digits from its symbols
    right: Right | None = None
    outcome: RowOutcome = NOTHING
    code: Code | None = None
    claims: tuple[tuple[str, str], ...] = ()  # the roles that its symbols fill, and with what
    when: tuple[tuple[str, str], ...] = ()  # its contract_month and trade_date, where an edition makes them matter
    rules: Chapter | None = None  # of its product

    @property
    def chapter(self) -> Chapter:
        return cast(Chapter, self.rules)

    @property
    def typical(self) -> list[Decimal]:
        """Return the product's typical strikes, from which a number's units are inferred."""
        return list(map(Decimal, self.chapter.strikes))

    @property
    def has_premium(self) -> bool:
        return not self.future and self.dealing != "booking" and self.chapter.find(Tick) is not None

    def may_be_strike(self, value: Decimal) -> bool:
        return min(self.typical) / 2 <= value <= max(self.typical) * 2

    def as_seen(self, month: bool, series: bool) -> "Contract":
        """Return the contract without its month, or its right and strike, for a check that does not read them."""
        if not self.product:
            return Contract()
        period, (strikes, right) = self.period if month else None, (self.strikes, self.right) if series else ((), None)
        return Contract(*self[:3], "", self.scale, self.dealing, period, strikes, right, rules=self.rules)


def skipped(why: str) -> Contract:
    return Contract(outcome=not_checked(why, foreign=True))


_WEEKLY, _SPREAD, _OTHER = map(
    skipped, ("a weekly option", "a spread", "neither a CME Group future nor a plain option on one")
)
NAMELESS = Contract(outcome=not_checked("a row that names no contract, as below a merged cell"))
_BY_MARK = {"total": Contract(outcome=NO_ROW), "other": _OTHER, "spread": _SPREAD, "weekly": _WEEKLY}


class Identifier:
    """This identifies rows. `chosen` is --product: the product of a table that names none, or else a filter."""

    def __init__(self, conventions: Conventions, codes: ProductCodes, chosen: Code | None) -> None:
        self._conventions, self._table, self._codes, self._chosen = conventions, conventions.table, codes, chosen
        self.all_options = False  # though the rows name only futures
        self._has_quantity = "quantity" in self._table.columns
        self._named = next((role for role in IDENTIFYING if role in self._table.columns), "")

    def identify(
        self, cells: dict[str, str], series: str = "", has_strike: bool = False, marks: Collection[str] = ()
    ) -> Contract:
        """Return a row's contract. `series` is the C or P of a symbol whose strike has been split off."""
        if marks and (ruled_out := next((each for mark, each in _BY_MARK.items() if mark in marks), None)):
            return ruled_out
        texts = {role: self._conventions.text(role, cells[role]) if role in cells else "" for role in ROLES}
        try:
            contract = self._identify(texts, series, has_strike or self.all_options)
        except Unreadable as error:
            return Contract(outcome=unreadable(error))
        return (
            contract._replace(dealing="booking" if "booking" in marks else "average")
            if marks and contract.product
            else contract
        )

    def _identify(self, cells: dict[str, str], series: str, has_strike: bool) -> Contract:
        kind_word = plain(cells["kind"])
        if any(map(is_subtotal, cells.values())):
            return _BY_MARK["total"]
        if (
            _SPREADS.search(kind_word)
            or is_spread(cells["symbol"])
            or is_spread(cells["description"].partition(" ")[0])
        ):
            return _SPREAD
        if _OTHER_KINDS.search(kind_word):
            return _OTHER
        periods = []
        if not cells["month"] and (period := dates.period(cells["symbol"])):  # a column of contracts may hold months
            periods.append(period)
            cells["symbol"] = ""
        names = self._names(cells, series)
        if not (names or (self._chosen and (not self._named or (periods and self._named == "symbol")))):
            return NAMELESS
        if any(name.weekly for name in names) or _WEEK.fullmatch(cells["month"]):
            return _WEEKLY
        coded = cfi(cells["cfi"])
        spelled = (cells["right"], kind_word, coded.right, series, *(name.right for name in names))
        rights = {RIGHTS[word] for text in spelled if text and (word := plain(text)) in RIGHTS}
        if names and (other := self._other_product(names, cells, bool(rights or has_strike))):
            return skipped(other)
        known = [name.code for name in names if name.code] or ([self._chosen] if self._chosen else [])
        if len({code.product for code in known}) > 1:
            raise Unreadable("symbol", cells["symbol"], f"a symbol of {cells['product'] or cells['description']}")
        code = known[0]
        if self._chosen and code.product != self._chosen.product:
            return skipped(f"{code.product}, which --product leaves out")

        if len(rights) > 1:
            given = " ".join(filter(None, (cells["right"] or cells["kind"], cells["cfi"])))
            raise Unreadable("right", given, f"the right of {cells['symbol']} {series}".strip())
        stated = _KINDS.get(kind_word) or kind_named(cells["kind"]) or kind_named(cells["month"])
        stated = stated or _KINDS.get(plain(cells["right"])) or kind_named(cells["right"])
        stated = stated or _KINDS.get(coded.kind.lower())
        own = next((each for each in known if each.own), None)
        if (stated == "future" or coded.kind == "F") and own and names:
            given = cells["cfi"] if coded.kind == "F" else cells["kind"] or cells["month"]
            raise Unreadable("kind", given, "an option, as its code says")
        if own and not (names and names[0].period):
            code = own  # a bare futures code beside the option's own says only what it is an option on
        kind = stated or ("option" if rights or has_strike else code.kind or known[-1].kind)
        if kind is None and not self._table.columns.keys().isdisjoint(("right", "strike")):
            kind = "future"  # the options in such a table fill those columns
        claims = [(role, getattr(name, role)) for name in names for role in CLAIMED]
        return Contract(
            code.product,
            future=kind == "future",
            maybe_future=kind is None,
            ticker="" if self._chosen else self._ticker(names[0], cells, bool(rights or has_strike)),
            scale=(own or code).scale or self._option_strike_divisor(code, names, series),
            period=self._period(cells, periods + [name.period for name in names if name.period]),
            strikes=tuple(name.strike for name in names if name.strike),
            right=next(iter(rights), None),
            code=own or code,
            rules=self._codes.chapters.get(code.product),  # a settlement history need name no product
            claims=tuple(dict.fromkeys(claim for claim in claims if claim[1])),
        )

    def _names(self, cells: dict[str, str], series: str) -> list[Name]:
        """Return the row's names, the most reliable first. A description counts only as a symbol that adds to them."""
        name = self._codes.name
        names = [name(cells[role]) for role in ("symbol", "product") if cells[role]]
        if cells["description"]:
            described = name(cells["description"])
            if described.weekly or described.right or (described.specific and not any(n.specific for n in names)):
                names.append(described)
        if cells["expiry"] and not dates.year_in(cells["expiry"]) and is_symbol(self._codes, cells["expiry"]):
            names.insert(0, name(cells["expiry"]))
        if not (self._named or self._chosen) and cells["underlying"]:
            under = name(cells["underlying"])  # only an option is on one future, but a future too is on its product
            names.append(Name(under.root, under.code and under.code._replace(kind="option" if under.period else None)))
        names.sort(key=lambda each: not each.period)
        if not series and names[1:] and _is_underlying_future(*names[:2]):
            names[:2] = names[1], names[0]._replace(period=None, underlying=cells["symbol"] or cells["product"])
        return names

    def _ticker(self, name: Name, cells: dict[str, str], option: bool) -> str:
        """Return the code if it may be a stock's. An option's code may be so only in a holding with no series."""
        by_product = cells["product"] and not holds("root", self._table.name_of("product"))
        if by_product or _OF_FUTURES.search(plain(cells["kind"])) or not self._codes.may_be_ticker(name.root):
            return ""
        is_held = self._has_quantity and not (option or cells["expiry"])
        return name.root if name.code and (is_held or not name.code.own) and "/" not in cells["symbol"] else ""

    def _option_strike_divisor(self, code: Code, names: list[Name], series: str) -> int | None:
        """Return the option's strike divisor, where only a symbol under the futures code gives the strike."""
        only_in_symbol = "strike" not in self._table.columns and (series or any(name.strike for name in names))
        return self._codes.chapters[code.product].codes.strike_divisor if only_in_symbol else None

    def _other_product(self, names: list[Name], cells: dict[str, str], option: bool) -> str:
        """Return why the row is another product's, if it is. A symbol outranks the product column.

        That column may well call a weekly option by its parent's name.
        """
        deciding = next((name for name in names if name.code or name.period), None)
        role = "symbol" if cells["symbol"] else "product"
        text = cells[role]
        if not (names[0].specific or names[0].code) and self._codes.is_mistyped(text):
            raise Unreadable(role, text, "a symbol such as LOZ27 or LOZ7 C7250")
        if deciding and deciding.code:
            # Many options share a future, so under its code an unknown one in the product column is another of them.
            unknown = _A_CODE.fullmatch(cells["product"]) and not self._codes.name(cells["product"]).code
            shared = option and deciding.code.kind == "future"
            return f"another product: {cells['product']}" if unknown and shared else ""
        if not deciding and text and (not plain(text) or is_footer(text) or text == self._table.name_of(role)):
            raise Unreadable(role, text, "a product or a symbol")
        return f"another product: {one_line((deciding or names[-1]).root, 40)}"

    def _period(self, cells: dict[str, str], others: list[NamedMonth]) -> NamedMonth | None:
        if text := cells["month"]:
            year, number = cells["year"].removesuffix(".0"), dates.month_number(text)
            if number and year.isdecimal() and len(year) in (1, 2, 4):
                own: NamedMonth | None = NamedMonth(dates.full_year(year), number)
            elif number and others and not year:
                own = NamedMonth(others[0].year, number)
            elif (name := self._codes.name(text)).code and name.period:
                own = name.period
            else:
                own = dates.period(text) or dates.period(text[:6] if len(text) == 8 and text.isdecimal() else "")
            if own is None:
                raise Unreadable("month", f"{text} {year}".strip(), "a month such as 2027-12 or Dec 27")
            others = [own, *others]
        if not all(others[0].agrees_with(other) for other in others[1:]):
            symbol = cells["symbol"] or cells["product"]
            raise Unreadable("month", cells["month"] or cells["product"], f"the month of {symbol}")
        return max(others, default=None)  # the one with its year in full


def _is_underlying_future(name: Name, option: Name) -> bool:
    """Return whether a name is the option's underlying: a future's symbol, of another month."""
    is_future = name.code and name.code.kind == "future" and not name.right
    is_option = option.code and option.code.own
    return bool(
        is_future and is_option and name.period and option.period and not name.period.agrees_with(option.period)
    )


def is_symbol(codes: ProductCodes, text: str) -> bool:
    """Return whether a text is a symbol and not a month, though AUG26 could be split as a symbol."""
    return codes.name(text).period is not None and not dates.period(text)
