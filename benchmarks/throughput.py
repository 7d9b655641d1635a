"""This times bulk checks and `serve` against a bare JSON echo: python -m benchmarks.throughput"""

import json
import shlex
import subprocess
import sys
from contextlib import ExitStack
from threading import Thread

from benchmarks.targets import best_seconds, conclude
from clausecheck.certify.judging.case_runner import CaseRunner
from clausecheck.certify.settings import Settings
from clausecheck.protocol.transport.connection import Connection
from clausecheck.protocol.transport.target import Target
from clausecheck.reference.rulebook import built_in_rulebook
from oracle import Month

CALLS = 100_000
SERVE = [sys.executable, "-m", "clausecheck", "serve"]
ECHO = """
import json, sys
for line in sys.stdin:
    request = json.loads(line)
    sys.stdout.write(json.dumps({"jsonrpc": "2.0", "id": request["id"], "result": request["params"]}) + "\\n")
    sys.stdout.flush()
"""
CASES = [("expiry", {"product": "crude", "month": str(Month(2001, 1).plus(n % 720))}) for n in range(CALLS)]


def pipeline(child: "subprocess.Popen[bytes]") -> None:
    """Do the least that a client can: encode each request, and decode each reply."""
    requests, replies = child.stdin, child.stdout
    assert requests and replies

    def write() -> None:
        for number, (method, params) in enumerate(CASES):
            message = {"jsonrpc": "2.0", "id": number, "method": method, "params": params}
            requests.write(json.dumps(message).encode() + b"\n")
        requests.flush()

    Thread(target=write).start()
    assert all("result" in json.loads(replies.readline()) for _ in CASES)


def main() -> None:
    with ExitStack() as stack:
        echo, serve = (
            stack.enter_context(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
            for command in ([sys.executable, "-c", ECHO], SERVE)
        )
        runner = CaseRunner(
            stack.enter_context(Connection(Target("cmd", shlex.join(SERVE)))), built_in_rulebook(), Settings(clauses=[])
        )
        seconds = best_seconds(
            {
                "echo": lambda: pipeline(echo),
                "serve": lambda: pipeline(serve),
                "checks": lambda: runner.check("310.01", CASES),
            }
        )
    counts = runner.tally.counts()
    assert counts.passed == 5 * CALLS, counts
    print(", ".join(f"{name} {CALLS / each:,.0f} a second" for name, each in seconds.items()))
    checks, served = seconds["echo"] / seconds["checks"], seconds["echo"] / seconds["serve"]
    conclude(
        {
            f"checks through a child process: {checks:.2f} of the echo's rate (at least 1/3)": checks >= 1 / 3,
            f"expiries from serve: {served:.2f} of the echo's rate (at least 1/2)": served >= 1 / 2,
        }
    )


if __name__ == "__main__":
    main()
