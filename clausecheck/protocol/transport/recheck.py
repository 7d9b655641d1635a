"""Asks again after an error reply, a crash or a hang, on any transport. A result is never asked for again.

An error counts only if it repeats, and if a control request, which had a result before, still has one both before and
after the repeats. Otherwise the error says nothing of its request: a token has expired, say, or a database is down.
"""

import math
import sys
import time
from collections.abc import Callable, Sequence

from msgspec import Raw

from clausecheck.protocol.methods import DECLINING
from clausecheck.protocol.transport import backoff
from clausecheck.protocol.transport.replies import (
    DESCRIBE,
    Breakdown,
    Crash,
    NoAnswer,
    Reply,
    Request,
    RpcError,
    route_of,
)

FALSE_BLAME = 1e-9  # the accepted chance that transient errors hit one request every time that it is asked
MAX_REPEATS = 20
MAX_FORGIVEN_CRASHES = 3

Exchange = Callable[[Sequence[Request]], list[Reply | None]]


class Rechecker:
    """Holds what one connection has learned about its system. `exchange` sends requests and returns their replies."""

    def __init__(self, exchange: Exchange, retry_seconds: float, spell: Callable[[RpcError], str]) -> None:
        self._exchange, self._retry_seconds, self._spell = exchange, retry_seconds, spell
        self._controls: dict[object, Request] = {None: DESCRIBE}  # by route, by product, and under None of any kind
        self._confirmed: dict[int, set[object]] = {}  # for each error code, the routes on which it has counted
        self._replies = self._transient = 0
        self._crashes_to_forgive = MAX_FORGIVEN_CRASHES
        self.outage: NoAnswer | None = None  # once this is set, nothing more should be sent

    def recheck(self, requests: Sequence[Request], replies: list[Reply | None]) -> None:
        """Replace each error or crash among the replies with what asking again shows."""
        self._replies += len(replies)
        self._retry_crash(requests, replies)
        self._keep_controls(requests, replies)
        if RpcError in map(type, replies):
            self._confirm_errors(requests, replies)

    def _retry_crash(self, requests: Sequence[Request], replies: list[Reply | None]) -> None:
        """Send all that was unanswered, since a buffered reply can hide which request caused the crash."""
        if not self._crashes_to_forgive or Crash not in map(type, replies):
            return
        crash = next(reply for reply in replies if isinstance(reply, Crash))
        positions = [n for n, reply in enumerate(replies) if reply is None or reply is crash]
        again = self._exchange([requests[n] for n in positions])
        if any(isinstance(reply, Breakdown | NoAnswer) for reply in again):
            self._crashes_to_forgive = 0
            return
        self._crashes_to_forgive -= 1
        print(f"clausecheck: the system {crash.what}, but answered after a restart.", file=sys.stderr)
        for n, reply in zip(positions, again, strict=True):
            replies[n] = reply

    def _keep_controls(self, requests: Sequence[Request], replies: list[Reply | None]) -> None:
        latest = {route_of(each): each for each, reply in zip(requests, replies, strict=True) if type(reply) is Raw}
        for route, request in latest.items():
            self._controls[route] = self._controls[route[1]] = self._controls[None] = request

    def _confirm_errors(self, requests: Sequence[Request], replies: list[Reply | None]) -> None:
        pauses = backoff.Backoff()
        repeated = all(self._is_known_decline(requests[n], error) for n, error in _errors(replies).items())
        while (errors := _errors(replies)) and not _broke_down(replies):
            failure = self._ask_controls([requests[n] for n in errors])
            if isinstance(failure, Breakdown):
                replies[max(errors)] = failure._replace(what=f"{self._spell(errors[max(errors)])}, then {failure.what}")
            elif failure:
                repeated = False
                if not pauses.wait(self._retry_seconds):
                    self.outage = failure
                    break
            elif repeated:
                for n, error in errors.items():
                    self._confirmed.setdefault(error.code, set()).add(route_of(requests[n]))
                return
            elif not (repeated := self._repeat(requests, replies, errors)):
                pauses = backoff.Backoff()  # the system is answering, so the time to retry starts again
        for n in errors:
            if isinstance(replies[n], RpcError):
                replies[n] = self.outage  # after a breakdown this is None, and the caller sends the request again

    def _is_known_decline(self, request: Request, error: RpcError) -> bool:
        """Return whether the system has declined such requests before. Repeating them all would double a run."""
        return error.code in DECLINING and route_of(request) in self._confirmed.get(error.code, ())

    def _ask_controls(self, requests: Sequence[Request]) -> Breakdown | NoAnswer | None:
        """Ask the closest control to each request, and return the first failure among them, if any."""
        routes = dict.fromkeys(map(route_of, requests))
        keys = dict.fromkeys(next(key for key in (each, each[1], None) if key in self._controls) for each in routes)
        replies = self._exchange(controls := [self._controls[key] for key in keys])
        self._retry_crash(controls, replies)
        if failure := next((reply for reply in replies if isinstance(reply, Breakdown | NoAnswer)), None):
            return failure
        if error := next((reply for reply in replies if isinstance(reply, RpcError)), None):
            return NoAnswer(f"stopped answering requests that it had answered before, and now {self._spell(error)}")
        return None

    def _repeat(self, requests: Sequence[Request], replies: list[Reply | None], errors: dict[int, RpcError]) -> bool:
        """Ask the failed requests again, and return whether every one of them got its error each time."""
        failing = {error.code for error in errors.values()} - set(DECLINING)
        repeats, batch = self._repeats_needed() if failing else 1, [requests[n] for n in errors]
        for _ in range(repeats):
            if not failing <= self._confirmed.keys():  # only the first error of each code is given time to pass
                time.sleep(backoff.BRIEF_SECONDS / repeats)
            again = self._exchange(batch)
            self._retry_crash(batch, again)
            self._keep_controls(batch, again)
            self._replies += len(again)
            for n, reply in zip(errors, again, strict=True):
                replies[n] = reply
            if gone := sum(not isinstance(reply, RpcError) for reply in again):
                self._transient += gone
                return False
        return True

    def _repeats_needed(self) -> int:
        """Return how often an error must repeat, given how common transient errors have been so far."""
        chance = (self._transient + 1) / (self._replies + 2)
        return min(max(math.ceil(math.log(FALSE_BLAME, chance)) - 1, 1), MAX_REPEATS)


def _errors(replies: list[Reply | None]) -> dict[int, RpcError]:
    return {n: reply for n, reply in enumerate(replies) if isinstance(reply, RpcError)}


def _broke_down(replies: list[Reply | None]) -> bool:
    return any(isinstance(reply, Breakdown) for reply in replies)
