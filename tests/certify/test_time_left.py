"""The time left in a run."""

import time

import pytest

from clausecheck.certify import time_left
from clausecheck.certify.time_left import Estimate, Position, in_words


def test_the_checks_that_remain_go_at_the_pace_so_far():
    estimate = Estimate(checks=21)
    assert estimate.seconds_left(4, Position("", 500, 0, 900)) is None
    assert in_words(estimate.seconds_left(24, Position("", 511, 11, 9000))) == "about 20 s left"


@pytest.mark.parametrize(("first_line", "lines"), [(0.1, range(1, 4)), (30, [0])])
def test_a_log_gets_few_lines_and_a_short_run_none(monkeypatch, capsys, first_line, lines):
    monkeypatch.setattr(time_left, "FIRST_LINE", first_line)
    with time_left.shown(50, 20, lambda: Position("310.02", 40, 10, 2000)):
        time.sleep(1.6)
    printed = capsys.readouterr().err.splitlines()
    assert len(printed) in lines
    assert all("40 of 50 tests done, 2,000 questions asked; about" in line for line in printed)
