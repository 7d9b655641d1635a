"""This times a default run of the oracle, and a deeper one: python -m benchmarks.scale [--against PYTHON]"""

import argparse
import json
import os
import resource
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from math import ceil
from subprocess import DEVNULL
from tempfile import TemporaryDirectory

from benchmarks.targets import conclude


def certify_here(depth: int) -> None:
    from clausecheck.certify.runner import certify
    from clausecheck.certify.settings import Settings
    from clausecheck.protocol.transport.connection import Connection
    from clausecheck.reference.rulebook import Rulebook, built_in_rulebook
    from clausecheck.report.waivers import Waivers

    rulebook, connections = built_in_rulebook(), list[Connection]()

    class Counted(Settings):
        def connect(self, rulebook: Rulebook) -> Connection:
            connections.append(super().connect(rulebook))
            return connections[-1]

    clauses = [clause.id for clause in rulebook.register.clauses if clause.kind != "specification"]
    report = certify(rulebook, Counted(clauses=clauses, depth=depth), Waivers()).report
    assert report.verdict == "conforms", report.problems
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps([sum(connection.asked for connection in connections), peak]))


def measure(depth: int) -> tuple[int, float, float]:
    """Return questions, seconds and megabytes, from a new process."""
    started = time.perf_counter()
    questions, megabytes = json.loads(subprocess.check_output([sys.executable, "-m", "benchmarks.scale", str(depth)]))
    seconds = time.perf_counter() - started
    print(f"depth {depth}: {questions:,} questions in {seconds:.1f} s and {megabytes:.0f} MB")
    return questions, seconds, megabytes


def _cpu_seconds(python: str, runs: int) -> float:
    """Return the CPU seconds of one default run, on average."""
    if hasattr(os, "sched_setaffinity"):  # of this thread, and so of its children
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    seconds = 0.0
    with TemporaryDirectory() as folder:  # not the checkout, whose own package either Python would import
        for _ in range(runs):
            child = subprocess.Popen([python, "-m", "clausecheck", "run"], cwd=folder, stdout=DEVNULL, stderr=DEVNULL)
            _, child.returncode, usage = os.wait4(child.pid, 0)
            assert child.returncode == 0, f"{python} failed"
            seconds += usage.ru_utime + usage.ru_stime
    return seconds / runs


def against(python: str) -> dict[str, bool]:
    """Run both side by side on one core, since a shared machine's speed can halve between two runs."""
    with ThreadPoolExecutor(2) as pool:
        now, before = pool.map(_cpu_seconds, (sys.executable, python), (3, 2))
    ratio = now / before
    return {f"{now:.1f} s, {ratio:.2f} times the {before:.1f} s of that release (at most 2/3)": ratio <= 2 / 3}


def main(earlier: str | None) -> None:
    targets = against(earlier) if earlier else {}
    questions, seconds, megabytes = measure(1)
    # Exhaustive sweeps do not grow with depth, so a second point finds the depth for ten times the questions.
    depth = 1 + ceil(9 * questions / (measure(2)[0] - questions))
    more, longer, larger = (b / a for a, b in zip((questions, seconds, megabytes), measure(depth), strict=True))
    conclude(
        targets
        | {
            f"{questions:,} questions (from 100,000 to 200,000)": 100_000 <= questions <= 200_000,
            f"{megabytes:.0f} MB (under 300)": megabytes < 300,
            f"{more:.1f} times the questions in {longer:.1f} times as long (at most 11 for 10)": longer <= 1.1 * more,
            f"and {larger:.2f} times the memory (flat: at most 1.25)": larger <= 1.25,
        }
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("depth", nargs="?", type=int, help=argparse.SUPPRESS)
    parser.add_argument("--against", metavar="PYTHON", help="one that has the release of commit 42c65be")
    options = parser.parse_args()
    certify_here(options.depth) if options.depth else main(options.against)
