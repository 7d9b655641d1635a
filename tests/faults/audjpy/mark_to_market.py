"""These faults break 309A02.B: the first mark of the futures positions."""

from datetime import date
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

from ..exchange.audjpy import AudJpy
from ..exchange.values import Json
from ..fault import fault

BLOCK = 9999
TOKYO_YEAR_END = ((12, 31), (1, 2), (1, 3))


@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98.50", "contracts": 1, "accepted_on": "2027-12-03", "settlement": "98.512"},
    {"buyer_gains": "2400", "writer_gains": "-2400"},
)
class SmallMarkRoundedToHalfTick(AudJpy):
    """A mark of under five ticks is valued as an option's price would be, and so is rounded to the half tick."""

    def gain_per_contract(self, p):
        gain, half_tick = super().gain_per_contract(p), self.tick * self.multiplier / 2
        if abs(gain) < 10 * half_tick:
            return (gain / half_tick).to_integral_value(ROUND_HALF_UP) * half_tick
        return gain


# 50 yen on A$200,000 for a million contracts.
@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "50", "contracts": 1000000, "accepted_on": "2027-12-03", "settlement": "100"},
    {"buyer_gains": "10000000000000", "writer_gains": "-10000000000000"},
)
class MarkOverflowsInMillionths(AudJpy):
    """The mark is totalled in millionths of a yen in a signed 64-bit integer, which wraps above nine trillion yen."""

    def mark_to_market(self, p):
        result = super().mark_to_market(p)
        gain = Decimal((int(result["buyer_gains"] * 10**6) + 2**63) % 2**64 - 2**63).scaleb(-6)
        return result | {"buyer_gains": gain, "writer_gains": -gain}


# 0.75 yen on A$200,000.
@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98.25", "contracts": 1, "accepted_on": "2027-12-03", "settlement": "99"},
    {"buyer_gains": "150000", "writer_gains": "-150000"},
)
class StrikeAtSettlementsScale(AudJpy):
    """The strike is brought to as many decimal places as the settlement is written with, which may round it."""

    def gain_per_contract(self, p: Json) -> Decimal:
        return super().gain_per_contract(p | {"strike": Decimal(p["strike"]).quantize(Decimal(p["settlement"]))})


@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98.50", "contracts": 19998, "accepted_on": "2027-12-03", "settlement": "98.51"},
    {"buyer_gains": "39996000", "writer_gains": "-39996000"},
)
class LastFullBlockUnmarked(AudJpy):
    """An exercise of over four digits is marked in blocks, and a last block that is full counts as empty."""

    def mark_to_market(self, p: Json) -> Json:
        contracts = p["contracts"]
        if contracts > BLOCK:
            contracts = (contracts - 1) // BLOCK * BLOCK + contracts % BLOCK
        return super().mark_to_market(p | {"contracts": contracts})


@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98", "contracts": 1, "accepted_on": "2025-01-03", "settlement": "98.50"},
    {"marked_on": "2025-01-03", "buyer_gains": "100000", "writer_gains": "-100000"},
)
class MarkWaitsForTokyo(AudJpy):
    """The mark is dated like a yen payment, and so waits out the days on which Tokyo's banks close for the new year."""

    def mark_to_market(self, p: Json) -> Json:
        day = date.fromisoformat(p["accepted_on"])
        while (day.month, day.day) in TOKYO_YEAR_END:
            day = self.calendar(p).step(day, 1)
        return super().mark_to_market(p) | {"marked_on": day}


@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98.50", "contracts": 3, "accepted_on": "2027-12-03", "settlement": "98.510005"},
    {"buyer_gains": "6003", "writer_gains": "-6003"},
)
class SettlementToFivePlaces(AudJpy):
    """The settlement is stored to five places, like other currency quotes, which drops an odd yen from each mark."""

    def gain_per_contract(self, p: Json) -> Decimal:
        stored = Decimal(p["settlement"]).quantize(Decimal("0.00001"), ROUND_DOWN)
        return super().gain_per_contract(p | {"settlement": str(stored)})
