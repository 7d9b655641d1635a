"""Translates clausecheck's lifecycle methods to the example back office's REST service. It holds no rule."""

import argparse
import json
import sys
from collections.abc import Callable, Collection
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlencode

Json = dict[str, Any]
Rest = Callable[[str, str, Json], tuple[int, Json]]  # from a verb, a URL and a body, to a status and a body

PRODUCTS = ("aluminum", "gsci", "crude", "copper", "audjpy")
NEEDED = ("book_date", "book_months", "book_trade", "book_end_of_day", "book_positions")
OPTIONAL = ("book_strikes", "book_exercise", "book_instruct", "book_reset")
POSTED_TO = {"book_trade": "/trades", "book_exercise": "/exercises", "book_instruct": "/instructions"}


def renamed(row: Json, **names: str) -> Json:
    return {names.get(name, name): value for name, value in row.items()}


class Adapter:
    def __init__(self, rest: Rest, without: Collection[str] = ()) -> None:
        self.rest, self.without = rest, without

    def call(self, method: str, params: Json) -> Json:
        if method in POSTED_TO:
            body = self.fetch("POST", POSTED_TO[method], renamed(params, at="time", contracts="quantity"))
            return {"accepted": "error" not in body, "reason": body.get("error")}
        return getattr(self, method)(params)

    def fetch(self, verb: str, url: str, body: Json | None = None) -> Json:
        status, result = self.rest(verb, url, body or {})
        if status not in (200, 422):
            raise RuntimeError(f"{url} answered {status}: {result['error']}")
        return result

    def describe(self, params: Json) -> Json:
        methods = [method for method in (*NEEDED, *OPTIONAL) if method not in self.without]
        return {
            "protocol": 1,
            "name": "example back office",
            "version": "1",
            "products": dict.fromkeys(PRODUCTS, methods),
            "options": [] if "time_of_day" in self.without else ["time_of_day"],
        }

    def book_date(self, params: Json) -> Json:
        return self.fetch("GET", "/date")

    def book_months(self, params: Json) -> Json:
        return self.fetch("GET", "/products/{product}/months".format(**params))

    def book_strikes(self, params: Json) -> Json:
        strikes = self.fetch("GET", "/products/{product}/months/{month}/strikes".format(**params))
        return renamed(strikes, call="calls", put="puts")

    def book_end_of_day(self, params: Json) -> Json:
        return self.fetch("POST", "/end-of-day", params)

    def book_positions(self, params: Json) -> Json:
        statement = self.fetch("GET", "/statement?" + urlencode({"account": params["accounts"]}, doseq=True))
        tables = renamed(statement, cash="premiums")
        return {name: [renamed(row, quantity="contracts") for row in rows] for name, rows in tables.items()}

    def book_reset(self, params: Json) -> Json:
        return self.fetch("POST", "/wipe", params)


def over_http(port: int) -> Rest:
    connection = HTTPConnection("127.0.0.1", port)

    def rest(verb: str, url: str, body: Json) -> tuple[int, Json]:
        """Send once. A request that books something must never be retried."""
        connection.request(verb, url, json.dumps(body).encode() if body else None)
        response = connection.getresponse()
        return response.status, json.load(response)

    return rest


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, default=8750)
    parser.add_argument("--without", nargs="+", default=[], choices=(*OPTIONAL, "time_of_day"), help="leave these out")
    flags = parser.parse_args()
    adapter = Adapter(over_http(flags.port), flags.without)
    for request in map(json.loads, sys.stdin):
        try:
            reply = {"result": adapter.call(request["method"], request.get("params", {}))}
        except OSError as error:  # there is no telling what was booked, so no reply is the true one
            sys.exit(f"cannot reach the back office on port {flags.port}: {error}")
        except Exception as error:
            reply = {"error": {"code": -32603, "message": repr(error)}}
        print(json.dumps({"jsonrpc": "2.0", "id": request["id"], **reply}), flush=True)


if __name__ == "__main__":
    main()
