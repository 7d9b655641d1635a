"""Confirm each fault against its worked example: `python -m tests.blind.check`."""

import re
from decimal import Decimal
from math import sqrt
from statistics import fmean, stdev
from typing import Any

from .catalog import SETS, faults_of, find
from .fault import Fault
from .system import System
from .values import to_instant

SIGMAS = 4


def shown_wrong(fault_name: str) -> bool:
    """Whether the right system meets the example and the faulty one misses it."""
    fault = find(fault_name)
    return _meets(System(), fault) and not _meets(System(fault.desk), fault)


def _meets(system: System, fault: Fault) -> bool:
    for method, params in fault.before:
        system.answer(method, params)
    if fault.odds:
        return _keeps_odds(system, fault)
    result = system.answer(fault.method, fault.params)
    return all(_value(result.get(field)) == _value(right) for field, right in fault.right.items())


def _keeps_odds(system: System, fault: Fault) -> bool:
    draws = [system.answer(fault.method, fault.params | {"seed": seed})["assigned"] for seed in fault.seeds]
    for member, odds in fault.odds.items():
        shares = [draw.get(member, 0) / fault.params["exercised"] for draw in draws]
        if abs(fmean(shares) - odds) > SIGMAS * stdev(shares) / sqrt(len(shares)):
            return False
    return True


def _value(item: Any) -> Any:
    """Decimals and instants are compared by value, not by spelling."""
    if isinstance(item, list):
        return [_value(part) for part in item]
    if isinstance(item, str) and re.fullmatch(r"-?\d+(\.\d+)?", item):
        return Decimal(item)
    if isinstance(item, str) and re.match(r"[\d-]{10}T", item):
        return to_instant(item)
    return item


def main() -> int:
    names = [name for each in SETS for name in faults_of(each)]
    missed = [name for name in names if not shown_wrong(name)]
    for name in missed:
        print(f"not shown wrong: {name}")
    print(f"{len(names) - len(missed)} of {len(names)} faults shown wrong")
    return 1 if missed else 0


if __name__ == "__main__":
    raise SystemExit(main())
