"""These fixtures run `clausecheck audit` in this process. Expected values are model-labelled from the rule text."""

import json
import sys
from functools import cache
from typing import NamedTuple

import pytest
import typer.main

from clausecheck.cli import main
from clausecheck.reference import outside

# Building the command line and searching the installed packages take longer than most audits.
built_once, searched_once = cache(typer.main.get_command), cache(outside.entry_points)


class Done(NamedTuple):
    status: int
    stdout: str
    stderr: str

    @property
    def json(self):
        assert self.stdout, self.stderr
        return json.loads(self.stdout)

    @property
    def findings(self):
        return [(f["row"], f["clause"], f["expected"], f["actual"]) for f in self.json["findings"]]

    @property
    def places(self):
        return [finding[:2] for finding in self.findings]

    @property
    def counts(self):
        return self.json["checked"], self.json["skipped"], self.json["unreadable"]

    @property
    def clauses(self):
        return {finding[1] for finding in self.findings}

    @property
    def gaps(self):
        return " / ".join(remark["what"] for remark in self.json["not_checked"])


@pytest.fixture
def audit(tmp_path, monkeypatch, capsys):
    """Return a function that audits a path, or a file's content in which " | " separates lines."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(typer.main, "get_command", built_once)
    monkeypatch.setattr(outside, "entry_points", searched_once)

    def run(table, *flags, as_json=True):
        if isinstance(table, str | bytes):
            content = table if isinstance(table, bytes) else (table.replace(" | ", "\n") + "\n").encode()
            (table := tmp_path / "export").write_bytes(content)
        monkeypatch.setattr(sys, "argv", ["clausecheck", "audit", str(table), *map(str, flags)] + ["--json"] * as_json)
        with pytest.raises(SystemExit) as stop:
            main()
        return Done(stop.value.code, *capsys.readouterr())

    return run
