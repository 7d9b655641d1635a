"""Sweeps and properties: the bulk cases, which hold a system against the oracle and against invariants."""

from importlib import import_module

from clausecheck.certify.checks.registry import REGISTERED, Check
from clausecheck.reference.rulebook import Rulebook

__all__ = ["Check", "all_checks"]

_MODULES = (
    "boundaries",
    "dates",
    "schedules",
    "prices",
    "exercise",
    "strikes",
    "paths",
    "shapes",
    "assignment",
    "hours",
    "procedures",
    "delegated",
    "life",
)


def all_checks(rulebook: Rulebook) -> list[Check]:
    """In a fixed order, whichever module was imported first, since workers must collect alike."""
    names = [import_module(f"{__name__}.{name}").__name__ for name in _MODULES]
    ordered = sorted(REGISTERED, key=lambda entry: names.index(entry[0]))
    return [check for _, checks in ordered for chapter in rulebook.chapters.values() for check in checks(chapter)]
