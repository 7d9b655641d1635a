"""This times --jobs against a system that takes 20 ms a call: python -m benchmarks.jobs"""

import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.targets import conclude
from clausecheck.report.model import Report, load_report

SLOW_SYSTEM = shlex.join(
    [sys.executable, "-m", "tests.faults.desk", "--delay", "0.02", "--months", "2026-01", "2030-12"]
)
CLAUSES = [word for clause in ("copper.calendar", "117101.E", "117101.F") for word in ("--clause", clause)]


def timed(jobs: int) -> tuple[float, Report]:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "clausecheck", "run", "--cmd", SLOW_SYSTEM, *CLAUSES, "--out", out]
        started = time.perf_counter()
        subprocess.run([*command, "--jobs", str(jobs)], check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - started, load_report(Path(out))


def main() -> None:
    serial, report = timed(1)
    print(f"serial: {report.counts.judged:,} checks in {serial:.0f} s")
    targets = {}
    for jobs in (2, 4):
        seconds, spread = timed(jobs)
        same = spread.clauses == report.clauses
        targets[f"--jobs {jobs}: {serial / seconds:.1f} times as fast, with the same clauses"] = (
            same and seconds < serial
        )
    conclude(targets)


if __name__ == "__main__":
    main()
