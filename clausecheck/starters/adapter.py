"""A clausecheck adapter: one JSON-RPC request a line on stdin, one reply a line on stdout.

Put a call to your system in check_price. To add a method, write a function and name it in PRODUCTS.
`clausecheck schema` prints every method's parameters and result.
"""

import json
import sys
import traceback
from collections.abc import Callable
from decimal import Decimal
from typing import Any

Json = dict[str, Any]


class Unsupported(Exception):
    """Raise this for a request that your system does not cover. It is neither passed nor failed."""


def check_price(params: Json) -> Json:
    """A stand-in for your system. Prices arrive as text: keep them out of floats."""
    cabinet = Decimal("0.001")
    price = cabinet if params["price"] == "cabinet" else Decimal(params["price"])
    if price == cabinet or (price > 0 and price % Decimal("0.01") == 0):
        return {"valid": True, "premium": price * 1000, "currency": "USD"}
    return {"valid": False}


PRODUCTS: dict[str, dict[str, Callable[[Json], Json]]] = {
    "crude": {"check_price": check_price},
}


def describe() -> Json:
    return {
        "protocol": 1,
        "name": "my system",
        "version": "0.1",
        "products": {product: list(methods) for product, methods in PRODUCTS.items()},
        "options": [],
    }


def answer(method: str, params: Json) -> Json:
    if method == "describe":
        return {"result": describe()}
    function = PRODUCTS.get(params.get("product", ""), {}).get(method)
    if function is None:
        return {"error": {"code": -32601, "message": f"no method {method} for this product"}}
    try:
        return {"result": function(params)}
    except Unsupported as error:
        return {"error": {"code": -32001, "message": str(error)}}
    except Exception as error:
        traceback.print_exc()
        return {"error": {"code": -32603, "message": repr(error)}}


def main() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr  # whatever your system prints is a log, not a reply
    for line in sys.stdin.buffer:
        request = json.loads(line)
        reply = {"jsonrpc": "2.0", "id": request["id"], **answer(request["method"], request.get("params", {}))}
        print(json.dumps(reply, default=as_text), file=replies, flush=True)


def as_text(value: Any) -> str:
    """Lets a result hold decimals, dates and instants."""
    return str(value if isinstance(value, Decimal) else value.isoformat())


if __name__ == "__main__":
    main()
