"""These faults break 309A01.C: valid prices and their premiums."""

from decimal import Decimal

from ..exchange.audjpy import AudJpy
from ..fault import fault


@fault("309A01.C", "check_price", {"price": "12"}, {"valid": True, "premium": "2400000"})
class BareDigitsReadAsPoints(AudJpy):
    """A price of two or three digits with no decimal point is read as a quote in points."""

    def check_price(self, p):
        points = p["price"].isdigit() and len(p["price"]) in (2, 3)
        return super().check_price(p | {"price": str(Decimal(p["price"]) * self.tick)} if points else p)


@fault(
    "309A01.C",
    "check_price",
    {"price": "0.005", "both_liquidate": True},
    {"valid": True, "premium": "1000", "currency": "JPY"},
)
class ClosingHalfTickBilledInDollars(AudJpy):
    """A trade under one tick that closes both sides goes on the shared cabinet ticket, whose currency is dollars."""

    def check_price(self, p):
        result = super().check_price(p)
        if result["valid"] and p.get("both_liquidate") and Decimal(p["price"]) < self.tick:
            result["currency"] = "USD"
        return result


@fault("309A01.C", "check_price", {"price": "0.0100000000010000000", "both_liquidate": False}, {"valid": False})
class MiddleLimbUnread(AudJpy):
    """A price's fraction is held in groups of nine digits, and only the first and the last group are read."""

    def check_price(self, p):
        whole, _, fraction = p["price"].partition(".")
        if len(fraction) > 18:
            last = (len(fraction) - 1) // 9 * 9
            p = p | {"price": f"{whole}.{fraction[:9].ljust(last, '0')}{fraction[last:]}"}
        return super().check_price(p)


@fault("309A01.C", "check_price", {"price": "0.325", "both_liquidate": False}, {"valid": False})
class HalfTickMaskWraps(AudJpy):
    """The permitted half ticks are bits of a 64-bit mask whose shift wraps, so they come round again every 0.32."""

    def tradable(self, price: Decimal) -> bool:
        mask = sum(1 << int(2 * each / self.tick) for each in self.small_prices)
        halves = 2 * price / self.tick
        return price > 0 and halves == int(halves) and (halves % 2 == 0 or bool(mask >> int(halves) % 64 & 1))


@fault("309A01.C", "check_price", {"price": "1.015", "both_liquidate": False}, {"valid": False})
class HalfTicksAboveEveryYen(AudJpy):
    """The half ticks are looked up by the fraction alone, so they come again just above each whole yen."""

    def tradable(self, price: Decimal) -> bool:
        return super().tradable(price) or price % 1 in self.small_prices
