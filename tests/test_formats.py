"""Files that users stored with an earlier release. A sample is never edited: a new version gets its own."""

import json
from datetime import date
from decimal import Decimal

import pytest

from clausecheck.base.errors import UserError
from clausecheck.reference.fixtures import load_fixtures
from clausecheck.reference.tables import load_tables
from clausecheck.report.failed_cases import case_id
from clausecheck.report.model import load_report, to_json
from clausecheck.report.waivers import Waivers
from tests.runs import run
from tests.support import RULEBOOK, SAMPLES, clausecheck


def within(stored, now):
    if isinstance(stored, dict):
        return all(name in now and within(value, now[name]) for name, value in stored.items())
    if isinstance(stored, list):
        return len(stored) == len(now) and all(map(within, stored, now))
    return stored == now


def test_a_version_1_report_opens_whole():
    path = SAMPLES / "report-1.json"
    assert within(json.loads(path.read_text(encoding="utf-8")), json.loads(to_json(load_report(path))))
    assert "FAILED XX.03" in clausecheck("show", path).stdout


def test_a_later_report_asks_for_an_upgrade(tmp_path):
    (tmp_path / "report.json").write_text('{"format": 99}')
    with pytest.raises(UserError, match="upgrade"):
        load_report(tmp_path)


def test_version_1_waivers_still_name_their_cases():
    waivers = Waivers.load(SAMPLES / "waivers-1.toml")
    case = case_id("XX.03", "check_price", {"both_liquidate": False, "price": "cabinet", "product": "aluminum"})
    assert [waiver.until for waiver in waivers.covering("XX.03", case)] == [date(2999, 12, 31)]
    assert [waiver.reason for waiver in waivers.covering("310.01", "any")] == ["Another."]


def test_a_field_that_must_be_ignored_makes_no_new_case_for_a_waiver_to_miss():
    params = {"product": "crude", "month": "2027-07", "remark": "ignore-me"}
    assert case_id("310.01", "expiry", params) == "310.01/expiry/2027-07"


def test_version_1_cases_and_tables_open_whole():
    expiry, price = load_fixtures(RULEBOOK, SAMPLES / "cases-1.toml")
    assert (expiry.clause, expiry.expect, expiry.source) == ("310.01", {"date": "2027-11-16"}, "Our security master")
    assert (price.params["price"], price.expect) == ("0.07", {"valid": True, "premium": "70"})
    copper = load_tables(RULEBOOK, SAMPLES / "tables-1.toml")["copper"]
    assert (copper.price_limit, copper.positions.limit, copper.strikes[1].step) == (
        Decimal("0.25"),
        500,
        Decimal("0.01"),
    )


def test_a_version_1_proposal_opens():
    assert "229" in clausecheck("impact", SAMPLES / "proposal-1.toml").stdout


def test_the_waivers_and_the_baseline_of_commit_42c65be_still_give_exit_0(tmp_path):
    system = (
        "--python",
        "tests.certify.realistic_systems:ShortTable",
        "--clause",
        "crude.calendar",
        "--clause",
        "310.01",
    )
    assert run(tmp_path, *system, "--waivers", SAMPLES / "waivers-1-written.toml").status == 0
    assert clausecheck("diff", SAMPLES / "report-1-waived.json", tmp_path).returncode == 0


def test_an_old_waiver_for_what_no_market_brings_is_a_note_and_no_failure(tmp_path):
    system = "--python", "tests.certify.realistic_systems:LimitedWithOptions", "--clause", "310.06"
    result = run(tmp_path, *system, "--waivers", SAMPLES / "waivers-1-limits.toml")
    assert result.status == 0 and "cover only cases beyond the market range" in result.stdout
