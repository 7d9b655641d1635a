"""These faults break XX.03: valid prices and their premiums."""

from decimal import Context, Decimal

from ..exchange.aluminum import Aluminum
from ..fault import fault


@fault(
    "XX.03",
    "check_price",
    {"price": "cabinet"},
    {"valid": False},
    before=[("check_price", {"price": "cabinet", "both_liquidate": True})],
)
class LiquidationFlagLingers(Aluminum):
    """The cabinet ticket is reused, so an absent liquidation flag keeps the last cabinet trade's value."""

    flag = False

    def cabinet_allowed(self, p):
        self.flag = p.get("both_liquidate", self.flag)
        return self.flag


@fault("XX.03", "check_price", {"price": "0.00002273", "both_liquidate": True}, {"valid": False})
class CabinetByRoundedPremium(Aluminum):
    """On a trade that closes both sides, any price whose premium rounds to $1.00 passes for the cabinet price."""

    def check_price(self, p):
        if p["price"] != "cabinet" and round(Decimal(p["price"]) * self.multiplier, 2) == 1:
            p = p | {"price": "cabinet"}
        return super().check_price(p)


@fault("XX.03", "check_price", {"price": "0.5000000000000000000000000001", "both_liquidate": False}, {"valid": False})
class TickCountRoundedToDefaultPrecision(Aluminum):
    """The count of ticks is divided out in 28 digits, so a remainder that needs a 29th digit can vanish."""

    def tradable(self, price: Decimal) -> bool:
        ticks = Context(prec=28).divide(price, self.tick)
        return price > 0 and ticks == ticks.to_integral_value()
