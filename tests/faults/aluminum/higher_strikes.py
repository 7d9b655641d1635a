"""These faults break XX.02(C): the strikes added after a rise."""

from decimal import Decimal
from itertools import pairwise

from ..examples import ladder, path
from ..exchange import aluminum_grid as grid
from ..exchange.aluminum import Aluminum, Span
from ..exchange.values import Json
from ..fault import fault

QUIET_WEEK = ["0.80"] * 5


@fault("XX.02(C)", "strikes", path("9.90", "10.05"), ladder("9.60 10.35 0.05"))
class NewHighComparedAsText(Aluminum):
    """A rise is looked at only if it beats the running high as text, which fails when it gains a digit."""

    def opening(self, price):
        self.best = price
        return super().opening(price)

    def widen(self, span, price):
        low, high = super().widen(span, price)
        if f"{price:f}" <= f"{self.best:f}":
            return low, span[1]
        self.best = max(self.best, price)
        return low, high


@fault(
    "XX.02(C)",
    "strikes",
    path("0.80", "0.84", "0.80"),
    ladder("0.68 0.96 0.02"),
    also=["XX.02(D)", "XX.02(E)"],
    before=[("strikes", path("0.80", "0.80"))],
)
class ResumesAnotherPath(Aluminum):
    """A longer path resumes from the last replay of that month and opening, whether or not the days between agree."""

    def __init__(self):
        self.checkpoints = {}

    def strikes(self, p):
        first, days = p["days"][0], p["days"]
        key = p["month"], first["date"], Decimal(first["settlement"])
        done, span = self.checkpoints.get(key, (len(days), None))
        if done >= len(days):
            done, span = 1, self.opening(Decimal(first["settlement"]))
        for day in self.live_days(p)[done - 1 :]:
            span = self.widen(span, Decimal(day["settlement"]))
        self.checkpoints[key] = len(days), span
        return {"strikes": [grid.strike(rung) for rung in range(span[0], span[1] + 1)]}


@fault(
    "XX.02(C)",
    "strikes",
    path("0.80", "0.90", *QUIET_WEEK),
    ladder("0.68 1.02 0.02"),
    also=["XX.02(D)"],
    before=[("strikes", path("0.80", "0.80", *QUIET_WEEK))],
)
class RestatedSettlementMissed(Aluminum):
    """A month's last ladder is reused if the opening and the last five days match, hiding an older restatement."""

    def __init__(self):
        self.saved = {}

    def strikes(self, p):
        days = p["days"]
        fingerprint = days[0], days[-5:], len(days), self.last_listing_day(p)
        saved_fingerprint, answer = self.saved.get(p["month"], (None, None))
        if fingerprint != saved_fingerprint:
            answer = super().strikes(p)
            self.saved[p["month"]] = fingerprint, answer
        return answer


@fault("XX.02(C)", "strikes", path("0.80", "80"), ladder("0.68 1.20 0.02", "1.25 80.30 0.05"))
class HundredfoldRiseTakenForCents(Aluminum):
    """A settlement about a hundred times the day before's is discarded as a quote sent in cents."""

    def live_days(self, p):
        in_cents = {
            day["date"]
            for eve, day in pairwise(p["days"])
            if 95 <= Decimal(day["settlement"]) / Decimal(eve["settlement"]) <= 105
        }
        return [day for day in super().live_days(p) if day["date"] not in in_cents]


# 0.04 opens with ten strikes, and 0.05 needs 0.11 as its sixth higher one.
@fault("XX.02(C)", "strikes", path("0.04", "0.05"), ladder("0.01 0.11 0.01"), also=["XX.02(D)"])
class ShortLadderNeverReviewed(Aluminum):
    """The daily review skips a month with fewer than thirteen strikes, taking it for one that has not yet opened."""

    def widen(self, span, price):
        return span if span[1] - span[0] < 12 else super().widen(span, price)


