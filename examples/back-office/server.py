"""The example back office's REST service. It knows nothing of clausecheck."""

import argparse
import json
from contextlib import suppress
from datetime import date, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Lock
from typing import Any
from urllib.parse import parse_qs, urlsplit

from contracts import business_days
from office import BackOffice, Rejected, Series, plain

Json = dict[str, Any]


def respond(office: BackOffice, verb: str, url: str, body: Json) -> tuple[int, Json]:
    """Return a status and a body. A request is one transaction, so one that is rejected books nothing."""
    try:
        with office.db:
            result = get(office, url) if verb == "GET" else post(office, url, body)
    except Rejected as reason:
        return 422, {"error": str(reason)}
    except (KeyError, ValueError, ArithmeticError) as error:
        return 400, {"error": repr(error)}
    return (404, {"error": f"there is no {url}"}) if result is None else (200, result)


def get(office: BackOffice, url: str) -> Json | None:
    parts = urlsplit(url)
    match parts.path.strip("/").split("/"):
        case ["date"]:
            return {"date": office.today().isoformat()}
        case ["products", product, "months"]:
            return {"months": office.months(product)}
        case ["products", product, "months", month, "strikes"]:
            return {right: office.strikes(product, month, right) for right in ("call", "put")}
        case ["statement"]:
            accounts = parse_qs(parts.query).get("account", [])
            return {table: office.statement(table, accounts) for table in ("options", "futures", "cash")}
    return None


def post(office: BackOffice, url: str, body: Json) -> Json | None:
    def series_and_time() -> tuple[Series, datetime]:
        series = Series(body["product"], body["month"], body["right"], plain(body["strike"]))
        return series, datetime.fromisoformat(body["time"])

    match url:
        case "/trades":
            office.trade(*series_and_time(), body["price"], body["quantity"], body["buyer"], body["seller"])
        case "/exercises":
            office.exercise(*series_and_time(), body["quantity"], body["account"])
        case "/instructions":
            office.instruct(*series_and_time(), body["account"], body["exercise"])
        case "/end-of-day":
            office.end_of_day(body["prices"])
        case "/wipe":
            office.wipe(date.fromisoformat(body["date"]))
        case _:
            return None
    return {"date": office.today().isoformat()}


def make_server(office: BackOffice, port: int) -> ThreadingHTTPServer:
    lock = Lock()

    class Handler(BaseHTTPRequestHandler):
        protocol_version, disable_nagle_algorithm = "HTTP/1.1", True

        def serve(self) -> None:
            body = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "{}")
            with lock:
                status, result = respond(office, self.command, self.path, body)
            text = json.dumps(result).encode()
            self.send_response(status)
            self.send_header("Content-Type", "application/json")
            self.send_header("Content-Length", str(len(text)))
            self.end_headers()
            self.wfile.write(text)

        do_GET = do_POST = serve

        def log_message(self, format: str, *args: Any) -> None:
            """A run makes thousands of requests, so none is logged."""

    return ThreadingHTTPServer(("127.0.0.1", port), Handler)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, default=8750)
    parser.add_argument("--database", default=":memory:", help="an SQLite file; by default nothing is kept")
    parser.add_argument("--date", type=date.fromisoformat, default=business_days(date.today(), 1), help="of a new book")
    parser.add_argument("--overnight", action="store_true", help="assign in the night's batch, and not at once")
    flags = parser.parse_args()
    with make_server(BackOffice(flags.database, flags.date, flags.overnight), flags.port) as server:
        print(f"Listening on http://127.0.0.1:{server.server_port}", flush=True)
        with suppress(KeyboardInterrupt):
            server.serve_forever()


if __name__ == "__main__":
    main()
