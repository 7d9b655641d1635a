"""Generated requests, held against the oracle and against each other."""

from collections.abc import Callable, Collection, Iterable, Iterator
from copy import copy
from datetime import date, time
from itertools import islice
from math import ceil, sqrt

import msgspec

from clausecheck.certify.checks.closures import WEEKDAYS, all_but
from clausecheck.certify.checks.generator import Generator, Narrowing
from clausecheck.certify.checks.landmarks import clock_changes, landmarks
from clausecheck.certify.checks.registry import REGISTERED, Bench, Check, Under, checks_of
from clausecheck.certify.checks.search import Search
from clausecheck.certify.checks.values import MARKERS
from clausecheck.certify.judging import relations
from clausecheck.parts import Chapter
from clausecheck.protocol.transport.connection import Declined
from clausecheck.protocol.values import MAX_CONTRACTS, Json
from oracle import Month

# A full run makes so many times the cases of a quick one. A ladder or a book costs many times as much as the rest,
# and business days are swept whole.
FULL_RUN, FULL_RUN_OF = 10, {"strikes": 4, "assign": 4, "business_day": 3}
SHRINKABLE = 3  # cases that Hypothesis draws
CHUNK = 250
TEMPLATES = 25  # cases that a sweep of dates takes its other parameters from
BEFORE_EACH = 2  # cases of each other method

NARROWINGS: list[tuple[str, Narrowing, Under | None]] = []


def _quick_share(bench: Bench) -> float:
    """The counts fill a quick run of five chapters. Further products are smaller, so each takes less than a fifth."""
    return min(
        1,
        sqrt(
            5
            / max(
                len({c.product for c in bench.exam.rulebook.register.clauses if c.id in bench.exam.settings.clauses}), 1
            )
        ),
    )


def _against_the_oracle(bench: Bench, generator: Generator, count: int, only: Collection[str] | None) -> None:
    if not bench.quick:
        Search(bench, SHRINKABLE).over(generator.strategy(), lambda case: bench.judge([case], only))
    times = FULL_RUN_OF.get(bench.method, FULL_RUN)
    families = generator.families(ceil(count * _quick_share(bench)) if bench.quick else count * times * bench.depth)
    while chunk := list(islice(families, CHUNK)):
        chunk.sort(key=lambda family: len(msgspec.json.encode(family[0])))  # only the first failures are written up
        bench.judge([request for family in chunk for request in family], only)


def _in_full_blocks(generator: Generator, blocks: Iterable[int]) -> list[Json]:
    """Counts that fill their last block, where the method takes one."""
    case = generator.plainest() or {}
    return [case | {"contracts": 2 * block} for block in blocks if "contracts" in case and 2 * block <= MAX_CONTRACTS]


