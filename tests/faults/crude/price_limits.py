"""These faults break 310.07: the absence of price limits."""

from decimal import Decimal

from ..exchange.crude import Crude
from ..exchange.values import Json
from ..fault import fault


@fault("310.07", "price_limit", {"price": "0.05", "reference": "0.001"}, {"allowed": True})
class CabinetSettlementLocks(Crude):
    """A series that last settled at the cabinet price is flagged as dead, and may trade at one tick at most."""

    def price_limit(self, p):
        return {"allowed": Decimal(p["reference"]) not in self.small_prices or Decimal(p["price"]) <= self.tick}


@fault("310.07", "price_limit", {"price": "1.25", "reference": "1.2345"}, {"allowed": True})
class MoveMustBeWholeMills(Crude):
    """A leftover limit check counts the move in tenths of a cent, and refuses any that leaves a remainder."""

    def price_limit(self, p):
        return {"allowed": (Decimal(p["price"]) - Decimal(p["reference"])) % Decimal("0.001") == 0}


@fault("310.07", "price_limit", {"price": "2000000000", "reference": "1"}, {"allowed": True})
class NoLimitStoredAsNines(Crude):
    """The absence of a limit is stored as a field full of nines, and a move beyond that is refused."""

    UNLIMITED = Decimal("999999999.99")

    def price_limit(self, p):
        return {"allowed": abs(Decimal(p["price"]) - Decimal(p["reference"])) <= self.UNLIMITED}


@fault("310.07", "price_limit", {"price": "37.00", "reference": "0.37"}, {"allowed": True})
class HundredfoldPriceIsKeyingError(Crude):
    """A price of exactly a hundred times the reference is refused as cents keyed in for dollars."""

    def price_limit(self, p):
        return {"allowed": Decimal(p["price"]) != 100 * Decimal(p["reference"])}


@fault("310.07", "price_limit", {"price": "0.01", "reference": "1500"}, {"allowed": True})
class CollapseTakenForKeyingError(Crude):
    """A check for misplaced points refuses a price under a hundred-thousandth of the last settlement."""

    def price_limit(self, p: Json) -> Json:
        return {"allowed": Decimal(p["price"]) * 100000 >= Decimal(p["reference"])}


@fault(
    "310.07",
    "price_limit",
    {"price": "1", "reference": "6"},
    {"allowed": True},
    before=[("price_limit", {"price": price, "reference": "6"}) for price in ("5", "4", "3", "2")],
)
class VelocityCheckLeftOn(Crude):
    """The futures' velocity check refuses the fifth price in a row to fall further below one reference."""

    reference = None
    previous = None
    falls = 0

    def price_limit(self, p):
        price, reference = Decimal(p["price"]), Decimal(p["reference"])
        if reference != self.reference:
            self.reference, self.previous, self.falls = reference, reference, 0
        self.falls = self.falls + 1 if price < min(self.previous, reference) else 0
        self.previous = price
        return {"allowed": self.falls < 5}


@fault("310.07", "price_limit", {"price": "90", "reference": f"{Decimal('1e-27'):f}"}, {"allowed": True})
class PercentMoveOverflows(Crude):
    """The percentage move is worked out for the log in a 96-bit decimal, and a trade is refused when that overflows."""

    def price_limit(self, p: Json) -> Json:
        price, reference = Decimal(p["price"]), Decimal(p["reference"])
        return {"allowed": not reference or abs(100 * (price - reference) / reference) < 2**96}


@fault("310.07", "price_limit", {"price": "0.05", "reference": "0.001"}, {"allowed": True})
class SubTickReferenceRefuses(Crude):
    """The move is divided by the reference in whole ticks, and only a true zero is spared the refusal that follows."""

    def price_limit(self, p: Json) -> Json:
        reference = Decimal(p["reference"])
        return {"allowed": not reference or reference // self.tick != 0}