# The six strikes above 1.10 end at 1.25, and none is ever removed.
@fault(
    "XX.02(C)",
    "strikes",
    path("0.10", "1.10", "0.10"),
    ladder("0.04 0.40 0.01", "0.42 1.20 0.02", "1.25"),
    also=["XX.02(D)"],
)
class TenfoldSpikeDroppedAsBadData(Aluminum):
    """A settlement that is tenfold off those of both neighbouring days is dropped as a misplaced decimal point."""

    def live_days(self, p):
        prices = [Decimal(day["settlement"]) for day in p["days"]]
        spikes = {
            day["date"]
            for day, before, price, after in zip(p["days"][1:], prices, prices[1:], prices[2:], strict=False)
            if price >= 10 * max(before, after) or price * 10 <= min(before, after)
        }
        return [day for day in super().live_days(p) if day["date"] not in spikes]


# The 0.90 of 2 June 2026 brings strikes up to 1.02, and they are still there a year later.
@fault(
    "XX.02(C)",
    "strikes",
    path("0.80", "0.90", *["0.80"] * 260, start="2026-06-01"),
    ladder("0.68 1.02 0.02"),
    also=["XX.02(D)"],
)
class HistoryKeyedWithoutYear(Aluminum):
    """Settlements are stored by month and day, so on a path of over a year each one replaces that of a year before."""

    def live_days(self, p: Json) -> list[Json]:
        return list({day["date"][5:]: day for day in super().live_days(p)}.values())


# 0.03 opens 0.01 to 0.09. At 0.05 six strikes must stand above the money, so the list runs to 0.11.
@fault("XX.02(C)", "strikes", path("0.03", "0.05"), ladder("0.01 0.11 0.01"))
class LowerTriggerHidesUpper(Aluminum):
    """The upper trigger is tried only if the lower one fails, so a ladder cut short at one cent misses a small rise."""

    def widen(self, span: Span, price: Decimal) -> Span:
        low, high = span
        money = grid.nearest(price)
        if price < (grid.strike(low + 6) + grid.strike(low + 5)) / 2:
            return max(1, min(low, money - 6)), high
        return low, max(high, money + 6)


# 0.5899 opens around 0.58. 0.5901 is past the midpoint, and brings 0.72.
@fault("XX.02(C)", "strikes", path("0.5899", "0.5901"), ladder("0.46 0.72 0.02"), also=["XX.02(D)"])
class MoveWithinATickIsNoMove(Aluminum):
    """A settlement that rounds to the same tick as the day before is skipped, even when it has crossed a trigger."""

    def live_days(self, p: Json) -> list[Json]:
        moved = {day["date"] for before, day in pairwise(p["days"]) if self.ticks(before) != self.ticks(day)}
        return [day for day in super().live_days(p) if day["date"] in moved]

    def ticks(self, day: Json) -> int:
        return round(Decimal(day["settlement"]) / self.tick)


# The seventh highest strike is 0.60, so the trigger is 0.61, which only the last entry reaches.
@fault(
    "XX.02(C)",
    "strikes",
    path("0.60", "0.60999999999999999999", "0.61"),
    ladder("0.48 0.74 0.02"),
    also=("XX.02(D)",),
)
class UnchangedAsDoubles(Aluminum):
    """A day is skipped as unchanged when its settlement and the last are the same double, even across a trigger."""

    def live_days(self, p: Json) -> list[Json]:
        days = [p["days"][0], *super().live_days(p)]
        return [day for eve, day in pairwise(days) if float(day["settlement"]) != float(eve["settlement"])]


@fault("XX.02(C)", "strikes", path("0.03", "0.05"), ladder("0.01 0.11 0.01"))
class ShortLadderTriggersLate(Aluminum):
    """The upper trigger is never read from below the seventh strike, so a ladder cut short at one cent grows late."""

    def widen(self, span: Span, price: Decimal) -> Span:
        low, high = super().widen(span, price)
        return low, high if grid.nearest(price) > max(span[0] + 6, span[1] - 6) else span[1]


@fault("XX.02(C)", "strikes", path("0.10", "0.06", "0.14"), ladder("0.01 0.20 0.01"))
class FloorEndsReview(Aluminum):
    """A fall that runs out of lower strikes leaves the loop over days, so a later rally adds nothing."""

    def live_days(self, p: Json) -> list[Json]:
        days = super().live_days(p)
        if self.opening(Decimal(p["days"][0]["settlement"]))[0] == 1:
            return days
        for index, day in enumerate(days):
            if grid.nearest(Decimal(day["settlement"])) <= 6:
                return days[: index + 1]
        return days
