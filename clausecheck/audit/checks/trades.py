"""This module checks a trade's price against its tick, and its premium against the price."""

from decimal import Decimal
from functools import lru_cache
from operator import attrgetter
from typing import Any

from clausecheck.audit.cells import FLAGS, Unreadable, shown, word
from clausecheck.audit.checks.context import Context
from clausecheck.audit.contracts import Contract
from clausecheck.audit.headers import holds
from clausecheck.audit.outcome import NOTHING, Fault, RowOutcome, failed, not_checked, passed
from clausecheck.parts import Tick
from clausecheck.protocol.values import Json
from clausecheck.report.failed_cases import case_id
from oracle.prices import CABINET

_CABINET_WORDS = (CABINET, "cab")
_NO_TRADE = RowOutcome(
    note="a row is not a trade, but an expiry, exercise, assignment or order, so it has no price to judge"
)


def price(context: Context, contract: Contract, text: str, both_liquidate: str, quantity: str = "") -> RowOutcome:
    product, tick, judge = contract.product, contract.chapter.find(Tick), context.judge
    if not tick:
        return not_checked(f"the prices of {product}, on which its chapter is silent")
    if contract.future:
        return not_checked("the price of a future")
    if contract.dealing == "booking":
        return (
            not_checked("the price of a row that is not a trade")
            if text.strip("0.,") not in ("", CABINET)
            else _NO_TRADE
        )
    if not text and (context.table.sheet.keys or context.has("expiry", "strike")):
        return not_checked("a blank price")  # a list of contracts need not price them all
    params = _request(context, contract, text)
    if params["price"] == CABINET and not tick.cabinet:
        why = "The chapter has no cabinet price."
    elif any(valid := [answer.valid for _, answer in judge.answers("check_price", params)]):
        highest = max(contract.typical)
        if params["price"] != CABINET and Decimal(params["price"]) > highest:
            return not_checked(f"{product} prices above {highest:,}, which seem to be in other units")
        return passed(tick.clause, gap="" if all(valid) else "which side of an amendment a price is on")
    elif contract.dealing == "average" and not (quantity and _contracts(context, quantity) == 1):
        return not_checked("a price between ticks that may be the average of several fills")
    else:
        if any(answer.valid for _, answer in judge.answers("check_price", params | {"both_liquidate": True})):
            if not both_liquidate:
                return not_checked(f"{product} at {params['price']}, with nothing to say whether both sides liquidate")
            if word("both_liquidate", both_liquidate, FLAGS, "yes or no"):
                return passed(tick.clause)
        why = judge.reasoning("check_price", params)
    expected = f"a positive multiple of {_terms(context, contract).tick}"
    return failed(
        Fault(tick.clause, _case(tick.clause, "check_price", params), "price", expected, params["price"], why)
    )


def average_price(context: Context, contract: Contract, text: str, quantity: str) -> RowOutcome:
    """Check an average price. One lot had one fill, unless it is part of a block or of a position."""
    if not text.strip("0.,"):
        return NOTHING
    lots = "" if _has_shares(context) else quantity
    return price(context, contract._replace(dealing=contract.dealing or "average"), text, "", lots)


@lru_cache(maxsize=16)
def _has_shares(context: Context) -> bool:
    return any(holds(r"block|alloc\w*|positions?", header) for header in context.table.header)


def quote(context: Context, contract: Contract, text: str) -> RowOutcome:
    """Check a bid, a last price or a settlement. Where there is none, files give a blank, zero or -1."""
    if text.lower() in _CABINET_WORDS and not getattr(contract.chapter.find(Tick), "cabinet", False):
        return not_checked("a quote at the cabinet")
    if not text or (text.lower() not in _CABINET_WORDS and context.conventions.number("quote", text) in (0, -1)):
        return NOTHING
    return price(context, contract._replace(dealing=""), text, "yes")


