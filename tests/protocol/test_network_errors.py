"""What each request comes to, through servers that are busy, flaky, fussy about batches or broken."""

import json
import time
from email.utils import formatdate
from itertools import groupby
from random import Random

import httpx
import pytest

from clausecheck.protocol.transport.connection import Connection, Declined, Unusable
from clausecheck.protocol.transport.http_post import retry_after
from clausecheck.protocol.transport.replies import Breakdown
from clausecheck.protocol.transport.route import Route
from clausecheck.protocol.transport.target import Target
from tests.protocol.http_desk import DROP, error, http_desk

MONTHS = [f"{year}-{month:02}" for year in (2026, 2027, 2028) for month in range(1, 13)]
REQUESTS = [("expiry", {"product": "copper", "month": month}) for month in MONTHS]
ODD_ONE = MONTHS.index("2027-05")


def ask(gateway, requests=REQUESTS, timeout=10, retry_for=30, **route):
    with (
        http_desk(gateway) as server,
        Connection(Target("url", server.url, Route(retry_for=retry_for, **route)), timeout) as connection,
    ):
        connection.send(requests)
        return connection.receive(), server.posts


@pytest.fixture(scope="module")
def right():
    answers, _ = ask(lambda post: None)
    assert str(answers[ODD_ONE].date) == "2027-04-27"  # the fourth last business day of the month before
    return answers


def odd(post):
    return "2027-05" in post.body


def at_odd_one(reply):
    return lambda request: reply(request) if request["params"].get("month") == "2027-05" else None


def is_not_judged(answer, cause):
    return isinstance(answer, Declined) and answer.trouble and cause in answer.reason


def but_odd_one(answers):
    return answers[:ODD_ONE] + answers[ODD_ONE + 1 :]


NETWORK_ERRORS = {
    "503": lambda post: (503, "busy"),
    "500": lambda post: (500, "oops"),
    "502": lambda post: (502, "<html>Bad Gateway"),
    "401": lambda post: (401, {"error": "token expired"}),
    "drop": lambda post: DROP,
    "maintenance page": lambda post: (200, "<html>Back soon"),
    "empty": lambda post: (200, ""),
    "a stale reply": lambda post: (200, {"id": 1, "result": {"date": "1999-01-01"}}),
    "429 in JSON-RPC": lambda post: (429, post.replies(lambda request: error(request, -32005))),
    "503 as an internal error": lambda post: (503, post.replies(lambda request: error(request, -32603))),
    "401 as unsupported": lambda post: (401, post.replies(lambda request: error(request, -32001))),
}


@pytest.mark.parametrize("fault", NETWORK_ERRORS)
@pytest.mark.parametrize("when", [{1}, {3}, set(range(2, 12))], ids=["alone", "in a batch", "for a while"])
def test_a_network_error_that_passes_changes_no_answer(right, fault, when):
    assert ask(lambda post: post.number in when and NETWORK_ERRORS[fault](post))[0] == right


@pytest.mark.parametrize(("failing", "period"), [(1, 2), (1, 3), (2, 3), (1, 5), (3, 4)])
def test_a_network_error_that_comes_round_regularly_is_not_blamed_on_a_request(right, failing, period):
    def gateway(post):
        return (400, "no batches") if post.batched else post.number % period >= period - failing and (502, "")

    assert ask(gateway)[0] == right


@pytest.mark.parametrize("seed", range(3))
def test_a_connection_that_drops_half_the_time_changes_no_answer(right, seed):
    random = Random(seed)
    assert ask(lambda post: post.number and random.random() < 0.5 and DROP)[0] == right


@pytest.mark.parametrize("fault", NETWORK_ERRORS)
def test_a_network_error_that_lasts_is_not_judged_and_ends_the_asking(right, fault):
    answers, posts = ask(lambda post: post.number > 2 and NETWORK_ERRORS[fault](post), REQUESTS * 20, retry_for=0.05)
    assert answers[:5] == right[:5]
    assert all(is_not_judged(answer, "the system") for answer in answers[5:]) and len(posts) < 40


REFUSALS = {
    "400": lambda post, cap: (400, "no"),
    "413": lambda post, cap: (413, "too large"),
    "429": lambda post, cap: (429, "too many"),
    "500": lambda post, cap: (500, "list has no attribute get"),
    "drop": lambda post, cap: DROP,
    "one error": lambda post, cap: (200, error(None, -32600)),
    "an error for the first": lambda post, cap: (200, [error(post.requests[0], -32600)]),
    "an error each": lambda post, cap: (200, post.replies(lambda request: error(request, -32603))),
    "unsupported each": lambda post, cap: (200, post.replies(lambda request: error(request, -32001))),
    "errors for the tail": lambda post, cap: (
        200,
        post.replies(lambda request: request in post.requests[cap:] and error(request, -32003)),
    ),
    "the head alone": lambda post, cap: (200, post.replies()[-cap:]),
    "ids by position": lambda post, cap: (200, [each | {"id": n} for n, each in enumerate(post.replies())]),
}


