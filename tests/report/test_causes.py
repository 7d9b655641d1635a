"""The first screen says what to fix: a cause at a time, the soonest first, each with a simple example."""

import re

import pytest

from tests.certify.realistic_systems import system
from tests.runs import run
from tests.support import clausecheck

CLAUSES = [word for name in ("gsci.calendar", "117101.E", "309A02.A") for word in ("--clause", name)]


def in_order(stdout):
    return re.findall(r"^FAILED (\S+)", stdout, re.M)


@pytest.fixture(scope="module")
def lean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lean")
    return folder, run(folder, *system("Lean"), *CLAUSES, "--as-of", "2027-01-10")


def test_the_cause_that_bites_soonest_comes_first(lean):
    # February copper ends on 26 January, and the next AUD/JPY option on 5 February. GSCI's holiday is long past.
    order = in_order(lean[1].stdout)
    assert (order[0], order[-1]) == ("117101.E", "gsci.calendar")
    assert "2027-01-26, in 16 days" in lean[1].stdout


def test_the_date_changes_the_order_and_nothing_else(lean, tmp_path):
    later = run(tmp_path, *system("Lean"), *CLAUSES, "--as-of", "2027-02-01")
    assert in_order(later.stdout)[0] == "309A02.A"
    for field in ("status", "counts", "failed_cases"):
        assert [each[field] for each in later.report["clauses"]] == [each[field] for each in lean[1].report["clauses"]]


def test_two_faults_in_one_clause_stay_two(lean):
    causes = [cause["id"].rpartition("/")[2] for cause in lean[1].clause("309A02.A")["causes"]]
    assert sorted(causes) == ["at-the-money", "in-the-money"]


def test_a_failure_against_a_published_date_cites_it(lean):
    assert "CME Daily Bulletin of 2022-01-26 (exchange)" in lean[1].stdout


def test_the_page_has_a_timeline_of_the_wrong_months(lean):
    page = (lean[0] / "report.html").read_text(encoding="utf-8")
    assert 'class="timeline"' in page and "2022-12" in page.partition('class="timeline"')[2]


def test_one_failing_product_fits_in_sixty_lines(tmp_path):
    result = run(tmp_path, *system("TwoHolidays"), "--product", "aluminum", "--quick")
    assert len(result.having("failed")) >= 3 and len(result.stdout.splitlines()) <= 60


def test_an_example_keeps_only_the_holidays_that_it_needs_and_a_seed_repeats_it(tmp_path):
    runs = [run(tmp_path / name, *system("TwoHolidays"), "--clause", "XX.07(C)") for name in "ab"]
    examples = [[cause["example"] for cause in each.clause("aluminum.calendar")["causes"]] for each in runs]
    assert examples[0] == examples[1] != []
    # Two are read, so the one that is lost comes third.
    assert {len(example["params"]["holidays"]) for example in examples[0]} == {3}


@pytest.mark.parametrize("day", ["2027-02-30", "soon", "27-1-1"])
def test_a_bad_date_is_named(tmp_path, day):
    done = clausecheck("run", "--as-of", day, "--out", tmp_path)
    assert done.returncode == 2 and "--as-of" in done.stderr and day in done.stderr
