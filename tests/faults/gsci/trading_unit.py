"""These faults break 401A01.B: the futures position that an option gives."""

from decimal import Decimal

from ..examples import book
from ..exchange.gsci import Gsci
from ..exchange.product import WRITER
from ..exchange.values import Json
from ..fault import fault


# One option is one future of $250 a point, whatever was asked before.
@fault(
    "401A01.B",
    "contract_terms",
    {},
    {"multiplier": "250"},
    also=["401A01.C", "401A02.B"],
    before=[
        (
            "mark_to_market",
            {"right": "put", "strike": "180", "contracts": 0, "accepted_on": "2027-11-24", "settlement": "179"},
        )
    ],
)
class EmptyPutMarkLeavesMultiplierNegative(Gsci):
    """Marking a put negates the shared multiplier for a moment, and the early return for no contracts leaves it so."""

    def mark_to_market(self, p: Json) -> Json:
        saved = self.multiplier
        if p["right"] == "put":
            self.multiplier = -saved
        if not p["contracts"]:
            return {"marked_on": p["accepted_on"], "buyer_gains": Decimal(0), "writer_gains": Decimal(0)}
        result = super().mark_to_market(p | {"right": "call"})
        self.multiplier = saved
        return result


@fault(
    "401A01.B",
    "contract_terms",
    {},
    {"call": "long", "put": "short"},
    before=[("assign", book("180", 0, ("A", 3), right="put"))],
)
class EmptyPutAssignmentLeavesSidesSwapped(Gsci):
    """Assigning puts swaps a shared table of sides, and the early exit for no contracts does not swap it back."""

    swapped = False

    def assign(self, p: Json) -> Json:
        self.swapped = p["right"] == "put" and not p["exercised"]
        return super().assign(p)

    def contract_terms(self, p: Json) -> Json:
        return super().contract_terms(p) | (WRITER if self.swapped else {})
