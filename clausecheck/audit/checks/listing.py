"""This module checks contract lists: expiry, underlying and exercise style."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date

from clausecheck.audit import dates
from clausecheck.audit.cells import STYLES, Unreadable, cfi, word
from clausecheck.audit.checks.context import Context
from clausecheck.audit.contracts import Contract, is_symbol, skipped
from clausecheck.audit.dates import NamedMonth, in_calendar
from clausecheck.audit.headers import holds
from clausecheck.audit.judge import Judge, RowQuestion
from clausecheck.audit.outcome import NOTHING, RowOutcome, not_checked, passed
from clausecheck.base.text import one_line
from clausecheck.parts import Notice
from clausecheck.parts.rule import FIRST_MONTH, LAST_MONTH
from clausecheck.parts.setup import Choices
from clausecheck.protocol.values import Json
from clausecheck.reference import editions
from oracle import Month
from oracle.calendar import ONE_DAY

_GENERIC = re.compile(r"([A-Z]{2,3}?)C?[0-9]!?")  # the front future or a later one, as in CL1
_HEADERS_ZONE = re.compile(r"\(([A-Za-z/_ ]+)\)$")
_OUTSIDE = not_checked(f"a month outside the calendar, {FIRST_MONTH} to {LAST_MONTH}")


def last_days(context: Context, contract: Contract, year: int) -> list[date]:
    """Return every last day that the text permits, or none if it cannot tell. `year` places a one-digit year."""
    method = "futures_expiry" if contract.future else "expiry"
    month = contract.period and contract.period.month(year - 4)
    if not (in_calendar(month) and contract.chapter.takes(method)):
        return []
    return [end.date for _, end in context.judge.guesses(method, {"product": contract.product, "month": str(month)})]


def ending_method(contract: Contract) -> str:
    """Return the method that gives the instant at which an option stops trading, if its chapter sets one."""
    return "termination" if contract.chapter.takes("termination") else "expiry"


def dated(context: Context, contract: Contract, day: date) -> Contract:
    """Return the contract, giving it the month whose last day is nearest to `day` if it names no month."""
    if contract.period:
        return contract
    months = (contract._replace(period=NamedMonth(*Month(day.year, day.month).plus(ahead))) for ahead in (1, 0, 2, -1))
    return min(months, key=lambda each: min((abs((end - day).days) for end in last_days(context, each, 0)), default=99))


def placed(context: Context, contract: Contract, expiry: str) -> Contract:
    """Return the contract with its month, if only its last day shows that. Skip a month that was never listed."""
    if contract.future:
        return contract
    contract = (_serial if contract.period else _by_last_day)(context, contract, expiry)
    if (ticker := contract.ticker) and not contract.period:
        return skipped(f"{ticker} with no month, which may be a stock; if not, give --code {ticker}={contract.product}")
    month = context.month(contract, expiry) if contract.period else None
    if in_calendar(month) and contract.chapter.takes("check_price"):
        params = {"product": contract.product, "price": "1", "contract_month": str(month)}
        if why := editions.unjudged(context.judge.rulebook, "check_price", params):
            return skipped(f"{contract.product}: {why}")
    return contract


def _serial(context: Context, contract: Contract, expiry: str) -> Contract:
    """Return the earlier month that an option under its future's symbol is, if its last day shows one."""
    by_future = contract.code and contract.code.kind == "future" and not (contract.strikes or context.has("month"))
    if not (by_future and contract.chapter.takes("underlying") and dates.year_in(expiry)):
        return contract
    day = context.conventions.moment("expiry", expiry).day_in(contract.chapter.zone)
    nearest = dated(context, contract._replace(period=None), day)
    if day not in last_days(context, nearest, 0):
        return contract
    params = {"product": contract.product, "month": str(context.month(nearest, expiry))}
    futures = [answer.month for _, answer in context.judge.guesses("underlying", params)]
    return nearest if str(context.month(contract, expiry)) in futures else contract


