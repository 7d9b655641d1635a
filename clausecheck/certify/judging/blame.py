"""Finds the root of a failure by asking the system about what the failed answer rests on."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from clausecheck.base.days import days_from
from clausecheck.certify.judging.asking import Asker
from clausecheck.certify.judging.finding import Finding, fitting, required
from clausecheck.certify.judging.ladder_faults import faults_in
from clausecheck.certify.judging.ladder_steps import ladder_of
from clausecheck.parts import Chapter
from clausecheck.parts.exercise import AtExpiry
from clausecheck.parts.prices import no_limit
from clausecheck.protocol.core_messages import PriceCheck
from clausecheck.protocol.transport.connection import Declined
from clausecheck.protocol.transport.replies import Breakdown
from clausecheck.protocol.values import MAX_WHOLE_DIGITS, Json, Message
from clausecheck.report.waivers import case_id
from oracle import Month
from oracle.prices import floor_to

NEEDS_EXPIRY = {"exercise_notice", "expiry_outcome", "correction", "settlement_day", "grantor_notice", "option_form"}
COUNTS_FROM = ("traded_on", "exercised_on", "allocated_on", "assigned_on")
NEAR = timedelta(days=16)  # all but the longest closures, and a freeze beyond it
BEYOND_MARKETS = 10**8  # ticks


class Cause(NamedTuple):
    root: Finding
    excuses: bool  # the failed clause may be right in itself, so it is blocked rather than failed


def root_cause(exam: Asker, finding: Finding) -> Cause | None:
    causes = _causes(exam, finding)
    return next((Cause(root, excuses) for root, excuses in causes if root and root.clause != finding.clause), None)


def rests_on_wrong_dates(exam: Asker, case: Finding) -> bool:
    """Such an answer can fit another reading by accident, so it says nothing of which one is held."""
    params, days = case.params, case.params.get("days", ())
    if len(days) > 1:
        frozen = params.get("resolution", {}).get("freeze_days", 0)
        around = days_from(date.fromisoformat(days[-1]["date"]), 7 if exam.settings.quick else NEAR.days + 2 * frozen)
        return bool(_expiry(exam, params) or _calendar(exam, params, around))
    return case.method == "exercise_notice" and bool(_expiry(exam, params))


def _causes(exam: Asker, finding: Finding) -> Iterator[tuple[Finding | None, bool]]:
    """Lazily, so that the system is asked no more than it takes."""
    method, params, chapter = finding.method, finding.params, exam.rulebook.chapters[finding.params["product"]]
    if method in ("expiry", "futures_expiry", "termination"):
        # A wrong last trading day fails its clause whatever the cause; the cause is only named first.
        yield _calendar(exam, params, _days_of_month(finding)), False
        if chapter.takes("expiry", "futures_last_trade") and "futures_last_trade" not in params:
            yield _probe(exam, "futures_expiry", [_about(params, "month")]), False
    if method == "strikes":
        yield from _strike_causes(exam, finding)
    if method == "check_price" and no_limit(chapter):
        yield _price_cause(exam, chapter, finding)
    outlasts_option = method == "underlying" and chapter.takes(method, "futures_last_trades")
    if method in NEEDS_EXPIRY or outlasts_option:
        yield _expiry(exam, params), True
        if method in ("grantor_notice", "underlying"):
            yield _calendar(exam, params, days_from(_expires(exam, params), NEAR.days)), True
    if outlasts_option:
        future = str(Month.parse(params["month"]).first_in(exam.oracle.terms(chapter).quarterly_months))
        if future not in params.get("futures_last_trades", ()):
            yield _probe(exam, "futures_expiry", [_about(params) | {"month": future}]), True
    for name in ("received_at", "notice_at"):
        if name in params:
            yield _calendar(exam, params, [datetime.fromisoformat(params[name]).astimezone(chapter.zone).date()]), True
    for name in COUNTS_FROM:
        if name in params:
            yield _calendar(exam, params, days_from(date.fromisoformat(params[name]), NEAR.days)), True
    if "contrary_at" in params:
        if root := _probe(exam, method, [{name: value for name, value in params.items() if name != "contrary_at"}]):
            yield root, True
        elif chapter[AtExpiry].deadline:
            yield _expiry(exam, params), True
    if method == "premium_due":
        yield _probe(exam, "check_price", [_price(chapter.name, params["price"])]), True
    if finding.wrong_fields() in ({"futures_month"}, {"delivery_month"}):
        yield _or_its_cause(exam, _probe(exam, "underlying", [_about(params, "month")])), True


def _or_its_cause(exam: Asker, cause: Finding | None) -> Finding | None:
    """A cause may itself be excused by a deeper one."""
    deeper = root_cause(exam, cause) if cause else None
    return deeper.root if deeper and deeper.excuses else cause


def _strike_causes(exam: Asker, finding: Finding) -> Iterator[tuple[Finding | None, bool]]:
    params = finding.params
    last_day, month = date.fromisoformat(params["days"][-1]["date"]), Month.parse(params["month"])
    if not isinstance(finding.answer, Message):
        first_day = date.fromisoformat(params["days"][0]["date"])
        yield _calendar(exam, params, days_from(first_day, (last_day - first_day).days + 7)), True
        return
    faults = faults_in(exam, finding.clause, params)
    if not faults:
        return
    if all(fault.clause != finding.clause for fault in faults):
        yield _or_its_cause(exam, faults[0]), True
    yield faults[0], False  # a broken grid, which the list's own clause relies on too
    if ladder_of(exam, params).nearest or len(params["days"]) > 1:
        for ending in (month, month.plus(-1)) if ladder_of(exam, params).nearest else (month,):
            asked = params | {"month": str(ending)}
            right, wrong = _expires(exam, asked), _expiry(exam, asked)
            earliest = min(right, getattr(wrong and wrong.answer, "date", right))
            reach = NEAR + timedelta(2 * params.get("resolution", {}).get("freeze_days", 0))
            if last_day + reach >= earliest:
                yield wrong, True
                yield _calendar(exam, params, days_from(right - reach, reach.days + 1)), True


def _price_cause(exam: Asker, chapter: Chapter, finding: Finding) -> tuple[Finding | None, bool]:
    """A good price that is refused shows a limit if low prices all trade and higher ones never do.

    A limit that lies beyond any market may as well be the size of the system's numbers, so it excuses nothing.
    """
    product, price = finding.params["product"], finding.params["price"]
    refused = isinstance(finding.answer, PriceCheck) and not finding.answer.valid
    if not refused or price == "cabinet":
        return None, True
    terms, start = exam.oracle.terms(chapter), Decimal(price)
    tick, most = terms.tick, Decimal(10**MAX_WHOLE_DIGITS - 1) / max(terms.size, 1)
    low = [_price(product, tick * n) for n in range(1, 41)]
    high = [
        _price(product, floor_to(min((start + 1) * n + tick * n, max(start, most / n)), tick)) for n in range(1, 41)
    ]
    asked = [*low, *high, _price(product, tick * BEYOND_MARKETS)]
    answers = exam.ask(finding.clause, [("check_price", params) for params in asked])
    *valid, far = [getattr(answer, "valid", None) for answer in answers]
    capped = all(valid[: len(low)]) and all(each is False for each in valid[len(low) :])
    return finding._replace(clause=chapter.clause("price_limit" if capped else "check_price")), not far


def _price(product: str, price: Decimal | str) -> Json:
    return {"product": product, "price": price if isinstance(price, str) else f"{price:f}", "both_liquidate": False}


def _about(params: Json, *names: str) -> Json:
    return {name: params[name] for name in ("product", "holidays", *names) if name in params}


def _days_of_month(finding: Finding) -> list[date]:
    days = [value for _, fields in finding.expected[:1] for value in fields.values() if isinstance(value, date)]
    return days_from(Month.of(days[0]).day(1), 31) if days else []


def _expires(exam: Asker, params: Json) -> date:
    return exam.oracle.case_of("expiry", _about(params, "month")).expires


def _expiry(exam: Asker, params: Json) -> Finding | None:
    return _probe(exam, "expiry", [_about(params, "month")], ("date",))


def _calendar(exam: Asker, params: Json, days: Iterable[date]) -> Finding | None:
    asked = [_about(params) | {"date": str(day)} for day in days]
    return _probe(exam, "business_day", asked)


def _probe(exam: Asker, method: str, cases: list[Json], only: tuple[str, ...] | None = None) -> Finding | None:
    """The first of these that the system gets wrong. Each is asked once a check."""
    clause = exam.rulebook.chapters[cases[0]["product"]].clause(method) if cases else ""
    keyed = {case_id(clause, method, params): params for params in cases}
    new = {key: params for key, params in keyed.items() if key not in exam.probed}
    answers = exam.ask(clause, [(method, params) for params in new.values()])
    for (key, params), answer in zip(new.items(), answers, strict=True):
        exam.probed[key] = None
        if not isinstance(answer, Declined | Breakdown):  # a breakdown excuses no wrong answer elsewhere
            expected = [(choices, required(result, only)) for choices, result in exam.permitted.answers(method, params)]
            if not fitting(answer, expected):
                exam.probed[key] = Finding(clause, method, params, answer, expected)
    return next(filter(None, map(exam.probed.get, keyed)), None)
