"""This module runs one audit, from its paths to its result."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile

from clausecheck.audit.checks import plan
from clausecheck.audit.checks.context import Context
from clausecheck.audit.columns import ColumnRoles, Mapping
from clausecheck.audit.contracts import Identifier
from clausecheck.audit.conventions import Conventions
from clausecheck.audit.dates import Order
from clausecheck.audit.engine import Engine
from clausecheck.audit.formats.sheet import NoTable
from clausecheck.audit.formats.sources import Source, errors_named, files_in, name_of, sources
from clausecheck.audit.headers import TERMS, base, holds
from clausecheck.audit.history import History
from clausecheck.audit.judge import Judge
from clausecheck.audit.ladders import Ladders
from clausecheck.audit.layouts import Layouts
from clausecheck.audit.lookups import Lookups
from clausecheck.audit.outcome import not_checked
from clausecheck.audit.products import Code, ProductCodes
from clausecheck.audit.result import LeftOut, Result, Spool, TableRead
from clausecheck.audit.score import Score
from clausecheck.audit.survey import Survey
from clausecheck.audit.table import InputTable, tables
from clausecheck.base.collector import seldom_collecting
from clausecheck.base.errors import UserError
from clausecheck.base.text import one_line
from clausecheck.parts.setup import Choices
from clausecheck.parts.tables import Tables
from clausecheck.reference.rulebook import Rulebook
from clausecheck.report.waivers import Waivers


@dataclass(frozen=True)
class AuditSettings:
    product: Code | None
    mapping: Mapping
    codes: ProductCodes
    layouts: Layouts
    order: Order | None
    history: History | None
    pins: Choices
    tables: Tables
    waivers: Waivers
    require_all: bool
    rulebook: Rulebook


@contextmanager
def audited(paths: Sequence[Path], settings: AuditSettings, progress: Callable[[float], None]) -> Iterator[Result]:
    """Run an audit and yield its result, whose findings can be read until the block ends."""
    name = one_line(", ".join(map(name_of, paths)), 500)
    files = {file: file == path for path in paths for file in files_in(path)}
    with TemporaryFile() as findings, TemporaryFile() as waived:
        session = _Session(
            name, settings, Score(settings.rulebook, settings.waivers, Spool(findings), Spool(waived)), progress
        )
        with seldom_collecting():
            for file, named in files.items():
                with closing(sources(file, named)) as unpacked:
                    for source in unpacked:
                        with errors_named(source.name):
                            session.check_file(source)
            with errors_named(name):
                session.finish()
        yield session.score.close(name, settings.pins, settings.require_all)


class _Session:
    def __init__(self, name: str, settings: AuditSettings, score: Score, progress: Callable[[float], None]) -> None:
        self._name, self._settings, self.score, self._progress = name, settings, score, progress
        self._judge = Judge(settings.rulebook, settings.pins, settings.tables)
        self._ladders = Ladders(settings.history, self._judge, score) if settings.history else None
        self._unmet = dict.fromkeys((pair for pair in settings.mapping if pair[1]), "")

    def check_file(self, source: Source) -> None:
        """Audit a file. If it holds nothing to check, refuse it if the user named it, and else leave it out."""
        file, score = "" if source.name == self._name else source.name, self.score
        audited, left_out = len(score.tables), []
        try:
            for table in tables(source, self._settings.codes, self._settings.layouts):
                try:
                    self._check_table(table, file)
                except NoTable as error:
                    left_out.append(LeftOut(f"{file and f'{file}, '}{table.label}", str(error), self._has_terms(table)))
            if len(score.tables) == audited and not left_out:
                raise NoTable("has no rows")
        except NoTable as error:
            left_out.append(LeftOut(source.name, str(error), source.size > 0))
        if source.named and len(score.tables) == audited:
            self._refuse(left_out)
        score.left_out += [LeftOut(each.what, each.why.partition(";")[0], each.has_terms) for each in left_out]

    def finish(self) -> None:
        if not self.score.tables:
            self._refuse(self.score.left_out, named=True)
        self._refuse_unmet()
        if self._ladders:
            self._ladders.judge()

    def _refuse(self, left_out: list[LeftOut], named: bool = False) -> None:
        self._refuse_unmet()
        likeliest = sorted(left_out, key=lambda each: not each.has_terms)[:5]
        reasons = [f"{each.what} {each.why}" if named or left_out[1:] else each.why for each in likeliest]
        raise UserError("\n".join(reasons) or "is empty")

    def _refuse_unmet(self) -> None:
        for (role, name), listing in self._unmet.items():
            if listing:
                raise UserError(f"has no column {name!r} for --column {role}; {listing}")

    def _check_table(self, table: InputTable, file: str) -> None:
        settings, score = self._settings, self.score
        columns = ColumnRoles(table, settings.codes, settings.mapping)
        self._unmet = {pair: seen or table.listing() for pair, seen in self._unmet.items() if pair in columns.unmet}
        context = Context(table, Conventions(table, settings.order), self._judge, settings.codes)
        identifier = Identifier(context.conventions, settings.codes, settings.product)
        if settings.product or context.has("product", "symbol", "description", "underlying"):
            Survey(context, identifier, columns).settle()
        checks = plan(context, columns.mapped, settings.product is not None, settings.history is not None)
        context.conventions.refresh()
        lookups = Lookups(context, checks, identifier, keep_contracts=self._ladders is not None)
        engine, before = Engine(context, lookups, score, self._ladders, file), score.checked
        score.tables.append(_describe(table, file))
        for batch in table.once():
            if batch.rows:
                engine.check(batch)
                self._progress(batch.done)
        if table.heading.aside:
            table.left_unchecked.append(f"the line {one_line(table.heading.aside, 60)!r}, which is in no column")
        for why in table.left_unchecked if score.checked > before else ():
            score.count(not_checked(why), score.checked - before)

    def _has_terms(self, table: InputTable) -> bool:
        """Return whether a table has contract terms, or may have them below the rows that were sampled."""
        cells = set(chain(table.header, *table.sample))
        mentioned = (
            name for cell in cells for name in (self._settings.codes.name(cell), *self._settings.codes.mentioned(cell))
        )
        terms = any(base(role) in TERMS and role != "currency" for role in table.columns)
        terms |= holds(r"bids|asks|prices|strikes|expir\w*", table.sheet.name)
        return terms or not table.is_short or any(name.code and (name.specific or name.code.own) for name in mentioned)


def _describe(table: InputTable, file: str) -> TableRead:
    used = set(table.columns.values())
    return TableRead(
        file=file,
        sheet=table.sheet.name,
        title=one_line(table.heading.title, 60),
        format=table.sheet.format,
        layout=table.layout.name,
        header_row=table.heading.number,
        columns={role: one_line(table.name_of(role)) for role in sorted(table.columns, key=table.columns.__getitem__)},
        other_columns=[one_line(cell) for index, cell in enumerate(table.header) if index not in used and cell.strip()],
    )
