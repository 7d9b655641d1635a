"""A fault is a system that is wrong in one way, together with the clause that it breaks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from inspect import getdoc

from .exchange.product import Product
from .exchange.values import Json
from .systems import Answer, exchange


@dataclass(frozen=True)
class WorkedExample:
    """`right` holds the result fields that the text requires for `method` and `params`.

    `before` holds requests to send first, for a fault that lives in state. A statistical fault has `odds` and an empty
    `right`: the share of the exercised contracts that each named member should get, on average over `seeds`.
    """

    method: str
    params: Json
    right: Json
    before: tuple[tuple[str, Json], ...]
    odds: dict[str, Fraction]
    seeds: range


@dataclass(frozen=True)
class Fault:
    """The blame belongs to `clause`, and `also` names other clauses whose own text the fault breaks.

    Each call of `system` returns a fresh faulty system. A fault of the desk has no worked example.
    """

    product: str
    clause: str
    also: tuple[str, ...]
    description: str
    system: Callable[[], Answer]
    example: WorkedExample | None = None


def fault(
    clause: str,
    method: str,
    params: Json,
    right: Json | None = None,
    *,
    also: Sequence[str] = (),
    before: Sequence[tuple[str, Json]] = (),
    odds: dict[str, Fraction] | None = None,
    seeds: range = range(3000),
) -> Callable[[type[Product]], Fault]:
    """Return a decorator that turns a faulty product of the exchange into a `Fault`, which its docstring describes."""

    def build(faulty: type[Product]) -> Fault:
        product = {"product": faulty.product}
        earlier = tuple((name, product | request) for name, request in before)
        return Fault(
            product=faulty.product,
            clause=clause,
            also=tuple(also),
            description=" ".join(getdoc(faulty).split()),
            system=partial(exchange, faulty),
            example=WorkedExample(method, product | params, right or {}, earlier, odds or {}, seeds),
        )

    return build
