"""These faults break XX.02(B): the strikes listed on the first day."""

from decimal import ROUND_HALF_UP, Decimal
from math import floor

from ..examples import ladder, path
from ..exchange import aluminum_grid as grid
from ..exchange.aluminum import Aluminum, Span
from ..exchange.values import Json
from ..fault import fault

CENT = Decimal("0.01")


@fault("XX.02(B)", "strikes", path("0.03"), ladder("0.01 0.09 0.01"))
class AlwaysOpensThirteen(Aluminum):
    """The opening list is thirteen strikes up from its lowest, so near zero it has too many above the money."""

    def opening(self, price):
        low, _ = super().opening(price)
        return low, low + 12


@fault("XX.02(B)", "strikes", path("9.90"), ladder("9.60 10.20 0.05"), also=["XX.02(A)", "XX.02(C)", "XX.02(D)"])
class StrikesSortedAsText(Aluminum):
    """Strikes are sorted after they are formatted, so 10.00 comes before 9.95."""

    def strikes(self, p: Json) -> Json:
        return {"strikes": sorted(super().strikes(p)["strikes"], key=str)}


# 0.4099996 is under the midpoint of 0.40 and 0.42.
@fault("XX.02(B)", "strikes", path("0.4099996"), ladder("0.34 0.40 0.01", "0.42 0.52 0.02"))
class OpeningSettlementStoredToSixPlaces(Aluminum):
    """The listing record rounds its settlement to six places, which lifts one just under a midpoint onto it."""

    def opening(self, price):
        return super().opening(price.quantize(Decimal("0.000001"), ROUND_HALF_UP))


@fault("XX.02(B)", "strikes", path("58"), ladder("57.70 58.30 0.05"), also=["XX.02(A)", "XX.02(C)", "XX.02(D)"])
class BareOpeningReadAsCents(Aluminum):
    """An opening settlement from 20 to 150 that is written without a point is taken for a quote in cents."""

    def strikes(self, p):
        first, *rest = p["days"]
        if "." not in first["settlement"] and 20 <= int(first["settlement"]) <= 150:
            first = first | {"settlement": str(Decimal(first["settlement"]) / 100)}
        return super().strikes(p | {"days": [first, *rest]})


# The nearest strike is 0.01, and six stand above it.
@fault("XX.02(B)", "strikes", path("0.004"), ladder("0.01 0.07 0.01"), also=("XX.02(A)",))
class OpeningCentredOnZero(Aluminum):
    """A first settlement under half a cent is rounded to zero, not to the lowest strike, so the list is one short."""

    def opening(self, price: Decimal) -> Span:
        money = min(grid.nearest(price), floor(price * 100 + grid.HALF))
        return max(1, money - 6), money + 6


@fault(
    "XX.02(B)",
    "strikes",
    path("0.4070"),
    ladder("0.34 0.40 0.01", "0.42 0.52 0.02"),
    also=["XX.02(C)", "XX.02(D)", "XX.02(E)"],
)
class TierFromWholeCents(Aluminum):
    """The opening picks its tier from the whole cents, so 40 cents and a half or more rounds to 41 and on to 42."""

    def opening(self, price: Decimal) -> Span:
        if int(price * 100) <= 40:
            price = price.quantize(CENT, ROUND_HALF_UP)
        return super().opening(price)
