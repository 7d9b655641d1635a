"""These faults break 401A02.B: the first mark of the futures positions."""

from decimal import Decimal

from ..exchange.gsci import Gsci
from ..exchange.schedule import REGULAR
from ..exchange.values import Json, to_date
from ..fault import fault

CALL = {"right": "call", "strike": "180"}


@fault(
    "401A02.B",
    "mark_to_market",
    CALL | {"contracts": 1000, "accepted_on": "2027-11-24", "settlement": "181.50001"},
    {"buyer_gains": "375002.50", "writer_gains": "-375002.50"},
)
class MarkRoundedPerContract(Gsci):
    """One contract's mark is rounded to the cent before it is multiplied, though the total needs no rounding."""

    def gain_per_contract(self, p):
        return super().gain_per_contract(p).quantize(Decimal("0.01"))


@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 1, "accepted_on": "2026-12-31", "settlement": "181"},
    {"marked_on": "2026-12-31", "buyer_gains": "250"},
)
class YearEndMarkDeferred(Gsci):
    """The books are shut on a year's last business day, so an exercise accepted then is marked in the new year."""

    def mark_to_market(self, p):
        accepted = to_date(p["accepted_on"])
        following = REGULAR.step(accepted, 1)
        return super().mark_to_market(p) | {"marked_on": following if following.year > accepted.year else accepted}


# The holder is long from 180, and 0.002 of a point is fifty cents.
@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 1, "accepted_on": "2027-11-24", "settlement": "179.998"},
    {"buyer_gains": "-0.50", "writer_gains": "0.50"},
)
class SmallLossLosesItsSign(Gsci):
    """Money is written as signed dollars and then cents, so a loss of less than a dollar comes out as a gain."""

    def mark_to_market(self, p: Json) -> Json:
        result = super().mark_to_market(p)
        for key in ("buyer_gains", "writer_gains"):
            result[key] = f"{int(result[key])}.{int(abs(result[key]) * 100) % 100:02}"
        return result


# 1.0002 points at $250 are $250.05.
@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 1, "accepted_on": "2027-11-24", "settlement": "181.0002"},
    {"buyer_gains": "250.05", "writer_gains": "-250.05"},
)
class CentsPrintedWithoutPadding(Gsci):
    """A mark is written as dollars, a point and unpadded cents, so one to nine cents read as ten times as many."""

    def mark_to_market(self, p: Json) -> Json:
        result = super().mark_to_market(p)
        dollars, cents = divmod(int(abs(result["buyer_gains"]) * 100), 100)
        gain = Decimal(f"{dollars}.{cents}").copy_sign(result["buyer_gains"])
        return result | {"buyer_gains": gain, "writer_gains": -gain}
