"""Cases that crowd the start of each dated change, and what it shows when a system has that start wrong."""

from collections.abc import Iterator
from datetime import date, time
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from clausecheck.certify.checks.registry import REGISTERED, Bench, Check
from clausecheck.certify.judging.finding import Expected, Finding, fitting, required
from clausecheck.certify.tally import Heading
from clausecheck.parts import Chapter, Strikes
from clausecheck.parts.changes import Change
from clausecheck.parts.prices import special_prices
from clausecheck.parts.rule import FIRST_MONTH, LAST_MONTH
from clausecheck.protocol.transport.connection import Declined
from clausecheck.protocol.values import Json
from clausecheck.reference import editions
from clausecheck.reference.permitted import Permitted
from oracle import Month
from oracle.calendar import at

TIMING = "The system applies"  # opens the note that says how it went wrong

_BY_MONTH = ("futures_expiry", "expiry", "termination", "underlying")
_METHODS = (*_BY_MONTH, "check_price", "strikes", "at_expiry", "may_trade")
_MONTHS_AWAY = (-36, -12, -6, *range(-3, 4), 6, 12, 36)
_DAYS_AWAY = (-250, -60, -20, -5, -2, -1, 0, 1, 2, 5, 20, 60)


class Probe(NamedTuple):
    month: Month
    day: date
    params: Json


def _checks(chapter: Chapter) -> Iterator[Check]:
    for change in (each for each in chapter.changes if each.start and (each.before or each.after)):
        for method in (change.method,) if change.method else _METHODS:
            if method in chapter.methods and change.unsure != "after":
                name, grade = f"{method} either side of {change.start}: {change.summary}", "oracle"
                heading = Heading(name, "sweep", grade, (chapter.clause(method),))
                yield Check(heading, chapter, partial(_either_side, change), (method,))


REGISTERED.append((__name__, _checks))


def _either_side(change: Change, bench: Bench) -> None:
    exam, method = bench.exam, bench.method
    old, new = (
        Permitted(exam.rulebook, {**exam.settings.pins, change.summary: side}, exam.settings.tables)
        for side in ("before", "after")
    )

    def expected(oracle: Permitted, params: Json) -> list[Expected]:
        return [(choices, required(result)) for choices, result in oracle.answers(method, params)]

    # A system is held to an amendment that the user names, so it counts against it that its months stop short.
    probes = [each for each in _probes(bench, change) if change.grade == "user" or each.month in bench.months]
    probes = [each for each in probes if expected(old, each.params) != expected(new, each.params)]
    answers = exam.ask(bench.clause, [(method, each.params) for each in probes])
    cases, applied = [], {}
    for probe, answer in zip(probes, answers, strict=True):
        cases.append(Finding(bench.clause, method, probe.params, answer, expected(exam.permitted, probe.params)))
        is_old, is_new = (bool(fitting(answer, expected(oracle, probe.params))) for oracle in (old, new))
        if is_old != is_new and not isinstance(answer, Declined):
            applied[len(cases) - 1] = is_new
    wrong = {n: is_new for n, is_new in applied.items() if not fitting(answers[n], cases[n].expected)}
    early = [probes[n] for n, is_new in wrong.items() if is_new]
    kept = [probes[n] for n, is_new in applied.items() if not is_new and n not in wrong]
    hows = [_too_soon(change, early, kept)] if early else []
    hows += ["late" if any(applied.values()) else "never"] if False in wrong.values() else []
    if hows:
        exam.tally.of(bench.clause).note(
            f'{TIMING} "{change.summary}" {" and ".join(hows)}: it starts with {change.start}.'
        )
    for case in cases:
        exam.compare(case)


def _too_soon(change: Change, early: list[Probe], kept: list[Probe]) -> str:
    """`kept` are the cases before the change in which the system rightly kept to the old rule."""
    if change.day:
        is_early = any(probe.day < change.day for probe in early)
    else:  # it switches cleanly, at an earlier month
        is_early = bool(kept) and max(probe.month for probe in kept) < min(probe.month for probe in early)
    return "early" if is_early else "to months already listed"


def _probes(bench: Bench, change: Change) -> Iterator[Probe]:
    pivots = [Month.of(change.day)] if change.day else []
    pivots += [change.month] if change.month else []
    near = {pivot.plus(away) for pivot in pivots for away in _MONTHS_AWAY}
    start, calendar = change.day or pivots[0].plus(-2).day(1), bench.calendar
    for month in sorted(near | ({bench.months[-1]} if bench.months[-1] > pivots[-1] else set())):
        far = all(abs((month.day(1) - pivot.day(1)).days) > 100 for pivot in pivots)
        if not FIRST_MONTH.plus(12) < month < LAST_MONTH or (far and month not in bench.months):
            continue
        expires = bench.expiry(month)
        if bench.method in (*_BY_MONTH, "at_expiry"):
            days = [expires]
        else:
            days = [calendar.after(start, away) if away >= 0 else calendar.before(start, -away) for away in _DAYS_AWAY]
            days = sorted({day for day in (*days, calendar.before(expires, 15)) if bench.earliest < day < expires})
        for day in days:
            if calendar.is_open(day) and (bench.method in _BY_MONTH or day not in bench.disputed):
                yield from (Probe(month, day, {"product": bench.product, **case}) for case in _cases(bench, month, day))


def _cases(bench: Bench, month: Month, day: date) -> Iterator[Json]:
    chapter, about = bench.chapter, {"month": str(month)}
    if bench.method == "check_price":
        terms = editions.every_terms(chapter)
        prices = {each.tick * n for each in terms for n in (1, 3)} | {p for each in terms for p in special_prices(each)}
        dated = {"contract_month": str(month), "trade_date": str(day), "both_liquidate": True}
        yield from (dated | {"price": f"{price:f}"} for price in sorted(prices))
    elif bench.method == "strikes":
        paths = (
            bench.path(month, bench.calendar.before(day), [p]) for p in chapter[Strikes].prices_for(chapter).examples
        )
        yield from filter(None, paths)
    elif bench.method == "at_expiry":
        call = about | {"right": "call", "strike": chapter.strikes[0]}
        yield call | {"price": chapter.strikes[0]}
        yield call | {"price": f"{Decimal(chapter.strikes[0]) * 2}", "contrary_at": bench.instant(day, time(8))}
    elif bench.method == "may_trade":
        opens, noon, closes = (at(day, time(hour), chapter.zone).isoformat() for hour in (9, 12, 14))
        yield {"at": noon, "futures_hours": [{"start": opens, "end": closes}], "venue": "electronic"}
    else:
        yield about
