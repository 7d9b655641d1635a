"""The time left in a run."""

import subprocess
import sys
import time

import msgspec
import pytest

from clausecheck.certify import time_left
from clausecheck.certify.settings import Settings
from clausecheck.certify.time_left import Estimate, Standing, in_words
from tests.protocol.http_desk import http_desk
from tests.runs import run
from tests.support import ROOT


def test_the_questions_that_remain_go_at_the_pace_so_far():
    estimate = Estimate(checks=100)
    assert estimate.seconds_left(10, Standing("", 0, 0, 0, 0)) is None
    estimate.questions = 361_000
    assert in_words(estimate.seconds_left(30, Standing("", 9, 0, 1000, 20))) == "about 2 h 00 min left"


def test_with_no_count_the_checks_that_remain_do():
    estimate = Estimate(checks=21)
    assert estimate.seconds_left(4, Standing("", 500, 0, 900, 0)) is None
    assert in_words(estimate.seconds_left(24, Standing("", 511, 11, 9000, 0))) == "about 20 s left"


def test_the_count_is_what_a_run_then_asks(tmp_path):
    with http_desk() as server:
        assert run(tmp_path, "--url", server.url, "--clause", "310.02").status == 0
    order = msgspec.json.encode((Settings(clauses=["310.02"]), server.posts[0].replies()["result"]))
    command = [sys.executable, "-m", "clausecheck.certify.count_questions"]
    counted = int(subprocess.run(command, input=order, capture_output=True, cwd=ROOT).stdout)
    assert counted == sum(len(post.requests) for post in server.posts[1:]) > 36


@pytest.mark.parametrize(("first_line", "lines"), [(0.1, range(1, 4)), (30, [0])])
def test_a_log_gets_few_lines_and_a_short_run_none(monkeypatch, capsys, first_line, lines):
    monkeypatch.setattr(time_left, "FIRST_LINE", first_line)
    with time_left.shown(Settings(clauses=[]), None, 50, 20, lambda: Standing("310.02", 40, 10, 2000, 0)):
        time.sleep(1.6)
    printed = capsys.readouterr().err.splitlines()
    assert len(printed) in lines
    assert all("40 of 50 tests done, 2,000 questions asked; about" in line for line in printed)
