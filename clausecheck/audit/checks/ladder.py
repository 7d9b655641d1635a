"""This module checks one whole strike ladder against the settlements that led to it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from clausecheck.audit.cells import shown
from clausecheck.audit.judge import Judge, fitted
from clausecheck.audit.outcome import Fault, RowOutcome, failed, not_checked
from clausecheck.audit.score import Place
from clausecheck.base.days import days_between
from clausecheck.base.text import counted
from clausecheck.parts import Chapter, Strikes
from clausecheck.parts.setup import Choices
from clausecheck.protocol.values import Json
from clausecheck.reference import answers as reference
from clausecheck.reference import editions
from clausecheck.report.failed_cases import case_id
from oracle import Day, Month

MAX_MISSING_LISTED = 100
_ABSENT = "not listed"
_SURPLUS = "{} lists further consecutive strikes where additions were due"

Listed = dict[Decimal, Place]


class Chain(NamedTuple):
    product: str
    month: Month
    right: str
    on: date | None

    def __str__(self) -> str:
        return f"{self.product} {self.month}{self.right and f' {self.right}s'}{f' on {self.on}' if self.on else ''}"


def ladder(
    judge: Judge, chain: Chain, listed: Listed, days: list[Day], cut_short: bool
) -> Iterator[tuple[RowOutcome, Place]]:
    """Yield a ladder's outcomes. If the days are `cut_short`, their strikes are still due, but more may be."""
    product, chapter, first_row = chain.product, judge.rulebook.chapters[chain.product], next(iter(listed.values()))
    params: Json = {"product": product, "month": str(chain.month), "days": [_on_the_wire(day) for day in days]}
    part, terms = chapter[Strikes], judge.own.case_of("strikes", params).terms
    if why := editions.unjudged(judge.rulebook, "strikes", params):
        yield not_checked(f"the ladder of {chain}: {why}"), first_row
        return
    minimums = _minimums(judge, chain, params)
    openings = [strikes for _, strikes in _minimums(judge, chain, params | {"days": params["days"][:1]})]
    actual = sorted(strike for strike in listed if part.on_grid(strike, terms))  # the rest are findings already

    def may_exceed(strikes: list[Decimal], minimum: list[Decimal]) -> bool:
        return minimum not in openings and part.permits(strikes, minimum, terms)

    def fault(strike: Decimal, expected: str, got: str, why: str) -> Fault:
        clause = _clause(judge, chain, strike, days, openings[0], unwanted=expected == _ABSENT)
        case = case_id(clause, "strikes", {"month": str(chain.month), "strike": shown(strike)})
        return Fault(clause, case, "strike", expected, got, why)

    exact = [choices for choices, minimum in minimums if minimum == actual]
    if fitting := exact or [choices for choices, minimum in minimums if may_exceed(actual, minimum)]:
        own, own_minimum = minimums[0]
        newest = max(set(own_minimum) - set(openings[0]) or own_minimum or listed)  # names the clause that holds
        witness = fault(newest, "one reading throughout", f"{counted(len(actual), 'strike')} of {chain}", "")
        outcome = fitted(judge.rulebook, witness, fitting, own)
        yield outcome if exact else replace(outcome, note=_SURPLUS.format(chain)), first_row
        return

    nearest = min((minimum for _, minimum in minimums), key=lambda minimum: len(set(minimum) ^ set(actual)))
    missing, extra = sorted(set(nearest) - set(actual)), sorted(set(actual) - set(nearest))
    whole, why = sorted({*actual, *nearest}), judge.reasoning("strikes", params)
    more = f" In all, {len(missing):,} are missing." if len(missing) > MAX_MISSING_LISTED else ""
    for strike in missing[:MAX_MISSING_LISTED]:
        beside = listed[min(listed, key=lambda other: abs(other - strike))]
        yield failed(fault(strike, shown(strike), _ABSENT, f"It is due for {chain}.{more} {why}")), beside
    if cut_short or not extra or may_exceed(whole, nearest):
        return
    unranged = any(day.high is None or day.low is None for day in days[1:]) and part.range_could_explain(whole, nearest)
    if lack := _first_gap(chapter, chain, days) or (unranged and "highs and lows"):
        yield not_checked(f"strikes beyond the ladder of {chain}, since the settlements lack {lack}"), first_row
        return
    for strike in extra:
        yield failed(fault(strike, _ABSENT, shown(strike), f"It is not due for {chain}. {why}")), listed[strike]


def _minimums(judge: Judge, chain: Chain, params: Json) -> list[tuple[Choices, list[Decimal]]]:
    """Return the strikes due under each reading. Disputed days far from expiry change none, so are not varied."""
    near, chapter = chain.month.plus(-2).day(1), judge.rulebook.chapters[chain.product]
    settled = {str(d): "open" if chapter.business_days.is_open(d) else "closed" for d in chapter.disputed if d < near}
    request = reference.parse("strikes", params)
    answers = judge.permitted.variants(lambda: judge.permitted.answer("strikes", request), settled)
    return [(choices, answer.strikes) for choices, answer in answers]


def _on_the_wire(day: Day) -> Json:
    return {name: str(value) for name, value in day._asdict().items() if value is not None}


def _first_gap(chapter: Chapter, chain: Chain, days: list[Day]) -> date | None:
    """Return the first business day without a settlement, which might have brought further strikes."""
    known, between = (
        {day.date for day in days} | chapter.disputed,
        days_between(days[0].date, chain.on or days[-1].date),
    )
    return next((day for day in between[:-1] if chapter.business_days.is_open(day) and day not in known), None)


def _clause(
    judge: Judge, chain: Chain, strike: Decimal, days: list[Day], opening: list[Decimal], unwanted: bool
) -> str:
    part = judge.rulebook.chapters[chain.product][Strikes]
    if len(days) == 1 or strike in opening:
        return part.clause
    if part.freeze and unwanted:
        settlements, request = [day.settlement for day in days], {"product": chain.product, "month": str(chain.month)}
        lowest, highest = (
            judge.own.call("strikes", request | {"days": [{"date": days[0].date, "settlement": price}]})
            for price in (min(settlements), max(settlements))
        )
        if lowest.strikes[0] <= strike <= highest.strikes[-1]:
            return part.freeze  # a settlement called for it, but too close to expiry
    return part.adding(upward=strike > opening[-1])
