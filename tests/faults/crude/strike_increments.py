"""These faults break 310.05(A): the increments between strikes."""

from decimal import Decimal

from ..examples import ladder, path
from ..exchange.crude import Crude
from ..exchange.crude_ladder import Ladder
from ..fault import fault


class ClampedMoney(Ladder):
    def settle(self, price: Decimal) -> None:
        super().settle(price)
        if self.money(price) < 0:
            self.listed.add(Crude.tick)


@fault(
    "310.05(A)",
    "strikes",
    path("10.00", "-1.00"),
    ladder("0.50 20.00 0.50", "22.50 45.00 2.50"),
    also=("310.05(C)", "310.05(D)"),
)
class NegativeMoneyListedAtOneCent(Crude):
    """When a later day's at-the-money strike is negative, it is raised to the price tick and listed off the grid."""

    ladder = ClampedMoney
