"""Calls a handler in this process, usually the oracle. Its answers still pass through JSON, like any system's."""

from collections.abc import Callable, Sequence

import msgspec

from clausecheck.base.errors import InvalidParams, Unsupported
from clausecheck.protocol.methods import INVALID_PARAMS, UNSUPPORTED
from clausecheck.protocol.transport.replies import Reply, Request, RpcError
from clausecheck.protocol.values import Json

LocalHandler = Callable[[str, Json], object]

_encode = msgspec.json.Encoder().encode


class InProcess:
    slowest, sent = 0.0, 0

    def __init__(self, handler: LocalHandler) -> None:
        self._handler = handler
        self._requests: Sequence[Request] = ()

    def send(self, requests: Sequence[Request]) -> None:
        self._requests = requests
        self.sent += len(requests)

    def receive(self, timeout: float) -> list[Reply | None]:
        return [self._reply(method, params) for method, params in self._requests]

    receive_once = receive

    def _reply(self, method: str, params: Json) -> Reply:
        try:
            return msgspec.Raw(_encode(self._handler(method, params)))
        except InvalidParams as error:
            return RpcError(INVALID_PARAMS, str(error))
        except Unsupported as error:
            return RpcError(UNSUPPORTED, str(error))

    def stderr(self) -> str:
        return ""

    def close(self) -> None:
        """Do nothing, since no resource is held."""
