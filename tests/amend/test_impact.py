"""These tests run `clausecheck impact`."""

import json
import re
from dataclasses import fields, replace
from datetime import date, time
from decimal import Decimal

import pytest

from clausecheck.amend.impact import compare
from clausecheck.amend.impact.terminal import print_impact
from clausecheck.base.errors import UserError
from clausecheck.reference.answers import Oracle
from clausecheck.reference.proposal_files import Proposal, load_proposal
from clausecheck.reference.terms import amended
from oracle import Month
from tests.support import ROOT, RULEBOOK, clausecheck

EXAMPLES = ROOT / "examples" / "impact"


@pytest.fixture
def one_year(monkeypatch):
    monkeypatch.setattr(compare, "MONTHS", [Month(2027, number) for number in range(1, 13)])


@pytest.fixture
def propose(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "proposal.toml").write_text(text, encoding=encoding)
        return load_proposal(RULEBOOK, tmp_path / "proposal.toml")

    return load


def differences(proposal):
    """Return each changed answer by product, question and month."""
    return {
        (product, difference.question, month): (change.before, change.after)
        for product in proposal.products
        for difference in (
            *compare.standing_differences(RULEBOOK, proposal, product),
            *compare.monthly_differences(Oracle(RULEBOOK), compare.amended_oracle(RULEBOOK, proposal), product),
        )
        for change in difference.changes
        for month in change.months or [""]
        if RULEBOOK.register.by_id()[difference.clause].product == product
    }


def test_the_worked_example():
    done = clausecheck("impact", EXAMPLES / "crude-wider-ladder.toml", "--json")
    impact = json.loads(done.stdout)
    assert (done.returncode, impact["format"], impact["months"]) == (0, 1, ["1982-01", "2099-12"])
    assert impact["terms"][0] == {"product": "crude", "name": "count", "before": "20", "after": "100"}
    broken = {each["clause"] for each in impact["broken"]}
    assert "310.05(B)" in broken and all(clause.startswith("310.05") for clause in broken)
    assert [each["clause"] for each in impact["differences"]] == ["310.05(B)", "310.05(C)"]
    (opening,) = impact["differences"][0]["changes"]
    # 201 in the band, 20 above it, and the 8 below it that are positive.
    assert opening["before"].startswith("61 strikes: 37.50 to")
    assert opening["after"].startswith("229 strikes: 2.50 to 20.00 by 2.50, 22.00 to")
    assert len(opening["months"]) == 118 * 12


def test_a_new_holiday_moves_only_the_months_that_count_over_it(one_year):
    found = differences(load_proposal(RULEBOOK, EXAMPLES / "new-holiday.toml"))
    assert {month for _, _, month in found} == {"", "2027-12"}
    assert found["crude", "expiry", "2027-12"] == ("Tue 2027-11-16", "Mon 2027-11-15")
    assert found["copper", "expiry", "2027-12"] == ("Tue 2027-11-23", "Thu 2027-11-18")
    assert found["copper", "expiry of a month that is already listed", "2027-12"][1] == "Mon 2027-11-22"
    assert ("aluminum", "expiry", "2027-12") not in found


@pytest.mark.parametrize(
    ("text", "question", "month", "before", "after"),
    [
        ("[gsci]\ntick = 0.10", "the price 0.05", "", "valid, USD 12.5 a contract", "invalid"),
        ("[copper]\nexpiry_days = 5", "expiry", "2027-08", "Tue 2027-07-27", "Mon 2027-07-26"),
        ("[crude]\nfreeze_days = 2", "last day for new strikes", "2027-12", "Mon 2027-11-15", "Thu 2027-11-11"),
        ("[crude]\nmax_new_per_day = 0", "last day for new strikes", "2027-12", "Mon 2027-11-15", "never"),
        ("[holidays]\nopened = [2027-11-25]", "expiry", "2027-12", "Wed 2027-11-24", "Thu 2027-11-25"),
        (
            "[aluminum]\nexpiry_day_deadline = '14:30'",
            "last notice of exercise on expiry day",
            "2027-12",
            "Wed 2027-11-24 16:00 EST",
            "Wed 2027-11-24 14:30 EST",
        ),
    ],
)
def test_before_and_after(one_year, propose, text, question, month, before, after):
    proposal = propose(text)
    assert differences(proposal)[proposal.products[0], question, month] == (before, after)


def nudged(value):
    if isinstance(value, bool):
        return not value
    if isinstance(value, tuple):
        return value[1:] if value else (Decimal("0.00005"),)
    if isinstance(value, time):
        return value.replace(minute=value.minute + 1)
    return "EUR" if isinstance(value, str) else value * 2 if isinstance(value, Decimal) else (value or 0) + 1


