"""Settings hold all that a run depends on, so that a worker on another machine needs no file of the run's."""

import shlex
from collections.abc import Iterable
from datetime import date
from math import inf
from typing import NamedTuple

import msgspec

from clausecheck.parts.tables import Table
from clausecheck.protocol.transport.connection import DEFAULT_TIMEOUT, Connection
from clausecheck.protocol.transport.target import Target
from clausecheck.reference import editions
from clausecheck.reference.book import BookKeepingOracle
from clausecheck.reference.fixtures import Fixture
from clausecheck.reference.rulebook import Edition, Rulebook
from clausecheck.report.waivers import Waiver

DEFAULT_SEED = 1
THOROUGH_DEPTH = 10


class QuestionBudget(NamedTuple):
    questions: float
    draws_in_a_scenario: float  # the checks of a draw tell more for each question than a scenario does


QUICK, UNLIMITED = QuestionBudget(5000, 10), QuestionBudget(inf, inf)


class Settings(msgspec.Struct, kw_only=True):
    target: Target = Target()
    clauses: list[str]
    selection: list[str] = []  # the flags that chose those clauses
    seed: int = DEFAULT_SEED
    depth: int = 1
    quick: bool = False  # a sample of the cases, for a slow system
    strict: bool = False  # it also asks what no market would bring
    fail_fast: bool = False
    lifecycle: bool = False  # it also books trades, which changes the system
    as_of: date = msgspec.field(default_factory=date.today)  # it only orders the failures
    timeout: float = DEFAULT_TIMEOUT
    workers: int = 1  # processes that ask at the same time
    pins: dict[str, str] = {}
    tables: dict[str, Table] = {}
    cases: list[Fixture] = []
    features: dict[str, str] = {}  # the user's own feature files: name and text
    waivers: list[Waiver] = []  # those that have not lapsed
    # An old waiver of a whole clause may be for cases beyond the market range, so those are still asked of it.
    waived_whole: list[str] = []
    file_flags: list[str] = []  # --tables and --cases, as given
    edition: Edition | None = None  # none until the system has had its say
    amendments: dict[str, str] = {}  # proposal files: name and text
    chapters: list[str] = []  # a worker needs these folders

    @property
    def budget(self) -> QuestionBudget:
        return QUICK if self.quick else UNLIMITED

    def asks_beyond_market(self, clauses: Iterable[str]) -> bool:
        return self.strict or any(clause in self.waived_whole for clause in clauses)

    def connect(self, rulebook: Rulebook) -> Connection:
        """Open the system. The rulebook is for a run that names none, and so tests the oracle."""
        oracle = BookKeepingOracle(self.edition_of(rulebook), self.pins, self.tables)
        return Connection(self.target.shared_by(self.workers), self.timeout, oracle.call)

    def edition_of(self, rulebook: Rulebook) -> Rulebook:
        return editions.in_edition(rulebook, self.edition, self.amendments, self.tables)

    def command(self, clauses: list[str], lifecycle: bool = False) -> str:
        """Return the command that repeats the checks of these clauses."""
        words = ["clausecheck", "run", *self.target.flags()]
        words += [word for clause in clauses for word in ("--clause", clause)]
        words += [word for folder in self.chapters for word in ("--chapter", folder)]
        words += ["--seed", str(self.seed), *self.file_flags]
        words += [word for name, value in self.pins.items() for word in ("--reading", f"{name}={value}")]
        words += ["--edition", self.edition] if self.edition == "in-force" else []
        words += [word for name in self.amendments for word in ("--amendment", name)]
        words += ["--thorough"] if self.depth > 1 else []
        words += ["--quick"] if self.quick else []
        words += ["--strict"] if self.strict else []
        words += ["--lifecycle"] if lifecycle else []
        words += ["--timeout", f"{self.timeout:g}"] if self.timeout != DEFAULT_TIMEOUT else []
        return shlex.join(words)
