"""The benchmarks share these."""

import sys
import time
from collections.abc import Callable, Mapping


def best_seconds(contenders: Mapping[str, Callable[[], object]], rounds: int = 5) -> dict[str, float]:
    """The contenders take turns, so that a busy moment does not fall on one of them alone."""
    best = dict.fromkeys(contenders, float("inf"))
    for _ in range(rounds):
        for name, work in contenders.items():
            started = time.perf_counter()
            work()
            best[name] = min(best[name], time.perf_counter() - started)
    return best


def conclude(targets: Mapping[str, bool]) -> None:
    for line, met in targets.items():
        print("met   " if met else "MISSED", line)
    sys.exit(0 if all(targets.values()) else 1)
