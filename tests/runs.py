"""Running `clausecheck run` against the test systems, and reading what it leaves."""

import json
import shlex
import sys
from typing import NamedTuple

from tests.support import clausecheck

FEW_MONTHS = ("--months", "2026-01", "2028-12")


class Run(NamedTuple):
    status: int
    stdout: str
    report: dict

    def clause(self, clause_id):
        return next(clause for clause in self.report["clauses"] if clause["id"] == clause_id)

    def having(self, status):
        return {clause["id"] for clause in self.report["clauses"] if clause["status"] == status}

    def readings(self):
        return {reading["id"]: reading["held"] for reading in self.report["readings"]}


def module(name, *flags):
    return shlex.join([sys.executable, "-m", name, *map(str, flags)])


def desk(*flags):
    return module("tests.faults.desk", *flags)


def run(out, *args, **options):
    done = clausecheck("run", "--out", out, *args, **options)
    assert (out / "report.json").exists(), done.stderr
    return Run(done.returncode, done.stdout, json.loads((out / "report.json").read_text(encoding="utf-8")))
