"""Look faults up, loading each set only when it is needed."""

from collections.abc import Iterator
from importlib import import_module

from .fault import Fault


def sets() -> Iterator[dict[str, Fault]]:
    for name in (".first", ".second", ".third", ".fourth", ".fifth", ".sixth", ".seventh", ".eighth", ".ninth"):
        yield import_module(name, __package__).FAULTS


def find(name: str) -> Fault:
    for faults in sets():
        if name in faults:
            return faults[name]
    raise KeyError(name)
