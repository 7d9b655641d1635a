"""`FAULTS` holds every fault by name, and `RIGHT_SYSTEMS` holds the two systems that they are made from."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pkgutil import iter_modules

from .desk.catalogue import FAULTS as SWITCHES
from .desk.wire import Month
from .exchange.system import PRODUCTS
from .fault import Fault
from .systems import Answer, desk, exchange

FOUR_YEARS = (Month(2025, 1), Month(2028, 12))


def names_a_year(description: str) -> bool:
    return bool(re.search(r"\b20[0-9]{2}\b", description))


def _desk_faults() -> Iterator[tuple[str, Fault]]:
    for name, switch in SWITCHES.items():
        # Fewer months give the suite fewer chances, and save time. A fault of one year is sought in all sixty.
        months = {} if names_a_year(switch.description) else {"months": FOUR_YEARS}
        system = partial(desk, fault=name, **months)
        yield name, Fault(switch.product, switch.clause, switch.also, switch.description, system)


def _exchange_faults() -> Iterator[tuple[str, Fault]]:
    """Yield the faults in each chapter's folder, named for their product and their class."""
    for kind in PRODUCTS:
        chapter = import_module(f".{kind.product}", __package__)
        for module in iter_modules(chapter.__path__, f"{chapter.__name__}."):
            for name, item in vars(import_module(module.name)).items():
                if isinstance(item, Fault):
                    yield item.product + re.sub("([A-Z])", r"-\1", name).lower(), item


def _by_name(*named: tuple[str, Fault]) -> dict[str, Fault]:
    faults = {}
    for name, fault in named:
        if name in faults:
            raise ValueError(f"two faults are named {name}")
        faults[name] = fault
    return faults


FAULTS: dict[str, Fault] = _by_name(*_desk_faults(), *_exchange_faults())
RIGHT_SYSTEMS: dict[str, Callable[[], Answer]] = {"desk": desk, "exchange": exchange}
