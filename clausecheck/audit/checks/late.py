"""This module finds trades that are dated after their contract's last day."""

import re
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import Literal

from clausecheck.audit import dates
from clausecheck.audit.checks.context import Context
from clausecheck.audit.checks.listing import ending_method, last_days
from clausecheck.audit.contracts import Contract
from clausecheck.audit.headers import holds
from clausecheck.audit.outcome import NOTHING, Fault, RowOutcome, failed, not_checked
from clausecheck.report.failed_cases import case_id
from oracle.calendar import CHICAGO, at

_UNIX = re.compile("1[0-8][0-9]{3}")
_DAY = re.compile(r"(\d{4}[-/.]\d\d[-/.]\d\d|\d{8}|\d\d?([-/.])\w+\2\d{2,4})(?=[ T;,:-])")
_DAY_LENGTH = 12
_NEXT_SESSION = time(17)  # on Globex
_TRADE_WORDS = r"traded?|trd|t|exec\w*|fill\w*|transact\w*"


def dated_by(context: Context) -> Literal["trade", "price", ""]:
    """Return whether a row's date is that of a trade, of a price that may be stale, or ("") only of a report."""
    name, has = context.table.name_of("date"), context.has
    if holds(_TRADE_WORDS, name):
        return "trade" if has("price", "premium") or not has("quote", "settlement") else "price"
    if not (name and has("price", "average_price", "premium", "quote")):
        return ""
    is_trade = (has("quantity") and has("price", "premium")) or holds(_TRADE_WORDS, context.table.name_of("price"))
    return "trade" if is_trade and not holds("as ?of|biz|business|report", name) else "price"


def traded_in_time(context: Context, contract: Contract, text: str) -> RowOutcome:
    """Fail a trade after expiry. A trade in time does not count as checked, since it proves no expiry."""
    if not contract.product or contract.dealing == "booking" or not (year := dates.year_in(text)):
        return NOTHING
    if not (last := _last_day(context, contract, year)):
        return NOTHING
    moments = context.conventions.moments("date", text)
    days = [moment.day_in(contract.chapter.zone) for moment in moments]
    if max(days) <= last:
        return _in_the_last_day(context, contract, moments[0]) if days == [last] else NOTHING
    if dated_by(context) != "trade":
        return not_checked("a price dated after its contract's last day, which may be a trade or only stale")
    if min(days) <= last:
        return not_checked("whether a trade came after its expiry, which depends on --date-order")
    moment, day = moments[0], days[0]
    if moment.may_be_of_day_before and day == last + timedelta(1):
        return not_checked("whether a trade came after its expiry, since its time may be one in Asia")
    method, month = "futures_expiry" if contract.future else "expiry", context.month(contract, "", text)
    context.judge.answers(method, {"product": contract.product, "month": str(month)})  # unless the rule binds nobody
    clause = contract.chapter.clause(method)
    case = case_id(clause, "trade_date", {"last_day": str(last), "date": str(day)})
    why = f"The contract's last trading day is {last}, so it cannot have traded on {day}."
    return failed(Fault(clause, case, "date", f"{last} or before", str(day), why))


def _in_the_last_day(context: Context, contract: Contract, moment: dates.Moment) -> RowOutcome:
    instant = moment.timed and moment.instant()
    if not instant or contract.future or contract.maybe_future or not contract.period or dated_by(context) != "trade":
        return NOTHING
    params = {"product": contract.product, "month": str(contract.period.month(moment.day.year - 1))}
    ends = context.judge.guesses(ending_method(contract), params)
    if all((end.at or at(end.date, _NEXT_SESSION, CHICAGO)) < instant for _, end in ends):
        return not_checked("a trade timed after its contract's last session, which may be the time of its booking")
    return NOTHING


def day_length(text: str) -> int:
    """Return how many characters of such a time stamp `latest_day` needs."""
    return 5 if _UNIX.match(text) else 9 if text[:8].isdecimal() else _DAY_LENGTH


def latest_day(length: int, start: str) -> date | None:
    """Return the latest day of the time stamps that begin so, or None if their start does not show it."""
    if _UNIX.fullmatch(start):
        first, last = (datetime.fromtimestamp(int(start + digit * 5), UTC).date() for digit in "09")
        return last if first.year == last.year else None
    return _later_reading(start if len(start) < length else match[0] if (match := _DAY.match(start)) else "")


@lru_cache(maxsize=4096)
def _later_reading(day: str) -> date | None:
    return max(moment.day for moment in dates.either_order("date", day)) if dates.year_in(day) else None


def first_risky_day(context: Context, contract: Contract, year: int) -> date:
    """Return the first day on which a trade could be late. An earlier one is in time in any zone."""
    last = _last_day(context, contract, year) if contract.product else None
    return last - timedelta(1) if last else date.max


def _last_day(context: Context, contract: Contract, year: int) -> date | None:
    # A one-digit year is within the ten from the year before the trade.
    either = [contract, contract._replace(future=True)] if contract.maybe_future else [contract]
    return max((day for each in either for day in last_days(context, each, year + 3)), default=None)
