"""This module has exact arithmetic on price grids."""

from decimal import Decimal
from typing import Final, Literal

CABINET: Final = "cabinet"
Price = Decimal | Literal["cabinet"]


def on_tick(price: Decimal, tick: Decimal) -> bool:
    return price > 0 and price % tick == 0


def steps_in(price: Decimal, step: Decimal) -> int:
    """Return the number of steps, rounded down where Decimal's own division rounds towards zero."""
    whole, rest = divmod(price, step)
    return int(whole) - (rest < 0)


def floor_to(price: Decimal, step: Decimal) -> Decimal:
    return steps_in(price, step) * step


def ceiling_to(price: Decimal, step: Decimal) -> Decimal:
    return -steps_in(price.copy_negate(), step) * step
