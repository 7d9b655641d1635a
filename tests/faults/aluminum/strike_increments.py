"""These faults break XX.02(A): the increments between strikes."""

from decimal import Decimal

from ..examples import ladder, path
from ..exchange import aluminum_grid as grid
from ..exchange.aluminum import Aluminum
from ..exchange.values import Json
from ..fault import fault

CENT = Decimal("0.01")
TIER_TOPS = (Decimal("0.40"), Decimal("1.20"))


@fault("XX.02(A)", "strikes", path("0.52", "0.50"), ladder("0.39", "0.40 0.64 0.02"), also=("XX.02(D)",))
class FirstStepDownFromTierEdge(Aluminum):
    """When the list ends exactly on a tier's edge, the first strike added below it takes the upper tier's step."""

    def strikes(self, p):
        # From 0.40 the wide step lands on 0.38. From 1.20 it lands on 1.15, which snaps down to 1.14.
        passed_over = {40: {39}, 80: {79, 78}}
        span, skipped = self.opening(Decimal(p["days"][0]["settlement"])), set()
        for day in self.live_days(p):
            low, high = self.widen(span, Decimal(day["settlement"]))
            if low < span[0] and span[0] in passed_over:
                skipped |= passed_over[span[0]]
                low = min(low, min(skipped) - 1)
            span = low, high
        return {"strikes": [grid.strike(rung) for rung in range(span[0], span[1] + 1) if rung not in skipped]}


@fault(
    "XX.02(A)",
    "strikes",
    path("123456789"),
    ladder("123456788.70 123456789.30 0.05"),
    also=("XX.02(B)", "XX.02(C)", "XX.02(D)", "XX.02(E)"),
)
class StrikesPrintedToTenDigits(Aluminum):
    """Strikes are printed to ten significant digits, which takes those of nine whole digits off the grid."""

    def strikes(self, p: Json) -> Json:
        return {"strikes": [Decimal(f"{float(strike):.10g}") for strike in super().strikes(p)["strikes"]]}


STEPS = (CENT, Decimal("0.02"), Decimal("0.05"))


@fault(
    "XX.02(A)",
    "strikes",
    path("0.30", "1.20"),
    ladder("0.24 0.40 0.01", "0.42 1.20 0.02", "1.25 1.50 0.05"),
    also=["XX.02(C)"],
)
class OneTierChangeADay(Aluminum):
    """A day's additions change step at most once, so a rise through both tier limits carries two cents past 1.20."""

    def strikes(self, p: Json) -> Json:
        listed = super().strikes(p | {"days": p["days"][:1]})["strikes"]
        for day in self.live_days(p):
            price = Decimal(day["settlement"])
            next_tier = sum(listed[-1] >= top for top in TIER_TOPS) + 1
            while price >= (listed[-7] + listed[-6]) / 2:
                listed.append(listed[-1] + STEPS[min(next_tier, sum(listed[-1] >= top for top in TIER_TOPS))])
            while listed[0] > CENT and price < (listed[5] + listed[6]) / 2:
                listed.insert(0, listed[0] - STEPS[sum(listed[0] > top for top in TIER_TOPS)])
        return {"strikes": listed}
