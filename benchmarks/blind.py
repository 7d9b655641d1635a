"""How many of a set of blind faults a run finds: `python -m benchmarks.blind SET [--quick]`, such as `first`."""

import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from os import cpu_count
from pathlib import Path
from tempfile import TemporaryDirectory

from clausecheck.chapters import CHAPTERS
from clausecheck.report.model import load_report

TARGETS = {False: 0.95, True: 0.85}


def failed_clauses(fault: list[str], flags: list[str]) -> set[str]:
    system = shlex.join([sys.executable, "-m", "tests.blind", *fault])
    with TemporaryDirectory() as out:
        command = [sys.executable, "-m", "clausecheck", "run", "--cmd", system, "--out", out, *flags]
        subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        return {clause.id for clause in load_report(Path(out)).failed()}


def main(name: str, *flags: str) -> int:
    faults, quick = import_module(f"tests.blind.{name}").FAULTS, "--quick" in flags

    def outcome(fault_name: str) -> str:
        fault = faults[fault_name]
        failed = failed_clauses(["--fault", f"{name}/{fault_name}"], [*flags, "--product", fault.product])
        broken = {fault.clause, *fault.also}
        if fault.clause.startswith(fault.product):  # a wrong calendar or future gives wrong last trading days too
            broken |= {CHAPTERS[fault.product].clause(method) for method in ("expiry", "futures_expiry")}
        result = (
            "right"
            if fault.clause in failed <= broken
            else "elsewhere too"
            if fault.clause in failed
            else "elsewhere"
            if failed
            else "missed"
        )
        if result != "right":
            print(f"{result}: {fault_name} ({fault.clause}) {', '.join(sorted(failed))}", flush=True)
        return result

    alarms = failed_clauses([], list(flags))
    print(f"False alarms: {', '.join(sorted(alarms)) or 'none'}", flush=True)
    with ThreadPoolExecutor(cpu_count()) as pool:
        outcomes = list(pool.map(outcome, faults))
    right, found = outcomes.count("right"), len(outcomes) - outcomes.count("missed")
    print(f"{found} of {len(outcomes)} found, and {right} at their own clause alone: {right / len(outcomes):.1%}")
    print(f"Target: {TARGETS[quick]:.0%}, with no false alarm")
    return int(bool(alarms) or right / len(outcomes) < TARGETS[quick])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