def _by_last_day(context: Context, contract: Contract, expiry: str) -> Contract:
    """Infer the month from the last day. Under the futures code, a day that is no monthly's may be a weekly's."""
    if not contract.code or not dates.year_in(expiry):
        return contract
    day = context.conventions.moment("expiry", expiry).day_in(contract.chapter.zone)
    nearest = dated(context, contract, day)
    if contract.code.own or day in last_days(context, nearest, 0):
        return nearest
    if contract.code.kind == "future":
        return skipped("an option that names no month and ends on no monthly's last day: a weekly, or a wrong date")
    return contract


def expiry(context: Context, contract: Contract, text: str, clock: str, zone: str) -> RowOutcome:
    product, chapter, judge = contract.product, contract.chapter, context.judge
    if not text and (context.table.layout.name or context.table.sheet.keys or contract.future):
        return not_checked("a blank expiry")  # such files leave out what does not apply, and the column may be options'
    if text and not dates.year_in(text):
        if is_symbol(context.codes, text):
            return NOTHING  # it has named the contract
        if dates.period(text):
            return not_checked("an expiry that gives only a month")
    if not contract.future and not chapter.takes("expiry"):
        return not_checked(f"the last trading day of {product}, on which its chapter is silent")
    if contract.future and not chapter.takes("futures_expiry"):
        return not_checked(f"the last trading day of {product} futures, whose rule is not in these chapters")
    if contract.period is None and not (context.has("month") and context.table.sheet.keys is None):
        return not_checked("an expiry in a row that names no contract month")
    moment = context.conventions.moment("expiry", text)
    if clock and not moment.timed:
        moment = dates.at_clock(moment.day, clock, zone)
    named = None if context.has("expiry 2") else _HEADERS_ZONE.search(context.table.name_of("expiry"))
    if named and moment.timed and not moment.instant():
        with suppress(Unreadable):  # the brackets may hold anything
            moment = dates.at_clock(moment.day, str(moment.clock), named[1])
    month, day = context.month(contract, text), str(moment.day_in(chapter.zone))
    if not in_calendar(month):
        if contract.period and contract.period.year < 10:  # its decade came from this date
            raise Unreadable("expiry", text, f"a date from {FIRST_MONTH.year} to {LAST_MONTH.year}")
        return _OUTSIDE
    params = {"product": product, "month": str(month)}
    if contract.future:
        ends_delivery = moment.day.day > 25 and Month.of(moment.day) == month
        if ends_delivery and any(holds(r"matur\w*", header) for header in context.table.header):
            return not_checked("a future's maturity that seems to be the end of its delivery")
        question = RowQuestion(chapter.clause("futures_expiry"), "expiry", "futures_expiry", params)
        rule = judge.rulebook.register.by_id()[question.clause].summary
        outcome = judge.compare(question, day, _days(judge, "futures_expiry", params), lambda: rule)
        return (
            _without_hour(outcome, "the hour at which a future ends, whose rule is not in these chapters")
            if moment.timed
            else outcome
        )
    question = RowQuestion(chapter.clause("expiry"), "expiry", "expiry", params)
    outcome = judge.compare(question, day, _days(judge, "expiry", params))
    if outcome.fault:
        if moment.instant() and any(end.at == moment.instant() for _, end in judge.answers("expiry", params)):
            return passed(question.clause)  # the right instant, in a zone where that is midnight
        if moment.may_be_of_day_before and any(
            str(moment.day - ONE_DAY) == end for _, end in _days(judge, "expiry", params)
        ):
            return not_checked("an expiry early on the day after, which may be a time in Asia")
        maybe_future = contract.maybe_future and chapter.takes("futures_expiry")
        if maybe_future and any(day == end for _, end in _days(judge, "futures_expiry", params)):
            return not_checked("the future's last day under a code that options share; say which with --code")
        return outcome
    if not moment.timed:
        return outcome
    ends = judge.answers(ending_method(contract), params)
    if not ends[0][1].at:
        return _without_hour(outcome, f"the hour at which {product} options end, which their chapter does not set")
    if (instant := moment.instant()) is None:
        return _without_hour(outcome, "the time of an expiry, which states no time zone")
    endings = [(choices, end.at.astimezone(chapter.zone).isoformat()) for choices, end in ends]
    why = f"The day is right, but trading ends at {endings[0][1][11:16]} {chapter.city} time."
    timing = judge.compare(question, instant.astimezone(chapter.zone).isoformat(), endings, lambda: why)
    return timing if timing.fault else outcome


