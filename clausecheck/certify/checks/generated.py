"""A request builder declares the properties of its method: against the oracle, and one answer against another."""

from collections.abc import Callable, Collection, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from datetime import date, time
from functools import partial

from clausecheck.certify.checks.context import CheckContext
from clausecheck.certify.checks.declaration import Clauses, Declaration, title_of
from clausecheck.certify.checks.generator import Builder, Generator
from clausecheck.certify.checks.landmarks import clock_changes
from clausecheck.certify.checks.values import SENTINELS
from clausecheck.certify.judging.cases import TestCase
from clausecheck.certify.judging.relations import Pair
from clausecheck.parts.inputs import Aside, InTurn
from clausecheck.protocol.values import MAX_CONTRACTS, Json
from oracle import Month

# A full run makes this many cases for each unit of weight. A ladder or a book costs many times as much as the rest,
# and business days are swept whole.
CASES_PER_WEIGHT, FEWER_CASES = 10, {"strikes": 4, "assign": 4, "business_day": 3}
TEMPLATES = 25  # cases that a sweep of dates takes its other parameters from
ASIDES = 2  # requests to each other method


@dataclass(frozen=True, eq=False)
class Generated:
    id: str
    methods: tuple[str, ...]
    builder: Builder
    weight: int
    clauses: Clauses | None
    only: Collection[str] | None
    dated: str


def generated(
    id: str,
    *methods: str,
    weight: int,
    clauses: Clauses | None = None,
    only: Collection[str] | None = None,
    dated: str = "",
) -> Callable[[Builder], Generated]:
    """Declare a request builder. `dated` names a parameter that may be any business day, to try the hardest."""
    return lambda builder: Generated(id, methods, builder, weight, clauses, only, dated)


def properties_of(declared: Sequence[Generated]) -> Iterator[Declaration]:
    for each in declared:
        declare = partial(Declaration, methods=each.methods, clauses=each.clauses, only=each.only, kind="property")
        cases = partial(_against_the_oracle, each)
        yield declare(id=each.id, title=title_of(each.builder), cases=cases, weight=each.weight, uses_bounds=True)
        for method in each.methods:
            yield declare(
                id=f"{each.id}-respelled",
                title=f"The answer to {method} does not depend on how the request is written, or on when it is sent",
                cases=partial(_respelled, each),
                methods=(method,),
                weight=1,
                uses_bounds=True,
            )
            yield declare(
                id=f"{each.id}-after-others",
                title=f"The answer to {method} does not depend on an earlier request to another method",
                cases=partial(_after_other_methods, each, declared),
                methods=(method,),
                weight=1,
            )
        if each.dated:
            title = f"The answer to {each.methods[0]} is right on the eve of a half day, a clock change or a new month"
            yield declare(id=f"{each.id}-on-eves", title=title, cases=partial(_on_eves, each), kind="sweep")


def _against_the_oracle(declared: Generated, context: CheckContext) -> Iterator[InTurn]:
    count = declared.weight * FEWER_CASES.get(context.method, CASES_PER_WEIGHT) * context.depth
    return map(InTurn, Generator(context, declared.builder).families(count))


def _with_round_counts(case: Json, blocks: Collection[int]) -> list[Json]:
    """Return the case with counts that just fill their last block, where the method takes a count."""
    return [case | {"contracts": 2 * block} for block in blocks if "contracts" in case and 2 * block <= MAX_CONTRACTS]


def _respelled(declared: Generated, context: CheckContext) -> Iterator[Pair]:
    generator = Generator(context, declared.builder)
    cases = list(generator.cases(max(declared.weight // 3, 3) * context.depth))
    for n, case in enumerate(cases + _with_round_counts(_cheapest(cases), SENTINELS)):
        plain = generator.plain.request(case)
        yield Pair(plain, generator.forms.request(case) if n % 3 < 2 else plain)
        if "contracts" in case:
            yield Pair(plain | {"contracts": 1}, plain, times=case["contracts"])


def _cheapest(cases: Sequence[Json]) -> Json:
    """Return the case with the least money at stake, which stays in the market range at any count."""

    def stake(case: Json) -> object:
        return abs(case.get("price") or case.get("settlement", 0) - case.get("strike", 0)) or 10**15

    return min((case for case in cases if "contracts" in case), key=stake, default={})  # type: ignore[arg-type]


def _on_eves(declared: Generated, context: CheckContext) -> Iterator[Json]:
    generator, name, pick = Generator(context, declared.builder), declared.dated, context.random.choice
    cases = list(generator.cases(TEMPLATES))
    plain = [{key: case[key] for key in case if key != "holidays"} for case in cases]
    if not plain:
        return
    clocks = [key for key in plain[0] if isinstance(plain[0][key], time)]
    edges = [
        pick(plain) | {name: day} | dict.fromkeys(clocks, clock)
        for day, clock in _eves(context)
        if _is_plainly_open(context, day)
    ]
    yield from map(generator.forms.request, edges + _with_round_counts(_cheapest(plain), (999, 9999, 65_535)))


def _is_plainly_open(context: CheckContext, day: date) -> bool:
    is_open = day >= context.earliest and context.calendar.is_open(day) and day not in context.disputed
    return is_open and context.calendar.after(day) <= context.latest


def _eves(context: CheckContext) -> Iterator[tuple[date, time]]:
    """Yield the eves of half days, of a skipped hour and of a month, each with the clock time that is hardest there."""
    for days in context.landmarks.observances:
        yield context.calendar.before(days[0]), time(17)
    for change in clock_changes(context.chapter.zone, context.latest.year - 1)[:1]:
        yield context.calendar.before(change.date()), time(2, 30)
    firsts = [month.day(1) for month in context.months if context.calendar.is_open(month.day(1))]
    for first in [*firsts[-1:], *[day for day in firsts if day.month == 3 and day.year % 4 == 0][-1:]]:
        yield context.calendar.before(first), time(0, 10)


def _for_one_month(context: CheckContext, method: str, month: Month) -> CheckContext:
    narrower = copy(context)
    narrower.method, narrower.months = method, [month]
    return narrower


def _emptied(case: Json) -> Json:
    """Return the case with no rows, periods or contracts. A path was fitted to its holidays, so both stay."""
    kept = ("days", "holidays")
    return case | {name: type(each)() for name, each in case.items() if type(each) in (list, int) and name not in kept}


def _after_other_methods(declared: Generated, others: Sequence[Generated], context: CheckContext) -> Iterator[TestCase]:
    month, chapter = context.late_month(), context.chapter
    own = Generator(_for_one_month(context, context.method, month), declared.builder)
    for request in sorted(map(own.plain.request, own.cases(6)), key=lambda request: len(str(request)))[:1]:
        for other, method in ((each, name) for each in others for name in each.methods):
            if method != context.method and method in chapter.methods and (not other.clauses or other.clauses(chapter)):
                generator = Generator(_for_one_month(context, method, month), other.builder)
                cases = list(generator.cases(ASIDES * context.depth))
                for case in (*cases, *(empty for each in cases[:1] if (empty := _emptied(each)) != each)):
                    yield InTurn([Aside(method, generator.plain.request(case)), request])
