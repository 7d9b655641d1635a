"""Reaches a system over HTTP, in batches as large as the server takes and answers well inside the time-out."""

from collections import Counter
from collections.abc import Sequence

import msgspec

from clausecheck.protocol.methods import INTERNAL_ERROR, INVALID_PARAMS
from clausecheck.protocol.transport.http_post import PostFailure, PostResult, RpcClient
from clausecheck.protocol.transport.http_retry import Retrier
from clausecheck.protocol.transport.replies import Breakdown, NoAnswer, Reply, Request, RpcError
from clausecheck.protocol.transport.route import Route

MAX_BATCH = 256
MAX_BATCH_BYTES = 90_000  # common servers refuse a body over 100 kB


class BatchLimit:
    """Halves when a batch fails, and doubles back, ever more rarely to a size that keeps failing."""

    def __init__(self) -> None:
        self.size = MAX_BATCH
        self._failures: Counter[int] = Counter()  # in a row, by the power of two that the batch reached up to
        self._successes = 0

    def failed(self, length: int) -> None:
        self._failures[_power_of_two(length)] += 1
        self.size, self._successes = _power_of_two(length) // 2, 0

    def succeeded(self, length: int) -> None:
        if length == _power_of_two(length):
            del self._failures[length]
        self._successes += length >= self.size
        if self.size < MAX_BATCH and self._successes >= 4 ** self._failures[2 * self.size]:
            self.size, self._successes = 2 * self.size, 0


class HttpTransport:
    def __init__(self, url: str, route: Route) -> None:
        self.slowest = self._seconds_each = 0.0
        self._client = RpcClient(url, route)
        self._retrier = Retrier(self._client, route.retry_seconds)
        self._limit = BatchLimit()
        self._requests: Sequence[Request] = ()

    @property
    def sent(self) -> int:
        return self._client.sent

    def send(self, requests: Sequence[Request]) -> None:
        self._requests = requests

    def receive(self, timeout: float) -> list[Reply | None]:
        replies: list[Reply | None] = list(map(self._retrier.given_up, self._requests))
        waiting = [n for n, reply in enumerate(replies) if reply is None]
        size, singly = 1, 0  # methods differ in cost, so each call starts small
        while waiting:
            batch = self._fitting(waiting[: 1 if singly else min(size, self._limit.size)])
            answers, failure = self._ask(batch, timeout)
            for position, answer in zip(waiting, answers, strict=False):
                replies[position] = answer
            if Breakdown in map(type, answers):
                break
            waiting[: len(batch)] = [n for n in waiting[: len(batch)] if replies[n] is None]
            if failure:
                self._limit.failed(len(batch))
                # A single request waits out the failure. Halving towards a hang would cost a time-out each step.
                singly = len(batch) if failure.timed_out else 1
            else:
                self._limit.succeeded(len(batch))
                each, singly = self._seconds_each, max(0, singly - 1)
                self.slowest = max(self.slowest, each)
                size = max(1, min(size * 4, MAX_BATCH, int(timeout / 10 / max(each, 1e-6))))
        return replies

    def receive_once(self, timeout: float) -> list[Reply | None]:
        posts = (self._client.post([request], timeout) for request in self._requests)
        return [NoAnswer(failure.what) if failure else replies[0] for replies, failure in posts]

    def _fitting(self, positions: list[int]) -> list[Request]:
        batch = [self._requests[n] for n in positions]
        while len(batch) > 1 and len(msgspec.json.encode(batch)) + 50 * len(batch) > MAX_BATCH_BYTES:
            batch = batch[: len(batch) // 2]
        return batch

    def _ask(self, batch: list[Request], timeout: float) -> PostResult:
        if len(batch) == 1:
            reply = self._retrier.post_single(batch[0], timeout)
            self._seconds_each = self._client.last_seconds
            return PostResult([reply])
        if all(given_up := list(map(self._retrier.given_up, batch))):
            return PostResult(list(given_up))
        replies, failure = self._retrier.post_batch(batch, timeout)
        self._seconds_each = self._client.last_seconds / len(batch)
        refused = self._withdraw_batch_errors(batch, replies, timeout)
        return PostResult(replies, failure or refused)

    def _withdraw_batch_errors(
        self, batch: list[Request], replies: list[Reply | None], timeout: float
    ) -> PostFailure | None:
        """Take out errors with which a server refuses a batch or its tail. A request sent alone does not get them."""
        codes = {reply.code: n for n, reply in enumerate(replies) if isinstance(reply, RpcError)}
        if msgspec.Raw in map(type, replies):  # beside results, these two can only be about their own requests
            codes = {code: n for code, n in codes.items() if code not in (INVALID_PARAMS, INTERNAL_ERROR)}
        failure = None
        for code, position in codes.items():
            alone = self._retrier.post_single(batch[position], timeout)
            if not (isinstance(alone, RpcError) and alone.code == code):
                replies[:] = [None if isinstance(each, RpcError) and each.code == code else each for each in replies]
                replies[position], failure = alone, PostFailure(f"refused a batch with error {code}", "network")
            if isinstance(alone, Breakdown):
                break
        return failure

    def stderr(self) -> str:
        return ""

    def close(self) -> None:
        self._client.close()


def _power_of_two(length: int) -> int:
    return 1 << (length - 1).bit_length()
