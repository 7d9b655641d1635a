"""The oracle against the scenarios and fixtures alone, under every reading. Mutants are judged by this file."""

from dataclasses import replace
from pathlib import Path

import pytest

from clausecheck.certify.rehearsal import rehearse
from clausecheck.certify.scenarios.library import compile_feature
from clausecheck.reference.answers import Oracle
from clausecheck.reference.fixtures import shipped_fixtures
from clausecheck.reference.tables import load_tables
from oracle import holidays
from tests.support import RULEBOOK

OWN = Path(__file__).resolve().parents[2] / "examples" / "own"


@pytest.fixture(autouse=True)
def fresh_calendars():
    """A calendar kept from before a mutation would hide it."""
    holidays.exchange_calendar.cache_clear()
    holidays._indexed.cache_clear()
    holidays._regular_holidays.cache_clear()


@pytest.fixture
def terms(monkeypatch):
    """Copies of the terms. The originals are emptied, so a function that forgets to pass its terms on cannot answer."""
    shipped_fixtures(RULEBOOK)
    copies = {product: replace(chapter.rules.TERMS) for product, chapter in RULEBOOK.chapters.items()}
    for chapter in RULEBOOK.chapters.values():
        for name in vars(chapter.rules.TERMS):
            monkeypatch.setitem(vars(chapter.rules.TERMS), name, None)
    return copies


def strays(tallies):
    """The oracle lists the minimum, so for it a note of further strikes is a failure too."""
    return (
        t.heading.name
        for t in tallies
        if t.counts().judged != t.counts().passed or any(p.notes for p in t.clauses.values())
    )


@pytest.mark.parametrize(
    ("product", "pins"),
    [
        ("aluminum", {}),
        ("gsci", {}),
        ("gsci", {"gsci.jump": "listed", "gsci.draw": "member"}),
        ("crude", {}),
        ("crude", {"crude.floor": "through-zero", "crude.expiry-day": "additions"}),
        ("crude", {"crude.freeze": "through-expiry"}),
        ("copper", {}),
        ("copper", {"copper.shift": "once"}),
        ("audjpy", {}),
        ("audjpy", {"audjpy.half": "even", "audjpy.draw": "member"}),
        ("audjpy", {"audjpy.half": "down"}),
    ],
    ids=str,
)
def test_the_oracle_gives_every_worked_value(product, pins, terms):
    tallies = list(rehearse(Oracle(RULEBOOK, pins, terms=terms), product))
    assert tallies and list(strays(tallies)) == []


def test_the_oracle_keeps_to_a_table():
    feature = compile_feature((OWN / "tables.feature").read_text(), "tables.feature")
    tallies = list(rehearse(Oracle(RULEBOOK, tables=load_tables(RULEBOOK, OWN / "tables.toml")), "none", [feature]))
    assert tallies and list(strays(tallies)) == []
