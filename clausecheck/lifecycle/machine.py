"""Has Hypothesis drive a system that can be reset, as a state machine, from dates that are hard to get right."""

from collections.abc import Callable
from datetime import date, time, timedelta
from typing import Any

from hypothesis import HealthCheck, Phase, Verbosity, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from clausecheck.base.days import days_between
from clausecheck.lifecycle.player import Player
from clausecheck.lifecycle.prices import price_step
from clausecheck.lifecycle.script import RIGHTS, around
from clausecheck.lifecycle.steps import OPENING, Exercise, Instruction, Quote, Trade
from clausecheck.lifecycle.system import CannotContinue
from clausecheck.parts import Tick
from clausecheck.reference.book_rules import BookRules
from oracle import Month, book
from oracle.calendar import CHICAGO, at
from oracle.clearing import Right, Series
from oracle.prices import floor_to

RUNS, STEPS = 5, 10
MONTHS_AHEAD = 48
ACCOUNTS = ("A", "B", "C")

# Findings are collected and never raised, so Hypothesis has no failure to run again.
QUIETLY = settings(
    settings.get_profile("default"),
    derandomize=False,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
    verbosity=Verbosity.quiet,
)

_SMALL = st.sampled_from(range(3))
_CONTRACTS = st.sampled_from((1, 2, 3, 5, 8, 1000))
_PARTIES = st.permutations(ACCOUNTS)


def hard_expiries(rules: BookRules, first: Month, last: Month) -> list[date]:
    """Return the expiry days near a holiday, a change of clocks or the start of a change to the rules."""

    def is_hard(day: date) -> bool:
        near = days_between(day - timedelta(4), day + timedelta(4))
        clocks_change = at(near[0], OPENING, CHICAGO).utcoffset() != at(near[-1], OPENING, CHICAGO).utcoffset()
        return clocks_change or any(map(rules.calendar.is_holiday, near))

    months = [month for month in map(first.plus, range(1, MONTHS_AHEAD)) if month < last]
    hard = [month for month in months if is_hard(rules.last_day(month))] or months
    amended = (change for change in rules.chapter.changes if change.grade == "user")
    starts = [change.month or Month.of(change.day or date.min).plus(1) for change in amended]
    days = (rules.last_days(month) for month in [*(month for month in starts if first < month < last), *hard])
    return [each[0] for each in days if len(each) == 1]


def explore(
    new_player: Callable[[], Player], rules: BookRules, expiries: list[date], seed_value: int, depth: int
) -> None:
    """Play short histories of one product. Each starts from a reset and runs through an expiry."""
    stopped: list[BaseException] = []

    class BookMachine(RuleBasedStateMachine):
        """What is drawn never depends on the book, since a system may assign at random."""

        player: Player | None = None

        def attempt(self, action: Callable[..., Any], *arguments: Any) -> None:
            try:
                if self.player and not stopped:
                    action(self.player, *arguments)
            except (CannotContinue, KeyboardInterrupt) as error:  # not even the teardown may send anything now
                stopped.append(error)

        @initialize(expiry=st.sampled_from(expiries), days_before=st.sampled_from((1, 2, 3)))
        def reset(self, expiry: date, days_before: int) -> None:
            self.player, self.expiry = new_player(), expiry
            self.attempt(self.begin, rules.calendar.before(expiry, days_before))

        def begin(self, player: Player, day: date) -> None:
            if not player.reset(day):
                self.player = None
                return
            player.start(day)
            _end_day(player, 0, 0)
            _trade(player, 0, 0, "call", 3, list(ACCOUNTS))

        @rule(month=_SMALL, strike=_SMALL, right=st.sampled_from(RIGHTS), contracts=_CONTRACTS, parties=_PARTIES)
        def trade(self, month: int, strike: int, right: Right, contracts: int, parties: list[str]) -> None:
            self.attempt(_trade, month // 2, strike, right, contracts, parties)

        @rule(position=_SMALL, contracts=_CONTRACTS, seconds_late=st.sampled_from((None, None, 0, 1)))
        def exercise(self, position: int, contracts: int, seconds_late: int | None) -> None:
            self.attempt(_exercise, position, contracts, seconds_late)

        @rule(position=_SMALL, exercise=st.booleans())
        def instruct(self, position: int, exercise: bool) -> None:
            self.attempt(_instruct, position, exercise)

        @rule(strike=_SMALL, steps=st.sampled_from((0, 1, -1, 200, -200)))
        def end_day(self, strike: int, steps: int) -> None:
            self.attempt(_end_day, strike, steps)

        def teardown(self) -> None:
            self.attempt(_end_day, 0, 0)
            while self.player and not stopped and self.player.day <= self.expiry:
                self.attempt(_end_day, 0, 0)

    chosen = settings(QUIETLY, max_examples=RUNS * depth, stateful_step_count=STEPS, phases=[Phase.generate])
    run_state_machine_as_test(seed(seed_value)(BookMachine), settings=chosen)
    if stopped:
        raise stopped[0]


def _trade(player: Player, month: int, strike: int, right: Right, contracts: int, parties: list[str]) -> None:
    product = player.products[0]
    for chosen in product.listed.watched[month : month + 1] if product.rules.chapter.find(Tick) else ():
        price = f"{product.rules.terms(chosen, player.day).tick * 20:f}"
        for near in product.listed.nearest(chosen, 3)[strike : strike + 1]:
            player.play(Trade(Series(chosen, right, near), contracts, parties[0], parties[1], price))


def _long_position(player: Player, position: int) -> list[tuple[Series, str]]:
    accounts = player.products[0].held.book
    longs = [(series, name) for series in book.open_series(accounts) for name in sorted(book.longs(accounts, series))]
    return [longs[position % len(longs)]] if longs else []


def _exercise(player: Player, position: int, contracts: int, seconds_late: int | None) -> None:
    for series, holder in _long_position(player, position):
        deadline = player.products[0].rules.notice_deadline(series.month, player.day)
        timed = player.system.takes_time_of_day and seconds_late is not None
        clocks: list[time] = around(deadline, seconds_late or 0) if timed else []
        player.play(Exercise(series, contracts, holder, *clocks))


def _instruct(player: Player, position: int, exercise: bool) -> None:
    """With a sole holder, obeying an instruction would look the same as misjudging the money."""
    for series, holder in _long_position(player, position):
        if len(player.products[0].held.exercisable(series)) > 1:
            player.play(Instruction(series, holder, exercise))


def _end_day(player: Player, strike: int, steps: int) -> None:
    """End the day so many price steps from a strike that is held."""
    product = player.products[0]
    strikes = [series.strike for series in book.open_series(product.held.book)] or [product.rules.typical_price]
    base, step = strikes[strike % len(strikes)], price_step(product.rules)
    price = floor_to(min(max(base + steps * step, base * 9 / 10), base * 11 / 10), step)
    player.end_day(lambda product, future: Quote(price))
