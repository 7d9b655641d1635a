"""401A01.E lists even strikes around every price touched, and odd ones in the nearest month."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal as D
from itertools import pairwise
from random import Random
from typing import Any

from clausecheck.base.days import spell_day
from clausecheck.parts.rule import Case
from clausecheck.parts.setup import Reading
from clausecheck.parts.strikes import Ladder, Prices, Strikes
from clausecheck.protocol.values import Json
from oracle import Day, Month, gsci

LEAST_MOVE = D("0.01")
JUMP = Reading(
    "401A01.E",
    "Which strikes does a jump past the outermost listed strike touch?",
    {"eligible": "every eligible strike crossed", "listed": "only those already listed"},
)


class EvenAndOdd(Strikes):
    def step_above(self, strike: D, terms: Any) -> D:
        return D(1)

    def expiries_that_matter(self, month: Month) -> tuple[Month, ...]:
        return month, month.plus(-1)

    def trading_day(self, settlement: D, price_at: Callable[[int], D], random: Random, far: bool) -> Json:
        """Most days have a high, a low or both. The settlement may lie outside that range."""
        names = random.choice(((), ("high", "low"), ("high",), ("low",)))
        reach = random.choice((3, 3, 3, 40, 40, 600)) if far else 3
        ends = [price_at(random.randint(0, reach) * side) for side in (1, -1)]
        ends = [random.choice(ends)] if random.random() < 1 / 3 else [*ends, settlement]
        return {"settlement": settlement} | {name: max(ends) if name == "high" else min(ends) for name in names}

    def decides(self, case: Case) -> bool:
        """No reading settles a jump that ends on a strike, one across the turn to nearest month, or a strike of 1."""
        days = [Day(day.date, day.settlement, day.high, day.low) for day in case.request.days]
        if min(price for day in days for price in day[1:] if price is not None) <= case.terms.even_range:
            return False
        if _has_jump(days, case.terms):
            turn = case.expiry(month=case.month.plus(-1))
            near_turn = days[0].date <= turn <= case.calendar.after(days[-1].date)
            if near_turn or any(_has_jump(pair, case.terms) and pair[1].settlement % 1 == 0 for pair in pairwise(days)):
                return False
        return super().decides(case)

    def grid_words(self, strike: D, terms: Any) -> str:
        return "a positive whole number"

    def steps_as_listed(self, listed: Ladder, terms: Any) -> bool:
        return all(above - below in (1, 2) for below, above in pairwise(listed))

    def range_could_explain(self, listed: Ladder, minimum: Ladder) -> bool:
        even_and_odd = ([strike for strike in listed if strike % 2 == parity] for parity in (0, 1))
        return all(
            not set(series).isdisjoint(minimum) and all(high - low == 2 for low, high in pairwise(series))
            for series in filter(None, even_and_odd)
        )


def _has_jump(days: Sequence[Day], terms: gsci.Terms) -> bool:
    short = min(terms.even_range, terms.odd_range) - 2
    return any(abs(price - a.settlement) > short for a, b in pairwise(days) for price in b[1:] if price is not None)


def listed(case: Case, days: list[Day], terms: gsci.Terms) -> Ladder:
    """Short moves stay among the listed strikes, where the two readings agree, so only one need be worked out."""
    jump: gsci.Jump = case.reading("jump") if _has_jump(days, terms) else "eligible"
    return gsci.strikes(case.month, days, case.calendar, terms, jump)


def why(case: Case, terms: gsci.Terms) -> Iterator[str]:
    ended = case.expiry(month=case.month.plus(-1))
    yield f"Even strikes reach {terms.even_range} points from the first settlement and from each one touched."
    yield f"Odd strikes reach {terms.odd_range}, once the month before has ended on {spell_day(ended)}."


STRIKES = EvenAndOdd(
    "401A01.E",
    listed,
    explain=why,
    additions=("401A01.E",),
    prices=Prices(
        unit=D("0.5"),
        least_move=LEAST_MOVE,
        floor=D(21),
        typical=(200, 1600),
        openings=[*range(340, 380), *range(100, 2400, 37)],
        trend=(D("180.5"), D(2)),
        examples=(D(180), D(181)),  # a range that grows by one point shows from only one of them
        ceiling=5_000,
        off_strike=D("0.2"),
    ),
)
