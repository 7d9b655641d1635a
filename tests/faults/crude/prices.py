"""These faults break 310.06: valid prices and their premiums."""

from decimal import Decimal

from ..exchange.crude import Crude
from ..fault import fault


@fault("310.06", "check_price", {"price": "0.00100000"}, {"valid": True, "premium": "1"})
class CabinetKnownBySpelling(Crude):
    """The cabinet price is matched against its spellings of up to six places, and refused with further zeros."""

    def tradable(self, price):
        return super().tradable(price) and (price >= self.tick or price.as_tuple().exponent >= -6)


@fault("310.06", "check_price", {"price": "0.002", "both_liquidate": True}, {"valid": False})
class VariableCabinet(Crude):
    """A trade that closes both sides may use any tenth of a cent under the tick, as in other markets."""

    def check_price(self, p):
        if p.get("both_liquidate") and p["price"] != "cabinet":
            premium = Decimal(p["price"]) * self.multiplier
            if 0 < premium < 10 and premium % 1 == 0:
                return self.priced(premium)
        return super().check_price(p)


@fault("310.06", "check_price", {"price": "-0.001", "both_liquidate": False}, {"valid": False})
class CabinetMatchedWithoutItsSign(Crude):
    """The cabinet price is recognised by its digits and scale before the sign is checked, so -0.001 trades."""

    def tradable(self, price: Decimal) -> bool:
        return price.normalize().as_tuple()[1:] == ((1,), -3) or super().tradable(price)


@fault("310.06", "check_price", {"price": "1.00", "both_liquidate": True}, {"valid": True, "premium": "1000"})
class DollarPriceTakenForCabinet(Crude):
    """On a trade that closes both sides, a price written as 1.00 is taken for the cabinet's $1.00 a contract."""

    def check_price(self, p):
        if p["price"] == "1.00" and p.get("both_liquidate"):
            p = p | {"price": "cabinet"}
        return super().check_price(p)


@fault(
    "310.06",
    "check_price",
    {"price": "0.07" + "0" * 27, "both_liquidate": False},
    {"valid": True, "premium": "70"},
)
class DigitLimitAppliedToScale(Crude):
    """The limit of 28 digits is applied to decimal places, so a small price padded with zeros is called invalid."""

    def tradable(self, price: Decimal) -> bool:
        return -price.as_tuple().exponent <= 28 and super().tradable(price)


@fault("310.06", "check_price", {"price": "0.00000000000000000001", "both_liquidate": False}, {"valid": False})
class DustIsZeroTicks(Crude):
    """The sign is tested before the price is cut to 18 places, so a far smaller one passes as zero ticks."""

    def tradable(self, price: Decimal) -> bool:
        return super().tradable(price) or 0 < price < Decimal("1e-18")
