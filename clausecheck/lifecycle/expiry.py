"""Finds the exercises and assignments at one expiring strike that would give the futures that a system reports.

A call and a put at one strike book futures under the same key, so only their joint effect can be seen.
"""

from collections.abc import Mapping
from typing import NamedTuple

Contracts = Mapping[str, int]  # by account


class Exercises(NamedTuple):
    """The contracts exercised in one series, and the short positions that they can be assigned to."""

    holders: Contracts
    shorts: Contracts


def spread(total: int, least: Contracts, most: Contracts) -> dict[str, int]:
    """Return an allocation that gives each account its least, and the rest to the first that have room."""
    allocation, left = {}, total - sum(least.values())
    for name in sorted(most):
        extra = min(left, most[name] - least.get(name, 0))
        allocation[name], left = least.get(name, 0) + extra, left - extra
    return allocation


def assignments(futures: Contracts, calls: Exercises, puts: Exercises) -> tuple[Contracts, Contracts] | None:
    """Return who was assigned the calls and who the puts, or None if no assignment gives those futures."""
    names = {*futures, *calls.holders, *calls.shorts, *puts.holders, *puts.shorts}
    # What is left of an account's futures after its own exercises is its assigned puts less its assigned calls.
    net = {name: futures.get(name, 0) - calls.holders.get(name, 0) + puts.holders.get(name, 0) for name in names}
    least = {name: max(0, -net[name]) for name in names}
    most = {name: min(calls.shorts.get(name, 0), puts.shorts.get(name, 0) - net[name]) for name in names}
    exercised = sum(calls.holders.values())
    if sum(futures.values()) or any(least[name] > most[name] for name in names):
        return None
    if not sum(least.values()) <= exercised <= sum(most.values()):
        return None
    assigned = spread(exercised, least, most)
    return assigned, {name: net[name] + assigned[name] for name in names}
