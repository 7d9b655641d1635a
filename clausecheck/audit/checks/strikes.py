"""This module checks that each strike is on its chapter's grid."""

from decimal import Decimal

from clausecheck.audit.cells import Unreadable, shown
from clausecheck.audit.checks.context import Context
from clausecheck.audit.contracts import Contract
from clausecheck.audit.judge import RowQuestion
from clausecheck.audit.outcome import NOTHING, RowOutcome, not_checked
from clausecheck.audit.products import series_in
from clausecheck.parts import Strikes

_UNITS = (1, 100, 10**3, 10**6, 10**9)  # a symbol and a column may each keep their own


def symbol_digits(contract: Contract, series: str) -> tuple[str, ...]:
    parts = series_in(series)
    return (parts[1], *contract.strikes) if parts else contract.strikes


def ceiling(contract: Contract) -> int | None:
    """Return the strike above which a number seems to be in other units."""
    ladder = contract.chapter.find(Strikes)
    return ladder.prices_for(contract.chapter).ceiling if ladder else None


def strike_of(context: Context, contract: Contract, text: str, series: str) -> Decimal | None:
    """Return the strike from its column or the symbols. Where there are both, the column may keep a symbol's units."""
    digits = symbol_digits(contract, series)
    value = context.conventions.number("strike", text) if text else None
    told = [strike for each in digits if (strike := _symbol_strike(contract, each, value)) is not None]
    if told:
        stated = [*told, *([] if value is None or value in map(Decimal, digits) else [value])]
        units = [min(stated) * unit for unit in _UNITS] if contract.may_be_strike(min(stated)) else []
        if odd := [each for each in stated if each != told[0] and not (each in units and told[0] in units)]:
            raise Unreadable(
                "strike", text if odd[-1] is value else shown(odd[-1]), f"{shown(told[0])}, as the symbol says"
            )
        return min(stated)
    if value is None:
        return None
    if context.table.layout.strike_units_vary and contract.chapter.takes("strike_eligible"):
        return None  # only a published grid would show a wrong guess
    return value / contract.scale if contract.scale and contract.product in context.scaled else value


def _symbol_strike(contract: Contract, digits: str, stated: Decimal | None) -> Decimal | None:
    """Return a symbol's strike. Likely digits, as in C68, are not divided unless the strike column says so."""
    if "." in digits:
        return Decimal(digits)
    if not contract.scale:
        return None
    whole = Decimal(digits)
    return whole if contract.may_be_strike(whole) and stated != whole / contract.scale else whole / contract.scale


def grid(context: Context, contract: Contract, text: str, series: str) -> RowOutcome:
    product, judge = contract.product, context.judge
    stated = text or symbol_digits(contract, series)
    if contract.future or not (stated or context.has("strike")):
        return NOTHING
    if not stated:
        if context.table.sheet.keys or context.has("expiry", "price", "underlying", "style", "exercised"):
            return not_checked("a blank strike")
        raise Unreadable("strike", "", "a number such as 72.50")
    strike = strike_of(context, contract, text, series)
    ladder, clause = contract.chapter.find(Strikes), contract.chapter.clause("strike_eligible")
    if not (ladder or clause):
        return not_checked(f"the strikes of {product}, on which its chapter is silent")
    if clause and not getattr(judge.own.tables.get(product), "strikes", None):
        return not_checked(f"{product} strikes, which {clause} leaves to a table; supply it with --tables")
    if strike is None:
        return not_checked(f"{product} strikes in a symbol's own units; give their divisor with --code")
    params = {"product": product, "strike": shown(strike)}
    if ladder:
        if contract.chapter.lacks_table:
            return not_checked(
                f"{product} strikes, which follow a table in the rules in force; supply it with --tables"
            )
        # A strike stays listed when the rule changes, so the date does not tell which rule it was listed under.
        when, highest = {k: v for k, v in contract.when if k == "contract_month"}, ceiling(contract) or 0
        clause = ladder.grid or ladder.clause
        rule = judge.under_terms(product, when, lambda case: ladder.grid_words(strike, case.terms))[0][1]
        allowed = judge.under_terms(product, when, lambda case: ladder.may_list(case, strike))
        if allowed[0][1] and strike > highest:
            return not_checked(f"{product} strikes above {highest:,}, which seem to be in other units")
    else:
        if contract.may_be_strike(strike / 100):
            return not_checked(f"{product} strikes that seem to be in cents; add (cents) to their header")
        rule = "a strike in the table"
        allowed = [(choices, answer.eligible) for choices, answer in judge.answers("strike_eligible", params)]
    return judge.compare(
        RowQuestion(clause, "strike", "strike_eligible", params),
        params["strike"],
        [(choices, params["strike"] if fits else rule) for choices, fits in allowed],
        lambda: f"No strike can be listed at {params['strike']}: it is not {rule}.",
    )
