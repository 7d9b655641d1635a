"""Retries an HTTP post that brought no reply, and finds out whether the request or the network is at fault.

A request is blamed only if it fails five times while a control, which was answered before, is answered every time
in between. If posts fail independently with chance p, a sound request meets that fate with chance at most
p**5 * (1 - p)**59, which is below 3e-8 for every p. The runs of controls differ in length so that no periodic fault,
such as one dead server in a pool, keeps time with them. Posts do not fail independently while one route is being
restarted, so the first request to be blamed for a status must also outlast the time to retry.
"""

import math
import time
from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import cast

from msgspec import Raw

from clausecheck.protocol.methods import DECLINING
from clausecheck.protocol.transport import backoff
from clausecheck.protocol.transport.backoff import Backoff
from clausecheck.protocol.transport.http_post import (
    BUSY,
    GATEWAY_STATUSES,
    TOO_LARGE,
    PostFailure,
    PostResult,
    RpcClient,
)
from clausecheck.protocol.transport.replies import DESCRIBE, Breakdown, NoAnswer, Reply, Request, RpcError, route_of

CONTROLS = (0, 3, 16, 40)  # how many must be answered in a row after each failure, before the next counts
SPARE_TRIES = 4  # with no controls between, which could use up all that a struggling server answers
LONGEST_RETRY_AFTER = 300.0
MAX_REJECTED = 3  # requests of one method and product, after which no more of those are sent


class _Attempts(Backoff):
    """Records how the retries of one request have gone."""

    failures, others_answered = 0, False


