"""Sends one HTTP post, never retried, and returns the replies that it brought and why any are missing."""

import re
import time
from codecs import BOM_UTF8
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Literal, NamedTuple
from urllib.parse import urljoin

import httpx
import msgspec

from clausecheck.base.errors import UserError
from clausecheck.base.text import one_line
from clausecheck.protocol.methods import DECLINING, INTERNAL_ERROR, INVALID_PARAMS
from clausecheck.protocol.transport.http_client import open_client
from clausecheck.protocol.transport.replies import ProtocolError, Reply, Request, RpcError, numbered, store_reply
from clausecheck.protocol.transport.route import Route
from clausecheck.protocol.transport.secrets import public_url, redactor
from clausecheck.protocol.values import MAX_LINE_BYTES

TOO_LARGE = 413
BUSY = {429, 502, 503, 504}
_REJECTING = {401, 403, 407, 408, TOO_LARGE, 421, 425, 429, 503, 511}
GATEWAY_STATUSES = {*_REJECTING, 502, 504}  # these may come from a gateway, and not from the system
_HINTS = {
    "issuer|self.signed": "If a private authority signed its certificate, name that with --ca-file.",
    "CERTIFICATE_REQUIRED": "Give a client certificate with --client-cert.",
}


class PostFailure(NamedTuple):
    """Says why a post left a request unanswered.

    The cause is `network` if it never reached the system or was rejected, and `unclear` if the request may be at fault.
    """

    what: str
    cause: Literal["network", "unclear"]
    status: int = 0
    timed_out: bool = False
    retry_after: float = 0.0


class PostResult(NamedTuple):
    replies: list[Reply | None]
    failure: PostFailure | None = None


class RpcClient:
    def __init__(self, url: str, route: Route) -> None:
        self._url, self._redact = url, redactor(url)
        self._http, proxy = open_client(url, route)
        self._through = f" through the proxy in {proxy}" if proxy else ""
        self._gap = 1 / route.rate_limit if route.rate_limit else 0.0
        self._next_id, self._not_before = 1, 0.0
        self.last_seconds, self.last_bytes = 0.0, 0  # the duration and the size of the last post
        self.accepted_bytes = 0  # the largest body that has brought a result

    @property
    def sent(self) -> int:
        return self._next_id - 1

    def close(self) -> None:
        self._http.close()

    def post(self, batch: Sequence[Request], timeout: float, padded_to: int = 0) -> PostResult:
        """Post the batch, after any wait that the rate limit or the last Retry-After demands."""
        first_id, self._next_id = self._next_id, self._next_id + len(batch)
        messages = numbered(batch, first_id)
        content = msgspec.json.encode(messages if len(batch) > 1 else messages[0]).ljust(padded_to)
        replies: list[Reply | None] = [None] * len(batch)
        time.sleep(max(0.0, self._not_before - time.monotonic()))
        started = time.monotonic()
        try:
            response, body = self._exchange(content, timeout)
            failure = self._read(response, body, replies, first_id)
        except (httpx.HTTPError, httpx.InvalidURL, OSError, UnicodeError) as error:
            failure = self._failed(error, timeout)
        except ProtocolError as error:
            failure = PostFailure(error.what, "unclear")
        self.last_seconds, self.last_bytes = time.monotonic() - started, len(content)
        if msgspec.Raw in map(type, replies):
            self.accepted_bytes = max(self.accepted_bytes, len(content))
        self._not_before = max(started + self._gap, time.monotonic() + (failure.retry_after if failure else 0))
        return PostResult(replies, failure and failure._replace(what=self._redact(failure.what)))

    def _exchange(self, content: bytes, timeout: float) -> tuple[httpx.Response, bytes]:
        deadline, body = time.monotonic() + timeout, bytearray()
        with self._http.stream("POST", self._url, content=content, timeout=timeout) as response:
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > MAX_LINE_BYTES:
                    raise ProtocolError(f"sent a body longer than {MAX_LINE_BYTES // 2**20} MB")
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("the body trickled in")
        return response, bytes(body).removeprefix(BOM_UTF8)

    def _failed(self, error: Exception, timeout: float) -> PostFailure:
        if isinstance(error, httpx.ReadTimeout | httpx.WriteTimeout):
            return PostFailure(f"gave no answer in {timeout:.3g} s", "unclear", timed_out=True)
        cause = one_line(str(error) or type(error).__name__, 300)
        cause += "".join(f". {hint}" for sign, hint in _HINTS.items() if re.search(sign, cause))
        if isinstance(error, httpx.ConnectError | httpx.TimeoutException | httpx.ProxyError | UnicodeError):
            return PostFailure(f"could not be reached{self._through}: {cause}", "network")
        return PostFailure(f"dropped the connection: {cause}", "unclear")

    def _read(
        self, response: httpx.Response, body: bytes, replies: list[Reply | None], first_id: int
    ) -> PostFailure | None:
        """Store the body's replies, which count under any status but for errors that a gateway may have written."""
        status, what = response.status_code, "left a request unanswered"
        for message in _split(body):
            try:
                store_reply(message, replies, first_id)
            except ProtocolError as error:
                what = error.what
                if response.is_success and error.mismatched:
                    replies[:] = [None] * len(replies)  # there is no telling which answer is whose
                    return PostFailure(what, "unclear", status)
        asked_to_wait = "Retry-After" in response.headers and not response.is_success
        rejected = status in _REJECTING or response.is_redirect or asked_to_wait
        dropped = _drop_gateway_errors(replies, asked_to_wait) if rejected or status in GATEWAY_STATUSES else set()
        if None not in replies:
            return None
        if not response.is_success:
            what = f"answered HTTP {status}{self._detail(response, body)}"
        may_be_the_request = not rejected or (not asked_to_wait and dropped & {INVALID_PARAMS, INTERNAL_ERROR})
        cause: Literal["network", "unclear"] = "unclear" if may_be_the_request else "network"
        return PostFailure(what, cause, status, retry_after=retry_after(response.headers))

    def _detail(self, response: httpx.Response, body: bytes) -> str:
        if response.is_redirect and "Location" in response.headers:
            with suppress(UserError, ValueError):
                target = public_url(urljoin(self._url, response.headers["Location"]))
                return f", a redirect to {one_line(target, 300)}, which is not followed"
        text = one_line(self._redact(body[:100_000].decode(errors="replace")))
        return self._through + (f": {text}" if text else "")


def _drop_gateway_errors(replies: list[Reply | None], asked_to_wait: bool) -> set[int]:
    """Take out the errors and return their codes. A decline stays, since it can fail no clause."""
    codes = set()
    for n, reply in enumerate(replies):
        if isinstance(reply, RpcError) and (asked_to_wait or reply.code not in DECLINING):
            replies[n] = None
            codes.add(reply.code)
    return codes


def retry_after(headers: httpx.Headers) -> float:
    """Return the wait that the server asks for, in seconds. A date is read by the server's own clock, if shown."""
    value = headers.get("Retry-After", "")
    with suppress(ValueError):
        return max(0.0, float(value))
    if until := _instant(value):
        return max(0.0, (until - (_instant(headers.get("Date", "")) or datetime.now(UTC))).total_seconds())
    return 0.0


def _instant(text: str) -> datetime | None:
    try:
        instant = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return instant if instant.tzinfo else instant.replace(tzinfo=UTC)


def _split(body: bytes) -> Sequence[bytes | msgspec.Raw]:
    try:
        return msgspec.json.decode(body, type=list[msgspec.Raw])
    except (msgspec.DecodeError, RecursionError):
        return [body]
