"""This module reads the texts' own defects and ambiguities from each defects.toml, and adds the open readings."""

from pathlib import Path
from typing import Literal

import msgspec

from clausecheck.base.files import read_toml, shipped
from clausecheck.reference.rulebook import Rulebook

PointKind = Literal["defect", "settled", "open", "unjudged"]

KINDS: dict[PointKind, tuple[str, str]] = {
    "defect": ("Defects", "The text is wrong, incomplete or at odds with itself."),
    "settled": ("Settled ambiguities", "The suite takes one reading, and a system that takes another fails."),
    "open": ("Open readings", "Any one of the answers passes, if a system holds it throughout."),
    "unjudged": ("Points left unjudged", "No case depends on these, so a verdict says nothing about them."),
}


class Point(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    kind: PointKind
    clauses: list[str]
    problem: str
    handling: str
    reading: str = ""  # its name for --reading, where the point is open


class _DefectFile(msgspec.Struct, forbid_unknown_fields=True):
    format: Literal[1]
    point: list[Point]


def read_points(folder: Path) -> list[Point]:
    return read_toml(path, _DefectFile).point if (path := folder / "defects.toml").exists() else []


def points(rulebook: Rulebook) -> list[Point]:
    folders = (*(chapter.folder for chapter in rulebook.chapters.values()), shipped("features"))
    found = [point for folder in folders for point in read_points(folder)]
    for name, reading in rulebook.readings.items():
        answers = "; ".join(f"{words} ({value})" for value, words in reading.values.items())
        handling = f"Permitted: {answers}. The oracle takes the first."
        if reading.settled_by:
            handling = f"{answers.partition(';')[0].capitalize()}: {reading.settled_by}. A pin of another is obeyed."
        found.append(
            Point("settled" if reading.settled_by else "open", [reading.clause], reading.question, handling, name)
        )
    return sorted(found, key=lambda point: list(KINDS).index(point.kind))