class Retrier:
    def __init__(self, client: RpcClient, seconds: float) -> None:
        self._client, self._seconds = client, seconds
        self._answered: dict[object, Request] = {}  # the last on each route, and under None the last of all
        self._rejected: Counter[object] = Counter()
        self._given_up: dict[object, NoAnswer] = {}  # by route, and under None for the whole system
        self._last_delay = 0.0  # the seconds that the last single request took to get through
        self._lasting: set[int] = set()  # statuses that one request kept getting while others were answered
        self._blamed: set[int] = set()  # statuses for which a request has been blamed
        self._refused_bytes = math.inf  # the smallest body that was shown to be over the server's limit

    def given_up(self, request: Request) -> NoAnswer | None:
        """Return why requests like this one are no longer sent, if they are not."""
        return self._given_up.get(None) or self._given_up.get(route_of(request)) if self._given_up else None

    def post_batch(self, batch: Sequence[Request], timeout: float) -> PostResult:
        """Retry briefly, since the batch itself may be the cause, but for longer than a single request had to wait.

        Otherwise single requests would get all that a rate limiter lets through, and batches would shrink for nothing.
        """
        pauses, seconds = Backoff(), min(self._seconds, max(backoff.BRIEF_SECONDS, 2 * self._last_delay))
        for tries in count(1):
            posted = replies, failure = self._post(batch, timeout)
            if failure is None or failure.timed_out or replies.count(None) < len(batch) or None in self._given_up:
                break
            may_pass = failure.cause == "network" and failure.status not in (TOO_LARGE, *self._lasting)
            if not (pauses.wait(seconds) if may_pass else tries == 1):
                break
        return posted

    def post_single(self, request: Request, timeout: float) -> Reply:
        """Retry one request until it is answered, blamed or given up."""
        control = self._answered.get(route_of(request)) or self._answered.get(None)
        attempts = _Attempts()
        while not (ended := self.given_up(request)):
            sent = time.monotonic()
            (reply,), failure = self._post([request], timeout)
            if oversized := self._oversized(reply, failure, attempts, timeout):
                return oversized
            if failure is None:
                self._last_delay = sent - attempts.started
                return cast(Reply, reply)
            if control is None:
                outcome: Reply | None = self._retry_handshake(failure, attempts)
            elif failure.cause == "network":
                outcome = self._retry_network_error(request, failure, attempts, control, timeout)
            else:
                outcome = self._retry_between_controls(request, failure, attempts, control, timeout)
            if outcome is not None:
                return outcome
        return ended

    def _post(self, batch: Sequence[Request], timeout: float) -> PostResult:
        """Post once. After the system is given up nothing is sent, and the failure is the one that ended it."""
        if ended := self._given_up.get(None):
            return PostResult([None] * len(batch), PostFailure(ended.what, "network"))
        posted = self._client.post(batch, timeout)
        if (failure := posted.failure) is None:
            self._answered[None] = self._answered[route_of(batch[-1])] = batch[-1]
        elif failure.retry_after > max(self._seconds, LONGEST_RETRY_AFTER):
            self._given_up[None] = NoAnswer(f"asked for a wait of {failure.retry_after:.0f} s, and {failure.what}")
        return posted

    def _oversized(
        self, reply: Reply | None, failure: PostFailure | None, attempts: _Attempts, timeout: float
    ) -> NoAnswer | None:
        """Return why the last post is not judged, if the server refused it only for the size of its body."""
        size = self._client.last_bytes
        if failure and failure.status == TOO_LARGE and not failure.retry_after:
            return NoAnswer(failure.what)
        is_error = isinstance(reply, RpcError) and reply.code not in DECLINING
        if not (failure or is_error) or size <= self._client.accepted_bytes:
            return None
        if size < self._refused_bytes:
            about_to_count = is_error or attempts.failures == len(CONTROLS) - 1
            if not (about_to_count and self._is_over_the_limit(size, timeout)):
                return None
            self._refused_bytes = size
        return NoAnswer(f"refuses a request body of {self._refused_bytes:,.0f} bytes or more; raise that limit")

    def _is_over_the_limit(self, size: int, timeout: float) -> bool:
        """Return whether `describe` gets a result as it is, and none when it is padded with spaces to this size."""
        return all(
            isinstance(self._client.post([DESCRIBE], timeout, padded_to).replies[0], Raw) != bool(padded_to)
            for padded_to in (size, size, 0, size, 0, 0, 0, size)  # in no rhythm that a periodic fault could match
        )

    # Each of the next three returns the request's final reply, or None for another try.

    def _retry_handshake(self, failure: PostFailure, attempts: _Attempts) -> NoAnswer | None:
        """Retry only briefly, since most failures here are a mistake in the URL or the credentials."""
        seconds = self._seconds if failure.status in BUSY else min(self._seconds, backoff.BRIEF_SECONDS)
        return None if attempts.wait(seconds) else self._give_up(failure)

    def _retry_network_error(
        self, request: Request, failure: PostFailure, attempts: _Attempts, control: Request, timeout: float
    ) -> NoAnswer | None:
        brief = failure.status in self._lasting
        if attempts.wait(min(self._seconds, backoff.BRIEF_SECONDS) if brief else self._seconds):
            return None
        if attempts.others_answered:
            return self._skip(request, failure)
        attempts.others_answered = self._comes_back(control, timeout, self._seconds if brief else 0)
        return None if attempts.others_answered else self._give_up(failure)

    def _retry_between_controls(
        self, request: Request, failure: PostFailure, attempts: _Attempts, control: Request, timeout: float
    ) -> Reply | None:
        attempts.failures = failures = attempts.failures + 1
        if failures > len(CONTROLS):
            # A gateway may answer the handshake itself, with nothing behind it.
            in_doubt = control[0] == "describe" and failure.status in GATEWAY_STATUSES
            return self._skip(request, failure) if in_doubt else self._blame(failure)
        if failures == len(CONTROLS) and failure.status not in self._blamed | self._lasting:
            time.sleep(max(0.0, attempts.left_of(self._seconds)))
        if failures > 1:
            if not self._comes_back(control, timeout, self._seconds):
                return self._give_up(failure._replace(what=f"{failure.what}, and then answered nothing more"))
            if not any(self._post([control], timeout).failure for _ in range(CONTROLS[failures - 1])):
                time.sleep(backoff.FIRST_PAUSE * 2 ** (failures - 1))
                return None
            attempts.failures = -SPARE_TRIES  # others fail too, so its failures so far show nothing
        # A first failure is retried at once: most are a kept-alive connection that the server had closed.
        return None if failures == 1 or attempts.wait(self._seconds) else self._skip(request, failure)

    def _comes_back(self, control: Request, timeout: float, seconds: float) -> bool:
        """Return whether the control is answered in time. A request may have brought down a server that restarts."""
        pauses = Backoff()
        while self._post([control], timeout).failure:
            if None in self._given_up or not seconds or not pauses.wait(seconds):
                return False
        return True

    def _blame(self, failure: PostFailure) -> Breakdown:
        self._blamed.add(failure.status)
        proof = f"each of the {len(CONTROLS) + 1} times that it was asked this alone, while it answered other requests"
        return Breakdown(f"{failure.what} ({proof})", timed_out=failure.timed_out)

    def _skip(self, request: Request, failure: PostFailure) -> NoAnswer:
        route, unanswered = route_of(request), NoAnswer(failure.what)
        self._lasting.add(failure.status)
        self._rejected[route] += 1
        if self._rejected[route] >= MAX_REJECTED:
            self._given_up[route] = unanswered
        return unanswered

    def _give_up(self, failure: PostFailure) -> NoAnswer:
        return self._given_up.setdefault(None, NoAnswer(failure.what))
