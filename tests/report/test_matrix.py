import pytest
from msgspec.structs import replace

from clausecheck.report.matrix import to_matrix
from clausecheck.report.model import load_report
from tests.support import RULEBOOK, clausecheck


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("oracle")
    clausecheck("run", "--clause", "310.04", "--clause", "310.07", "--out", out)
    return out


def test_a_selection_and_what_was_not_run_are_stated(folder):
    report = load_report(folder)
    table = to_matrix([report, replace(report, clauses=report.clauses[:1], verdict="incomplete")], RULEBOOK.register)
    assert "| Verdict | conforms (310.04, 310.07 only) | incomplete (310.04, 310.07 only) |" in table
    assert "| 310.04 | passed | passed |\n| 310.07 | passed | not run |\n\nLeft out: " in table
    assert "stale" not in table.lower()


def test_amended_and_removed_clauses_are_marked_stale(folder):
    fresh, old = load_report(folder), load_report(folder)
    old.clauses[0].fingerprint, old.clauses[1].id = "earlier", "310.99"
    table = to_matrix([fresh, old], RULEBOOK.register)
    assert "| 310.04 | passed | passed (stale) |" in table and "| 310.99 | not run | passed (stale) |" in table
    assert "Stale: the text of 310.04, 310.99" in table


def test_a_systems_name_stays_text(folder):
    report = load_report(folder)
    report.system.name, report.system.version = "a|b\n<img>", "[1](x)"
    lines = to_matrix([report], RULEBOOK.register).splitlines()
    assert (lines[0], lines[2]) == (r"| Clause | a\|b \<img\> |", r"| Version | \[1\](x) |")


def test_out_writes_the_table_but_never_over_a_report(folder, tmp_path):
    assert clausecheck("matrix", folder, "--out", tmp_path / "table.md").returncode == 0
    assert (tmp_path / "table.md").read_text() == to_matrix([load_report(folder)], RULEBOOK.register)
    for out, words in ((folder / "report.json", "will not be overwritten"), (".", "is a folder")):
        done = clausecheck("matrix", folder, "--out", out)
        assert done.returncode == 2 and words in done.stderr
    assert load_report(folder).verdict == "conforms"
