"""This module measures the input space that a run reached, from the requests that it really sent."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from msgspec import inspect as types

from clausecheck.coverage.model import Parameter
from clausecheck.coverage.value_classes import RULED_OUT, Classes, classes_of
from clausecheck.parts import Chapter, Delegated
from clausecheck.protocol.field_types import bare
from clausecheck.protocol.methods import ALWAYS_SENT, METHODS, OPTION_OF
from clausecheck.protocol.values import Json

ABSENT = "absent"


class _Sought(NamedTuple):
    path: tuple[str, ...]  # a parameter, and any field of its entries
    names: list[str]
    left: Classes


def _sought(method: str, struct: types.Type, within: tuple[str, ...] = ()) -> Iterator[_Sought]:
    for field in struct.fields if isinstance(struct, types.StructType) else ():
        if field.name != "product":
            kind, path = bare(field.type), (*within, field.name)
            out = RULED_OUT.get(f"{method}.{field.name}") or RULED_OUT.get(".".join(path), set())
            classes = {name: test for name, test in classes_of(field.name, kind).items() if name not in out}
            classes |= {} if field.required or field.name in ALWAYS_SENT else {ABSENT: lambda value, zone: False}
            yield _Sought(path, list(classes), classes)
            yield from _sought(method, kind.item_type if isinstance(kind, types.ListType) else kind, path)


def _values(params: Json, path: tuple[str, ...]) -> list[Any]:
    value = params.get(path[0])
    if len(path) == 1:
        return [value]
    return [each.get(path[1]) for each in ([] if value is None else value if isinstance(value, list) else [value])]


class InputSpace:
    """A class counts as reached once any chapter is sent it. Delegated and delisted rules are left out."""

    def __init__(self, chapters: Mapping[str, Chapter]) -> None:
        self._chapters = chapters
        answering: dict[str, list[Chapter]] = {method: [] for method in METHODS}
        for chapter in (each for each in chapters.values() if not any(change.delists for change in each.changes)):
            for method, part in chapter.methods.items():
                answering[method] += [] if isinstance(part, Delegated) else [chapter]
        if any(change.delegates for chapter in answering["strikes"] for change in chapter.changes):
            del answering["strikes"]  # some values suit that ladder alone, and it is not run without a table
        self._sought = {
            method: [
                each
                for each in _sought(method, types.type_info(METHODS[method].params))
                if each.path[0] not in OPTION_OF or any(chapter.takes(method, each.path[0]) for chapter in own)
            ]
            for method, own in answering.items()
            if own
        }

    def note(self, method: str, params: Json) -> None:
        for each in self._sought.get(method, ()):
            for value in _values(params, each.path) if each.left else ():
                zone = self._chapters[params["product"]].zone
                met = [ABSENT] if value is None else [name for name, test in each.left.items() if test(value, zone)]
                for name in met:
                    each.left.pop(name, None)

    def parameters(self) -> list[Parameter]:
        return [
            Parameter(
                method=method,
                name=".".join(each.path),
                reached=[name for name in each.names if name not in each.left],
                missed=list(each.left),
            )
            for method, sought in self._sought.items()
            for each in sought
            if each.names
        ]
