"""Everything that a run depends on, whole, so that a worker on another machine needs no file of the run's."""

import shlex
from functools import partial

import msgspec

from clausecheck.certify.scope import Scope
from clausecheck.parts.setup import Setup
from clausecheck.parts.tables import Table
from clausecheck.protocol.core_messages import Description
from clausecheck.protocol.transport.connection import DEFAULT_TIMEOUT, Connection
from clausecheck.protocol.transport.target import Target
from clausecheck.reference import answers as reference
from clausecheck.reference import editions, outside
from clausecheck.reference.fixtures import Fixture
from clausecheck.reference.register import load_register
from oracle import Month

DEFAULT_SEED = 1
THOROUGH_DEPTH = 10
QUICK_QUESTIONS = 5000


class Settings(msgspec.Struct, kw_only=True):
    target: Target = Target()
    clauses: list[str]
    selection: list[str] = []  # the flags that chose those clauses
    seed: int = DEFAULT_SEED
    depth: int = 1
    quick: bool = False  # a sample of the cases, for a slow system
    timeout: float = DEFAULT_TIMEOUT
    workers: int = 1  # processes that ask at the same time
    pins: dict[str, str] = {}
    tables: dict[str, Table] = {}
    cases: list[Fixture] = []
    features: dict[str, str] = {}  # the user's own feature files: name and text
    waived_cases: list[str] = []
    file_flags: list[str] = []  # --tables and --cases, as given
    edition: editions.Edition | None = None  # none until the system has had its say
    amendments: dict[str, str] = {}  # proposal files: name and text
    excused: dict[str, str] = {}  # selected clauses that this edition gives no way to judge, and why
    chapters: list[str] = msgspec.field(default_factory=lambda: list(outside.named))  # a worker needs these folders

    def connect(self) -> Connection:
        oracle = partial(reference.call, Setup(self.pins, self.tables))
        return Connection(self.target.shared_by(self.workers), self.timeout, oracle)

    def products(self) -> set[str]:
        return {clause.product for clause in load_register().clauses if clause.id in self.clauses}

    def use_edition(self) -> None:
        editions.use_edition(self.edition or "held", self.amendments, self.tables)

    def adopt(self, description: Description) -> None:
        """A system can ask for an edition, and declares the specification products that it is to be asked about."""
        self.edition = self.edition or description.edition or "held"
        self.use_edition()
        register, excused = load_register(), dict(editions.excused(Month.parse(Scope(description).first)))
        declared = description.products if self.target.kind != "oracle" and not self.selection else {}
        chosen = [each.id for each in register.clauses if each.id in self.clauses or each.product in declared]
        self.clauses = [name for name in chosen if name not in excused]
        self.excused |= {name: excused[name] for name in chosen if name in excused}

    def command(self, clauses: list[str]) -> str:
        """What repeats the checks of these clauses."""
        words = ["clausecheck", "run", *self.target.flags()]
        words += [word for clause in clauses for word in ("--clause", clause)]
        words += [word for folder in self.chapters for word in ("--chapter", folder)]
        words += ["--seed", str(self.seed), *self.file_flags]
        words += [word for name, value in self.pins.items() for word in ("--reading", f"{name}={value}")]
        words += ["--edition", self.edition] if self.edition == "in-force" else []
        words += [word for name in self.amendments for word in ("--amendment", name)]
        words += ["--thorough"] if self.depth > 1 else []
        words += ["--quick"] if self.quick else []
        words += ["--timeout", f"{self.timeout:g}"] if self.timeout != DEFAULT_TIMEOUT else []
        return shlex.join(words)
