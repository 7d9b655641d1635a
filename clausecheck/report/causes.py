"""Failed cases are grouped by cause, and the causes are ordered by how soon each would do harm."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from clausecheck.report.cause_text import summary_of
from clausecheck.report.failed_cases import FailedCase, as_number
from clausecheck.report.model import Cause, ClauseResult, Failure, Report

MOST_CITED = 3
# With one of these the suite has invented an input, where a market would use the system's own.
INVENTED = frozenset(("custom_holidays", "futures_dates", "holiday_changes", "resolution"))


def example_rank(case: FailedCase, size: int, as_of: date) -> tuple[object, ...]:
    """Return a key by which the best example sorts first: real, simple and soon.

    Only a bare month or date is chosen by the day, so that the day changes no question that shrinking asks.
    """
    soon = _distance(case.due, as_of) if case.is_bare and case.due else (0, 0)
    return not INVENTED.isdisjoint(case.options), not case.is_bare, soon, size


def _distance(day: date, as_of: date) -> tuple[int, int]:
    return day < as_of, abs((day - as_of).days)


def group(
    cases: Mapping[str, FailedCase], examples: Sequence[Failure], waived: set[str], delisted: date | None
) -> list[Cause]:
    """Return the causes of one clause. The best examples come first, and `waived` holds the ids that are covered."""
    real = {case.cause for case in cases.values() if INVENTED.isdisjoint(case.options) and not case.beyond_market}

    def key(name: str) -> tuple[object, ...]:
        case = cases[name]
        if case.beyond_market:
            return case.method, case.beyond_market, name in waived
        # One misread option has every symptom, so its cases stand together unless a real case shows the same.
        return case.cause if case.cause in real else case.method, name in waived

    members: dict[object, list[FailedCase]] = {}
    for name, case in cases.items():
        members.setdefault(key(name), []).append(case)
    firsts = {key(failure.case): failure for failure in reversed(examples)}
    return [_cause(members[each], firsts[each], delisted) for each in dict.fromkeys(key(f.case) for f in examples)]


def _cause(cases: list[FailedCase], example: Failure, delisted: date | None) -> Cause:
    real = [case for case in cases if INVENTED.isdisjoint(case.options)]
    options = [] if real else sorted({option for case in cases for option in INVENTED.intersection(case.options)})
    shown = real or cases
    cited = {f"{case.month or case.day or 'This case'}: {case.published}" for case in shown if case.published}
    return Cause(
        id=example.cause,
        summary=summary_of(example.cause, options, example.beyond_market),
        count=len(cases),
        months=sorted({case.month for case in shown if case.month}),
        due=sorted({case.due for case in shown if case.due}) if all(case.due for case in shown) else [],
        values=_spans(shown),
        options=options,
        delisted=delisted,
        published=sorted(cited)[-MOST_CITED:],
        example=example,
    )


def _spans(cases: Iterable[FailedCase]) -> dict[str, tuple[str, str]]:
    numbers: dict[str, set[Decimal]] = {}
    for case in cases:
        for name, text in case.values.items():
            if (number := as_number(text)) is not None:
                numbers.setdefault(name, set()).add(number)
    return {name: (f"{min(each).normalize():f}", f"{max(each).normalize():f}") for name, each in numbers.items()}


def causes_of(clause: ClauseResult) -> list[Cause]:
    """A report from before there were causes gets one for each check that failed."""
    if clause.causes:
        return clause.causes
    firsts: dict[tuple[str, bool], Failure] = {}
    for failure in clause.failures:
        firsts.setdefault((failure.check, failure.waived), failure)
    counts = {check.name: check.counts.failed for check in clause.checks}
    return [
        Cause(id=each.method, summary=each.check or each.method, count=counts.get(each.check, 1), example=each)
        for each in firsts.values()
    ]


def as_of(report: Report) -> date:
    return report.as_of or report.created.date()


def to_fix(report: Report) -> list[Cause]:
    """Return the causes that are not waived. Breaches come first, and among them what would do harm soonest."""
    causes = [cause for clause in report.failed() for cause in causes_of(clause) if not cause.example.waived]
    return sorted(causes, key=lambda cause: _urgency(cause, as_of(report)))


def _urgency(cause: Cause, today: date) -> tuple[object, ...]:
    coming = cause.due[bisect_left(cause.due, today) :]
    is_past, days = _distance((coming or cause.due[-1:] or [today])[0], today)
    is_delisted = bool(cause.delisted and cause.delisted <= today)
    return bool(cause.example.beyond_market), is_delisted, is_past, bool(cause.options), days
