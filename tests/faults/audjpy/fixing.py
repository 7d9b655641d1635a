"""These faults break 309A02.A: the fixing price."""

from decimal import Context, Decimal
from fractions import Fraction

from ..exchange.audjpy import AudJpy, to_tick
from ..exchange.values import Json
from ..fault import fault

LEGS = ("aud_usd", "jpy_usd")


@fault("309A02.A", "fixing", {"aud_usd": "0.98504999999999999", "jpy_usd": "0.01"}, {"price": "98.50"})
class QuotientRoundedTwice(AudJpy):
    """The quotient is rounded to twelve places before it is rounded to the tick."""

    def fixing(self, p):
        return {"price": to_tick(round(Fraction(p["aud_usd"]) / Fraction(p["jpy_usd"]), 12))}


@fault("309A02.A", "fixing", {"aud_usd": "0.6599835001", "jpy_usd": "0.0067"}, {"price": "98.51"})
class MultipliesByStoredInverse(AudJpy):
    """The yen leg is stored as yen for a dollar, to six places, and multiplied in."""

    def fixing(self, p):
        return {"price": to_tick(Fraction(p["aud_usd"]) * round(1 / Fraction(p["jpy_usd"]), 6))}


@fault("309A02.A", "fixing", {"aud_usd": "0.66", "jpy_usd": "1.32"}, {"price": "0.50"})
class YenRateAboveOneInverted(AudJpy):
    """A yen rate above one is assumed to be quoted in yen to the dollar, and is inverted."""

    def fixing(self, p):
        yen = Fraction(p["jpy_usd"])
        return super().fixing(p | {"jpy_usd": 1 / yen} if yen > 1 else p)


def cross(p):
    return Fraction(p["aud_usd"]) / Fraction(p["jpy_usd"])


@fault("309A02.A", "fixing", {"aud_usd": "0.669975", "jpy_usd": "0.006700"}, {"price": "100.00"})
class PointPlacedBeforeRounding(AudJpy):
    """The fixing's point is placed before its digits are rounded, so a cross that rounds up to 100.00 gives 10.00."""

    def fixing(self, p):
        price, whole = super().fixing(p)["price"], int(cross(p))
        return {"price": price / 10 if len(str(int(price))) > len(str(whole)) else price}


# 98.505 times 0.006701 is 0.660082005, a little more than 0.660082, so the cross is below the midpoint.
@fault("309A02.A", "fixing", {"aud_usd": "0.660082", "jpy_usd": "0.006701"}, {"price": "98.50"})
class HalfDivisorRoundedDown(AudJpy):
    """Whole-number division rounds up from half the divisor, itself rounded down, so a cross just short goes up."""

    def fixing(self, p: Json) -> Json:
        rates = Decimal(p["aud_usd"]), Decimal(p["jpy_usd"])
        places = max(6, *(-rate.normalize().as_tuple().exponent for rate in rates))
        aud, jpy = (int(rate.scaleb(places)) for rate in rates)
        ticks, rest = divmod(aud * 100, jpy)
        return {"price": Decimal(ticks + (rest > 0 and rest >= jpy // 2)).scaleb(-2)}


# 73333.335 times the second rate exceeds the first by 5e-36, so the cross lies below the midpoint.
@fault(
    "309A02.A",
    "fixing",
    {"aud_usd": "0.6600000150000000000005866669", "jpy_usd": "0.000009000000000000000000008000003"},
    {"price": "73333.33"},
)
class CrossRoundedTo34Digits(AudJpy):
    """The cross is first rounded to a 128-bit decimal, which can lift one just short of a midpoint onto it."""

    def fixing(self, p: Json) -> Json:
        return {"price": to_tick(Fraction(Context(prec=34).divide(Decimal(p["aud_usd"]), Decimal(p["jpy_usd"]))))}


@fault(
    "309A02.A",
    "fixing",
    {"aud_usd": f"{Decimal('6.6e-25'):f}", "jpy_usd": f"{Decimal('6.75e-27'):f}"},
    {"price": "97.78"},
)
class LegsHeldTo28Places(AudJpy):
    """Each leg is held to 28 decimal places and not 28 digits, so a very small rate loses its tail."""

    def fixing(self, p: Json) -> Json:
        aud, jpy = (max(1, round(Fraction(p[leg]) * 10**28)) for leg in LEGS)
        return {"price": to_tick(Fraction(aud, jpy))}


@fault("309A02.A", "fixing", {"aud_usd": "0.66328", "jpy_usd": "0.0067"}, {"price": "99.00"})
class CarryIntoYenLost(AudJpy):
    """Whole yen and hundredths are found apart, so hundredths that round up to a yen carry nothing."""

    def fixing(self, p: Json) -> Json:
        yen, rest = divmod(Fraction(p["aud_usd"]) / Fraction(p["jpy_usd"]), 1)
        return {"price": yen + to_tick(rest) % 1}


@fault("309A02.A", "fixing", {"aud_usd": "0.000160", "jpy_usd": "0.010000"}, {"price": "0.02"})
class FixingOnOptionTicks(AudJpy):
    """The fixing is rounded with the option's tick table, which has half ticks below 0.05."""

    def fixing(self, p: Json) -> Json:
        rate = Fraction(p["aud_usd"]) / Fraction(p["jpy_usd"])
        return {"price": to_tick(2 * rate) / 2 if rate < Fraction(1, 20) else to_tick(rate)}
