"""These faults break 401A01.C: valid prices and their premiums."""

import re
from decimal import Decimal

from ..exchange.gsci import Gsci
from ..exchange.values import Json
from ..fault import fault


@fault("401A01.C", "check_price", {"price": "0.0250000000000001"}, {"valid": False})
class HalfTickWithTolerance(Gsci):
    """The half tick is recognised within 1e-12, though whole ticks are tested exactly."""

    def tradable(self, price):
        return abs(price - Decimal("0.025")) < Decimal("1e-12") or super().tradable(price)


@fault(
    "401A01.C",
    "check_price",
    {"price": "171798.70", "both_liquidate": False},
    {"valid": True, "premium": "42949675.00"},
)
class PremiumCentsWrapAtThirtyTwoBits(Gsci):
    """One contract's premium is carried in cents as an unsigned 32-bit number, which wraps."""

    def priced(self, premium: Decimal) -> Json:
        return super().priced(Decimal(int(premium * 100) % 2**32).scaleb(-2))


@fault("401A01.C", "check_price", {"price": "10.025", "both_liquidate": False}, {"valid": False})
class HalfTickPatternUnanchored(Gsci):
    """The pattern for the half tick is not anchored at its start, so 10.025, 20.025 and their like may trade."""

    def tradable(self, price):
        return super().tradable(price) or (price > 0 and bool(re.search(r"0\.0250*$", format(price, "f"))))


@fault("401A01.C", "check_price", {"price": "0.00025", "both_liquidate": False}, {"valid": False})
class HalfTickKnownByItsDigits(Gsci):
    """Below one tick, the half tick is known by its digits without their scale, so a tenth of it or less passes too."""

    def tradable(self, price: Decimal) -> bool:
        if 0 < price < self.tick:
            return price.normalize().as_tuple().digits == (self.tick / 2).normalize().as_tuple().digits
        return super().tradable(price)
