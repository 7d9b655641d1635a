"""`--write-waivers` covers the failures that were seen, as narrowly as they can be described."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date, timedelta
from typing import TypeVar

from msgspec.structs import replace

from clausecheck.report.failed_cases import FailedCase, as_number
from clausecheck.report.waivers import RANGE, Waiver
from oracle import Month

T = TypeVar("T", Month, date)

MOST_LISTED = 20  # case ids of one clause, or values of one parameter


def narrowest_waivers(clause: str, cases: Mapping[str, FailedCase], old: list[Waiver], reason: str) -> Iterator[Waiver]:
    """Yield a waiver for each case or for each cause. An old waiver that covers one lends it its reason and its end."""
    own = [waiver for waiver in old if waiver.clause_id == clause]
    by_id = len(cases) <= MOST_LISTED and all(case.is_bare for case in cases.values())
    groups: dict[object, list[str]] = {}
    for name, case in sorted(cases.items()):
        key = case.cause, *case.options, bool(case.beyond_market), bool(case.month), *case.values
        groups.setdefault(name if by_id else key, []).append(name)
    for names in groups.values():
        first = cases[names[0]]
        waiver = (
            Waiver(case=names[0], reason=reason) if by_id else _bounded(clause, [cases[name] for name in names], reason)
        )
        earlier = next((each for each in own if each.covers(names[0], first)), None)
        yield replace(waiver, reason=earlier.reason, until=earlier.until) if earlier else waiver


def _bounded(clause: str, cases: list[FailedCase], reason: str) -> Waiver:
    first, days = cases[0], [case.day for case in cases if case.day]
    months = _runs((Month.parse(case.month) for case in cases if case.month), lambda month: month.plus(1))
    dates = _runs(days, lambda day: day + timedelta(1))
    if months and len(dates) > MOST_LISTED:  # the months say nearly as much
        dates = [f"{min(days)}{RANGE}{max(days)}"]
    return Waiver(
        clause=clause,
        cause=first.cause,
        options=first.options,
        months=months or None,
        dates=[*dates] if len(days) == len(cases) else None,
        values={name: [*_values({case.values[name] for case in cases})] for name in first.values},
        beyond_market=bool(first.beyond_market),
        reason=reason,
    )


def _runs(values: Iterable[T], after: Callable[[T], T]) -> list[str]:
    """Return the values with each unbroken run as a range, so that none is added."""
    runs: list[list[T]] = []
    for value in sorted(set(values)):
        if runs and after(runs[-1][-1]) == value:
            runs[-1][1:] = [value]
        else:
            runs.append([value])
    return [RANGE.join(map(str, run)) for run in runs]


def _values(texts: set[str]) -> list[str]:
    """Return each value, or where the numbers are many the range from the lowest to the highest."""
    parsed = {text: as_number(text) for text in texts}
    words = sorted(text for text, number in parsed.items() if number is None)
    numbers = [f"{each.normalize():f}" for each in sorted({number for number in parsed.values() if number is not None})]
    return words + (numbers if len(numbers) <= MOST_LISTED else [f"{numbers[0]}{RANGE}{numbers[-1]}"])
