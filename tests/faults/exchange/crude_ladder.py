"""Crude's strikes: an unbroken band, with a wing beyond each end. Only positive strikes are listed."""

from decimal import Decimal
from heapq import nsmallest
from math import ceil, floor

from .values import Json


class Ladder:
    def __init__(self, resolution: Json, price: Decimal) -> None:
        self.step = Decimal(resolution.get("increment", "0.50"))
        self.wing_step = Decimal(resolution.get("wing_increment", "2.50"))
        self.count = resolution.get("count", 20)
        self.wing_count = resolution.get("wing_count", 10)
        self.cap = resolution.get("max_new_per_day")
        self.listed: set[Decimal] = set()
        self.waiting: set[Decimal] = set()
        money = self.money(price)
        self.low, self.high = money - self.count, money + self.count
        self.want(self.low, self.high, self.step)
        # The outermost wing strikes so far, as multiples of the wing's step.
        self.top, self.bottom = (
            floor(self.high * self.step / self.wing_step),
            ceil(self.low * self.step / self.wing_step),
        )
        self.want_wings()
        self.release(price, None)

    def money(self, price: Decimal) -> int:
        """The strike at the money, as a multiple of the step. A tie goes to the lower one."""
        return ceil(price / self.step - Decimal("0.5"))

    def want(self, first: int, last: int, step: Decimal) -> None:
        self.waiting |= {place * step for place in range(max(1, first), last + 1)} - self.listed

    def want_wings(self) -> None:
        above, below = floor(self.high * self.step / self.wing_step), ceil(self.low * self.step / self.wing_step)
        self.want(max(above, self.top) + 1, above + self.wing_count, self.wing_step)
        self.want(below - self.wing_count, min(below, self.bottom) - 1, self.wing_step)
        self.top, self.bottom = above + self.wing_count, below - self.wing_count

    def release(self, price: Decimal, cap: int | None) -> None:
        due = set(self.waiting if cap is None else nsmallest(cap, self.waiting, key=lambda k: (abs(k - price), k)))
        self.listed |= due
        self.waiting -= due

    def settle(self, price: Decimal) -> None:
        money = self.money(price)
        low, high = min(self.low, money - self.count), max(self.high, money + self.count)
        if (low, high) != (self.low, self.high):
            self.want(low, self.low - 1, self.step)
            self.want(self.high + 1, high, self.step)
            self.low, self.high = low, high
            self.want_wings()
        if self.waiting:
            self.release(money * self.step, self.cap)
