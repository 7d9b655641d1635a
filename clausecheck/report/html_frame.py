"""The run's page and the coverage page share the clause map, the rule text and the texts' defects."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from clausecheck.parts.fingerprints import fingerprint, same_text
from clausecheck.reference import defects, evidence
from clausecheck.reference.rulebook import Rulebook
from oracle.holidays import DISPUTES


class Tile(NamedTuple):
    id: str
    label: str
    status: str  # empty where the page has no result for the clause
    summary: str


class MapRow(NamedTuple):
    product: str
    title: str
    tiles: list[Tile]


class Wording(NamedTuple):
    text: str
    is_tested_text: bool


def frame(rulebook: Rulebook, results: Iterable[Any], texts: Mapping[str, str]) -> dict[str, Any]:
    """Return the variables of clauses.html.j2. `results` are a report's clauses, or the coverage's."""
    by_id = {result.id: result for result in results}
    return {
        "rows": _map_rows(rulebook, by_id),
        "on_page": by_id.keys(),
        "wordings": {
            name: Wording(text, same_text(fingerprint(text, spaces_known=False), by_id[name].fingerprint))
            for name, text in texts.items()
            if name in by_id
        },
        "points": defects.points(rulebook),
        "point_kinds": defects.KINDS,
        "disputes": DISPUTES,
        "grades": evidence.GRADES,
    }


def _map_rows(rulebook: Rulebook, by_id: Mapping[str, Any]) -> list[MapRow]:
    """Registered clauses without a result are drawn too, so that the map cannot look fuller than the run was."""
    register = rulebook.register
    rows = {product: MapRow(product, chapter.title, []) for product, chapter in register.chapters.items()}
    for name, clause in (register.by_id() | dict(by_id)).items():
        row = rows.setdefault(clause.product, MapRow(clause.product, clause.product, []))
        number = register.chapters[clause.product].number if clause.product in register.chapters else ""
        label = name.removeprefix(f"{clause.product}.").removeprefix(number).removeprefix(".") or "title"
        row.tiles.append(Tile(name, label, by_id[name].status if name in by_id else "", clause.summary))
    absent = {name for name, chapter in rulebook.chapters.items() if chapter.specification} - {
        c.product for c in by_id.values()
    }
    return [row for product, row in rows.items() if product not in absent]
