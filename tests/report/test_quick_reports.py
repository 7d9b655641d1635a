"""A quick run never reads as a full one, in any format."""

import pytest
from msgspec.structs import replace

from clausecheck.certify.settings import Settings
from clausecheck.report.diff import compare
from clausecheck.report.markdown import to_markdown
from clausecheck.report.matrix import to_matrix
from clausecheck.report.model import load_report
from clausecheck.report.verdict_text import QUICK
from tests.runs import run
from tests.support import RULEBOOK, SAMPLES, clausecheck


def test_every_format_says_that_it_was_not_a_full_run(tmp_path):
    result = run(tmp_path, "--quick", "--clause", "117101.C")
    assert (result.status, result.report["verdict"], result.report["quick"]) == (0, "partial", True)
    report, register = load_report(tmp_path), RULEBOOK.register
    files = [(tmp_path / name).read_text(encoding="utf-8") for name in ("report.html", "junit.xml")]
    for text in (result.stdout, to_markdown(report, RULEBOOK), *files):
        assert "not a full one" in text and "conforms" not in text.lower()
    assert QUICK in result.stdout and "not a full run" in to_matrix([report], register)


@pytest.mark.parametrize(("flag", "said"), [("--thorough", "not both"), ("--require-all", "cannot meet")])
def test_flags_that_ask_for_more_are_refused(tmp_path, flag, said):
    done = clausecheck("run", "--quick", flag, "--out", tmp_path)
    assert done.returncode == 2 and said in done.stderr


def test_the_command_that_repeats_a_failure_is_quick_too():
    assert "--quick" in Settings(clauses=[], quick=True).command(["117101.C"]).split()


def test_full_then_quick_is_lost_coverage_and_the_reverse_is_not():
    full = load_report(SAMPLES / "report-1.json")
    quick = replace(full, quick=True)
    assert [compare(*pair).exit_status for pair in ((full, quick), (quick, full), (quick, quick))] == [1, 0, 0]
    assert "--quick" in compare(full, quick).lost_coverage[0].what
