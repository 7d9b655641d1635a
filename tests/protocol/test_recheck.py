"""An error, a crash or a hang counts only if it comes again, on every transport."""

import json
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from clausecheck.protocol.server import respond_to_body
from clausecheck.protocol.transport.connection import Connection, Declined, Unusable
from clausecheck.protocol.transport.host import handler_for
from clausecheck.protocol.transport.replies import Breakdown
from clausecheck.protocol.transport.route import Route
from clausecheck.protocol.transport.target import Target
from tests.protocol.http_desk import http_desk
from tests.protocol.scripted import System
from tests.runs import module

MONTHS = [f"{year}-{month:02}" for year in range(2001, 2011) for month in range(1, 13)]
REQUESTS = [("underlying", {"product": "crude", "month": month}) for month in MONTHS]

everywhere = pytest.mark.parametrize("kind", ["cmd", "python", "url"])


@pytest.fixture
def connect(tmp_path, monkeypatch):
    log, handler = tmp_path / "log", handler_for(System())
    monkeypatch.setenv("SCRIPT_LOG", str(log))

    def gateway(post):
        return 200, json.loads(respond_to_body(handler, post.body.encode()))

    def connect(kind, script, timeout=10, retry_for=10):
        monkeypatch.setenv("SCRIPT", script)
        if kind == "url":
            target = Target(kind, stack.enter_context(http_desk(gateway)).url, Route(retry_for=retry_for))
        else:
            target = Target(kind, module(System.__module__) if kind == "cmd" else f"{System.__module__}:System")
        connection = stack.enter_context(Connection(target, timeout))

        def ask(requests=REQUESTS):
            connection.send(requests)
            return [getattr(answer, "month", answer) for answer in connection.receive()]

        return SimpleNamespace(ask=ask, connection=connection, received=lambda: log.stat().st_size)

    with ExitStack() as stack:
        yield connect


@everywhere
@pytest.mark.parametrize("code", [-32001, -32602, -32603])
def test_an_error_that_does_not_repeat_changes_no_answer(connect, kind, code):
    system = connect(kind, f"number in (2, 40) and {code}")
    assert system.ask() == MONTHS
    assert system.connection.asked == system.received() > len(MONTHS)


@pytest.mark.parametrize("kind", ["cmd", "url"])
@pytest.mark.parametrize(
    "when",
    ["30 < number < 135", "number % 2", "number % 4", "__import__('random').Random(number).random() < 0.3"],
    ids=["an outage", "every other", "three in four", "at random"],
)
def test_errors_that_keep_coming_and_going_change_no_answer(connect, kind, when):
    assert connect(kind, f"({when}) and -32602").ask() == MONTHS


@everywhere
def test_an_error_that_repeats_stands_beside_one_that_does_not(connect, kind):
    answers = connect(kind, "(month == '2001-08' or number == 9) and -32602").ask()
    assert answers.pop(7).what == "answered error -32602: scripted"
    assert answers == MONTHS[:7] + MONTHS[8:]


@everywhere
def test_a_wrong_result_is_never_asked_for_again(connect, kind):
    system = connect(kind, "{5: '1999-01', 6: -32602}.get(number)")
    assert system.ask() == [*MONTHS[:4], "1999-01", *MONTHS[5:]]


def test_thousands_of_errors_cost_few_repeats(connect):
    system = connect("cmd", "month > '2001-01' and -32602")
    answers = [answer for _ in range(20) for answer in system.ask()]
    assert sum(isinstance(answer, Unusable) for answer in answers) == 20 * (len(MONTHS) - 1)
    assert system.received() < 3.5 * len(answers)


@everywhere
def test_a_system_that_always_declines_some_requests_is_unsupported_there_at_little_cost(connect, kind):
    system = connect(kind, "month > '2005-12' and -32001")
    first, before = system.ask(), system.received()
    assert first == system.ask() == MONTHS[:60] + [Declined("the system declined underlying: scripted", -32001)] * 60
    assert system.received() - before < len(MONTHS) + 5


@everywhere
@pytest.mark.parametrize("code", [-32001, -32602])
def test_a_system_that_stops_answering_what_it_answered_is_not_judged_or_asked_more(connect, kind, code):
    system = connect(kind, f"number > 200 and {code} or month == '2001-01' and -32001", timeout=0.5, retry_for=0.05)
    assert system.ask()[1:] == MONTHS[1:]
    answers, received = system.ask(), system.received()
    assert answers[1:50] == MONTHS[1:50]
    for answer in (*answers[80:], *system.ask()):
        assert answer.trouble and f"had answered before, and now answered error {code}" in answer.reason
    assert system.received() == received


@pytest.mark.parametrize("how", ["crash", "hang"])
def test_a_crash_or_hang_that_does_not_repeat_is_forgiven_and_told(connect, capsys, how):
    system = connect("cmd", f"number == 40 and {how!r}", timeout=1)
    assert system.ask() == MONTHS and system.connection.hangs == 0
    assert "but answered after a restart" in capsys.readouterr().err


def test_a_crash_that_repeats_stands_though_buffering_hides_its_request(connect):
    answers = connect("cmd", "month == '2004-04' and 'crash'").ask()
    assert [answer.what for answer in answers if type(answer) is Breakdown] == ["exited with status 3"]


def test_a_system_that_keeps_crashing_is_forgiven_only_three_times(connect):
    system = connect("python", "number % 2 and 'crash'")
    answers = [system.ask([request])[0] for request in REQUESTS[:4]]
    assert answers[:3] == MONTHS[:3] and type(answers[3]) is Breakdown


@everywhere
def test_ask_once_never_asks_again(connect, kind):
    system = connect(kind, "number == 1 and -32602")
    assert isinstance(system.connection.ask_once(*REQUESTS[0]), Unusable)
    assert system.connection.asked == system.received() == 1
