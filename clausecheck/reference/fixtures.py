"""A golden case has a request, the answer that a source gives, and a grade for how far to trust that source."""

from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

import msgspec

from clausecheck.base.errors import InvalidParams, UnknownMethod, Unsupported, UserError
from clausecheck.base.files import read_toml
from clausecheck.parts import Chapter
from clausecheck.protocol.methods import METHODS
from clausecheck.protocol.values import Json, plain_error
from clausecheck.reference.answers import Oracle, parse
from clausecheck.reference.readings import parse_pins
from clausecheck.reference.rulebook import Rulebook

Grade = Literal["exchange", "vendor", "secondary", "fixture", "rule-text", "model-labelled", "user"]


class Fixture(msgspec.Struct, forbid_unknown_fields=True, kw_only=True):
    name: str = ""
    clause: str = ""
    method: str
    params: Json
    expect: Json
    source: str = ""
    grade: Grade = "user"
    assumes: dict[str, str] = {}  # open points; the case is judged only where they are pinned so


class _CaseFile(msgspec.Struct, forbid_unknown_fields=True):
    case: list[Fixture]
    format: Literal[1] = 1


def typed_fields(method: str, expect: Json) -> dict[str, Any]:
    """Return expected values in the result's own types, so that they compare by value."""
    kinds = _field_types(method)
    if unknown := sorted(expect.keys() - kinds.keys()):
        raise ValueError(f"{method} has no result field {unknown[0]!r}; it has {', '.join(kinds)}")
    return {name: msgspec.convert(value, kinds[name]) for name, value in expect.items()}


@cache
def _field_types(method: str) -> dict[str, Any]:
    return {field.name: field.type for field in msgspec.structs.fields(METHODS[method].result)}


def load_fixtures(rulebook: Rulebook, path: Path) -> list[Fixture]:
    cases = read_toml(path, _CaseFile).case
    if not cases:
        raise UserError(f"{path} holds no case")
    for number, case in enumerate(cases, 1):
        try:
            _complete(rulebook, case)
        except (ValueError, msgspec.ValidationError, InvalidParams, UnknownMethod, UserError) as error:
            raise UserError(f"{path}, case {number}: {plain_error(error)}") from None
        case.name, case.source = case.name or f"{path.name}, case {number}", case.source or path.name
    return cases


@lru_cache(maxsize=4)
def shipped_fixtures(rulebook: Rulebook) -> list[Fixture]:
    if rulebook.users_register:  # it need not hold the clauses that the fixtures name
        rulebook = replace(rulebook, users_register=None)
    paths = (rulebook.chapters[name].fixtures for name in sorted(rulebook.chapters))
    return [case for path in paths if path.exists() for case in load_fixtures(rulebook, path)]


def _sole_clause(chapter: Chapter, method: str) -> str:
    clauses = chapter.methods[method].clauses()
    return clauses[0] if len(clauses) == 1 else ""


def _complete(rulebook: Rulebook, case: Fixture) -> None:
    """Put a case in wire form. A mistyped name is refused, since ignoring it would pass the case unseen."""
    case.method, params = case.method.strip().lower(), msgspec.to_builtins(case.params)
    if isinstance(params.get("product"), str):
        params["product"] = rulebook.product(params["product"])
    if case.method == "check_price":
        params = {"both_liquidate": False, **params} | ({"price": str(params["price"])} if "price" in params else {})
    request = parse(case.method, params)
    if unknown := sorted(params.keys() - set(request.__struct_fields__)):
        raise ValueError(f"{case.method} has no parameter {unknown[0]!r}")
    if params.get("product") not in rulebook.answering(case.method):
        raise ValueError(f"{case.method} is not asked of the product {params.get('product')}")
    case.params = {name: msgspec.to_builtins(getattr(request, name)) for name in params}
    case.expect = msgspec.to_builtins(typed_fields(case.method, msgspec.to_builtins(case.expect)))
    if not case.expect:
        raise ValueError("`expect` is empty, so the case could not fail")
    case.assumes = parse_pins(rulebook, [f"{name}={value}" for name, value in case.assumes.items()])
    case.clause = case.clause or _sole_clause(rulebook.chapters[params["product"]], case.method)
    clause = rulebook.register.by_id().get(case.clause)
    if clause is None or clause.product != params["product"]:
        raise ValueError(f"`clause` must name a clause of {params['product']}, not {case.clause!r}")
    try:
        Oracle(rulebook).answer(case.method, request)  # refuses a date outside the calendar, and the like
    except Unsupported:
        return  # a delegated clause: the case brings its own expected value
