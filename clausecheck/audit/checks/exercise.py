"""This module checks whether an option was exercised or abandoned at expiry, and the fixing that decides it."""

from datetime import datetime
from zoneinfo import ZoneInfo

from clausecheck.audit.cells import FLAGS, OUTCOMES, Unreadable, shown, word
from clausecheck.audit.checks.context import Context
from clausecheck.audit.checks.strikes import strike_of, symbol_digits
from clausecheck.audit.contracts import Contract
from clausecheck.audit.dates import in_calendar
from clausecheck.audit.judge import RowQuestion
from clausecheck.audit.outcome import NOTHING, RowOutcome, not_checked
from clausecheck.parts.exercise import AtExpiry
from clausecheck.parts.rule import LAST_MONTH
from clausecheck.protocol.values import Json

_WORDS = {True: "exercised", False: "abandoned"}


def outcome(
    context: Context,
    contract: Contract,
    text: str,
    strike_text: str,
    series: str,
    settlement: str,
    contrary: str,
    expiry: str,
    day: str,
) -> RowOutcome:
    product, judge = contract.product, context.judge
    if contract.future:
        return NOTHING
    if not (part := contract.chapter.find(AtExpiry)):
        return not_checked(f"exercise of {product} at expiry, for which its chapter has no rule")
    if not settlement:
        return not_checked("an outcome whose settlement is missing")
    actual = _WORDS[word("exercised", text, OUTCOMES, "exercised or abandoned, or yes or no")]
    if contract.right is None:
        raise Unreadable("right", "", "call or put")
    strike = strike_of(context, contract, strike_text, series)
    if strike is None and symbol_digits(contract, series):
        return not_checked("an outcome whose strike is in a symbol's own units; give their divisor with --code")
    if strike is None:
        raise Unreadable("strike", "", "a number such as 72.50")
    month = context.month(contract, expiry, day) if contract.period else None
    dated = in_calendar(month)
    params: Json = {
        "product": product,
        "month": str(month if dated else LAST_MONTH),  # only a contrary instruction makes the month matter
        "right": contract.right,
        "strike": shown(strike),
        "price": shown(context.conventions.number("settlement", settlement)),
    }
    if part.deadline and FLAGS.get(contrary.lower(), bool(contrary)):
        if not dated or (instant := _instructed_at(context, contrary, contract.chapter.zone)) is None:
            return not_checked("an outcome with a contrary instruction, but not its time and the contract's month")
        params["contrary_at"] = instant.isoformat()
    permitted = [(choices, _WORDS[answer.exercised]) for choices, answer in judge.answers("at_expiry", params)]
    return judge.compare(RowQuestion(part.clause, "exercised", "at_expiry", params), actual, permitted)


def _instructed_at(context: Context, text: str, zone: ZoneInfo) -> datetime | None:
    """Return the instant of a contrary instruction. A time without a zone is in the chapter's own."""
    if text.lower() in FLAGS:
        return None
    moment = context.conventions.moment("contrary_at", text)
    if moment.clock is None:
        return None
    return moment.instant() or (datetime.combine(moment.day, moment.clock, zone) if moment.timed else None)


def fixing(context: Context, contract: Contract, text: str, aud_usd: str, jpy_usd: str) -> RowOutcome:
    if not (clause := contract.chapter.clause("fixing")):
        return NOTHING
    if not (aud_usd or jpy_usd):
        return not_checked("a fixing without the two rates that it comes from")
    params = {"product": contract.product}
    for role, rate_text in (("aud_usd", aud_usd), ("jpy_usd", jpy_usd)):
        if (rate := context.conventions.number(role, rate_text)) <= 0:
            raise Unreadable(role, rate_text, "a rate above zero")
        params[role] = shown(rate)
    permitted = [(choices, shown(answer.price)) for choices, answer in context.judge.answers("fixing", params)]
    question = RowQuestion(clause, "settlement", "fixing", params)
    return context.judge.compare(question, shown(context.conventions.number("settlement", text)), permitted)
