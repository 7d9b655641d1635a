"""These faults break 309A02.A: automatic exercise at expiry."""

from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from math import isclose

from ..examples import DEC
from ..exchange.audjpy import AudJpy
from ..exchange.values import Json
from ..fault import fault


@fault("309A02.A", "at_expiry", DEC | {"right": "call", "strike": "98.5", "price": "98.50"}, {"exercised": True})
class AtTheMoneyBySpelling(AudJpy):
    """A call is above its strike by value but equal to it by spelling, so a trailing zero has it abandoned."""

    def at_expiry(self, p):
        if p["right"] == "call":
            return {"exercised": Decimal(p["price"]) > Decimal(p["strike"]) or p["price"] == p["strike"]}
        return super().at_expiry(p)


# The fixing is one tick below the strike. As a double, 76.10 times 100 falls just short of 7610.
@fault("309A02.A", "at_expiry", DEC | {"right": "put", "strike": "76.10", "price": "76.09"}, {"exercised": True})
class PointsTruncatedFromDouble(AudJpy):
    """Strike and fixing become whole points by truncating a double, so some neighbouring ticks compare as equal."""

    def at_expiry(self, p):
        return super().at_expiry(p | {key: str(int(float(p[key]) * 100)) for key in ("strike", "price")})


def cross(p):
    return Fraction(p["aud_usd"]) / Fraction(p["jpy_usd"])


@fault(
    "309A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "98.50", "price": "98.50"},
    {"exercised": True},
    before=[("fixing", {"aud_usd": "0.659930", "jpy_usd": "0.006700"})],
)
class OwnFixingUsedUnrounded(AudJpy):
    """When the price at expiry is the fixing that the desk last worked out, the unrounded cross decides exercise."""

    published = None
    unrounded = None

    def fixing(self, p):
        result = super().fixing(p)
        self.published, self.unrounded = result["price"], cross(p)
        return result

    def at_expiry(self, p):
        if Decimal(p["price"]) != self.published:
            return super().at_expiry(p)
        return {"exercised": (self.unrounded >= Fraction(p["strike"])) == (p["right"] == "call")}


# The fixing is a tick below the strike, so the call is abandoned.
@fault(
    "309A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "20000000.01", "price": "20000000.00"},
    {"exercised": False},
)
class AtTheMoneyByRelativeTolerance(AudJpy):
    """At the money is judged with a relative tolerance, which at very high rates is wider than a tick."""

    def at_expiry(self, p: Json) -> Json:
        if isclose(float(p["price"]), float(p["strike"])):
            return {"exercised": p["right"] == "call"}
        return super().at_expiry(p)


@fault("309A02.A", "at_expiry", DEC | {"right": "call", "strike": "100", "price": "100.00"}, {"exercised": True})
class ZerosTrimmedFromWholeYen(AudJpy):
    """A call is found at the money by text with trailing zeros trimmed, which mangles a round number with no point."""

    def at_expiry(self, p: Json) -> Json:
        if p["right"] == "put":
            return super().at_expiry(p)
        level = p["price"].rstrip("0").rstrip(".") == p["strike"].rstrip("0").rstrip(".")
        return {"exercised": level or Decimal(p["price"]) > Decimal(p["strike"])}


@fault("309A02.A", "exercise_notice", DEC | {"received_at": "2027-12-02T23:59:59.9996-06:00"}, {"effective": False})
class NoticeRoundedIntoExpiryDay(AudJpy):
    """A notice's time is rounded to the nearest millisecond, which carries the very end of the eve into expiry day."""

    def local(self, instant: str) -> datetime:
        moment = super().local(instant)
        return moment + timedelta(microseconds=round(moment.microsecond, -3) - moment.microsecond)
