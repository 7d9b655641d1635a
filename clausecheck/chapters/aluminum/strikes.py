"""XX.02 has one grid in three tiers, which stops growing shortly before expiry."""

from collections.abc import Iterator
from decimal import Decimal as D
from typing import Any

from clausecheck.parts.rule import Case
from clausecheck.parts.strikes import Prices, Strikes
from oracle import aluminum

LEAST_MOVE = D("0.0001")


class Tiers(Strikes):
    def nears_freeze(self, case: Case) -> bool:
        return not case.call(aluminum.may_add_strikes, day=case.calendar.after(case.request.days[-1].date, 2))

    def step_above(self, strike: D, terms: Any) -> D:
        return aluminum.increment_above(strike, terms)

    def on_grid(self, strike: D, terms: Any) -> bool:
        return bool(aluminum.strikes_between(strike, strike, terms))

    def smallest_addition(self, terms: Any) -> tuple[D, D, None]:
        return terms.middle_tier_top, terms.high_increment, None


def why(settlement: D, terms: aluminum.Terms) -> Iterator[str]:
    money = aluminum.at_the_money(settlement, terms)
    yield f"The money is at {money} (a tie goes up), with {terms.strikes_a_side} strikes a side."


def require_one_grid(terms: Any) -> None:
    if terms.low_tier_top >= terms.middle_tier_top:
        raise ValueError("aluminum.low_tier_top must be below middle_tier_top")
    for top, increments in (
        ("low_tier_top", ("low_increment", "middle_increment")),
        ("middle_tier_top", ("middle_increment", "high_increment")),
    ):
        if any(getattr(terms, top) % getattr(terms, increment) for increment in increments):
            raise ValueError(f"aluminum.{top} must be a multiple of both {' and '.join(increments)}")


STRIKES = Tiers(
    "XX.02(B)",
    aluminum.strikes,
    explain=why,
    grid="XX.02(A)",
    additions=("XX.02(C)", "XX.02(D)"),
    at_least=True,
    freeze="XX.02(E)",
    freeze_days=3,
    prices=Prices(
        unit=D("0.005"),
        least_move=LEAST_MOVE,
        floor=D("0.01"),
        typical=(4, 400),
        openings=[*range(1, 330), *range(330, 1300, 7)],
        trend=(D("0.80"), D("0.02")),
        examples=(D("0.41"), D("0.82"), D("1.21")),  # two are at the edge of a tier
        ceiling=10,
        form_strikes=[D(cents) / 100 for cents in (*range(1, 41), *range(42, 121, 2), *range(125, 300, 5))],
    ),
)
