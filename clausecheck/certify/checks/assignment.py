"""These checks test the positions that an assignment gives, and whether its draw is random and fair."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, cycle
from operator import itemgetter

from clausecheck.certify.checks.context import CheckContext
from clausecheck.certify.checks.declaration import sweep
from clausecheck.certify.checks.generated import generated
from clausecheck.certify.checks.generator import Generator
from clausecheck.certify.checks.values import FULL_BATCHES, SENTINELS, Values
from clausecheck.certify.judging import draws
from clausecheck.certify.judging.cases import Procedure, TestCase
from clausecheck.certify.market_range import is_plain_name
from clausecheck.certify.scope import is_split
from clausecheck.parts import Assignment, Chapter
from clausecheck.parts.market import PROTOCOL_LIMITS
from clausecheck.protocol.values import MAX_CONTRACTS, MAX_WHOLE, Json
from oracle import Month

# Neither in alphabetical order nor against it, so that a favourite by name is not one by place.
MEMBERS = ("M3", "M7", "M1", "M9", "M5", "M2", "M8", "M4")
# Names that a careless system takes for one another, or cannot keep.
LOOKALIKE_NAMES = (
    ("ab", "AB", "Ab", "ba", "Aa", "BB"),  # the last two share a common hash
    ("7", "007", "7.0", "10"),
    ("A", "A ", " A", "A B"),
    ("Müller", "Muller", "Mu\u0308ller", "野村", "大和"),
    ("A\tB", "A\nB", "A\u00a0B", "A B", "\U00020bb7", "\U00020bb8"),
    ("__proto__", "constructor", "null", "0", "NA", "NaN", "None", "false"),
    ('A, "B" & C', "A|B", "A\\B", "A:B", "A"),
    tuple(f"{'Clearing Member of Long Standing ' * 8}{n}" for n in (1, 2, 3)),
    tuple(f"Clearing Member of Long Standing {n}" for n in (1, 2, 3)),
    ("TOTAL", "Total", "ALL", "HOUSE", "UNKNOWN", "TEST", "N/A", "member", "assigned", "CME", "END"),
    ("*", "#1", "-", "?", "%s", "{0}", "<A>", "A'B", "=1+1", "A.B", "$A", "A;B", "A/B", "A%20B", "A&amp;B", " "),
    ("North Ltd", "North Ltd.", "North-Ltd", "Ltd North", "North"),
)
# Drawing this many takes the oracle a while, so few cases go past it.
MOST_DRAWN = 3000
JUST_BELOW = Decimal("1e-12")


def _if_random(chapter: Chapter) -> object:
    return chapter[Assignment].random and chapter[Assignment].clause


def _names(count: int) -> list[str]:
    return [*MEMBERS, *(f"N{n * 7919 % 10_007}" for n in range(count - len(MEMBERS)))][:count]


def _alike(context: CheckContext, names: Iterable[str]) -> list[str]:
    """Return those of the names that lie within the bounds, with a plain one if fewer than two do."""
    kept = [name for name in names if context.bounds == PROTOCOL_LIMITS or is_plain_name(name)]
    return kept if kept[1:] else [*kept, *MEMBERS[:2]]


def _over_draws(context: CheckContext, test: Callable[..., None], questions: int, *arguments: object) -> Procedure:
    return Procedure(lambda runner: test(runner, context.clause, *arguments), questions)


def _neighbours(context: CheckContext, strike: Decimal) -> list[Decimal]:
    """Return the next strike up, and the next one down if there is one."""
    above, below = context.step_above(strike), context.step_above(strike - JUST_BELOW)
    return [each for each in (strike + above, strike - below) if each > 0]


def _decoys(v: Values, series: Json, members: Sequence[str], quantity: int = 50) -> list[Json]:
    """Return shorts that differ from the series in their month, their right or their strike alone."""
    month, strike, declared = series["month"], series["strike"], v.context.months
    changes: list[Json] = [{"right": "put" if series["right"] == "call" else "call"}]
    changes += [
        {"strike": each}
        for each in (*_neighbours(v.context, strike), strike * 10)
        if v.bounds.lowest <= each <= v.bounds.highest
    ]
    changes += [
        {"month": near} for near in map(month.plus, (1, -1, 2, 12, -120)) if declared[0] <= near <= declared[-1]
    ]
    return [{"member": member, **series, **change, "quantity": quantity} for change in changes for member in members]


def _series(v: Values, month: Month) -> Json:
    return {"month": month, "right": v.any_of(("call", "put")), "strike": v.strike()}


@generated("any-book", "assign", weight=34)
def any_book(v: Values) -> Json:
    """In any book, the total is assigned, nobody gets more than their short, and the positions are right."""
    case = v.contract()[0] if v.one_in(2) else {"month": v.month()}
    series = _series(v, case["month"])
    kind = v.pick(*["few"] * 7, *["alike"] * 7, "many", "many")
    if kind == "many":
        members, filler = _names(v.affordable(v.pick(20, 70, 300, 1100), 20)), v.sub_random()
        quantities = [filler.randint(1, 3) for _ in members]
    else:
        members = (
            _alike(v.context, v.pick(*LOOKALIKE_NAMES))
            if kind == "alike"
            else _names(v.pick(1, 1, 2, 2, 3, 4, 5, 8, 0))
        )
        most = min(v.pick(60, 60, 300, MAX_CONTRACTS), v.bounds.contracts // max(len(members), 1))
        quantities = [v.count(most) for _ in members]
    shorts: list[Json] = [
        {"member": member, **series, "quantity": count} for member, count in zip(members, quantities, strict=True)
    ]
    if v.context.scope.splits_shorts and v.one_in(3):
        shorts += [
            row | {"quantity": v.any_of((row["quantity"], 0, v.whole(40)))}
            for row in shorts[:2]
            for _ in range(v.between(1, 2))
        ]
    total = sum(row["quantity"] for row in shorts)
    share = v.pick("one", "all", "all", "all", "all", "nearly all", "nearly all", "any", "any", "none")
    exercised = {"one": min(1, total), "all": total, "nearly all": max(total - 1, 0), "none": 0}.get(share)
    if exercised is None or exercised > MOST_DRAWN:
        exercised = v.between(0, min(total, v.affordable(MOST_DRAWN, 300)))
    if v.one_in(2):
        shorts += _decoys(v, series, ("Other", *members[:1]), v.any_of((50, exercised)))
    seed = v.count(v.bounds.seed) * (v.pick(1, 1, 1, -1) if v.bounds == PROTOCOL_LIMITS else 1)
    return case | series | {"exercised": exercised, "shorts": shorts, "seed": seed}


def _equal_book(v: Values) -> Json:
    """Return a book of equal shorts, with all that might be taken to tell them apart: names, rows and other series."""
    series = _series(v, v.month())
    members = (
        _alike(v.context, v.pick(*LOOKALIKE_NAMES)) if v.pick(True, True, False) else _names(v.pick(2, 3, 5, 10, 12))
    )
    short = v.pick(1, 1, 1, 2, 3, 7, 25, 100, 0) or v.whole(min(MAX_CONTRACTS, v.bounds.contracts // len(members)))
    total = short * len(members)
    sizes = {"one": 1, "two": 2, "a short": short, "more": short + 1, "half": total // 2, "nearly all": total - 1}
    exercised = sizes.get(v.pick("one", "one", *sizes, "nearly all", "most"), total - 2)
    if not 0 < exercised < total or exercised > (MOST_DRAWN // 10):
        exercised = min(total - 1, v.any_of((1, 30)))
    shorts = [{"member": member, **series, "quantity": short} for member in members]
    if v.context.scope.splits_shorts and short > 1 and v.one_in(2):
        row, rows = shorts.pop(v.between(0, len(shorts) - 1)), min(short, 6)
        shorts += [row | {"quantity": (short + n) // rows} for n in range(rows)]
    for name in ("Flat", "Also flat")[: v.pick(0, 1, 2)]:
        shorts.insert(v.between(0, len(members) - 1), {"member": name, **series, "quantity": 0})
    if v.pick(True, True, False):
        first, quantity = v.one_in(2), short if v.pick(True, False) else 50  # the same makes a straddle or a spread
        decoys = _decoys(v, series, members[-1:] if first else members[:1], quantity)[:3]
        shorts = decoys + shorts if first else shorts + decoys
    seed = v.any_of((0, 0, -1, MAX_WHOLE, -MAX_WHOLE)) if v.bounds == PROTOCOL_LIMITS else 0
    return series | {"exercised": exercised, "shorts": shorts, "seed": seed}


@sweep("any-equal-book", "assign", clauses=_if_random, uses_bounds=True)
def any_equal_book(context: CheckContext) -> Iterator[TestCase | None]:
    """Equal members fare alike whatever their names, rows and other shorts, and however many are exercised."""
    generator = Generator(context, _equal_book)
    for case in generator.cases(45 * context.depth):
        request: Json = {"product": context.product} | generator.forms.request(case)
        yield _over_draws(context, draws.screen, 70, request, 70, not is_split(request["shorts"]))


def book(context: CheckContext, quantities: Sequence[int], exercised: int, seed: int = 0) -> Json:
    """Return a request in any month, for either right. The draws take seeds of this one's sign and size."""
    pick = context.random.choice
    month = pick(context.months)
    series = {"month": str(month), "right": pick(("call", "put")), "strike": pick(context.chapter.strikes)}
    rows = zip(_names(len(quantities)), quantities, strict=True)
    shorts = [{"member": member, **series, "quantity": count} for member, count in rows]
    return {"product": context.product, **series, "exercised": exercised, "shorts": shorts, "seed": seed}


