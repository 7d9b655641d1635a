"""Shows how far a run has come, and estimates the time left from the sweeps and properties that remain."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import NamedTuple

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from clausecheck.base.text import counted

FEWEST_CHECKS = 5  # finished sweeps and properties, before their pace is taken for that of the rest
FIRST_LINE, LONGEST_SILENCE = 30.0, 600.0  # seconds, where stderr is no terminal


class Position(NamedTuple):
    clause: str  # of the last test that finished
    tests: int
    checks: int  # those of the tests that are sweeps or properties
    asked: int


class Estimate:
    def __init__(self, checks: int) -> None:
        self._checks, self._checking_since = checks, 0.0

    def seconds_left(self, now: float, position: Position) -> float | None:
        if not position.checks:
            self._checking_since = now
        if position.checks < FEWEST_CHECKS:
            return None
        return (now - self._checking_since) * (self._checks - position.checks) / (position.checks - 1)


def in_words(seconds: float | None) -> str:
    if seconds is None:
        return "working out the time left"
    if (minutes := round(seconds / 60)) < 2:
        return f"about {max(5, 5 * round(seconds / 5))} s left"
    return f"about {minutes} min left" if minutes < 60 else f"about {minutes // 60} h {minutes % 60:02} min left"


@contextmanager
def shown(tests: int, checks: int, position: Callable[[], Position]) -> Iterator[None]:
    """Show a bar on a terminal. Elsewhere print a line now and then, and none in a short run."""
    columns = TextColumn("{task.description:<18}", markup=False), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    terminal, console = sys.stderr.isatty(), Console(stderr=True)
    left_column = TextColumn("{task.fields[left]}")
    bar = Progress(*columns, left_column, console=console, transient=True, redirect_stdout=False, disable=not terminal)
    task, over = bar.add_task("Starting", total=tests, left=""), Event()

    def watch() -> None:
        estimate, started, next_line = Estimate(checks), time.monotonic(), FIRST_LINE
        while not over.wait(0.25):
            now, at = time.monotonic() - started, position()
            left = in_words(estimate.seconds_left(now, at))
            bar.update(task, completed=at.tests, description=at.clause or "Starting", left=left)
            if not terminal and now >= next_line:
                next_line = now + min(now, LONGEST_SILENCE)
                done = f"{at.tests:,} of {counted(tests, 'test')} done, {counted(at.asked, 'question')} asked"
                with suppress(OSError):
                    print(f"clausecheck: {done}; {left}", file=sys.stderr, flush=True)

    watcher = Thread(target=watch, daemon=True)
    with bar:
        watcher.start()
        try:
            yield
        finally:
            over.set()
            watcher.join()
