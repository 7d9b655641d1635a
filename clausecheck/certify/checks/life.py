"""A contract's life from listing to expiry, as a Hypothesis state machine."""

from datetime import date
from decimal import Decimal

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

from clausecheck.certify.checks import exercise, strikes
from clausecheck.certify.checks.registry import Bench, sweep
from clausecheck.certify.checks.search import Search, integers
from clausecheck.parts import Chapter, Strikes
from clausecheck.parts.inputs import OFFSETS, in_offset


def _clauses(chapter: Chapter) -> tuple[str, ...]:
    ladder = chapter[Strikes]
    return ladder.additions and (*ladder.additions, ladder.freeze, chapter.clause("exercise_notice"))


@sweep("strikes", under=_clauses, kind="property")
def whole_life(bench: Bench) -> None:
    """From listing to expiry, in any order of moves, quiet spells and notices, every answer is right."""
    search, product, exam = Search(bench, 8, steps=20), bench.product, bench.exam

    def offers(method: str) -> bool:
        return method in bench.chapter.methods and not exam.scope.obstacle(method, {"product": product})

    class Life(RuleBasedStateMachine):
        @initialize(
            back=integers(1, len(bench.months)),
            lifetime=integers(6, 30),
            opening=integers(*strikes.prices_of(bench).typical),
        )
        def list_the_month(self, back: int, lifetime: int, opening: int) -> None:
            month = bench.months[-back]
            self.month, self.expires, self.days_left = month, bench.expiry(month), lifetime
            self.opening = strikes.prices_of(bench).unit * opening
            self.moves: list[tuple[int, int, int]] = []

        @property
        def today(self) -> date:
            """The day on which the latest settlement's strikes are listed."""
            return bench.calendar.before(self.expires, self.days_left - 1)

        def advance(self, moves: list[tuple[int, int, int]]) -> None:
            known = len(self.moves) + 1
            self.moves += moves
            self.days_left -= len(moves)
            prices = strikes.wandering(bench, self.opening, *zip(*self.moves, strict=True))
            with search.trial():
                path = bench.path(self.month, bench.calendar.before(self.today), prices)
                bench.walk([path and path | {"lengths": sorted({1, known, len(prices)})}])

        # Moves stay short of a jump, which no reading settles across the turn to nearest month.
        @precondition(lambda self: self.days_left > 1)
        @rule(move=integers(-9, 9), hair=integers(-1, 1), span=integers(-8, 8))
        def settle(self, move: int, hair: int, span: int) -> None:
            self.advance([(move, hair, span)])

        @precondition(lambda self: self.days_left > 6)
        @rule(days=integers(1, 20))
        def stay_quiet(self, days: int) -> None:
            hair = self.moves[-1][1] if self.moves else 0
            self.advance([(0, hair, 0)] * min(days, self.days_left - 6))

        @rule(seconds=integers(-1, 1) | integers(-6 * 3600, 4 * 3600), offset=st.sampled_from((None, *OFFSETS)))
        def give_notice(self, seconds: int, offset: int | None) -> None:
            if offers("exercise_notice") and self.today >= bench.earliest:
                deadline = exercise.deadline(bench, self.today, self.expires)
                received = bench.local(self.today, deadline, seconds if exercise.any_hour(bench) else 0)
                self.ask("exercise_notice", received_at=in_offset(received, offset))

        @precondition(lambda self: self.days_left == 1 and offers("at_expiry"))
        @rule(right=st.sampled_from(("call", "put")), cents=integers(-100, 100))
        def expire(self, right: str, cents: int) -> None:
            strike = int(self.opening)
            price = str(strike + Decimal(cents) / 100)
            self.ask("at_expiry", right=right, strike=str(strike), price=price)

        def ask(self, method: str, **params: str) -> None:
            with search.trial():
                request = {"product": product, "month": str(self.month), **params}
                exam.check(bench.chapter.clause(method), [(method, request)])

    search.through(Life)