@sweep("every-name", "assign", uses_bounds=True)
def every_name(context: CheckContext) -> Iterator[TestCase | None]:
    """A book whose names are easily taken for one another is assigned in full."""
    names = _alike(context, dict.fromkeys(chain.from_iterable(LOOKALIKE_NAMES)))
    request = book(context, range(1, len(names) + 1), len(names) * (len(names) + 1) // 2)
    yield from (
        [request | {"shorts": [row | {"member": name} for row, name in zip(request["shorts"], names, strict=True)]}]
    )


@sweep("every-size", "assign")
def every_size(context: CheckContext) -> Iterator[TestCase | None]:
    """Books are assigned in full whose rows just fill a batch, or whose counts look like a code for none."""
    books = [[1] * rows for rows in (*range(9, 34), *FULL_BATCHES)]
    books.append([marker for marker in SENTINELS if marker < MAX_CONTRACTS // 2])
    requests = [book(context, quantities, sum(quantities)) for quantities in books]
    if context.scope.splits_shorts:  # every member in every batch
        request = book(context, [1] * max(FULL_BATCHES), max(FULL_BATCHES))
        rows = [row | {"member": member} for row, member in zip(request["shorts"], cycle(MEMBERS))]
        requests.append(request | {"shorts": rows})
    yield from requests


@sweep("largest-books", "assign")
def largest_books(context: CheckContext) -> Iterator[TestCase | None]:
    """Books are assigned whose counts pass 16 bits, or whose open interest passes 32."""
    books = [([40_000, 26_000, 9], 66_000), ([600_000, 400_000], MAX_CONTRACTS)]
    books += [([MAX_CONTRACTS] * (total // MAX_CONTRACTS) + [total % MAX_CONTRACTS], 5) for total in (2**31, 2**32)]
    requests = [book(context, *each) for each in books]
    if context.scope.splits_shorts:
        requests += [each | {"shorts": [row | {"member": "M3"} for row in each["shorts"]]} for each in requests[2:]]
    yield from requests


@sweep("not-by-formula", "assign", clauses=_if_random)
def not_by_formula(context: CheckContext) -> Iterator[TestCase | None]:
    """Draws vary and reach everyone, with seeds and books of any size, even where pro rata leaves no remainder."""
    books: list[tuple[Sequence[int], int, int]] = [
        *(((10, 10, 10), 15, seed) for seed in (0, -1, MAX_WHOLE)),
        ((20, 30, 50, 40), 70, 0),
        ((1,) * 4, 1, 0),
        ((1,) * 4, 2, 0),
        ((1,) * 12, 11, 0),
        ((1,) * 4, 3, 0),
        ((1,) * 30, 29, 0),
        ((1,) * 30, 1, 0),
        ((1000,) * 3, 1000, 0),
        ((300, 700, 1000), 1000, 0),
        ((1,) * 1100, 550, 2**31 - 1),
        ((1,) * 1100, 550, MAX_WHOLE),
        ((1,) * 2100, 1, 0),
        ((MAX_CONTRACTS // 3,) * 3, 3000, 0),
        ((MAX_CONTRACTS,) * 3, 3000, 0),
        ((70_000,) * 3, 105_000, 0),
    ]
    for each in books:
        yield _over_draws(context, draws.check_varies, 8, book(context, *each))
    # Twice what 32 random bits reach, in the order of the names too.
    vast = book(context, (MAX_CONTRACTS,) * (2**33 // MAX_CONTRACTS + 1), 30)
    yield _over_draws(
        context, draws.check_varies, 8, vast | {"shorts": sorted(vast["shorts"], key=itemgetter("member"))}
    )


@sweep("equal-members", "assign", clauses=_if_random)
def equal_members(context: CheckContext) -> Iterator[TestCase | None]:
    """Over thousands of draws, members with equal shorts are assigned equally."""
    for quantities, exercised in (((MAX_CONTRACTS // 12,) * 12, 1), ((MAX_CONTRACTS,) * 12, 1), ((1, 1), 1)):
        yield _over_draws(context, draws.check_even, 4000, book(context, quantities, exercised))


@sweep("awkward-totals", "assign", clauses=_if_random)
def awkward_totals(context: CheckContext) -> Iterator[TestCase | None]:
    """Equal members fare alike in a book that 16 random bits, taken modulo the total, would not reach evenly."""
    yield _over_draws(context, draws.check_even, 900, book(context, (2**16 // 4,) * 3, 1), 900 * context.depth)


@sweep("unequal-members", "assign", clauses=_if_random)
def unequal_members(context: CheckContext) -> Iterator[TestCase | None]:
    """Among unequal shorts, the odds follow the contracts or the members, and the same one throughout."""
    for right, quantities, count in (("call", (1, 9), 0), ("put", (70_000, 20_000, 10_000), 1000 * context.depth)):
        request = book(context, quantities, 1)
        request |= {"right": right, "shorts": [row | {"right": right} for row in request["shorts"]]}
        yield _over_draws(context, draws.check_weighed, count or 2000, request, count)
