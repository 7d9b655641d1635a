"""These price paths test the Board's resolutions under 310.05(D)."""

from collections.abc import Iterator
from decimal import Decimal as D

from clausecheck.parts.inputs import Inputs
from clausecheck.protocol.values import MAX_COUNT, Json


def _resolved(path: Json | None, **resolution: object) -> Json | None:
    return path and path | {"resolution": resolution}


def resolved_ladders(inputs: Inputs) -> Iterator[Json | None]:
    """A resolution changes an increment or a count, alone or together, on the first day and after it."""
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
