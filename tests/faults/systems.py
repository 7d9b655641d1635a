"""Each system is offered here as a callable that answers a method and its parameters in this process."""

import json
from collections.abc import Callable

from clausecheck import InvalidParams, Unsupported

from .desk.server import Desk, Settings
from .desk.wire import NoMethodError, UnsupportedError, encode
from .exchange.product import Product
from .exchange.system import RefusedError, System
from .exchange.values import Json

Answer = Callable[[str, Json], Json]


def desk(**settings: object) -> Answer:
    """Return a fresh desk with these fields of its `Settings`. It is right unless they name a fault."""
    system = Desk(Settings(**settings))
    return _as_adapter(lambda method, params: json.loads(encode(system.call(method, params), numbers=False)))


def exchange(replacement: type[Product] | None = None) -> Answer:
    """Return a fresh exchange. It is right unless a faulty product replaces one of its own."""
    return _as_adapter(System(replacement).answer)


def _as_adapter(answer: Answer) -> Answer:
    """Return a callable that raises only the two errors with which a Python adapter refuses a request."""

    def call(method: str, params: Json) -> Json:
        # A fault may keep or change its parameters, so it gets a copy, as it would over a pipe.
        params = json.loads(json.dumps(params))
        try:
            return answer(method, params)
        except (NoMethodError, RefusedError, UnsupportedError) as refusal:
            raise Unsupported(str(refusal)) from refusal
        except Exception as error:
            raise InvalidParams(repr(error)) from error

    return call
