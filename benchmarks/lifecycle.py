"""The calls and the time that a lifecycle run takes against the oracle: python -m benchmarks.lifecycle"""

import time

from benchmarks.targets import best_seconds, conclude
from clausecheck.certify.book_run import BookRunner
from clausecheck.certify.plan import Plan
from clausecheck.certify.settings import Settings
from clausecheck.lifecycle.player import BookResults, Player
from clausecheck.lifecycle.script import DEFAULT_DAYS, play_history
from clausecheck.lifecycle.system import BookSystem
from clausecheck.parts.rule import FIRST_MONTH, LAST_MONTH
from clausecheck.reference.answers import Oracle
from clausecheck.reference.book import OPENING_DATE
from clausecheck.reference.book_rules import BookRules
from clausecheck.reference.rulebook import built_in_rulebook

MOST_CALLS, MOST_SECONDS, MOST_GROWTH = 6000, 30, 11

RULEBOOK = built_in_rulebook()
CLAUSES = [clause for clause in RULEBOOK.register.clauses if clause.kind != "specification"]
SETTINGS = Settings(clauses=[clause.id for clause in CLAUSES], lifecycle=True)


def history(days: int) -> int:
    """Play the long history alone, and return its calls."""
    with SETTINGS.connect(RULEBOOK) as connection:
        rules = [BookRules(Oracle(RULEBOOK), name) for name in dict.fromkeys(clause.product for clause in CLAUSES)]
        player = Player(BookSystem(connection), rules, (FIRST_MONTH, LAST_MONTH), BookResults())
        play_history(player, OPENING_DATE, SETTINGS.seed, days)
    assert not player.results.findings
    return player.system.calls


def whole_run() -> tuple[int, float]:
    """Return the calls and the seconds of the history, the scenarios and the state machine together."""
    with SETTINGS.connect(RULEBOOK) as connection:
        plan = Plan(RULEBOOK, SETTINGS, connection.description)
    assert plan.book
    started, runner = time.perf_counter(), BookRunner(plan, plan.book)
    assert not any(tally.troubles or tally.failures() for tally in runner.run())
    return runner.summary.calls, time.perf_counter() - started


def main() -> None:
    (calls, seconds), alone = whole_run(), history(DEFAULT_DAYS)
    # Ten short histories take about as long as the long one, so a busy machine slows both alike.
    lengths = {"ten": lambda: [history(DEFAULT_DAYS) for _ in range(10)], "long": lambda: history(10 * DEFAULT_DAYS)}
    best = best_seconds(lengths, rounds=2)
    growth = 10 * best["long"] / best["ten"]
    conclude(
        {
            f"{calls:,} calls, of which the history makes {alone:,}": calls <= MOST_CALLS,
            f"{seconds:.1f} s, of which the history takes {best['ten'] / 10:.1f}": seconds < MOST_SECONDS,
            f"ten times the days take {growth:.1f} times as long": growth <= MOST_GROWTH,
        }
    )


if __name__ == "__main__":
    main()
