"""Price paths that meet the ties of 310.05, and resolutions of the Board."""

from collections.abc import Iterator
from decimal import Decimal as D
from itertools import product

from clausecheck.parts.inputs import Inputs
from clausecheck.protocol.values import MAX_COUNT, Json

CENT = D("0.01")


def triggers(inputs: Inputs) -> Iterator[Json | None]:
    """From each place between two wings, a settlement at each midpoint and a cent beyond, down through zero."""
    for n in (*range(140, 150), *range(66, 76), *range(16, 26), *range(1, 4)):
        strike, half = D(n) / 2, D("0.25")
        up, down = [strike + half, strike + half + CENT], [strike - half + CENT, strike - half]
        yield from map(inputs.quiet_path, ([strike, *up, *down], [strike, *down, strike, strike - 3, -strike, strike]))


def _resolved(path: Json | None, **resolution: object) -> Json | None:
    return path and path | {"resolution": resolution}


def _restated(inputs: Inputs) -> Json:
    """A resolution may well repeat the terms that it leaves alone."""
    terms = inputs.terms
    steps = {"increment": str(terms.increment), "wing_increment": str(terms.wing_increment)}
    return steps | {"count": terms.count, "wing_count": terms.wing_count} if inputs.random.random() < 0.3 else {}


def resolved_ladders(inputs: Inputs) -> Iterator[Json | None]:
    """Resolutions that change an increment or a count, alone and together, on the first day and after."""
    resolutions: list[Json] = [
        *({"increment": step} for step in ("0.25", "1.25", "0.10")),
        *({"count": count} for count in (5, 19, 30)),
        *({"wing_increment": step} for step in ("1.00", "5.00")),
        *({"wing_count": count} for count in (0, 1, 4, 20)),
        *({"increment": "0.10", "wing_increment": step} for step in ("0.10", "0.20", "0.30")),  # no binary fractions
        {"count": 100, "wing_count": 20},
        {"increment": "1.00", "count": 10, "wing_increment": "5.00", "wing_count": 3},
    ]
    yield _resolved(inputs.quiet_path([D(40_000)]), count=MAX_COUNT, wing_count=MAX_COUNT)
    for resolution in resolutions:
        half = D(resolution.get("increment", "0.50")) / 2
        for _ in range(3 * inputs.depth):
            start = half * (2 * int(inputs.random.randint(110, 140) / (2 * half)) + inputs.random.randrange(2))
            days = [start + half * n for n in (0, 1, 2, 3, 20, -1, -2, -30)]
            yield _resolved(inputs.quiet_path(days), **resolution)


def capped_additions(inputs: Inputs) -> Iterator[Json | None]:
    """A cap on daily additions, where it does not matter whether wings count or which side comes first."""
    for start, cap, due in product((D("72.50"), D(50)), (1, 2, 3, 4), (1, 2, 3, 4)):
        yield _resolved(inputs.quiet_path([start, *[start + D(due) / 2] * 5]), max_new_per_day=cap, **_restated(inputs))
    for side in (1, -1):  # the last of these waits for weeks
        yield _resolved(
            inputs.quiet_path([D(72), *[D(72 + 14 * side)] * 30]), max_new_per_day=1, count=30, wing_count=0
        )


def frozen_additions(inputs: Inputs) -> Iterator[Json | None]:
    """A freeze before expiry, where it does not matter whether its days are business or calendar days."""
    before = inputs.calendar.before
    for month in inputs.some_months(60):
        expires = inputs.expiry(month)
        for days in (1, 2, 3):
            if (expires - before(expires, days + 1)).days == days + 1:
                path = inputs.path(month, before(expires), inputs.trend(D(72), D(1), 7))
                yield _resolved(path, freeze_days=days, **_restated(inputs))
    for month in inputs.some_months(6):
        for short_of in (1, 13):  # well inside ten days, and well outside them
            path = inputs.path(month, before(inputs.expiry(month), short_of), [*[D(72)] * 14, D(75)])
            yield _resolved(path, freeze_days=10)
