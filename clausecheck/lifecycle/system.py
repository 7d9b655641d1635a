"""Sends the lifecycle methods to a system, one at a time, and never the same request twice."""

from itertools import count
from typing import Any

import msgspec

from clausecheck.protocol.book_messages import CHANGING, TIME_OF_DAY
from clausecheck.protocol.methods import UNSUPPORTED
from clausecheck.protocol.transport.connection import Connection, Declined, Unusable
from clausecheck.protocol.transport.replies import Breakdown
from clausecheck.protocol.values import Json


class CannotContinue(Exception):
    """The state of the system's book is no longer known, so nothing more may be sent to it."""

    def __init__(self, what: str, stderr: str = "") -> None:
        super().__init__(what)
        self.stderr = stderr


class BadReply(CannotContinue):
    """The system answered with an error, or with a result of the wrong shape."""


class BookSystem:
    def __init__(self, connection: Connection) -> None:
        self._connection, self._refs = connection, count(1)
        self.takes_time_of_day = TIME_OF_DAY in connection.description.options
        self.calls, self.last_ref = 0, ""
        self.last_request: tuple[str, Json] = ("", {})
        self.last_result: Any = None

    def offers(self, product: str, method: str) -> bool:
        return method in self._connection.description.products.get(product, ())

    def ask(self, method: str, **params: Any) -> Any:
        """Return the result, or None if the system says that it does not support this request."""
        if method in CHANGING:
            self.last_ref = f"r{next(self._refs)}"
            params = {"ref": self.last_ref, **params}
        self.calls, self.last_request, self.last_result = self.calls + 1, (method, msgspec.to_builtins(params)), None
        answer = self._connection.ask_once(*self.last_request)
        if isinstance(answer, Unusable):
            raise BadReply(f"Asked {method}, the system {answer.what}", answer.stderr)
        if isinstance(answer, Breakdown):
            raise CannotContinue(f"Asked {method}, the system {answer.what}", answer.stderr)
        if isinstance(answer, Declined):
            if answer.code == UNSUPPORTED:
                return None
            if answer.code is None:
                raise CannotContinue(f"No reply to {method} came, because {answer.reason}")
            raise BadReply(f"The system declares {method}, and answered error {answer.code}")
        self.last_result = answer
        return answer

    def require(self, method: str, **params: Any) -> Any:
        """Return the result of a request that a history cannot do without."""
        if (result := self.ask(method, **params)) is None:
            raise CannotContinue(f"The system declined {method}, which a history cannot do without")
        return result
