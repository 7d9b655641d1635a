"""This module has the prices at which an option may trade."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from clausecheck.parts.chapter import Chapter
from clausecheck.parts.rule import Case, Rule
from clausecheck.protocol.core_messages import PriceCheck
from clausecheck.protocol.values import parse_decimal
from oracle.prices import CABINET


@dataclass(frozen=True, eq=False, kw_only=True)
class Tick(Rule):
    """`rule` gives the premium of one contract, or None where the price may not trade."""

    method: str = "check_price"
    cabinet: bool = False

    def answer(self, case: Case) -> PriceCheck:
        text = case.request.price
        if text == CABINET and not self.cabinet:
            raise ValueError(f"{case.product.name} has no cabinet price; send a decimal")
        premium = case.call(self.rule, price=CABINET if text == CABINET else parse_decimal("price", text))
        if premium is None:
            return PriceCheck(valid=False)
        return PriceCheck(valid=True, premium=premium, currency=case.terms.currency)

    def reasoning(self, case: Case) -> Iterator[str]:
        price, terms, premium = case.request.price, case.terms, self.answer(case).premium
        if price == CABINET:
            opening, closing = (case.call(self.rule, both_liquidate=both) for both in (False, True))
            needs = "whether or not it liquidates" if opening else "only when both sides liquidate"
            yield f"A cabinet trade is ${closing.normalize():f} a contract, and is allowed {needs}."
        elif premium is not None:
            yield f"{price} may trade, and times {terms.size:,} is {premium.normalize():,f} {terms.currency}."
        elif Decimal(price) <= 0:
            yield "A price must be above zero."
        else:
            yield f"{price} is not a multiple of the tick, {terms.tick}, nor one of the chapter's exceptions."


@dataclass(frozen=True, eq=False, kw_only=True)
class NoLimit(Rule):
    """No move in an option's price is too large."""

    method: str = "price_limit"


def no_limit(chapter: Chapter) -> str:
    """Return the clause that rules out price limits, if one does."""
    return chapter.clause("price_limit") if chapter.find(NoLimit) else ""


def special_prices(terms: Any) -> list[Decimal]:
    """Return the prices that the terms allow off the tick."""
    return [
        *getattr(terms, "half_ticks", ()),
        *(price for name, price in vars(terms).items() if name.endswith("_price")),
    ]
