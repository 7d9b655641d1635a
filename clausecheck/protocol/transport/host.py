"""Serves a Python object from a child process, so that its crash or hang cannot take the run with it.

Nothing that this imports may import `oracle`: a vendor can have a module of that name.
"""

import inspect
import os
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import msgspec

from clausecheck.base.errors import UnknownMethod
from clausecheck.protocol.server import Handler, serve_stdio


def load(spec: str) -> object:
    """Return the object named by module:object or file.py:object. A class is instantiated."""
    source, _, name = spec.rpartition(":")
    sys.path.insert(0, str(Path.cwd()))  # only now, so that no file there can stand in for one that we import
    if source.endswith(".py"):
        sys.path.insert(0, str(Path(source).resolve().parent))
        source = Path(source).stem
    system: Any = import_module(source)
    for part in name.split("."):
        system = getattr(system, part)
    return system() if inspect.isclass(system) else system


def handler_for(system: object) -> Handler:
    @cache
    def accepted(method: str) -> set[str] | None:
        parameters = inspect.signature(getattr(system, method)).parameters
        return None if any(p.kind is p.VAR_KEYWORD for p in parameters.values()) else set(parameters)

    def handle(method: str, raw: msgspec.Raw) -> object:
        if method.startswith("_") or not callable(getattr(system, method, None)):
            raise UnknownMethod(f"no method {method!r}")
        params, names = msgspec.json.decode(raw), accepted(method)
        return getattr(system, method)(**{k: v for k, v in params.items() if names is None or k in names})

    return handle


def main(spec: str) -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever the object prints is a log, not a reply
    try:
        system = load(spec)
    except Exception as error:
        sys.exit(f"cannot load {spec}: {type(error).__name__}: {error}")
    serve_stdio(handler_for(system), replies, flush_each=True)


if __name__ == "__main__":
    main(sys.argv[1])
