"""One parity of GSCI's strikes. A jump touches every eligible strike on its way, so the run has no gaps."""

from decimal import Decimal
from math import ceil, floor


class Run:
    def __init__(self, parity: int, reach: int, price: Decimal) -> None:
        self.parity, self.reach = parity, reach
        self.low, self.high = self.within(price - reach, price + reach)

    def within(self, low: Decimal, high: Decimal) -> tuple[int, int]:
        first, last = ceil(low), floor(high)
        return first + (first - self.parity) % 2, last - (last - self.parity) % 2

    def touch(self, low: Decimal, high: Decimal) -> None:
        first, last = self.within(low, high)
        if first <= last:
            self.low, self.high = min(self.low, first - self.reach), max(self.high, last + self.reach)

    def strikes(self) -> list[Decimal]:
        return [Decimal(strike) for strike in range(self.low, self.high + 1, 2) if strike > 0]
