"""Network errors reach the verdict and the exit status of run, smoke and plain pytest."""

import os
from xml.etree import ElementTree

from clausecheck.certify.judging.sender import RequestSender
from clausecheck.certify.settings import Settings
from clausecheck.certify.tally import Heading
from clausecheck.protocol.transport.connection import Connection
from clausecheck.protocol.transport.replies import Breakdown
from clausecheck.protocol.transport.route import Route
from clausecheck.protocol.transport.target import Target
from clausecheck.report.diff import compare
from clausecheck.report.model import load_report
from tests.protocol.http_desk import error, http_desk
from tests.runs import module, run
from tests.suite.test_plain_pytest import SUITE, plain_pytest
from tests.support import ROOT, RULEBOOK, clausecheck

TICK, UNDERLYING = "117101.C", "310.02"
BOTH = ("--clause", TICK, "--clause", UNDERLYING, "--retry-for", 0)
MAY = '"underlying","params":{"product":"crude","month":"2028-05"}'


def expires_at(number):
    return lambda post: post.number >= number and (401, "token expired")


def wrong_in_may(request):
    if request["method"] == "underlying" and request["params"]["month"] == "2028-05":
        return {"id": request["id"], "result": {"month": "1999-01"}}
    return None


def test_an_expired_token_fails_nothing_and_passes_nothing(tmp_path):
    with http_desk(expires_at(3)) as server:
        result = run(tmp_path, "--url", server.url, *BOTH, "--write-waivers", tmp_path / "waivers.toml")
    assert (result.status, result.report["verdict"], result.report["complete"]) == (2, "incomplete", False)
    assert {clause["status"] for clause in result.report["clauses"]} == {"partial", "not_run"}
    counts = result.report["counts"]
    assert counts["failed"] == 0 and counts["passed"] <= 2 and counts["not_judged"] > 100
    assert "HTTP 401: token expired" in ElementTree.parse(tmp_path / "junit.xml").find(".//error").get("message")
    assert "token expired" in result.stdout and "token expired" in (tmp_path / "report.html").read_text("utf-8")
    assert not (tmp_path / "waivers.toml").exists()


def test_a_token_that_expires_as_unsupported_gets_no_verdict(tmp_path):
    with http_desk(lambda post: post.number >= 3 and (200, post.replies(lambda each: error(each, -32001)))) as server:
        result = run(tmp_path, "--url", server.url, *BOTH)
    assert (result.status, result.report["verdict"]) == (2, "incomplete")
    assert result.report["counts"]["unsupported"] == 0 and "had answered before" in result.stdout


def test_a_real_failure_beside_network_errors_exits_1_unless_it_is_waived(tmp_path):
    waivers = tmp_path / "waivers.toml"
    waivers.write_text(f'format = 1\n[[waiver]]\nclause = "{UNDERLYING}"\nreason = "Known."\n')
    with http_desk(lambda post: (503, "") if "check_price" in post.body else (200, post.replies(wrong_in_may))) as desk:
        result = run(tmp_path / "a", "--url", desk.url, *BOTH)
        waived = run(tmp_path / "b", "--url", desk.url, *BOTH, "--waivers", waivers)
    assert (result.status, result.report["verdict"], result.report["complete"]) == (1, "fails", False)
    assert (result.having("failed"), result.having("not_run")) == ({UNDERLYING}, {TICK})
    assert "--retry-for 0" in result.clause(UNDERLYING)["failures"][0]["again"]
    assert (waived.status, waived.report["verdict"]) == (2, "incomplete")
    assert compare(*[load_report(tmp_path / "a")] * 2).exit_status == 1


def test_a_request_that_breaks_the_server_fails_its_clause_and_no_credential_is_written(tmp_path):
    def gateway(post):
        return MAY in post.body and (500, f"{post.path} {post.headers['Authorization']} {post.headers['X-Api-Key']}")

    with http_desk(gateway) as server:
        url = server.url.replace("//", "//desk-user:hunter2pass@") + "/rpc?token=query-secret"
        result = run(tmp_path, "--url", url, *BOTH, env={"CLAUSECHECK_HEADER_X_API_KEY": "header-secret"})
    assert (result.status, result.having("failed"), result.having("passed")) == (1, {UNDERLYING}, {TICK})
    failure, sent = result.clause(UNDERLYING)["failures"][0], server.posts[0].headers
    assert "HTTP 500" in failure["error"] and failure["params"]["month"] == "2028-05"
    assert sent["X-Api-Key"] == "header-secret"
    written = result.stdout + "".join(path.read_text(encoding="utf-8") for path in tmp_path.iterdir())
    for secret in ("desk-user", "hunter2pass", "query-secret", "header-secret", sent["Authorization"].split()[1]):
        assert secret not in written


def test_a_network_error_counts_though_a_check_never_reads_the_answer():
    with http_desk(expires_at(1)) as server:
        settings = Settings(target=Target("url", server.url, Route(retry_for=0)), clauses=[UNDERLYING])
        with settings.connect(RULEBOOK) as connection:
            asker = RequestSender(connection, RULEBOOK, settings)
            asker.begin(Heading("careless", "sweep", "oracle", (UNDERLYING,)))
            asker.ask(UNDERLYING, [("underlying", {"product": "crude", "month": "2028-05"})] * 2)
            tally = asker.finish()
    assert tally.counts().not_judged == 2 and "401" in tally.troubles[0]


def test_plain_pytest_skips_and_exits_2():
    with http_desk(expires_at(3)) as server:
        done = plain_pytest(*SUITE, "--sut-url", server.url, "--sut-clause", UNDERLYING, "--sut-retry-for", "0")
    assert done.returncode == 2 and "not judged, because the system answered HTTP 401" in done.stdout
    assert "failed" not in done.stdout


def test_smoke_fails_nothing_for_network_errors_or_a_server_without_batches():
    with http_desk(expires_at(3)) as server:
        done = clausecheck("smoke", "--url", server.url, "--retry-for", 0)
    assert done.returncode == 2 and " 0 failed" in done.stdout and "token expired" in done.stdout
    with http_desk(lambda post: post.batched and (400, "one at a time")) as server:
        assert clausecheck("smoke", "--url", server.url).returncode == 0


def test_a_child_that_will_not_start_again_fails_only_the_request_that_ended_it(tmp_path, monkeypatch):
    script = tmp_path / "desk.py"
    script.write_text(
        "import os\nfrom tests.protocol.unruly import main\nos.remove(__file__)\nmain('crash', 'underlying')"
    )
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(ROOT)]))
    request = ("underlying", {"product": "crude", "month": "2028-05"})
    with Connection(Target("cmd", module("desk")), 10) as connection:
        first, second = connection.ask(*request), connection.ask(*request)
    assert isinstance(first, Breakdown) and second.trouble and "did not come back" in second.reason
