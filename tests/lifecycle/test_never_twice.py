"""No request that changes a system is sent twice, and a history that is cut short says where."""

import json
import signal
import subprocess
import sys
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread

import pytest

from clausecheck.lifecycle.system import BadReply, CannotContinue
from clausecheck.report.model import load_report
from tests.faults.lifecycle.offices import BOOK_FAULTS
from tests.faults.lifecycle.systems import START, adapter_for, play
from tests.runs import run
from tests.support import ROOT

slow = pytest.mark.catalogue
FLAGS = ("--lifecycle", "--quick", "--clause", "310.02")

DIES_AFTER_BOOKING = """
import json, sys
from tests.faults.lifecycle.systems import adapter_for
call = adapter_for().call
for request in map(json.loads, sys.stdin):
    result, ref = call(request["method"], request["params"]), request["params"].get("ref")
    if ref:
        print(ref, file=open(sys.argv[1], "a"), flush=True)
    if ref == "r9":
        sys.exit("out of memory")
    print(json.dumps({"id": request["id"], "result": result}), flush=True)
"""


@contextmanager
def served(call, at_ref, mishap):
    """Yield the URL of a system that books the request with this ref and then has a mishap, and the refs it got."""
    refs = []

    class Handler(BaseHTTPRequestHandler):
        protocol_version, disable_nagle_algorithm = "HTTP/1.1", True

        def do_POST(self):
            request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))  # a batch would be a list
            result, ref = call(request["method"], request["params"]), request["params"].get("ref")
            refs.extend([ref] if ref else [])
            self.close_connection = ref == at_ref
            if status := mishap() if ref == at_ref else 200:
                body = json.dumps({"id": request["id"], "result": result}).encode() if status == 200 else b""
                self.send_response(status)
                self.send_header("Content-Length", str(len(body)))
                self.end_headers()
                self.wfile.write(body)

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", refs
        finally:
            server.shutdown()


def refs_up_to(last):
    return [f"r{number}" for number in range(1, last + 1)]


@pytest.mark.parametrize(("status", "more"), [(None, ()), pytest.param(503, ("--jobs", "2"), marks=slow)])
def test_a_lost_reply_ends_the_run_and_names_its_ref(tmp_path, status, more):
    with served(adapter_for().call, "r9", lambda: status) as (url, refs):
        result = run(tmp_path, *FLAGS, "--url", url, *more)
    assert refs == refs_up_to(9)
    assert (result.status, result.report["verdict"], result.report["lifecycle"]["last_ref"]) == (2, "incomplete", "r9")
    assert "ref r9" in result.stdout


@slow
def test_a_breach_that_was_already_found_still_fails_the_run(tmp_path):
    faulty = adapter_for(BOOK_FAULTS["BooksAFutureForEachUnit"].office(START))
    with served(faulty.call, "r80", lambda: None) as (url, refs):
        result = run(tmp_path, *FLAGS, "--url", url)
    assert (refs, result.status, result.report["complete"]) == (refs_up_to(80), 1, False)


@slow
def test_a_dead_adapter_is_not_started_again(tmp_path):
    (tmp_path / "dies.py").write_text(DIES_AFTER_BOOKING)
    command = f"{sys.executable} {tmp_path / 'dies.py'} {tmp_path / 'refs'}"
    result = run(tmp_path / "out", *FLAGS, "--cmd", command, env={"PYTHONPATH": str(ROOT)})
    assert (tmp_path / "refs").read_text().split() == refs_up_to(9)
    assert result.status == 2 and "ref r9" in result.stdout and "out of memory" in result.stdout


@slow
def test_an_interrupt_leaves_a_report_that_names_the_last_ref(tmp_path):
    reached, over = Event(), Event()
    with served(adapter_for().call, "r9", lambda: reached.set() or not over.wait(60)) as (url, refs):
        command = [sys.executable, "-m", "clausecheck", "run", *FLAGS, "--url", url, "--out", tmp_path]
        with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL) as child:
            assert reached.wait(60)
            child.send_signal(signal.SIGTERM)
        over.set()
    report = load_report(tmp_path)
    assert (child.returncode, report.complete, report.lifecycle.last_ref, refs) == (2, False, "r9", refs_up_to(9))


@pytest.mark.parametrize(
    ("method", "result", "named"),
    [
        ("book_trade", {"ok": True}, "`accepted`"),
        ("book_months", {"months": ["FEB27"]}, "months[0]"),
        ("book_strikes", {"calls": ["NaN"], "puts": []}, "`calls`"),
        ("book_end_of_day", {"date": "tomorrow"}, "`date`"),
        ("book_positions", {"options": [], "futures": [], "premiums": [{"account": "A", "amount": 1}]}, "`currency`"),
    ],
)
def test_a_reply_of_the_wrong_shape_names_its_field_and_ends_the_history(method, result, named):
    call, sent = adapter_for().call, []

    def misshapen(asked, params):
        sent.append(asked)
        return result if asked == method else call(asked, params)

    with pytest.raises(BadReply) as error:
        play(misshapen, ["crude"])
    assert named in str(error.value) and sent.index(method) == len(sent) - 1


def test_a_book_that_an_earlier_run_left_is_not_judged():
    call = adapter_for(without=["book_reset"]).call
    play(call, ["crude"], days=5)
    with pytest.raises(CannotContinue, match="fresh instance"):
        play(call, ["crude"], days=5)
