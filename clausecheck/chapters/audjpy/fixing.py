"""Rule 309A02.A divides two dollar rates and rounds the result. These are the cases that test that fixing."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import product

from clausecheck.parts.inputs import Inputs
from clausecheck.parts.rule import OwnCheck, Rule
from clausecheck.protocol.values import MAX_DIGITS, Json
from oracle import audjpy

RATES = {"aud_usd": ("0.04", "150"), "jpy_usd": ("0.0002", "1.4")}  # on record: 0.47 to 1.49, and 0.0027 to 0.0133


def why(aud_usd: Decimal, jpy_usd: Decimal, terms: audjpy.Terms) -> Iterator[str]:
    yield f"{aud_usd} / {jpy_usd} is {aud_usd / jpy_usd:.8f}, which goes to the nearest {terms.futures_tick}."


def _any_rates(inputs: Inputs) -> tuple[Decimal, Decimal]:
    random, tick, most_places = inputs.random, inputs.terms.futures_tick, inputs.bounds.places
    if random.random() < 0.05:  # at parity, and other round rates
        return Decimal(random.choice(("1", "0.5", "2"))), Decimal(random.choice(("0.01", "1", "0.008", "0.0125")))
    kind = random.choice(
        ("market", "market", "half", "half", "near half", "near half", "near half", "near half", "tick")
    )
    # An exact half tick needs three more places in the dividend than in the divisor.
    places = min(random.choice((6, 6, 6, 7, 8, 11, 18, 3)), most_places - 3 * (kind == "half"))
    divisor = Decimal(random.randint(55 * 10**places // 10_000, 135 * 10**places // 10_000)).scaleb(-places)
    divisor = divisor.scaleb(random.choice((*[0] * 9, -1, -5, 2, 3)))
    most_ticks = min(int(inputs.bounds.highest / tick), 10**12)
    ticks = random.randint(5000, 13_000) if random.random() < 0.75 else int(most_ticks ** random.uniform(0, 1))
    if random.random() < 1 / 6:  # so that rounding up carries
        ticks += -(ticks + 1) % random.choice((100, 100, 10_000))
    dividend = (ticks + Decimal("0" if kind == "tick" else "0.5")) * tick * divisor
    if kind == "market":
        return round(dividend, random.choice((4, 5))), divisor
    if kind != "half":
        finest = min(random.choice((7, 8, 10, 14, 19, 25, 25, 25)), most_places, 25 - max(dividend.adjusted(), 0))
        dividend = round(dividend, finest) + Decimal(random.choice((1, -1))).scaleb(-finest)
    return dividend, divisor


def any_fixing(inputs: Inputs) -> Iterator[Json]:
    """Rates of any size and length give a cross on a tick, midway between two, or just either side of midway."""
    for _ in range(700 * inputs.depth):
        aud_usd, jpy_usd = _any_rates(inputs)
        shift = inputs.random.choice((*[0] * 14, -24, -50))  # far past the places of any fixed point
        if aud_usd >= inputs.terms.futures_tick * jpy_usd:
            yield {"aud_usd": aud_usd.normalize().scaleb(shift), "jpy_usd": jpy_usd.scaleb(shift)}


def nearest_to_midway(inputs: Inputs) -> Iterator[Json]:
    """Rates of the greatest length give a cross so near a half tick that a rounded quotient would lie on it."""
    random, digits = inputs.random, min(inputs.bounds.places - 2, MAX_DIGITS - 2 if inputs.depth > 1 else 20)
    for side, larger in [*product((1, -1), (0, 8) if digits > 20 else (0,))] * 10:
        halves = random.randrange(1000, 2600) * 10 ** (larger + 1) + random.choice((1, 3, 7, 9))
        # That many half ticks, times this divisor, are one unit from a round number, which is the dividend.
        scale = 2 * 10 ** (larger + (4 if digits > 6 else 2))
        leading = random.randrange(55 * 10 ** (digits - 2), 99 * 10 ** (digits - 2)) // scale * scale
        divisor = leading + pow(side * halves, -1, scale)
        dividend = (halves * divisor - side) // 2 * inputs.terms.futures_tick
        aud_usd, jpy_usd = (Decimal(each).scaleb(-2 - digits - larger).normalize() for each in (dividend, divisor))
        yield {"aud_usd": aud_usd, "jpy_usd": jpy_usd}


FIXING = Rule(
    "309A02.A",
    audjpy.fixing,
    method="fixing",
    explain=why,
    # Their fixings are a tick apart, so `impact` sees a new tick move one of them.
    examples=[{"aud_usd": rate, "jpy_usd": "0.006700"} for rate in ("0.6543", "0.6544")],
    checks=[
        OwnCheck("any", any_fixing, weight=66, uses_bounds=True),
        OwnCheck("nearest-to-midway", nearest_to_midway, uses_bounds=True),
    ],
)
