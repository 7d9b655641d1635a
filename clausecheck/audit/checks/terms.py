"""This module checks the terms that a security master repeats for each contract: multiplier, tick and currency."""

from collections.abc import Callable
from decimal import Decimal
from operator import attrgetter
from typing import Any

from clausecheck.audit.cells import CENTS, shown
from clausecheck.audit.checks.context import Context
from clausecheck.audit.contracts import Contract
from clausecheck.audit.judge import RowQuestion
from clausecheck.audit.outcome import NOTHING, RowOutcome, not_checked
from clausecheck.parts import Tick

_SIGNS = {"$": "USD", "US$": "USD", "¥": "JPY"}


def multiplier(context: Context, contract: Contract, text: str) -> RowOutcome:
    def compared(terms: Any) -> tuple[Decimal, Decimal]:
        value = context.conventions.number("multiplier", text)
        return terms.size, terms.size if context.conventions.in_cents and 100 * value == terms.size else value

    return _term(context, contract, "multiplier", text, compared, "One contract's premium is its price times {}.")


def tick(context: Context, contract: Contract, text: str, factor: str) -> RowOutcome:
    def compared(terms: Any) -> tuple[Decimal, Decimal]:
        value = context.conventions.number("tick", text) * (context.conventions.number("tick", factor) if factor else 1)
        return terms.tick, _as_whole_tick(context, contract, terms, value)

    return _term(context, contract, "tick", text, compared, "Prices move in steps of {}.")


def tick_value(context: Context, contract: Contract, text: str) -> RowOutcome:
    def compared(terms: Any) -> tuple[Decimal, Decimal]:
        value = context.conventions.number("tick_value", text)
        is_whole = _as_whole_tick(context, contract, terms, value / terms.size) == terms.tick
        return terms.tick * terms.size, terms.tick * terms.size if is_whole else value

    return _term(context, contract, "tick_value", text, compared, "One tick is worth {} a contract.")


def currency(context: Context, contract: Contract, text: str) -> RowOutcome:
    name = "USD" if context.conventions.in_cents and text in CENTS else _SIGNS.get(text, text.upper().rstrip("."))[:40]
    return _term(context, contract, "currency", text, lambda it: (it.currency, name), "The premium is paid in {}.")


def _as_whole_tick(context: Context, contract: Contract, terms: Any, value: Decimal) -> Decimal:
    """Return the tick for a valid half tick, since a master has room for only one. A cabinet is neither."""
    half = {"product": contract.product, "price": shown(value), "both_liquidate": False}
    return 2 * value if 2 * value == terms.tick and context.judge.answers("check_price", half)[0][1].valid else value


def _term(
    context: Context, contract: Contract, role: str, text: str, compared: Callable[[Any], tuple[Any, Any]], why: str
) -> RowOutcome:
    """Check one term. `compared` takes the chapter's terms, and returns what is due and what the cell says."""
    if not text:
        return NOTHING
    if contract.future:
        return not_checked("the terms of a future")
    if not (part := contract.chapter.find(Tick)):
        return not_checked(f"the {role.replace('_', ' ')} of {contract.product}, on which its chapter is silent")
    variants = context.judge.under_terms(contract.product, dict(contract.when), attrgetter("terms"))
    pairs = [[it if isinstance(it, str) else shown(it) for it in compared(terms)] for _, terms in variants]
    due = [(choices, pair[0]) for (choices, _), pair in zip(variants, pairs, strict=True)]
    return context.judge.compare(
        RowQuestion(part.clause, role, role, {}), pairs[0][1], due, lambda: why.format(due[0][1])
    )