@pytest.mark.parametrize("refusal", REFUSALS)
@pytest.mark.parametrize("cap", [1, 10])
def test_batches_shrink_to_what_the_server_takes(right, refusal, cap):
    answers, posts = ask(lambda post: len(post.requests) > cap and REFUSALS[refusal](post, cap), REQUESTS * 3)
    assert answers == right * 3
    # How often a batch is retried depends on the clock, so its retries count once.
    batches = list(groupby(posts, lambda post: [request.get("params") for request in post.requests]))
    assert len(batches) < (130 if cap == 1 else 35)


def test_a_rate_limiter_that_names_no_wait_does_not_shrink_batches(right):
    free_at = [0]

    def gateway(post):
        if post.at < free_at[0]:
            return 503, ""
        free_at[0] = post.at + 0.1
        return None

    answers, posts = ask(gateway, REQUESTS * 3)
    assert answers == right * 3 and max(len(post.requests) for post in posts) >= 32


def test_batches_grow_again_after_network_errors():
    _, posts = ask(lambda post: 2 <= post.number < 8 and (503, ""), REQUESTS * 30)
    assert max(len(post.requests) for post in posts) == 256


@pytest.mark.parametrize(
    ("fault", "said"),
    [("500", "HTTP 500"), ("502", "HTTP 502"), ("drop", "dropped"), ("maintenance page", "no JSON-RPC reply")],
)
def test_a_request_that_always_breaks_the_system_is_blamed(fault, said):
    answers, _ = ask(lambda post: odd(post) and NETWORK_ERRORS[fault](post), retry_for=0.3)
    assert [n for n, answer in enumerate(answers) if isinstance(answer, Breakdown)] == [ODD_ONE]
    assert said in answers[ODD_ONE].what


def test_so_is_one_that_hangs_it():
    answers, _ = ask(lambda post: odd(post) and time.sleep(2), REQUESTS[ODD_ONE - 2 :], timeout=0.5, retry_for=1)
    assert answers[2].timed_out


def test_so_is_one_that_takes_it_down_until_it_is_restarted():
    back_at = [0]

    def gateway(post):
        if post.number >= back_at[0] and odd(post):
            back_at[0] = post.number + 4
            return DROP
        return post.number < back_at[0] and (503, "restarting")

    assert isinstance(ask(gateway, retry_for=1)[0][ODD_ONE], Breakdown)


def test_so_is_one_that_is_always_answered_under_another_id():
    instead = at_odd_one(lambda request: {"id": "seven", "result": {}})
    answers, _ = ask(lambda post: (200, post.replies(instead)), retry_for=0.3)
    assert "matches no open request" in answers[ODD_ONE].what


@pytest.mark.parametrize("fault", ["500", "502", "drop", "maintenance page"])
def test_a_route_that_is_down_for_less_than_the_time_to_retry_is_not_blamed(right, fault):
    first = []

    def gateway(post):
        first.extend([post.at] * odd(post))
        return odd(post) and post.at < first[0] + 1 and NETWORK_ERRORS[fault](post)

    assert ask(gateway, retry_for=1.1)[0] == right


@pytest.mark.parametrize("fault", ["502", "503 as an internal error"])
def test_a_gateway_that_answers_only_the_handshake_fails_nothing(fault):
    answers, _ = ask(lambda post: "describe" not in post.body and NETWORK_ERRORS[fault](post), retry_for=0.05)
    assert all(is_not_judged(answer, "HTTP 50") for answer in answers)


@pytest.mark.parametrize("status", [200, 500])
def test_an_error_that_answered_requests_get_too_is_not_judged(right, status):
    def expired(until):
        return lambda post: 2 < post.number < until and (status, post.replies(lambda request: error(request, -32000)))

    assert ask(expired(12))[0] == right
    answers, _ = ask(expired(10**9), retry_for=0.05)
    assert answers[:5] == right[:5] and all(is_not_judged(answer, "error -32000") for answer in answers[5:])


TOO_LARGE = {
    "400": lambda post: (400, "too large"),
    "500": lambda post: (500, "too large"),
    "drop": lambda post: DROP,
    "an error with no id": lambda post: (200, error(None, -32600)),
    "an error with its id": lambda post: (400, post.replies(lambda request: error(request, -32600))),
}


