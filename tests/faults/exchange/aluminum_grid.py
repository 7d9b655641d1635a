"""Aluminum's three-tier strike grid, numbered from 1 at one cent."""

from decimal import Decimal
from math import floor

HALF = Decimal("0.5")


def strike(rung: int) -> Decimal:
    cents = rung if rung <= 40 else 40 + 2 * (rung - 40) if rung <= 80 else 120 + 5 * (rung - 80)
    return Decimal(cents).scaleb(-2)


def nearest(price: Decimal) -> int:
    """The rung at the money. A tie goes to the higher one."""
    cents = price * 100
    place = cents if cents <= 40 else 40 + (cents - 40) / 2 if cents <= 120 else 80 + (cents - 120) / 5
    return max(1, floor(place + HALF))
