"""A sweep or a property is declared for a method, and so runs for every chapter that answers that method.

Its function only yields cases. `judging.cases` asks and judges them, and `budget` picks those of a quick run.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from random import Random
from typing import Any

from clausecheck.certify.checks.context import CheckContext, RunContext
from clausecheck.certify.judging.case_runner import CaseRunner
from clausecheck.certify.judging.cases import TestCase, judge_cases
from clausecheck.certify.settings import Settings
from clausecheck.certify.tally import Heading
from clausecheck.parts import Chapter
from clausecheck.parts.market import PROTOCOL_LIMITS
from clausecheck.report.model import CheckKind

CaseSource = Callable[[CheckContext], Iterable[TestCase | None]]
# It gives the clause or clauses that a check tests in a chapter. With none, the check is not run there.
Clauses = Callable[[Chapter], object]


@dataclass(frozen=True, eq=False, kw_only=True)
class Declaration:
    id: str  # with the method, it seeds the cases, so it never changes
    title: str
    cases: CaseSource
    methods: tuple[str, ...]
    options: tuple[str, ...] = ()  # the optional parameters that every case has
    clauses: Clauses | None = None  # by default, the clause of the method
    kind: CheckKind = "sweep"
    only: Collection[str] | None = None  # the fields to judge, where that is not all of them
    weight: float = 4  # its share of a quick run
    parts: int = 1  # a long sweep is split by months, so that workers can share it
    uses_bounds: bool = False  # --strict runs it a second time, out to the protocol's limits

    def checks(self, chapter: Chapter) -> Iterator["Check"]:
        for method in (method for method in self.methods if chapter.takes(method, *self.options)):
            part = chapter.methods[method]
            ids = self.clauses(chapter) if self.clauses else part.clause
            if not ids or (part.unjudged and isinstance(part.unjudged, str)):
                continue
            table = getattr(part, "table", "")
            clauses = tuple(dict.fromkeys(filter(None, ids))) if isinstance(ids, tuple) else (str(ids),)
            grade, source = ("user", "your table") if table else ("oracle", "")
            heading = Heading(self.title, self.kind, grade, clauses, source, id=f"{method}/{self.id}")
            yield from (Check(self, chapter, method, heading, table, number) for number in range(self.parts))


@dataclass(frozen=True, eq=False)
class Check:
    """This is one declaration for one method of one chapter, and so one test of a run."""

    declared: Declaration
    chapter: Chapter
    method: str
    heading: Heading
    table: str  # the user's table that it needs, if any
    part: int

    def applies(self, settings: Settings) -> bool:
        has_table = not self.table or getattr(settings.tables.get(self.chapter.name), self.table, None)
        return bool(has_table) and not set(self.heading.clauses).isdisjoint(settings.clauses)

    def random(self, settings: Settings, purpose: str) -> Random:
        """Return a generator of its own, so that a check makes the same cases whatever else runs."""
        return Random(f"{settings.seed} {self.heading.clauses[0]} {self.heading.id} {self.part} {purpose}")

    @property
    def needs(self) -> dict[str, Any]:
        """Return the parameters that every request of the check has, to see whether a system takes them."""
        return {"product": self.chapter.name} | dict.fromkeys(self.declared.options)

    def cases(self, run: RunContext) -> Iterator[TestCase]:
        if run.scope.obstacle(self.method, self.needs):
            return
        ranges = {"market": self.chapter.bounds}
        if self.declared.uses_bounds and run.settings.asks_beyond_market(self.heading.clauses):
            ranges["strict"] = PROTOCOL_LIMITS
        for name, bounds in ranges.items():
            random = self.random(run.settings, name)
            context = CheckContext(run, self.chapter, self.method, self.heading.clauses[0], random, bounds)
            context.months = context.months[self.part :: self.declared.parts]
            yield from (case for case in self.declared.cases(context) if case is not None)

    def run(self, runner: CaseRunner, cases: Iterable[TestCase]) -> None:
        runner.tally.part = self.part
        if obstacle := runner.scope.obstacle(self.method, self.needs):
            for clause in self.heading.clauses:
                runner.set_aside(clause, obstacle)
        else:
            judge_cases(runner, self.chapter, self.method, cases, self.declared.only)


def title_of(function: Callable[..., object]) -> str:
    return (function.__doc__ or "").splitlines()[0].rstrip(".")


def sweep(id: str, *methods: str, **details: Any) -> Callable[[CaseSource], Declaration]:
    """Declare a sweep, whose docstring is its name in reports. The details are fields of `Declaration`."""
    return lambda cases: Declaration(id=id, title=title_of(cases), cases=cases, methods=methods, **details)