def _without_hour(outcome: RowOutcome, why: str) -> RowOutcome:
    return replace(outcome, gap=why) if outcome.fault or outcome.witness else passed(outcome.clause, outcome.note, why)


def _days(judge: Judge, method: str, params: Json) -> list[tuple[Choices, str]]:
    return [(choices, str(answer.date)) for choices, answer in judge.answers(method, params)]


def underlying(context: Context, contract: Contract, text: str, code: str, expiry: str, day: str) -> RowOutcome:
    product = contract.product
    if contract.future:
        return NOTHING
    if not (clause := contract.chapter.clause("underlying")):
        return not_checked(f"the underlying of {product}, on which its chapter is silent")
    if not text:
        return not_checked("a blank underlying")
    if contract.period is None and not (context.has("month") and context.table.sheet.keys is None):
        return not_checked("an underlying in a row that names no contract month")
    name = context.codes.name(text)
    period = dates.period(text)
    named = (context.codes.name(code) if code else None) if period else name
    period = period or name.period
    if period is None and (generic := _GENERIC.fullmatch(name.root)):
        name = context.codes.name(generic[1])
    if period is None and name.code is None:
        raise Unreadable("underlying", text, "a month or a future, such as 2027-12 or CLZ27")
    if period is None and name.code and name.code.product == product:
        return not_checked("an underlying that names no month")
    month = context.month(contract, expiry, day)
    if month is None and contract.period:
        # No rule for the underlying depends on the decade.
        month = contract.period.month((period.year if period and period.year >= 10 else date.today().year) - 5)
    if not in_calendar(month):
        return _OUTSIDE
    params = {"product": product, "month": str(month)}
    actual, hint = str(period.month(month.year - 4)) if period else text, ""
    if named and not context.codes.may_be_future_of(product, named.code):
        actual, hint = (
            one_line(f"{code} {text}"),
            f" {one_line(named.root)} is no code of {product} futures; --code adds one.",
        )
    permitted = [(choices, answer.month) for choices, answer in context.judge.answers("underlying", params)]
    question = RowQuestion(clause, "underlying", "underlying", params)
    return context.judge.compare(
        question, actual, permitted, lambda: context.judge.reasoning("underlying", params) + hint
    )


def underlying_expiry(context: Context, contract: Contract, text: str, own: str) -> RowOutcome:
    """Check the last day of the future that the option should exercise into, whichever the row names."""
    if not text:
        return NOTHING
    if not contract.future:
        month = context.month(contract, own if dates.year_in(own) else text) if contract.period else None
        if not (in_calendar(month) and contract.chapter.takes("underlying")):
            return not_checked("the last trading day of an underlying future that is not known")
        (_, future), *_ = context.judge.answers("underlying", {"product": contract.product, "month": str(month)})
        contract = contract._replace(future=True, period=NamedMonth(*Month.parse(future.month)))
    return expiry(context, contract, text, "", "")


def coded_style(context: Context, contract: Contract, text: str) -> RowOutcome:
    return style(context, contract, letter) if (letter := cfi(text).style) else NOTHING


def style(context: Context, contract: Contract, text: str) -> RowOutcome:
    product = contract.product
    if contract.future:
        return NOTHING
    if not (notice := contract.chapter.find(Notice)):
        return not_checked(f"the exercise style of {product}, on which its chapter is silent")
    if not text:
        return not_checked("a blank exercise style")
    if notice.unjudged and isinstance(notice.unjudged, str):
        return not_checked(f"{notice.clause}: {notice.unjudged}")
    early = not notice.european
    return context.judge.compare(
        RowQuestion(notice.clause, "style", "style", {}),
        word("style", text, STYLES, "American or European"),
        [({}, "American" if early else "European")],
        lambda: f"The option {'can' if early else 'cannot'} be exercised before its expiry day.",
    )
