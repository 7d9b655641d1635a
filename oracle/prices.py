"""Exact arithmetic on price grids."""

from decimal import Decimal
from typing import Final, Literal

CABINET: Final = "cabinet"
Price = Decimal | Literal["cabinet"]


def on_tick(price: Decimal, tick: Decimal) -> bool:
    return price > 0 and price % tick == 0


def floor_to(price: Decimal, step: Decimal) -> Decimal:
    multiple = int(price // step) * step  # Decimal's // rounds towards zero
    return multiple - step if multiple > price else multiple


def ceiling_to(price: Decimal, step: Decimal) -> Decimal:
    floor = floor_to(price, step)
    return floor if floor == price else floor + step
