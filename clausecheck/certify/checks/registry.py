"""How a sweep or a property is declared: for a method, and so for every chapter that answers it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from datetime import date
from decimal import Context, Decimal
from itertools import islice
from random import Random
from typing import NamedTuple

from clausecheck.base.days import days_of
from clausecheck.certify.checks.closures import WEEKDAYS
from clausecheck.certify.judging import draws, ladders
from clausecheck.certify.judging.examiner import Examiner
from clausecheck.certify.settings import Settings
from clausecheck.certify.tally import Heading
from clausecheck.parts import Chapter, Strikes
from clausecheck.parts.inputs import Inputs
from clausecheck.protocol.transport.connection import Declined
from clausecheck.protocol.values import MAX_DIGITS, Json
from clausecheck.report.model import CheckKind
from oracle import Month


class Bench(Inputs):
    """A check's inputs, with the system to put them to."""

    def __init__(self, exam: Examiner, check: "Check") -> None:
        self.exam, self.product, self.method = exam, check.chapter.name, check.needs[0]
        self.clause, self.part, self.quick = check.heading.clauses[0], check.part, exam.settings.quick
        # Its own generator, so that a check makes the same cases whatever else runs.
        random = Random(f"{exam.settings.seed} {self.product} {check.heading.name} {check.part}")
        super().__init__(check.chapter, months := exam.scope.months(), random, exam.settings.depth)
        self.months = months[len(months) * check.part // check.parts : len(months) * (check.part + 1) // check.parts]

    def step_above(self, price: Decimal) -> Decimal:
        """To the next strike: by the chapter's ladder or, where it has none, a tick."""
        ladder = self.chapter.find(Strikes)
        step: Decimal = ladder.step_above(price, self.terms) if ladder else self.terms.tick
        return step

    def check(self, cases: Iterable[Json], only: Collection[str] | None = None) -> None:
        self.exam.check(self.clause, ((self.method, {"product": self.product, **case}) for case in cases), only)

    @property
    def finest(self) -> Context:
        """Many sound systems work to 28 digits, so only a thorough run leaves them none to spare."""
        return Context(prec=MAX_DIGITS if self.depth > 1 else MAX_DIGITS - 3)

    @property
    def has_schedules(self) -> bool:
        """For a check that tries holidays where the clause can be judged in full without them."""
        return self.exam.scope.honours("holidays")

    def late_month(self) -> Month:
        """Any in the later half, which leaves room for a life before it."""
        return self.random.choice(self.months[len(self.months) // 2 :])

    def days_around_expiry(self, month: Month) -> list[date]:
        """Every day of the calendar month in which it would expire if there were no holidays."""
        return days_of(Month.of(self.expiry(month, WEEKDAYS)))

    def mention(self, method: str, case: Json) -> None:
        """Asks something only for what it may leave behind. Its answer is for other checks to judge."""
        self.exam.ask(self.chapter.clause(method), [(method, {"product": self.product, **case})])

    def judge(self, cases: Iterable[Json], only: Collection[str] | None = None) -> None:
        """As the method needs: a ladder has more than one right answer, and so has a draw."""
        if self.method == "strikes":
            self.walk(cases)
        elif self.method == "assign":
            draws.check_sound(self.exam, self.clause, [{"product": self.product, **case} for case in cases])
        else:
            self.check(cases, only)

    def walk(self, paths: Iterable[Json | None]) -> None:
        remaining = ({"product": self.product, **path} for path in paths if path)
        while batch := list(islice(remaining, 50)):
            ladders.walk(self.exam, batch)


Body = Callable[[Bench], None]
# The clauses that a check speaks for in a chapter. With none, it is not run there.
Under = Callable[[Chapter], object]


class Check(NamedTuple):
    heading: Heading
    chapter: Chapter
    body: Body
    needs: Sequence[str]  # a method, then the optional parameters that every case carries
    table: str = ""
    part: int = 0
    parts: int = 1
    quick: bool = False  # it is part of a quick run too, in which it asks little

    def applies(self, settings: Settings) -> bool:
        has_table = not self.table or bool(getattr(settings.tables.get(self.chapter.name), self.table, None))
        return has_table and (self.quick or not settings.quick)

    def run(self, exam: Examiner) -> None:
        method, *optional = self.needs
        exam.tally.part = self.part
        if reason := exam.scope.obstacle(method, {"product": self.chapter.name} | dict.fromkeys(optional)):
            for clause in self.heading.clauses:
                exam.set_aside(clause, Declined(reason))
        else:
            self.body(Bench(exam, self))


# Each gives a chapter's checks, and stands with the module that declared it.
REGISTERED: list[tuple[str, Callable[[Chapter], Iterator[Check]]]] = []


def checks_of(
    chapter: Chapter,
    body: Body,
    needs: Sequence[str],
    under: Under | None,
    parts: int = 1,
    kind: CheckKind = "sweep",
    quick: bool = False,
) -> Iterator[Check]:
    """The body's docstring is the name in reports."""
    if not chapter.takes(*needs) or not (ids := under(chapter) if under else chapter.clause(needs[0])):
        return
    if isinstance(why := chapter.methods[needs[0]].unjudged, str) and why:
        return
    name, table = (body.__doc__ or "").splitlines()[0].rstrip("."), getattr(chapter.methods[needs[0]], "table", "")
    clauses = tuple(dict.fromkeys(filter(None, ids))) if isinstance(ids, tuple) else (str(ids),)
    heading = Heading(name, kind, "user" if table else "oracle", clauses, table and "your table")
    yield from (Check(heading, chapter, body, needs, table, part, parts, quick) for part in range(parts))


def sweep(
    *needs: str, under: Under | None = None, parts: int = 1, kind: CheckKind = "sweep", quick: bool = False
) -> Callable[[Body], Body]:
    """`parts` splits the months, so that workers can share a long sweep."""

    def register(body: Body) -> Body:
        REGISTERED.append((body.__module__, lambda chapter: checks_of(chapter, body, needs, under, parts, kind, quick)))
        return body

    return register