@pytest.mark.parametrize("product", RULEBOOK.chapters)
def test_no_term_can_change_unseen(one_year, product):
    terms, unseen = RULEBOOK.chapters[product].rules.TERMS, []
    for name in (each.name for each in fields(terms)):
        current = getattr(terms, name)
        assert current is None or amended(RULEBOOK.chapters[product], {name: json_like(current)}) == terms
        # AUD/JPY's futures outlast the option by a week, so one more day decides nothing.
        value = 10 if name == "underlying_gap_days" else nudged(current)
        if not differences(Proposal("", [product], {product: replace(terms, **{name: value})}, [], [])):
            unseen.append(name)
    assert unseen == []


def json_like(value):
    return list(map(json_like, value)) if isinstance(value, tuple) else str(value) if type(value) is Decimal else value


def test_another_spelling_of_the_same_value_is_no_difference(one_year, propose):
    found = differences(propose("[crude]\nincrement = 0.5\nsize = 1e3\ncabinet_price = 0.002"))
    assert {question for _, question, _ in found} == {"the price 0.001", "the price 0.002", "the price cabinet"}


def test_the_terminal_shows_what_breaks_and_the_coming_months(one_year, propose, capsys):
    print_impact(
        compare.assess(RULEBOOK, propose('title = "Sooner\\u001b[2J"\n[copper]\nexpiry_days = 9')), Month(2027, 6)
    )
    shown = capsys.readouterr().out
    assert shown.startswith("Sooner\\x1b[2J\n  copper.expiry_days: 4 -> 9\n")
    assert "(copper/dates.feature)" in shown and "(fixture: CME " in shown
    assert [line.split()[0] for line in shown.splitlines() if line.startswith("    2027")] == [
        *("2027-06", "2027-07", "2027-08", "2027-09")
    ]


def test_a_proposal_as_people_save_it(propose):
    text = 'format = 1\n["AUD/JPY"]\nclose = "8:30"\ntick = "0.02"\nfutures_days = "3"\n'
    proposal = propose(text + '[holidays]\nclosed = ["2027-11-23"]', "utf-16")
    assert (proposal.terms["audjpy"].close, proposal.terms["audjpy"].tick) == (time(8, 30), Decimal("0.02"))
    assert (proposal.terms["audjpy"].futures_days, proposal.closed) == (3, [date(2027, 11, 23)])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "changes nothing"),
        ("[crude]\ncount = 20", "changes nothing"),
        ("format = 2", "format 1 only"),
        ("title = 3", "title takes text"),
        ("count = 100", "'count' is unknown here; a term goes under one of [aluminum]"),
        ("crude = 100", "must be a table"),
        ("[crude]\n[Crude]", "two tables for crude"),
        ("[crude]\ncuont = 100", "no term 'cuont' (did you mean count?). The terms of [crude] are now:\n  size = 1000"),
        *((f"[crude]\ntick = {bad}", "crude.tick takes a number") for bad in (0, -0.01, "nan", "inf", "true", "1e-9")),
        ("[crude]\ntick = '0,01'", "not 0,01"),
        *((f"[crude]\ncount = {bad}", "a whole number from 0 to 500") for bad in (10**9, -1, 2.5, "true", "[1]")),
        pytest.param("[crude]\ncount = 0x" + "f" * 9000, "so large", id="huge"),
        ("[copper]\nexpiry_days = 0", "from 1 to 60"),
        ("[copper]\ndelivery_months = []", "a list of 1 to"),
        ("[copper]\ndelivery_months = [3, 13]", "from 1 to 12, not 13"),
        *((f"[gsci]\nnotice_deadline = {bad}", "a local time") for bad in (19, "'25:00'", "'19:00Z'", "'7 pm'")),
        ("[aluminum]\nmiddle_increment = 0.03", "must be a multiple of both"),
        ("[aluminum]\nlow_tier_top = 2", "must be below"),
        ("[holidays]\nclose = [2027-11-23]", "takes the lists closed and opened"),
        ("[holidays]\nclosed = [2027-11-27]", "is a Saturday"),
        ("[holidays]\nclosed = [2027-11-25]", "is closed already"),
        ("[holidays]\nopened = [2027-11-24]", "is open already"),
        ("[holidays]\nclosed = [9999-12-31]", "outside the calendar"),
        ("[holidays]\nclosed = [2007-12-24]\nopened = [2007-12-24]", "both closed and opened"),
    ],
)
def test_a_bad_proposal_is_refused_with_its_cause(propose, text, message):
    with pytest.raises(UserError, match=r"proposal\.toml") as refusal:
        propose(text)
    assert message in str(refusal.value)


def test_the_manual_names_every_term():
    manual = (ROOT / "docs" / "impact.md").read_text(encoding="utf-8").splitlines()
    for product, chapter in RULEBOOK.chapters.items():
        rows = " ".join(line for line in manual if line.startswith("| every chapter") or f"`[{product}]`" in line)
        assert set(re.findall(r"`(\w+)`", rows)) == set(vars(chapter.rules.TERMS))
