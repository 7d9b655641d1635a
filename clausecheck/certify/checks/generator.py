"""Makes a method's requests from its types, as a narrowing completes them."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import cache
from itertools import islice
from random import Random

from hypothesis import strategies as st
from msgspec import inspect as types

from clausecheck.certify.checks.choices import Choices, Dealt
from clausecheck.certify.checks.forms import Forms
from clausecheck.certify.checks.registry import Bench
from clausecheck.certify.checks.search import integers
from clausecheck.certify.checks.values import OutOfRange, Values
from clausecheck.protocol.field_types import bare
from clausecheck.protocol.methods import ALWAYS_SENT, METHODS, OPTION_OF
from clausecheck.protocol.values import Json
from oracle.calendar import FRIDAY

# The parameters that depend on each other or on the chapter's text. The rest come from their types.
Narrowing = Callable[[Values], Json]
# The parameters in which a sibling differs, whether it still has each, and whether that is a list of the same length.
Change = frozenset[tuple[str, bool, bool]]

SIBLINGS_SOUGHT = 80  # among so many of a check's first cases
CASES_A_SIBLING = 8


@cache
def _fields(method: str) -> tuple[types.Field, ...]:
    kind = types.type_info(METHODS[method].params)
    assert isinstance(kind, types.StructType)
    return tuple(field for field in kind.fields if field.name != "product")


def _is_required(field: types.Field) -> bool:
    return field.required or field.name in ALWAYS_SENT


def _is_scalar(field: types.Field) -> bool:
    """A flag or a word, which needs no narrowing to make sense."""
    return isinstance(bare(field.type), types.BoolType | types.LiteralType)


def _is_taken(values: Values, field: types.Field) -> bool:
    return field.name not in OPTION_OF or values.may_send(field.name)


def _is_as_long(one: object, other: object) -> bool:
    return isinstance(one, list) and isinstance(other, list) and len(one) == len(other)


def _with_a_holiday_moved(case: Json) -> Iterator[Json]:
    """To its Saturday, which opens a day and closes none. No path or instant can have been fitted to it."""
    holidays = case.get("holidays", ())
    if len(holidays) < 9 and not any(name == "days" or isinstance(case[name], datetime) for name in case):
        for moved in holidays:
            saturday = moved + timedelta(FRIDAY + 1 - moved.weekday())
            yield case | {"holidays": [saturday if day == moved else day for day in holidays]}


class Generator:
    def __init__(self, bench: Bench, narrowing: Narrowing) -> None:
        self._bench, self._narrowing, self._dealt = bench, narrowing, Dealt(bench.random)
        self.plain, self.forms = Forms(bench.chapter.zone), Forms(bench.chapter.zone, bench.random)

    def case(self, choices: Choices) -> Json | None:
        """In Python's types. A narrowing gives None for a parameter that must stay out."""
        values = Values(self._bench, choices)
        with suppress(OutOfRange):
            case = self._narrowing(values)
            for field in _fields(self._bench.method):
                wanted = _is_required(field) or (
                    _is_scalar(field) and _is_taken(values, field) and not values.one_in(4)
                )
                if field.name not in case and wanted:
                    case[field.name] = values.of_type(field.type)
            return {name: value for name, value in case.items() if value is not None}
        return None

    def plainest(self) -> Json | None:
        return self.case(Choices(lambda count: 0))

    def strategy(self) -> st.SearchStrategy[Json | None]:
        @st.composite
        def requests(draw: st.DrawFn) -> Json | None:
            case = self.case(Choices(lambda count: draw(integers(0, count - 1))))
            form = draw(integers(0, 99))
            return case and Forms(self._bench.chapter.zone, Random(form) if form else None).request(case)

        return requests()

    def cases(self, count: int) -> Iterator[Json]:
        """Fewer where the system's months leave little room."""
        made = 0
        for _ in range(count * 4):
            self._dealt.start()
            if made < count and (case := self.case(self._dealt)) is not None:
                made += 1
                yield case

    def families(self, count: int) -> Iterator[list[Json]]:
        """So many requests. Some come with a sibling, which a system that keeps state would answer alike."""
        left, seen, namesakes = count, Counter[Change](), 1 + count // 100
        for n, case in enumerate(self.cases(count)):
            family = [case]
            if namesakes and left > 2 and (others := self._namesakes(case)):
                family, namesakes = family + others, namesakes - 1
            elif n < SIBLINGS_SOUGHT * self._bench.depth and left > 1 and seen.total() * CASES_A_SIBLING < count:
                family += islice(self._novel_siblings(case, seen, count // 100), 1)
            form = self._bench.random.random()  # the same for all, so that they look as alike as they are
            yield [
                (Forms(self._bench.chapter.zone, Random(form)) if family[1:] else self.forms).request(each)
                for each in family
            ]
            if (left := left - len(family)) <= 0:
                return

    def _namesakes(self, case: Json) -> list[Json]:
        """The same a decade and a year away, where no other parameter was fitted to its month."""
        if "month" not in case or any(isinstance(value, date | list | dict) for value in case.values()):
            return []
        declared, month = self._bench.months, case["month"]
        either_way = (
            [each for each in (month.plus(-away), month.plus(away)) if declared[0] <= each <= declared[-1]]
            for away in (120, 12)
        )
        return [case | {"month": months[0]} for months in either_way if months]

    def _novel_siblings(self, case: Json, seen: Counter[Change], repeats: int) -> Iterator[Json]:
        for sibling in self._siblings(case):
            change = frozenset(
                (name, name in sibling, _is_as_long(case.get(name), sibling.get(name)))
                for name in case | sibling
                if case.get(name) != sibling.get(name)
            )
            if 0 < len(change) < 4 and seen[change] <= repeats and self._told_apart(case, sibling):
                seen[change] += 1
                yield sibling

    def _siblings(self, case: Json) -> Iterator[Json]:
        """It or its twin, less an optional parameter. The rest were fitted to the holidays, so those stay."""
        yield from _with_a_holiday_moved(case)
        optional = [
            each.name for each in _fields(self._bench.method) if not _is_required(each) and each.name != "holidays"
        ]
        self._dealt.start(twin_of=self._dealt.trail)
        for each in filter(None, (case, self.case(self._dealt))):
            yield each
            yield from (
                {name: each[name] for name in each if name != dropped} for dropped in optional if dropped in each
            )

    def _told_apart(self, *cases: Json) -> bool:
        if (bench := self._bench).method == "assign":  # no two draws need be alike
            return True
        first, second = (bench.exam.oracle.call(bench.method, self.asked(self.plain.request(each))) for each in cases)
        return bool(first != second)

    def asked(self, request: Json) -> Json:
        return {"product": self._bench.product} | {name: value for name, value in request.items() if name != "lengths"}
