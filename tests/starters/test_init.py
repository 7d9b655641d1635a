import json
import shlex
import shutil
import subprocess

import pytest

from clausecheck.report.model import load_report
from clausecheck.starters import start_command, write_starter
from tests.support import ROOT, clausecheck, require

PROGRAMS = {"python": "python3", "javascript": "node", "java": "java"}
GUIDE = (ROOT / "docs" / "vendor.md").read_text(encoding="utf-8")


def next_commands(done):
    return [shlex.split(line)[1:] for line in done.stdout.splitlines() if line.startswith("  clausecheck")]


@pytest.mark.parametrize("language", PROGRAMS)
def test_the_printed_commands_reach_a_partial_verdict(language, tmp_path):
    require(shutil.which(PROGRAMS[language]), PROGRAMS[language])
    smoke, run = next_commands(clausecheck("init", "--language", language, cwd=tmp_path))
    done = clausecheck(*smoke, cwd=tmp_path)
    assert done.returncode == 0 and done.stdout and done.stdout in GUIDE
    assert clausecheck(*run, "--clause", "310.06", "--clause", "310.07", cwd=tmp_path).returncode == 0
    report = load_report(tmp_path / "clausecheck-out")
    assert (report.verdict, [clause.status for clause in report.clauses]) == ("partial", ["passed", "partial"])


@pytest.mark.parametrize("language", PROGRAMS)
def test_a_starter_reads_any_request_and_outlives_an_error(language, tmp_path):
    require(shutil.which(PROGRAMS[language]), PROGRAMS[language])
    odd = 'é"\\\n\t{[,'
    requests = [
        (odd, {"product": "crude", "days": [{"a": None, "b": [-1, True, {}, []]}, {odd: odd}]}),
        ("check_price", {"product": "crude", "price": "dear"}),
        ("check_price", {"product": "crude", "price": "1E+1"}),
    ]
    lines = "".join(json.dumps({"id": n, "method": m, "params": p}) + "\n" for n, (m, p) in enumerate(requests))
    command = shlex.split(start_command(language, write_starter(language, tmp_path)))
    done = subprocess.run(command, input=lines, capture_output=True, encoding="utf-8")
    unknown, broken, priced = map(json.loads, done.stdout.splitlines())
    assert unknown["error"]["code"] == -32601 and odd in unknown["error"]["message"]
    assert broken["error"]["code"] == -32603
    assert (priced["id"], float(priced["result"]["premium"])) == (2, 10_000)


@pytest.mark.parametrize("folder", ["new/it's $HOME `x`", "-v"])
def test_an_odd_folder_survives_the_shell(folder, tmp_path):
    line = clausecheck("init", "--", folder, cwd=tmp_path).stdout.splitlines()[2]
    words = subprocess.run(["sh", "-c", f"printf '%s\\n' {line}"], capture_output=True, text=True).stdout.splitlines()
    assert clausecheck(*words[1:], cwd=tmp_path).returncode == 0


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "adapter.py").write_text("mine")
    (tmp_path / "adapter.mjs").symlink_to("elsewhere")
    for args, cause in (
        ([], "will not be overwritten"),
        (["--language", "javascript"], "will not be overwritten"),
        (["adapter.py"], "not a folder"),
        (["--language", "cobol"], "cobol"),
    ):
        done = clausecheck("init", *args, cwd=tmp_path)
        assert done.returncode == 2 and cause in done.stderr
    assert (tmp_path / "adapter.py").read_text() == "mine" and (tmp_path / "adapter.mjs").is_symlink()
