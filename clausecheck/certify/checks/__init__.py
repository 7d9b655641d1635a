"""Sweeps and properties make the bulk cases, which hold a system against the oracle and against invariants."""

from collections.abc import Iterator

from clausecheck.certify.checks import (
    assignment,
    boundaries,
    dates,
    delegated,
    exercise,
    hours,
    paths,
    prices,
    procedures,
    regressions,
    strikes,
)
from clausecheck.certify.checks.context import CheckContext
from clausecheck.certify.checks.declaration import Check, Declaration, title_of
from clausecheck.certify.checks.forms import Forms
from clausecheck.certify.checks.generated import Generated, properties_of
from clausecheck.certify.judging.cases import TestCase
from clausecheck.parts import Chapter
from clausecheck.parts.rule import OwnCheck
from clausecheck.reference.rulebook import Rulebook

__all__ = ["Check", "all_checks"]

_MODULES = (dates, prices, exercise, strikes, paths, assignment, hours, procedures, delegated)


def all_checks(rulebook: Rulebook) -> list[Check]:
    """Return the checks of every chapter, in a fixed order, since workers must collect alike."""
    members = list(
        dict.fromkeys(
            each for module in _MODULES for each in vars(module).values() if isinstance(each, Declaration | Generated)
        )
    )
    generated = [each for each in members if isinstance(each, Generated)]
    shared = [*(each for each in members if isinstance(each, Declaration)), *properties_of(generated)]
    return [
        check
        for chapter in rulebook.chapters.values()
        for declared in (
            *boundaries.declarations(chapter),
            *shared,
            *regressions.declarations(chapter),
            *_own_declarations(chapter),
        )
        for check in declared.checks(chapter)
    ]


def _own_declarations(chapter: Chapter) -> Iterator[Declaration]:
    return (_declared(own, part.method, part.clause) for part in chapter.parts for own in part.checks)


def _declared(own: OwnCheck, method: str, clause: str) -> Declaration:
    def cases(context: CheckContext) -> Iterator[TestCase]:
        forms = Forms(context, context.random)
        return (forms.request(case) if isinstance(case, dict) else case for case in own.cases(context))

    return Declaration(
        id=own.id,
        title=title_of(own.cases),
        cases=cases,
        methods=(method,),
        options=own.options,
        clauses=lambda _: own.clauses or clause,
        weight=own.weight,
        uses_bounds=own.uses_bounds,
    )