def _against_each_other(bench: Bench, generator: Generator, count: int, only: Collection[str] | None) -> None:
    cases = list(generator.cases(max(count // 3, 3)))
    cases += _in_full_blocks(generator, MARKERS)

    def judge(requests: list[Json]) -> None:
        ends = [{"lengths": sorted({1, len(each["days"])})} if "days" in each else {} for each in requests]
        bench.judge([each | end for each, end in zip(requests, ends, strict=True)], only)

    first = [generator.asked(generator.plain.request(case)) for case in cases]
    again = [generator.asked(generator.forms.request(case)) if n % 3 < 2 else first[n] for n, case in enumerate(cases)]
    relations.hold(bench.exam, bench.clause, bench.method, first, again, only, judge)


def _on_every_date(bench: Bench, generator: Generator, name: str, only: Collection[str] | None) -> None:
    cases = list(generator.cases(TEMPLATES))
    plain = [{key: case[key] for key in case if key != "holidays"} for case in cases]
    clocks = [key for case in cases[:1] for key in case if isinstance(case[key], time)]
    edges = [
        bench.random.choice(plain) | {name: day} | dict.fromkeys(clocks, clock)
        for day, clock in _eves(bench)
        if plain and is_plainly_open(bench, day)
    ]
    bench.check(map(generator.forms.request, edges + _in_full_blocks(generator, (999, 9999, 65_535))), only)
    if bench.quick:
        return
    requests = list(map(generator.forms.request, plain))
    days = [day for day in bench.every_date() if requests and is_plainly_open(bench, day)]
    bench.check((bench.random.choice(requests) | {name: str(day)} for day in days), only)
    if any("holidays" in case for case in cases):
        reopens = ((day, WEEKDAYS.after(day, 30 if n % 20 == 0 else 1)) for n, day in enumerate(days[-260:]))
        crowded = ({name: str(day), "holidays": all_but(day, then)} for day, then in reopens if then <= bench.latest)
        bench.check((bench.random.choice(requests) | each for each in crowded), only)


def is_plainly_open(bench: Bench, day: date) -> bool:
    is_open = day >= bench.earliest and bench.calendar.is_open(day) and day not in bench.disputed
    return is_open and bench.calendar.after(day) <= bench.latest


def _eves(bench: Bench) -> Iterator[tuple[date, time]]:
    """Of half days, a skipped hour and a month, with a clock time past the close, in that hour, or after midnight."""
    for days in landmarks(bench.exam, bench.chapter).observances:
        yield bench.calendar.before(days[0]), time(17)
    for change in clock_changes(bench.chapter.zone, bench.latest.year - 1)[:1]:
        yield bench.calendar.before(change.date()), time(2, 30)
    firsts = [month.day(1) for month in bench.months if bench.calendar.is_open(month.day(1))]
    for first in [*firsts[-1:], *[day for day in firsts if day.month == 3 and day.year % 4 == 0][-1:]]:
        yield bench.calendar.before(first), time(0, 10)


def _of_month(bench: Bench, method: str, month: Month) -> Bench:
    narrowed = copy(bench)
    narrowed.method, narrowed.months = method, [month]
    return narrowed


def _emptied(case: Json) -> Json:
    """With no rows, periods or contracts. A path was fitted to its holidays, so both stay."""
    kept = ("days", "lengths", "holidays")
    return case | {name: type(each)() for name, each in case.items() if type(each) in (list, int) and name not in kept}


def _after_other_methods(bench: Bench, narrowing: Narrowing, only: Collection[str] | None) -> None:
    month = bench.late_month()
    own = Generator(_of_month(bench, bench.method, month), narrowing)
    if (plainest := own.plainest() or next(own.cases(1), None)) is None:
        return
    request = own.plain.request(plainest)
    for method, other, under in NARROWINGS:
        if method != bench.method and method in bench.chapter.methods and (not under or under(bench.chapter)):
            generator = Generator(_of_month(bench, method, month), other)
            cases = list(generator.cases(BEFORE_EACH * bench.depth))
            for case in (*cases, *(empty for each in cases[:1] if (empty := _emptied(each)) != each)):
                bench.mention(method, generator.asked(generator.plain.request(case)))
                bench.judge([request], only)


def generated(
    method: str,
    count: int,
    under: Under | None = None,
    only: Collection[str] | None = None,
    counts_days: Under = lambda chapter: False,
    dated: str = "",
) -> Callable[[Narrowing], Narrowing]:
    """Declares the checks of a method. `count` is the cases of a quick run, and `only` the fields to judge.

    The clause is partial for a system that lacks one of the method's options, or, where it `counts_days`, a schedule.
    `dated` names a parameter that may be any business day whatever the others are, and so is swept as well.
    """

    def register(narrowing: Narrowing) -> Narrowing:
        def oracle(bench: Bench) -> None:
            rule, scope = bench.chapter.methods[method], bench.exam.scope
            for name in (*rule.options, *(["holidays"] if counts_days(bench.chapter) else [])):
                if name != "resolution" and not scope.honours(name):  # a resolution has a clause of its own
                    reason = scope.obstacle(method, {"product": bench.product, name: None})
                    bench.exam.set_aside(bench.clause, Declined(reason))
            _against_the_oracle(bench, Generator(bench, narrowing), count, only)

        def related(bench: Bench) -> None:
            generator = Generator(bench, narrowing)
            for _ in range(bench.depth):  # in rounds, since each holds all its answers
                _against_each_other(bench, generator, count, only)

        def every_date(bench: Bench) -> None:
            _on_every_date(bench, Generator(bench, narrowing), dated, only)

        def after_others(bench: Bench) -> None:
            _after_other_methods(bench, narrowing, only)

        after_others.__doc__ = f"The answer to {method} stays after any request to another method about that month."
        every_date.__doc__ = f"The answer to {method} on the eves of half days and, in a full run, on every date."
        oracle.__doc__ = narrowing.__doc__
        related.__doc__ = f"The answer to {method} stays when it is respelled, reordered or asked again."

        def checks(chapter: Chapter) -> Iterator[Check]:
            for body in (oracle, related, after_others):
                yield from checks_of(chapter, body, (method,), under, kind="property", quick=body is oracle)
            yield from checks_of(chapter, every_date, (method,), under, quick=True) if dated else ()

        NARROWINGS.append((method, narrowing, under))
        REGISTERED.append((narrowing.__module__, checks))
        return narrowing

    return register
