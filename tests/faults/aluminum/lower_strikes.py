"""These faults break XX.02(D): the strikes added after a fall."""

from decimal import ROUND_HALF_UP, Decimal

from ..examples import ladder, path
from ..exchange import aluminum_grid as grid
from ..exchange.aluminum import Aluminum, Span
from ..exchange.values import Json, to_date
from ..fault import fault


@fault("XX.02(D)", "strikes", path("0.10", "0.05"), ladder("0.01 0.16 0.01"))
class BatchWithZeroRolledBack(Aluminum):
    """A batch of lower strikes that would reach zero is rejected whole, valid strikes and all."""

    def widen(self, span, price):
        return span if grid.nearest(price) <= 6 else super().widen(span, price)


@fault("XX.02(D)", "strikes", path("0.80", "0.82", "0.78"), ladder("0.66 0.94 0.02"))
class NoFallStraightAfterRise(Aluminum):
    """The flag for a day that added higher strikes is cleared a day late, and blocks lower ones on the next."""

    def strikes(self, p):
        span, rising = self.opening(Decimal(p["days"][0]["settlement"])), False
        for day in self.live_days(p):
            low, high = self.widen(span, Decimal(day["settlement"]))
            span, rising = (span[0] if rising else low, high), high > span[1]
        return {"strikes": [grid.strike(rung) for rung in range(span[0], span[1] + 1)]}


@fault("XX.02(D)", "strikes", path("0.80", "0.7899"), ladder("0.66 0.92 0.02"), also=["XX.02(C)"])
class TriggersSeeRoundedSettlement(Aluminum):
    """After the opening, a settlement is rounded to the tick, which lifts one just under a midpoint onto it."""

    def widen(self, span, price):
        return super().widen(span, (price / self.tick).to_integral_value(ROUND_HALF_UP) * self.tick)


# Expiry is 24 November, so the settlement of the 18th brings the last new strikes on the 19th.
@fault(
    "XX.02(D)",
    "strikes",
    path("0.70", "0.64", start="2027-11-17"),
    ladder("0.52 0.82 0.02"),
    also=["XX.02(C)", "XX.02(E)"],
)
class LastListingDayAddsOneStrike(Aluminum):
    """The last settlement before the freeze lists one new strike, and queues the rest for a day that never comes."""

    def strikes(self, p):
        final = self.calendar(p).step(self.last_listing_day(p), -1)
        low, high = self.opening(Decimal(p["days"][0]["settlement"]))
        for day in self.live_days(p):
            wanted = self.widen((low, high), Decimal(day["settlement"]))
            if to_date(day["date"]) == final:
                wanted = max(wanted[0], low - 1), min(wanted[1], high + 1)
            low, high = wanted
        return {"strikes": [grid.strike(rung) for rung in range(low, high + 1)]}


# The seventh-lowest strike is 1.20 and its lower neighbour 1.18, so the trigger is 1.19.
@fault("XX.02(D)", "strikes", path("1.20", "1.18"), ladder("1.06 1.20 0.02", "1.25 1.50 0.05"))
class LowerTriggerUsesIncrementAbove(Aluminum):
    """The lower trigger takes half the increment above the seventh-lowest strike, too wide at the top of a tier."""

    def widen(self, span, price):
        low, high = super().widen(span, price)
        seventh, eighth = grid.strike(span[0] + 6), grid.strike(span[0] + 7)
        return (low if price < seventh - (eighth - seventh) / 2 else span[0]), high


# 2.00 opens 1.70 to 2.30. Six strikes must then stand below 0.38, and those are a cent apart.
@fault(
    "XX.02(D)",
    "strikes",
    path("2.00", "0.38"),
    ladder("0.32 0.40 0.01", "0.42 1.20 0.02", "1.25 2.30 0.05"),
    also=["XX.02(A)"],
)
class OneChangeOfStepPerFall(Aluminum):
    """A day's lower additions change increment only once, so a fall through both tier bounds ends in two-cent steps."""

    def step_below(self, strike: Decimal) -> Decimal:
        return strike - grid.strike(grid.nearest(strike) - 1)

    def descent(self, strike: Decimal, target: Decimal) -> list[Decimal]:
        first = step = self.step_below(strike)
        added = []
        while strike > target:
            if step == first:
                step = self.step_below(strike)
            strike -= step
            added.append(strike)
        return [strike for strike in added if strike > 0]

    def strikes(self, p: Json) -> Json:
        low, high = self.opening(Decimal(p["days"][0]["settlement"]))
        span, lower = (low, high), [grid.strike(low)]
        for day in self.live_days(p):
            span = self.widen(span, Decimal(day["settlement"]))
            lower += self.descent(lower[-1], grid.strike(span[0]))
        return {"strikes": lower[::-1] + [grid.strike(rung) for rung in range(low + 1, span[1] + 1)]}


@fault(
    "XX.02(D)",
    "strikes",
    path("0.60", "0.04"),
    ladder("0.01 0.40 0.01", "0.42 0.72 0.02"),
    also=["XX.02(E)"],
)
class FloorIsOneStepOfTheOldTier(Aluminum):
    """Downward additions stop at one increment of the tier they began in, so a fall from above 0.40 misses 0.01."""

    def widen(self, span: Span, price: Decimal) -> Span:
        low, high = super().widen(span, price)
        floor = 1 if span[0] <= 40 else 2 if span[0] <= 80 else 5
        return max(low, floor), high