def premium_alone(context: Context, contract: Contract, text: str) -> RowOutcome:
    """Check a premium with no price beside it. The layout, or else its size, says if it is money or a price."""
    if not (text and contract.has_premium):
        return price(context, contract, text, "") if text else not_checked("a blank premium")
    if text.lower() in _CABINET_WORDS:
        return quote(context, contract, text)
    terms, value = _terms(context, contract), abs(context.conventions.number("premium", text))
    as_money = price(context, contract, shown(value / terms.size), "yes")
    if "premium" in context.table.layout.columns or value > max(contract.typical):
        return as_money
    as_price = price(context, contract, shown(abs(context.conventions.number("price", text))), "yes")
    if value < terms.tick * terms.size or bool(as_price.fault) == bool(as_money.fault):
        return as_price
    return not_checked("a premium that is right only as a price, or only as money; say which with --column price=")


def total_alone(context: Context, contract: Contract, text: str, quantity: str) -> RowOutcome:
    if not (text and contract.has_premium):
        return NOTHING
    lots, size = _contracts(context, quantity), _terms(context, contract).size
    each = abs(context.conventions.number("total_premium", text)) / (lots or 1) / size
    return price(context, contract._replace(dealing="average"), shown(round(each, 12)), "yes", quantity)


def total_of_premiums(context: Context, contract: Contract, text: str, each: str, quantity: str) -> RowOutcome:
    if contract.dealing or not (text and each and contract.has_premium):
        return NOTHING
    as_price = abs(context.conventions.number("premium", each)) / _terms(context, contract).size
    return premium(context, contract, text, shown(as_price), quantity)


def premium(context: Context, contract: Contract, text: str, price: str, quantity: str | None = None) -> RowOutcome:
    """Check a premium, which is for the whole trade where a quantity is given, and otherwise for one contract."""
    if contract.future or contract.dealing == "booking":
        return NOTHING
    if not text:
        return not_checked("a blank premium")
    role, contracts = ("premium", Decimal(1)) if quantity is None else ("total_premium", _contracts(context, quantity))
    due = _premiums_for_one(context, contract, price) if len(price) < 100 else []
    if not due:
        return NOTHING  # the check of the price reports it
    clause, actual = contract.chapter.clause("check_price"), context.conventions.number(role, text)
    signed = context.has("quantity")  # such a blotter signs its money by the side of the trade
    if any(actual == each * contracts or (signed and -actual == each * contracts) for each in due):
        return passed(clause)
    lots, rest = divmod(contracts, _terms(context, contract).size)
    if not rest and abs(actual) == due[0] * lots:  # the quantity counts barrels or pounds
        return passed(clause)
    params = _request(context, contract, price)
    why = context.judge.reasoning("check_price", params)
    if contracts != 1:
        why += f" The trade is for {shown(contracts)} contracts."
    return failed(Fault(clause, _case(clause, "premium", params), role, shown(due[0] * contracts), shown(actual), why))


@lru_cache(maxsize=4096)
def _contracts(context: Context, quantity: str) -> Decimal:
    return abs(context.conventions.number("quantity", quantity))


@lru_cache(maxsize=2**15)
def _premiums_for_one(context: Context, contract: Contract, price: str) -> list[Decimal]:
    try:
        params = _request(context, contract, price)
    except Unreadable:
        return []
    if not (tick := contract.chapter.find(Tick)) or (params["price"] == CABINET and not tick.cabinet):
        return []
    answers = context.judge.answers("check_price", params)  # as the check of the price has asked already
    if not all(answer.valid for _, answer in answers):
        answers = context.judge.answers("check_price", params | {"both_liquidate": True})
    return [answer.premium for _, answer in answers if answer.valid]


def _terms(context: Context, contract: Contract) -> Any:
    return context.judge.under_terms(contract.product, dict(contract.when), attrgetter("terms"))[0][1]


def _request(context: Context, contract: Contract, price: str) -> Json:
    spelled = CABINET if price.lower() in _CABINET_WORDS else shown(context.conventions.number("price", price))
    return {"product": contract.product, "price": spelled, "both_liquidate": False, **dict(contract.when)}


def _case(clause: str, method: str, params: Json) -> str:
    """Return a case id that is the same in every edition, so that a waiver holds in each."""
    return case_id(clause, method, {name: params[name] for name in ("product", "price", "both_liquidate")})