def padded(request, size):
    return request[0], request[1] | {"remark": "x" * size}


@pytest.mark.parametrize("refusal", TOO_LARGE)
def test_a_limit_on_the_body_fails_nothing_and_costs_no_smaller_request(right, refusal):
    requests = [padded(request, 3000 + n) if n % 3 == 1 else request for n, request in enumerate(REQUESTS)]
    answers, posts = ask(lambda post: len(post.body) > 2000 and TOO_LARGE[refusal](post), requests)
    assert all(is_not_judged(answer, "refuses a request body of 3,") for answer in answers[1::3])
    assert answers[::3] == right[::3] and answers[2::3] == right[2::3] and len(posts) < 150


def test_the_largest_request_is_still_blamed_if_its_size_is_not_the_cause():
    answers, _ = ask(lambda post: odd(post) and (400, "no"), [padded(REQUESTS[ODD_ONE], 3000)], retry_for=0.3)
    assert isinstance(answers[0], Breakdown)


@pytest.mark.parametrize("status", [403, 413, 429, 503])
def test_one_request_that_is_rejected_costs_no_other(right, status):
    answers, _ = ask(lambda post: odd(post) and (status, "not this one"), retry_for=0.05)
    assert is_not_judged(answers[ODD_ONE], f"HTTP {status}") and but_odd_one(answers) == but_odd_one(right)


def test_a_chapter_that_is_rejected_costs_no_other(right):
    crude = [("expiry", params | {"product": "crude"}) for _, params in REQUESTS * 10]
    answers, posts = ask(lambda post: "crude" in post.body and (503, ""), crude + REQUESTS, retry_for=0.05)
    assert all(is_not_judged(answer, "503") for answer in answers[: len(crude)])
    assert answers[len(crude) :] == right and len(posts) < 100


@pytest.mark.parametrize("status", [200, 400, 401, 404, 422, 429, 500, 501, 502, 503])
@pytest.mark.parametrize("requests", [REQUESTS, REQUESTS[ODD_ONE - 1 : ODD_ONE + 1]], ids=["batched", "alone"])
def test_an_error_is_an_answer_under_any_status(right, status, requests):
    def answered(code):
        instead = at_odd_one(lambda request: error(request, code))
        answers, _ = ask(lambda post: odd(post) and (status, post.replies(instead)), requests, retry_for=0.3)
        return answers[requests.index(REQUESTS[ODD_ONE])]

    assert answered(-32001)[1:] == (-32001, False)
    assert isinstance(answered(-32603), Unusable | Breakdown)


@pytest.mark.parametrize("status", [200, 500, 503])
def test_a_wrong_answer_stands_though_it_would_not_come_again(status):
    instead = at_odd_one(lambda request: {"id": request["id"], "result": {"date": "1999-01-01"}})
    answers, posts = ask(lambda post: odd(post) and (status, post.replies(instead)))
    assert str(answers[ODD_ONE].date) == "1999-01-01" and sum(map(odd, posts)) == 1


def test_a_byte_order_mark_before_a_body_is_no_fault(right):
    assert ask(lambda post: (200, "\ufeff" + json.dumps(post.replies())))[0] == right


@pytest.mark.parametrize("number", [0, 1, 3], ids=["handshake", "alone", "batch"])
def test_retry_after_is_honoured(right, number):
    answers, posts = ask(lambda post: post.number == number and (429, "", {"Retry-After": "0.3"}), retry_for=0)
    assert answers == right and posts[number + 1].at - posts[number].at >= 0.3


def test_a_wait_of_hours_is_named_and_not_sat_out():
    answers, posts = ask(lambda post: post.number == 2 and (429, "", {"Retry-After": "7200"}))
    assert is_not_judged(answers[-1], "7200 s") and len(posts) == 3


@pytest.mark.parametrize(
    ("value", "seconds"), [("2", 2), (formatdate(1007, usegmt=True), 7), (formatdate(1), 0), ("-1", 0), ("soon", 0)]
)
def test_retry_after_is_read_by_the_servers_clock(value, seconds):
    assert retry_after(httpx.Headers({"Retry-After": value, "Date": formatdate(1000, usegmt=True)})) == seconds


def test_the_rate_limit_spaces_every_post():
    started = time.monotonic()
    _, posts = ask(lambda post: post.number == 2 and DROP, rate_limit=20)
    assert posts[-1].at - started >= (len(posts) - 1) / 20 > 0.2


def test_workers_share_the_rate_limit():
    assert Target("url", "", Route(rate_limit=20)).shared_by(4).route.rate_limit == 5
