"""These faults break 310.05(C): the strikes added after the first day."""

import json
from decimal import Decimal

from ..examples import DEC, ladder, path
from ..exchange.crude import Crude
from ..exchange.crude_ladder import Ladder
from ..exchange.schedule import REGULAR
from ..exchange.values import DAY, Json, to_date
from ..fault import fault

LOWER_WING = "37.50 60 2.50"
GUARD = 5000
PLACEHOLDERS = (Decimal("999.99"), Decimal("9999.99"))
# The wings of a band that starts at 60.00 and ends anywhere from 80.00 to 82.00.
WINGS = ("35 57.5 2.5", "82.5 105 2.5")
PAGE = 500
AT_72_THEN_73 = ladder("37.50 60.00 2.50", "62.00 83.00 0.50", "85.00 107.50 2.50")


# December 2027 expires on 16 November, or on the 17th under a list of holidays that leaves the 25th open.


def narrow(**terms):
    """A resolution for a band of five strikes with no wings, which keeps an example short."""
    return {"resolution": {"count": 2, "wing_count": 0} | terms}


@fault("310.05(C)", "strikes", path("70.00", "72.00") | narrow(count=0), ladder("70.00 72.00 0.50"), also=["310.05(D)"])
class BandOfOneLeavesGaps(Crude):
    """With a count of zero only the day's strike at the money is added, and not those that a jump passes."""

    class SingleStrikeLadder(Ladder):
        def settle(self, price):
            if not self.count:
                money = self.money(price)
                self.low, self.high = min(self.low, money), max(self.high, money)
                self.want(money, money, self.step)
                self.want_wings()
            super().settle(price)

    ladder = SingleStrikeLadder


@fault("310.05(C)", "strikes", path("-5", "5"), ladder("0.50 15 0.50", "17.50 40 2.50"), also=["310.05(D)"])
class SignFlipLooksUnchanged(Crude):
    """The test for an unchanged settlement ignores the sign, so a move to the same size across zero adds nothing."""

    class UnsignedChange(Ladder):
        def __init__(self, resolution, price):
            super().__init__(resolution, price)
            self.price = price

        def settle(self, price):
            if abs(price) != abs(self.price):
                self.price = price
            super().settle(self.price)

    ladder = UnsignedChange


@fault(
    "310.05(C)",
    "strikes",
    path("72", "80", *["72"] * 1900, start="2019-06-03"),
    ladder(LOWER_WING, "62 90 0.50", "92.50 115 2.50"),
    also=["310.05(D)"],
)
class OldSettlementsArchived(Crude):
    """The replay keeps the opening and seven years of settlements, so strikes that older ones brought disappear."""

    def strikes(self, p):
        opening, *later = p["days"]
        oldest_kept = to_date(p["days"][-1]["date"]) - 7 * 366 * DAY
        return super().strikes(p | {"days": [opening, *(day for day in later if to_date(day["date"]) >= oldest_kept)]})


# The fall to zero carries the band down through every strike to 0.50.
@fault("310.05(C)", "strikes", path("12", "0.00"), ladder("0.50 22 0.50", "22.50 45 2.50"), also=["310.05(D)"])
class ZeroSettlementTakenAsMissing(Crude):
    """After the first day, a settlement of exactly zero is taken for a day with no price."""

    class ladder(Ladder):
        def settle(self, price: Decimal) -> None:
            if price:
                super().settle(price)


@fault(
    "310.05(C)",
    "strikes",
    path("70", "2600"),
    ladder("35 57.50 2.50", "60 2610 0.50", "2612.50 2635 2.50"),
    also=["310.05(D)"],
)
class BandGrowthStoppedByLoopGuard(Crude):
    """A guard against runaway loops stops the band from growing by more than 5,000 strikes in one day."""

    class ladder(Ladder):
        def settle(self, price):
            lowest, highest = self.low + self.count - GUARD, self.high - self.count + GUARD
            super().settle(min(max(price, lowest * self.step), highest * self.step))


@fault(
    "310.05(C)",
    "strikes",
    path("995", "999.99"),
    ladder("960 982.5 2.5", "985 1010 0.5", "1012.5 1035 2.5"),
    also=["310.05(D)"],
)
class NinesMeanNoSettlement(Crude):
    """A later settlement of 999.99 or 9999.99 is taken for the feed's mark of a missing price, and adds nothing."""

    class Skipping(Ladder):
        def settle(self, price):
            if price not in PLACEHOLDERS:
                super().settle(price)

    ladder = Skipping


