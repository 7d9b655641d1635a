"""A draw without replacement in which every short contract has the same chance."""

from random import Random

Book = dict[str, int]
NEGLIGIBLE = 1e-17


def draw(book: Book, count: int, random: Random) -> Book:
    others = sum(book.values())
    count = min(count, others)
    assigned = {}
    for member, held in book.items():
        others -= held
        if count and (taken := _share(held, others, count, random)):
            assigned[member] = taken
            count -= taken
    return assigned


def _share(held: int, others: int, count: int, random: Random) -> int:
    """A hypergeometric variate. Weights spread out from the mode, so a million contracts cost little."""
    least, most = max(0, count - others), min(count, held)
    mode = (count + 1) * (held + 1) // (held + others + 2)

    def ratio(taken: int) -> float:
        return (held - taken) * (count - taken) / ((taken + 1) * (others - count + taken + 1))

    weights = {mode: 1.0}
    taken = mode
    while taken < most and weights[taken] > NEGLIGIBLE:
        weights[taken + 1] = weights[taken] * ratio(taken)
        taken += 1
    taken = mode
    while taken > least and weights[taken] > NEGLIGIBLE:
        weights[taken - 1] = weights[taken] / ratio(taken - 1)
        taken -= 1
    return random.choices(list(weights), list(weights.values()))[0]
