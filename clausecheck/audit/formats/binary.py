"""This module holds what the readers of binary formats share."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from clausecheck.base.errors import UserError
from clausecheck.base.text import one_line

MAX_METADATA_BYTES = 16 * 2**20


def extra(module: str, format: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise UserError(f"is {format}, which needs an extra: pip install 'clausecheck[{format.lower()}]'") from None


@contextmanager
def reading(what: str) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit, GeneratorExit, UserError, MemoryError):
        raise
    except BaseException as error:  # a panic in a reader is no Exception
        raise UserError(f"{what} ({one_line(str(error))})") from None
