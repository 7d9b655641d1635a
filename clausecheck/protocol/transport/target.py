"""Names the system under test, and opens a transport to it."""

import math
import sys
from collections.abc import Callable
from typing import Literal

import msgspec
from msgspec.structs import replace

from clausecheck.base.errors import UserError
from clausecheck.protocol.transport.launcher import startable, words_of
from clausecheck.protocol.transport.local import InProcess, LocalHandler
from clausecheck.protocol.transport.process import ChildProcess
from clausecheck.protocol.transport.replies import Transport
from clausecheck.protocol.transport.route import Route
from clausecheck.protocol.transport.secrets import public_url, redactor


class Target(msgspec.Struct, frozen=True):
    kind: Literal["oracle", "cmd", "url", "python"] = "oracle"
    value: str = ""
    route: Route = Route()

    @classmethod
    def named(cls, cmd: str | None, url: str | None, python: str | None, route: Route | None = None) -> "Target":
        if sum(value is not None for value in (cmd, url, python)) > 1:
            raise UserError("name one system, by its command, its URL or its Python object")
        if url is None and route and route.flags():
            raise UserError(f"{route.flags()[0]} is for a system that is reached by its URL")
        if cmd is not None:
            words_of(cmd)
            return cls("cmd", cmd)
        if url is not None:
            return cls("url", url, _validated(route or Route(), public_url(url)))
        if python is not None:
            if not all(python.rpartition(":")):
                raise UserError(f"name a Python system as module:object or file.py:object, not {python!r}")
            return cls("python", python)
        return cls()

    def flags(self) -> list[str]:
        """Return the flags that reach this system again, without credentials."""
        if self.kind == "oracle":
            return []
        return [f"--{self.kind}", public_url(self.value) if self.kind == "url" else self.value, *self.route.flags()]

    def shared_by(self, workers: int) -> "Target":
        """Return the target for one of so many workers, which share the rate limit."""
        rate = self.route.rate_limit
        return replace(self, route=replace(self.route, rate_limit=rate and rate / workers))

    def redactor(self) -> Callable[[str], str]:
        return redactor(self.value) if self.kind == "url" else str

    def open(self, oracle: LocalHandler | None) -> Transport:
        if self.kind == "cmd":
            return ChildProcess(startable(words_of(self.value)))
        if self.kind == "python":
            return ChildProcess([sys.executable, "-P", "-m", "clausecheck.protocol.transport.host", self.value])
        if self.kind == "url":
            from clausecheck.protocol.transport.http import HttpTransport

            return HttpTransport(self.value, self.route)
        assert oracle, "with no system named, the caller supplies the oracle"
        return InProcess(oracle)


def _validated(route: Route, url: str) -> Route:
    if route.files() and not url.startswith("https:"):
        raise UserError(f"{route.flags()[0]} needs a URL that begins https://")
    if route.client_key is not None and route.client_cert is None:
        raise UserError("--client-key needs --client-cert")
    if route.rate_limit is not None and not 0.001 <= route.rate_limit < math.inf:
        raise UserError("--rate-limit takes posts a second, from 0.001 up")
    if route.retry_for is not None and not 0 <= route.retry_for <= 86_400:
        raise UserError("--retry-for takes seconds, from 0 to 86400")
    return route
