"""These faults break 117101.C: valid prices and their premiums."""

from ctypes import c_int64
from decimal import ROUND_DOWN, Context, Decimal

from ..exchange.copper import Copper
from ..exchange.values import Json
from ..fault import fault


@fault("117101.C", "check_price", {"price": "-0.0005", "both_liquidate": True}, {"valid": False})
class ClosingTradeSkipsFloor(Copper):
    """A trade that closes both sides bypasses the minimum price, so zero and negative ticks pass."""

    def check_price(self, p):
        if p.get("both_liquidate") and p["price"] != "cabinet" and (price := Decimal(p["price"])) % self.tick == 0:
            return self.priced(price * self.multiplier)
        return super().check_price(p)


@fault("117101.C", "check_price", {"price": "0.01230"}, {"valid": False})
class TickReadFromLastDigit(Copper):
    """A price of four places is judged by its last written digit, so a trailing zero lets one off the tick pass."""

    def check_price(self, p):
        if p["price"].endswith("0"):
            price = Decimal(p["price"])
            if price > 0 and price % Decimal("0.0001") == 0:
                return self.priced(price * self.multiplier)
        return super().check_price(p)


@fault(
    "117101.C",
    "check_price",
    {"price": "0.0105000000000000000001", "both_liquidate": False},
    {"valid": False},
)
class PriceParsedToEighteenPlaces(Copper):
    """The fixed-point parser drops digits past the eighteenth place, so a price a hair above a tick passes."""

    def check_price(self, p):
        if p["price"] != "cabinet":
            p = p | {"price": Decimal(p["price"]).quantize(Decimal("1e-18"), ROUND_DOWN)}
        return super().check_price(p)


@fault(
    "117101.C",
    "check_price",
    {"price": "0.05000000000000000001", "both_liquidate": False},
    {"valid": False},
    before=[("check_price", {"price": "0.0500", "both_liquidate": False})],
)
class AcceptedPricesKeptAsFloats(Copper):
    """Accepted prices are remembered as floats, so an off-tick price passes once its nearest double has."""

    def __init__(self) -> None:
        self.accepted: set[float] = set()

    def tradable(self, price: Decimal) -> bool:
        if super().tradable(price):
            self.accepted.add(float(price))
        return float(price) in self.accepted


# 20,000 is a whole number of ticks, and 25,000 pounds of it are $500,000,000.
@fault("117101.C", "check_price", {"price": "20000", "both_liquidate": False}, {"valid": True, "premium": "500000000"})
class TrailingZerosCountedAsPlaces(Copper):
    """Decimal places are read as the size of the reduced exponent, so a large round price seems finer than a tick."""

    def tradable(self, price: Decimal) -> bool:
        _, digits, exponent = price.normalize().as_tuple()
        places = abs(exponent)
        return price > 0 and (places < 4 or (places == 4 and digits[-1] == 5))


@fault(
    "117101.C",
    "check_price",
    {"price": "10000000000", "both_liquidate": False},
    {"valid": True, "premium": "250000000000000"},
)
class PriceInSixtyFourBitBillionths(Copper):
    """The tick is checked on billionths of a dollar held in 64 bits, which wrap above some nine billion dollars."""

    def tradable(self, price: Decimal) -> bool:
        units = price.scaleb(9)
        return units == int(units) and super().tradable(Decimal(c_int64(int(units)).value).scaleb(-9))


@fault(
    "117101.C",
    "check_price",
    {"price": "8000000000.0005", "both_liquidate": False},
    {"valid": True, "premium": "200000000000012.5"},
)
class PremiumKeepsFifteenDigits(Copper):
    """The premium is written to fifteen significant digits, which loses the half dollar of the very largest."""

    def priced(self, premium: Decimal) -> Json:
        return super().priced(Context(prec=15).plus(premium))


@fault("117101.C", "check_price", {"price": "0.1204999", "both_liquidate": False}, {"valid": False})
class TickTestedOnRoundedPremium(Copper):
    """The tick is tested on the premium after rounding to the cent, so a price a hair off the tick passes."""

    def tradable(self, price: Decimal) -> bool:
        premium = round(price * self.multiplier, 2)
        return premium > 0 and premium % (self.tick * self.multiplier) == 0
