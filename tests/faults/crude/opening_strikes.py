"""These faults break 310.05(B): the strikes listed on the first day."""

import re
from decimal import ROUND_HALF_DOWN, Decimal
from math import ceil, floor

from ..examples import ladder, path
from ..exchange.crude import Crude
from ..exchange.crude_ladder import Ladder
from ..exchange.values import Json
from ..fault import fault
from .stepwise import Stepwise

AT_72 = ladder("37.50 60.00 2.50", "62.00 82.00 0.50", "82.50 105.00 2.50")
LATER_LISTS = ["310.05(C)", "310.05(D)"]


@fault("310.05(B)", "strikes", path("72.25000000000000001"), ladder("37.5 60 2.5", "62.5 82.5 0.5", "85 107.5 2.5"))
class OpeningTieInDoubles(Crude):
    """The opening settlement passes through a double, so one a hair above a midpoint goes down as a tie."""

    def strikes(self, p):
        first, *rest = p["days"]
        return super().strikes(p | {"days": [first | {"settlement": repr(float(first["settlement"]))}, *rest]})


@fault(
    "310.05(B)",
    "strikes",
    path("70"),
    ladder("35 57.5 2.5", "60 80 0.5", "82.5 105 2.5"),
    before=[("strikes", path("70") | {"resolution": {"wing_increment": "5"}})],
    also=["310.05(C)"],
)
class WingStepOutlivesResolution(Crude):
    """A resolution's wing step stays on the month for one more request, if that has the same opening and none."""

    opening = step = None

    def strikes(self, p):
        opening, resolution = (p["month"], p["days"][0]), p.get("resolution", {})
        if self.step and opening == self.opening and not resolution:
            p = p | {"resolution": {"wing_increment": self.step}}
        self.opening, self.step = opening, resolution.get("wing_increment")
        return super().strikes(p)


# The tie goes down to -2.50, so the band ends at 7.50 and 8.00 is unlisted, wherever the ladder's floor is.
@fault(
    "310.05(B)",
    "strikes",
    path("-2.25"),
    ladder("0.50 7.50 0.50", "10 32.50 2.50"),
    also=["310.05(C)", "310.05(D)"],
)
class NegativeTieRoundedTowardZero(Crude):
    """Ties use the library's half-down mode, which goes toward zero and so upward for a negative settlement."""

    class ladder(Ladder):
        def money(self, price):
            return int((price / self.step).to_integral_value(ROUND_HALF_DOWN))


# Twenty steps above -1.00 end at 9.00, and the wing starts at 10.00.
@fault(
    "310.05(B)",
    "strikes",
    path("-1.00"),
    ladder("0.5 9 0.5", "10 32.5 2.5"),
    before=[("strikes", path("-0.50"))],
)
class OpeningsCachedByHash(Crude):
    """First-day lists are cached by the hash of the step at the money, and the steps -1 and -2 hash alike."""

    def __init__(self) -> None:
        self.openings: dict[int, Json] = {}

    def strikes(self, p: Json) -> Json:
        if len(p["days"]) > 1 or p.get("resolution"):
            return super().strikes(p)
        key = hash(ceil(Decimal(p["days"][0]["settlement"]) * 2 - Decimal("0.5")))
        if key not in self.openings:
            self.openings[key] = super().strikes(p)
        return self.openings[key]


class TruncatingLadder(Ladder):
    def want_wings(self) -> None:
        above, below = int(self.high * self.step / self.wing_step), ceil(self.low * self.step / self.wing_step)
        self.want(max(above, self.top) + 1, above + self.wing_count, self.wing_step)
        self.want(below - self.wing_count, min(below, self.bottom) - 1, self.wing_step)
        self.top, self.bottom = above + self.wing_count, below - self.wing_count


# The band ends at -6.00, so the ten upper wing strikes run from -5.00 to 17.50. No reading lists 20.00.
@fault("310.05(B)", "strikes", path("-16"), ladder("2.50 17.50 2.50"), also=["310.05(C)", "310.05(D)"])
class UpperWingCountedTowardZero(Crude):
    """The upper wing's start comes from a division that truncates, so a band wholly below zero puts it a step high."""

    ladder = TruncatingLadder


# At the money is -0.50, so the band ends at 9.50 and the wing starts at 10, whether or not strikes run through zero.
@fault(
    "310.05(B)", "strikes", path("-0.40"), ladder("0.50 9.50 0.50", "10 32.50 2.50"), also=("310.05(C)", "310.05(D)")
)
class MinusZeroDollarsLosesSign(Crude):
    """A settlement takes its sign from its whole dollars, so one between zero and minus a dollar turns positive."""

    def parsed(self, text: str) -> str:
        dollars, point, cents = text.partition(".")
        return f"{int(dollars)}{point}{cents}"

    def replay(self, p: Json) -> Ladder:
        return super().replay(p | {"days": [day | {"settlement": self.parsed(day["settlement"])} for day in p["days"]]})


@fault("310.05(B)", "strikes", path("72.00"), AT_72, before=[("strikes", path("72.00", "73.00"))], also=["310.05(C)"])
class OpeningLadderSharedWithReplay(Stepwise):
    """The latest opening ladder is cached and not copied, so a replay's additions show when it is next asked for."""

    cached: tuple[tuple, Ladder] | None = None

    def opening(self, p: Json) -> Ladder:
        if p.get("resolution"):
            return super().opening(p)
        key = p["month"], p["days"][0]["date"], p["days"][0]["settlement"]
        if self.cached is None or self.cached[0] != key:
            self.cached = key, super().opening(p)
        return self.cached[1]


class _SuffixLadder(Ladder):
    def money(self, price: Decimal) -> int:
        if self.step == Decimal("0.50") and re.search(r"\.\d*[27]50*$", format(price, "f")):
            return floor(price / self.step)
        return super().money(price)


@fault(
    "310.05(B)",
    "strikes",
    path("72.375"),
    ladder("37.50 60 2.50", "62.50 82.50 0.50", "85 107.50 2.50"),
    also=LATER_LISTS,
)
class TieKnownByLastDigits(Crude):
    """A fraction that ends in 25 or 75 is taken for a tie and sent down, however many digits come before."""

    ladder = _SuffixLadder


class ShortWingLadder(Ladder):
    def __init__(self, resolution: Json, price: Decimal) -> None:
        super().__init__(resolution, price)
        edge = self.low * self.step
        if self.bottom < 1 and edge > self.wing_step and edge % self.wing_step:
            self.listed.discard(self.wing_step)


@fault(
    "310.05(B)",
    "strikes",
    path("30.50"),
    ladder("2.50 20.00 2.50", "20.50 40.50 0.50", "42.50 65.00 2.50"),
    also=["310.05(C)", "310.05(D)"],
)
class CutWingOneShort(Crude):
    """An opening wing cut off by zero is sized as if the band ended on a wing step, and can lose its lowest strike."""

    ladder = ShortWingLadder
