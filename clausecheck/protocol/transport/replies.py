"""Defines what every transport sends and returns."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, Protocol

import msgspec
from msgspec import Raw

from clausecheck.base.text import one_line
from clausecheck.protocol.values import Json, plain_error

Request = tuple[str, Json]
DESCRIBE: Request = ("describe", {})


class RpcError(msgspec.Struct, frozen=True):
    """The system replied with a JSON-RPC error."""

    code: int
    message: str = ""


class Breakdown(NamedTuple):
    """The system crashed, hung or broke the protocol. A child process is restarted afterwards."""

    what: str
    stderr: str = ""
    timed_out: bool = False


class Crash(Breakdown):
    """A child process exited or hung, which unlike a breach of the protocol need not be the request's doing."""


class NoAnswer(NamedTuple):
    """No answer came, for a reason that is not shown to lie in the request, such as a busy server."""

    what: str


Reply = Raw | RpcError | Breakdown | NoAnswer


class Transport(Protocol):
    slowest: float  # the longest wait so far for a reply that did come, in seconds

    @property
    def sent(self) -> int:
        """Return how many requests have been sent, retries included."""

    def send(self, requests: Sequence[Request]) -> None:
        """Start sending, and return at once where possible, so that the harness works out its own answers meanwhile."""

    def receive(self, timeout: float) -> list[Reply | None]:
        """Return the replies in order, with None for each request that a breakdown left unanswered."""

    def receive_once(self, timeout: float) -> list[Reply | None]:
        """Return the replies as `receive` does, but with no request retried or put in an HTTP batch."""

    def stderr(self) -> str: ...

    def close(self) -> None: ...


class Envelope(msgspec.Struct, gc=False):
    jsonrpc: Literal["2.0"] = "2.0"
    id: Any = None
    result: Raw = Raw()
    error: RpcError | None = None


_decode_envelope = msgspec.json.Decoder(Envelope).decode


def route_of(request: Request) -> tuple[str, object]:
    """Return the method and the product. Requests that share both are likely to reach the same backend."""
    return request[0], request[1].get("product")


def numbered(requests: Sequence[Request], first_id: int) -> list[Json]:
    return [
        {"jsonrpc": "2.0", "id": number, "method": method, "params": params}
        for number, (method, params) in enumerate(requests, first_id)
    ]


class ProtocolError(Exception):
    """The system sent something other than one reply to an open request."""

    def __init__(self, what: str, position: int | None = None, stray: bool = False) -> None:
        self.what, self.position = what, position
        self.mismatched = stray or position is not None  # it is a reply, though not one that fits its request


def store_reply(message: bytes | Raw, replies: list[Reply | None], first_id: int) -> None:
    """Put one reply in the place of its request."""
    try:
        envelope = _decode_envelope(message)
    except (msgspec.DecodeError, ValueError, RecursionError) as error:
        raise ProtocolError(
            f"sent something that is no JSON-RPC reply ({plain_error(error)}): {excerpt(message)}"
        ) from None
    position = envelope.id - first_id if type(envelope.id) is int else -1
    if not 0 <= position < len(replies):
        stray = envelope.id is not None and bool(envelope.result)
        raise ProtocolError(f"sent a reply whose id matches no open request: {excerpt(message)}", stray=stray)
    if replies[position] is not None:
        raise ProtocolError(f"answered id {envelope.id} twice", position)
    if envelope.error is None and not envelope.result:
        raise ProtocolError(f"sent a reply with neither result nor error: {excerpt(message)}", position)
    replies[position] = envelope.error or envelope.result


def with_breakdown(
    replies: list[Reply | None], breakdown: Breakdown, position: int | None = None
) -> list[Reply | None]:
    """Return the replies with the breakdown in its request's place, by default the oldest one unanswered."""
    if position is None:
        position = next((n for n, reply in enumerate(replies) if reply is None), len(replies) - 1)
    replies[position] = breakdown
    return replies


def excerpt(message: bytes | Raw) -> str:
    return one_line(bytes(message)[:1000].decode(errors="replace"))
