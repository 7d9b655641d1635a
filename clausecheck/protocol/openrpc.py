"""Describes the protocol as an OpenRPC document, made from the types that validate every message."""

from collections.abc import Callable
from typing import Any

import msgspec

from clausecheck.protocol import methods
from clausecheck.protocol.book_messages import BOOK_METHODS
from clausecheck.protocol.methods import CORE, METHODS, OPTION_OF, VERSION
from clausecheck.protocol.values import Json

_EVERY_METHOD = METHODS | BOOK_METHODS
_ERRORS = {
    "UnknownMethod": {"code": methods.METHOD_NOT_FOUND, "message": "The system does not offer the method."},
    "InvalidParams": {"code": methods.INVALID_PARAMS, "message": "The parameters make no sense."},
    "Unsupported": {"code": methods.UNSUPPORTED, "message": "The request is outside what the system supports."},
}


def document(products: Callable[[str], list[str]]) -> Json:
    """Return the document. `products` returns the products that a method is asked of."""
    types = [kind for method in _EVERY_METHOD.values() for kind in (method.params, method.result)]
    _, schemas = msgspec.json.schema_components(types, ref_template="#/components/schemas/{name}")
    params, results = ({kind.__name__ for kind in types[side::2]} for side in (0, 1))
    schemas = {name: _as_draft_7(schema, name in results) for name, schema in schemas.items()}
    return {
        "openrpc": "1.3.2",
        "info": {"title": "clausecheck adapter protocol", "version": str(VERSION)},
        "methods": [
            _method(name, schemas[method.params.__name__], products(name if name in METHODS else "expiry"))
            for name, method in _EVERY_METHOD.items()
        ],
        "components": {"schemas": {n: s for n, s in schemas.items() if n not in params}, "errors": _ERRORS},
    }


def _method(name: str, params: Json, products: list[str]) -> Json:
    def parameter(field: str, schema: Json) -> Json:
        schema = {"enum": products} if field == "product" else schema
        option = {"x-option": OPTION_OF[field]} if field in OPTION_OF else {}
        return {"name": field, "required": field in params["required"], "schema": schema, **option}

    parameters = [parameter(field, schema) for field, schema in params["properties"].items()]
    return {
        "name": name,
        "summary": _EVERY_METHOD[name].summary,
        "tags": [
            {"name": "core" if name in CORE or name == "describe" else "further" if name in METHODS else "lifecycle"}
        ],
        "paramStructure": "by-name",
        "params": sorted(parameters, key=lambda each: not each["required"]),  # OpenRPC wants the required ones first
        "result": {"name": "result", "schema": {"$ref": f"#/components/schemas/{_EVERY_METHOD[name].result.__name__}"}},
        "errors": [{"$ref": f"#/components/errors/{error}"} for error in _ERRORS],
    }


def _as_draft_7(node: Any, in_result: bool) -> Any:
    """Return the schema in OpenRPC's draft 7. msgspec writes JSON Schema 2020-12, whose tuples differ."""
    if isinstance(node, list):
        return [_as_draft_7(each, in_result) for each in node]
    if not isinstance(node, dict):
        return node
    node = {key: _as_draft_7(value, in_result) for key, value in node.items()}
    if "prefixItems" in node:
        node["items"] = node.pop("prefixItems")
    if in_result and node.get("format") == "decimal":
        node["type"] = ["string", "number"]
    return node
