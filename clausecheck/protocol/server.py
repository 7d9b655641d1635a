"""Serves any handler by JSON-RPC, on stdio or loopback HTTP. No request can stop it."""

import sys
import traceback
from codecs import BOM_UTF8
from collections.abc import Callable
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from io import BufferedReader
from typing import Any, BinaryIO, Literal, cast

import msgspec
from msgspec import UNSET, Raw, UnsetType

from clausecheck.base.errors import InvalidParams, UnknownMethod, Unsupported, UserError
from clausecheck.protocol import methods
from clausecheck.protocol.lines import LineSplitter
from clausecheck.protocol.values import MAX_LINE_BYTES, plain_error

Handler = Callable[[str, Raw], object]

_CODES = {
    UnknownMethod: methods.METHOD_NOT_FOUND,
    InvalidParams: methods.INVALID_PARAMS,
    Unsupported: methods.UNSUPPORTED,
}
_TOO_LONG = f"a message may be at most {MAX_LINE_BYTES // 2**20} MB"
_NO_PARAMS = Raw(b"{}")


class _Request(msgspec.Struct):
    method: str
    jsonrpc: Literal["2.0"] = "2.0"
    params: Raw = _NO_PARAMS
    id: int | float | str | UnsetType | None = UNSET


class _Identified(msgspec.Struct):
    id: int | float | str | None = None


_decode = msgspec.json.Decoder(_Request).decode
_encode = msgspec.json.Encoder().encode


def _error(request_id: object, code: int, message: str) -> bytes:
    return _encode({"jsonrpc": "2.0", "id": request_id, "error": {"code": code, "message": message}})


def respond(handler: Handler, message: bytes | Raw) -> bytes:
    """Return the reply to one request, or no bytes for a notification."""
    try:
        request = _decode(message)
    except (msgspec.DecodeError, ValueError, RecursionError) as error:
        return _refusal(message, error)
    request_id = None if request.id is UNSET else request.id
    try:
        params = request.params if request.method != "describe" else _NO_PARAMS
        reply = _encode({"jsonrpc": "2.0", "id": request_id, "result": handler(request.method, params)})
    except (UnknownMethod, InvalidParams, Unsupported) as error:
        reply = _error(request_id, next(c for kind, c in _CODES.items() if isinstance(error, kind)), str(error))
    except UnicodeDecodeError:
        reply = _error(request_id, methods.PARSE_ERROR, "the message is not UTF-8")
    except Exception as error:
        traceback.print_exc()  # a bug in the system served: its author wants this in the log
        reply = _error(request_id, methods.INTERNAL_ERROR, f"{type(error).__name__}: {error}")
    return b"" if request.id is UNSET else reply


def _refusal(message: bytes | Raw, error: Exception) -> bytes:
    if not isinstance(error, msgspec.ValidationError):
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else error
        return _error(None, methods.PARSE_ERROR, f"the message is not JSON: {cause}")
    try:
        request_id = msgspec.json.decode(message, type=_Identified).id
    except (msgspec.DecodeError, ValueError, RecursionError):
        request_id = None
    return _error(request_id, methods.INVALID_REQUEST, f"not a JSON-RPC 2.0 request: {plain_error(error)}")


def serve_stdio(handler: Handler, output: BinaryIO | None = None, flush_each: bool = False) -> None:
    """Serve until stdin ends. Set `flush_each` where the handler may hang, so that earlier replies are not lost."""
    output, splitter = output or sys.stdout.buffer, LineSplitter()
    while True:
        chunk = cast(BufferedReader, sys.stdin.buffer).read1(2**14)
        for line in splitter.feed(chunk or b"\n"):
            reply = _error(None, methods.INVALID_REQUEST, _TOO_LONG) if line is None else respond(handler, line)
            if reply:
                output.write(reply + b"\n")
            if flush_each:
                output.flush()
        output.flush()
        if not chunk:
            return


def respond_to_body(handler: Handler, body: bytes) -> bytes:
    body = body.removeprefix(BOM_UTF8)
    if not body.lstrip().startswith(b"["):
        return respond(handler, body)
    try:
        batch = msgspec.json.decode(body, type=list[Raw])
    except (msgspec.DecodeError, RecursionError) as error:
        return _refusal(body, error)
    if not batch:
        return _error(None, methods.INVALID_REQUEST, "the batch is empty")
    replies = [reply for message in batch if (reply := respond(handler, message))]
    return b"[" + b",".join(replies) + b"]" if replies else b""


def serve_http(handler: Handler, port: int) -> None:
    class Endpoint(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def handle(self) -> None:
            with suppress(ConnectionError):  # a client may hang up at any point
                super().handle()

        def do_POST(self) -> None:
            length = self.headers.get("Content-Length", "")
            if not length.isdecimal():
                self.answer(411, _error(None, methods.INVALID_REQUEST, "send a Content-Length"))
            elif len(length) > 12 or int(length) > MAX_LINE_BYTES:
                self.answer(413, _error(None, methods.INVALID_REQUEST, _TOO_LONG))
            else:
                reply = respond_to_body(handler, self.rfile.read(int(length)))
                self.answer(200 if reply else 204, reply)

        def answer(self, status: int, body: bytes) -> None:
            self.send_response(status)
            if status != 204:  # HTTP forbids a length there
                self.send_header("Content-Type", "application/json")
                self.send_header("Content-Length", str(len(body)))
            if status >= 400:
                self.send_header("Connection", "close")  # the body was left unread
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, format: str, *args: Any) -> None:
            """Log nothing, since a run makes thousands of requests."""

    try:
        server = ThreadingHTTPServer(("127.0.0.1", port), Endpoint)
    except OSError as error:
        raise UserError(f"cannot listen on port {port}: {error.strerror}") from None
    with server:
        print(f"Listening on http://127.0.0.1:{server.server_port}", file=sys.stderr, flush=True)
        server.serve_forever()