@fault(
    "310.05(C)",
    "strikes",
    path(*["72"] * 262, "73", start="2026-06-01"),
    ladder("37.5 60 2.5", "62 83 0.5", "85 107.5 2.5"),
    also=["310.05(D)"],
)
class DormantMonthNeverWakes(Crude):
    """A month whose settlement has not moved for 260 business days is marked dormant, and never gains a strike."""

    class Dozing(Ladder):
        previous = None
        idle = 0

        def settle(self, price):
            if self.idle < 260:
                self.idle = self.idle + 1 if price == self.previous else 0
                self.previous = price
                super().settle(price)

    ladder = Dozing


# The second day's 71.00 takes the band up to 81.00, whatever was asked earlier.
@fault(
    "310.05(C)",
    "strikes",
    path("70.00", "71.00", "70.00", "70.00"),
    ladder("60 81 0.5", *WINGS),
    also=["310.05(D)"],
    before=[("strikes", path("70.00", "70.00", "70.00"))],
)
class ReplayResumedOnMatchingEnds(Crude):
    """A longer path resumes the month's last replay if both ends of that one match, so changes between are missed."""

    def __init__(self) -> None:
        self.replayed: dict[str, list[Json]] = {}

    def replay(self, p: Json) -> Ladder:
        key = json.dumps([p["month"], p.get("resolution"), p.get("holidays")], sort_keys=True)
        days, done = p["days"], self.replayed.get(key, [])
        if 0 < len(done) < len(days) and (done[0], done[-1]) == (days[0], days[len(done) - 1]):
            days = done + days[len(done) :]
        self.replayed[key] = days
        return super().replay(p | {"days": days})


class ReopeningLadder(Ladder):
    def __init__(self, resolution: Json, price: Decimal) -> None:
        self.resolution = resolution
        super().__init__(resolution, price)

    def settle(self, price: Decimal) -> None:
        if self.listed or self.waiting:
            super().settle(price)
        else:
            super().__init__(self.resolution, price)


# The band grows without a gap from where it opened up to 40.00, and ten wing strikes stand above it.
@fault("310.05(C)", "strikes", path("-40", "30"), ladder("0.50 40 0.50", "42.50 65 2.50"), also=["310.05(D)"])
class EmptyListMeansFirstDay(Crude):
    """A month with no strike yet is taken to be on its first day, so one that opened far below zero opens again."""

    ladder = ReopeningLadder


@fault(
    "310.05(C)",
    "strikes",
    path(*["72.00"] * PAGE, "73.00", "72.00", start="2025-02-03"),
    AT_72_THEN_73,
    also=["310.05(D)"],
)
class EveryPageLosesItsFirstDay(Crude):
    """History is read in pages of 500 days, and each page's first is skipped as though it were the opening one."""

    def replay(self, p: Json) -> Ladder:
        return super().replay(p | {"days": [day for place, day in enumerate(p["days"]) if place % PAGE or not place]})


@fault(
    "310.05(C)",
    "strikes",
    DEC
    | {
        "holidays": [],
        "days": [{"date": "2027-07-02", "settlement": "72"}, {"date": "2027-07-05", "settlement": "73"}],
    },
    ladder("37.50 60 2.50", "62 83 0.50", "85 107.50 2.50"),
    also=["310.05(D)"],
)
class HolidaySettlementsDropped(Crude):
    """The price loader drops later settlements dated on built-in holidays, even when the request has opened them."""

    def replay(self, p: Json) -> Ladder:
        first, *later = p["days"]
        return super().replay(p | {"days": [first, *(day for day in later if REGULAR.open(to_date(day["date"])))]})


class FlooredByWing(Ladder):
    def settle(self, price: Decimal) -> None:
        if self.wing_count and self.bottom <= 1:
            price = max(price, (self.low + self.count) * self.step)
        super().settle(price)


@fault(
    "310.05(C)",
    "strikes",
    path("35.50", "34.50"),
    ladder("2.50 22.50 2.50", "24.50 45.50 0.50", "47.50 70.00 2.50"),
    also=("310.05(D)",),
)
class WingAtFloorStopsTheBand(Crude):
    """Once the lower wing has run down to its last positive strike, the band also stops growing downward."""

    ladder = FlooredByWing
