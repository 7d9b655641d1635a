"""The oracle against the scenarios and fixtures alone, under every reading. Mutants are judged by this file."""

from pathlib import Path

import pytest

from clausecheck.reference.setup import Setup
from clausecheck.scenarios.library import compile_feature
from clausecheck.scenarios.rehearsal import rehearse
from clausecheck.tables import load_tables
from oracle import holidays

OWN = Path(__file__).resolve().parent.parent / "examples" / "own"


@pytest.fixture(autouse=True)
def fresh_calendars():
    """A calendar kept from before a mutation would hide it."""
    holidays.exchange_calendar.cache_clear()
    holidays._indexed.cache_clear()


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
def test_the_oracle_gives_every_worked_value(product, pins):
    tallies = list(rehearse(Setup(pins), product))
    assert tallies and list(strays(tallies)) == []


def test_the_oracle_keeps_to_a_table():
    feature = compile_feature((OWN / "tables.feature").read_text(), "tables.feature")
    tallies = list(rehearse(Setup(tables=load_tables(OWN / "tables.toml")), "none", [feature]))
    assert tallies and list(strays(tallies)) == []
