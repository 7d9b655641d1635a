"""Generated requests: valid, printable, within a quick run's budget, and enough to find faults of rare inputs."""

import json
import re
import shlex
import sys
from collections import Counter
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import partial
from random import Random

import msgspec
import pytest

from clausecheck.base.errors import InvalidParams
from clausecheck.certify.judging import draws
from clausecheck.certify.judging.case_runner import CaseRunner
from clausecheck.certify.judging.finding import Finding, required
from clausecheck.certify.judging.scenario_printer import as_scenario
from clausecheck.certify.plan import Plan
from clausecheck.certify.runner import certify
from clausecheck.certify.scenarios.library import compile_feature
from clausecheck.certify.scenarios.story import Story
from clausecheck.certify.settings import Settings
from clausecheck.parts.clearing import open_shorts
from clausecheck.protocol.transport.connection import Connection
from clausecheck.protocol.transport.target import Target
from clausecheck.reference import answers as reference
from clausecheck.reference.answers import Oracle
from clausecheck.report.waivers import Waivers
from oracle import Month, clearing
from oracle.calendar import CHICAGO
from tests.runs import run
from tests.support import RULEBOOK

FIVE = ("aluminum", "gsci", "crude", "copper", "audjpy")
oracle = Oracle(RULEBOOK).call


def clauses_of(*products):
    return [clause.id for clause in RULEBOOK.register.clauses if clause.product in products]


def tallies(system, clauses, name="", **settings):
    """Yield what each sweep and property finds, in this process. `name` is part of the ids of those to run."""
    with Connection(Target(), oracle=system) as connection:
        plan = Plan(RULEBOOK, Settings(clauses=clauses, **settings), connection.description)
        runner = CaseRunner(connection, RULEBOOK, plan.settings)
        for check in (check for check in plan.checks if name in check.heading.id):
            runner.begin(check.heading)
            check.run(runner, plan.cases(check))
            yield runner.finish()


def failures(system, clauses, name="", **settings):
    return [failure for tally in tallies(system, clauses, name, **settings) for failure in tally.failures()]


def recording(sent):
    def system(method, params):
        sent.append((method, json.loads(json.dumps(params))))
        return oracle(method, params)

    return system


@pytest.fixture(scope="module")
def quick_run():
    sent = []

    class Recorded(Settings):
        def connect(self, rulebook):
            return Connection(Target(), oracle=recording(sent))

    report = certify(RULEBOOK, Recorded(clauses=clauses_of(*FIVE), quick=True), Waivers.load(None)).report
    return report, sent[1:]


def test_a_quick_run_keeps_to_its_budget_and_judges_every_clause(quick_run):
    report, sent = quick_run
    assert 4400 < len(sent) <= 4900  # the rest is kept for tracing failures
    assert (report.complete, report.counts.failed, report.counts.unsupported) == (True, 0, 0)
    assert all(clause.counts.passed for clause in report.clauses if clause.kind == "testable")


def test_a_quick_run_stops_at_its_budget_though_tracing_failures_would_take_more():
    sent = []

    def system(method, params):
        late = {"month": "2040-01"} if method != "strikes" and "month" in params and "shorts" not in params else {}
        return recording(sent)(method, params | late)

    failures(system, clauses_of(*FIVE), quick=True)
    assert len(sent[1:]) == 5000


@pytest.mark.catalogue
def test_a_quick_run_of_every_product_is_not_cut_short(tmp_path):
    products = [word for name in RULEBOOK.chapters for word in ("--product", name)]
    result = run(tmp_path, "--quick", "--edition", "in-force", *products)
    assert (result.status, result.report["counts"]["unsupported"]) == (0, 0)


def test_values_keep_to_the_forms_that_the_manual_allows(quick_run):
    text = json.dumps([params | {"shorts": []} for _, params in quick_run[1]])
    decimals = re.findall(r'"-?([0-9.]+(?:[eE][-+]?[0-9]+)?)"', text)
    assert len(decimals) > 2000 and "null" not in text
    assert all(re.fullmatch(r"(0|[1-9][0-9]*)(\.[0-9]+)?", each) for each in decimals)
    assert max(len(each.partition(".")[2]) for each in decimals) == 8


def test_every_kind_of_request_prints_as_a_scenario_that_reads_back_the_same(quick_run):
    seen = Counter()
    for method, params in quick_run[1]:
        seen[kind := (method, params["product"], *sorted(params))] += 1
        if seen[kind] > 8 or len(str(params)) > 3000:
            continue
        sentence = "the draw varies from one seed to the next" if method == "assign" else ""
        finding = Finding("n", method, params, None, [({}, required(oracle(method, params)))], scenario=sentence)
        printed = as_scenario(RULEBOOK, "n", finding)
        assert printed, params
        story, asked = Story(RULEBOOK), []
        for step in compile_feature(printed, "n").scenarios[0].examples[0]:
            asked.append(story.question(step.text).params) if step.kind == "Outcome" else story.learn(step.text)
        assert asked and all(each == params for each in asked), printed


def test_a_seed_makes_the_same_requests_and_another_seed_others():
    runs = [[], [], []]
    for sent, seed in zip(runs, (5, 5, 6), strict=True):
        failures(recording(sent), ["310.04"], seed=seed, quick=True)
    assert runs[0] == runs[1] != runs[2]


def test_rows_are_split_only_for_a_system_that_declares_it():
    def system(method, params):
        if method == "describe":
            return msgspec.structs.replace(oracle(method, params), options=[])
        rows = [(r["member"], r["month"], r["right"], Decimal(r["strike"])) for r in params.get("shorts", ())]
        assert len(set(rows)) == len(rows)
        return oracle(method, params)

    assert failures(system, ["401A02.B"], quick=True) == []


def misreading(method, name, change):
    """A system that is right but for how it reads one parameter of one method."""

    def system(asked, params):
        return oracle(asked, params | {name: change(params[name])} if asked == method and name in params else params)

    return system


def until_out_of_order(days):
    return next((days[:n] for n in range(1, len(days)) if days[n] < days[n - 1]), days)


def in_chicago(text):
    return datetime.fromisoformat(text).astimezone(CHICAGO)


MISREADINGS = {
    "whole seconds": ("XX.07(A)", "exercise_notice", "received_at", partial(re.sub, r"\.[0-9]+", "")),
    "whole-hour offsets": ("310.01", "announcement", "listed_at", partial(re.sub, r":(30|45)$", ":00")),
    "16-bit counts": ("309A02.B", "mark_to_market", "contracts", lambda number: number % 2**16),
    "prices in doubles": ("117101.C", "check_price", "price", lambda text: repr(float(text))),
    "sorted holidays": ("XX.06(A)", "expiry", "holidays", until_out_of_order),
    "cents truncated from a double": (
        "309A02.A",
        "at_expiry",
        "strike",
        lambda text: str(Decimal(int(float(text) * 100)) / 100) if float(text) < 1000 else text,
    ),
    "a table of 4,096 holidays": ("crude.calendar", "business_day", "holidays", lambda days: days[:4096]),
    "prices to 18 places": ("310.06", "check_price", "price", partial(re.sub, r"(\.[0-9]{18})[0-9]+", r"\1")),
    "an early close on Christmas Eve": (
        "401A02.A",
        "exercise_notice",
        "received_at",
        lambda text: text[:4] + "-12-25T12:00:00Z" if "-12-24 1" in str(in_chicago(text)) else text,
    ),
    "two periods": ("310.04", "may_trade", "futures_hours", lambda periods: periods[:2]),
    "a short memory": ("310.05(C)", "strikes", "days", lambda days: days[:1] + days[1:][-30:]),
    "no early final price": ("401A02.A", "settlement_day", "final_price_on", lambda day: max(day, day[:8] + "14")),
    "clocks without seconds": ("XX.05(B)", "premium_due", "close_of_business", lambda clock: clock[:6] + "00"),
    "names in one case": (
        "XX.07(G)",
        "assign",
        "shorts",
        lambda rows: [r | {"member": r["member"].upper()} for r in rows],
    ),
}


BEYOND_MARKET = ("prices in doubles", "prices to 18 places")


@pytest.mark.parametrize("fault", MISREADINGS)
def test_a_fault_of_a_rare_input_is_found_at_its_clause(fault):
    clause, *how = MISREADINGS[fault]
    assert {failure.clause for failure in failures(misreading(*how), [clause], strict=fault in BEYOND_MARKET)} == {
        clause
    }


def test_an_optional_parameter_that_lingers_into_the_next_request_is_found():
    last = {}

    def system(method, params):
        kept, last["day"] = last.get("day"), (params.get("month"), params.get("final_price_on"))
        lingers = method == "settlement_day" and kept and kept[0] == params["month"] and kept[1]
        return oracle(method, {"final_price_on": kept[1]} | params if lingers else params)

    assert failures(system, ["401A02.A"], "any-settlement")


def test_a_cache_that_forgets_the_decade_is_found_in_any_method():
    kept = {}

    def system(method, params):
        if method != "notice_form":
            return oracle(method, params)
        key = params["month"][3:], params["right"], Decimal(params["strike"])
        return kept.setdefault(key, oracle(method, params))

    assert failures(system, ["XX.07(E)"], quick=True)


def test_closures_follow_an_expiry_into_the_month_before():
    def system(method, params):
        if method == "expiry" and "holidays" in params:
            first = str(Month.parse(params["month"]).plus(-1))
            params = params | {"holidays": [day for day in params["holidays"] if day >= first]}
        return oracle(method, params)

    assert failures(system, ["117101.E"], "any-")


@pytest.mark.parametrize("digits, depth, right", [(20, 1, False), (28, 1, True), (34, 2, False), (60, 2, True)])
def test_a_cross_that_is_rounded_before_its_tick_is_found(digits, depth, right):
    def system(method, params):
        if method != "fixing":
            return oracle(method, params)
        cross = Context(prec=digits).divide(Decimal(params["aud_usd"]), Decimal(params["jpy_usd"]))
        return {"price": str(cross.quantize(Decimal("0.01"), ROUND_HALF_UP))}

    assert (failures(system, ["309A02.A"], "fixing/", depth=depth, strict=True) == []) == right


def test_a_schedule_that_is_known_by_its_length_is_found_in_any_method():
    last = {}

    def system(method, params):
        if method == "allocation" and "holidays" in params:
            if len(last.setdefault("holidays", params["holidays"])) != len(params["holidays"]):
                last["holidays"] = params["holidays"]
            params = params | last
        return oracle(method, params)

    assert failures(system, ["XX.07(C)"], quick=True)


def test_a_freeze_that_comes_round_every_year_is_blamed_on_the_additions_that_it_stops():
    def system(method, params):
        if method == "strikes":
            ends = oracle("expiry", params).date
            live = [
                day for day in params["days"][1:] if not 0 < (ends - date.fromisoformat(day["date"])).days % 365 < 4
            ]
            params = params | {"days": params["days"][:1] + live}
        return oracle(method, params)

    failed = {failure.clause for failure in failures(system, ["XX.02(C)"], "any-path")}
    assert failed and failed <= {"XX.02(C)", "XX.02(D)"}


def drawing(choose):
    """A system whose draw is `choose(held, exercised, seed)`."""

    def system(method, params):
        if method != "assign":
            return oracle(method, params)
        held = open_shorts(reference.parse(method, params))
        return msgspec.structs.replace(
            oracle(method, params), assigned=choose(held, params["exercised"], params["seed"])
        )

    return system


def wheel(held, exercised, seed):
    """From a random place among the contracts, the next so many in turn."""
    total, before, assigned = sum(held.values()), 0, Counter()
    start = Random(seed).randrange(max(total, 1))
    for member, short in [*held.items()] * 2:
        assigned[member] += max(min(before + short, start + exercised) - max(before, start), 0)
        before += short
    return +assigned


def member_by_member(held, exercised, seed):
    random, assigned = Random(seed), Counter()
    for _ in range(exercised):
        assigned[random.choice([member for member in held if assigned[member] < held[member]])] += 1
    return assigned


def never_sparing_the_first(held, exercised, seed):
    if exercised == sum(held.values()) - 1 > 1:
        return Counter(held) - Counter([Random(seed).choice(list(held)[1:])])
    return wheel(held, exercised, seed)


def digits_first(held, exercised, seed):
    first = {member: short for member, short in held.items() if member.isdigit()}
    return wheel(first if sum(first.values()) >= exercised else held, exercised, seed)


@pytest.mark.parametrize(
    "choose, fair", [(wheel, True), (member_by_member, True), (never_sparing_the_first, False), (digits_first, False)]
)
def test_any_fair_draw_passes_on_any_equal_book_and_a_bias_of_rare_books_fails(choose, fair):
    assert (failures(drawing(choose), ["401A02.B"], "any-equal-book") == []) == fair


@pytest.mark.parametrize("shorts, exercised, fair", [((5,), 2, True), ((4, 4), 8, True), ((1, 9), 8, False)])
def test_equal_shares_are_judged_where_the_book_forces_them_or_rules_them_out(shorts, exercised, fair):
    series = {"month": "2027-12", "right": "call", "strike": "180"}
    rows = [{"member": f"M{n}", **series, "quantity": count} for n, count in enumerate(shorts)]
    params = {"product": "gsci", **series, "shorts": rows, "exercised": exercised, "seed": 0}
    with Connection(Target(), oracle=oracle) as connection:
        runner = CaseRunner(connection, RULEBOOK, Settings(clauses=["401A02.B"]))
        draws.check_even(runner, "401A02.B", params, 200)
    assert (runner.finish().failures() == []) == fair


def test_a_draw_that_is_the_same_for_a_run_of_large_seeds_is_found():
    system = drawing(lambda held, exercised, seed: clearing.assign(exercised, held, Random(str(seed)[:10])))
    found = failures(system, ["401A02.B"], "not-by-formula", strict=True)
    assert [failure.reasoning for failure in found] == ["60 seeds in a row all gave one result."]


@pytest.mark.parametrize("rows, books", [(1000, 4), (2**32 // 10**6, 1)])
def test_a_draw_that_stops_at_a_thousand_members_or_at_32_bits_is_found(rows, books):
    found = failures(
        misreading("assign", "shorts", lambda all: all[:rows]), ["401A02.B"], "not-by-formula", strict=True
    )
    assert [failure.reasoning.endswith("was never assigned.") for failure in found] == [True] * books


def test_a_member_favoured_by_three_points_is_found():
    def system(method, params):
        members = params.get("shorts", ())
        if len(members) not in (2, 4) or not 0 < params["exercised"] <= members[0]["quantity"]:
            return oracle(method, params)
        fair = 1 / len(members)
        weights = [fair + 0.03, *[fair - 0.03 / (len(members) - 1)] * (len(members) - 1)]
        drawn = Random(params["seed"]).choices([row["member"] for row in members], weights, k=params["exercised"])
        return msgspec.structs.replace(oracle(method, params), assigned=Counter(drawn))

    (failure,) = failures(system, ["401A02.B"], "/equal-members")
    assert "M3" in failure.reasoning and "should fare alike" in failure.reasoning


def spoilt_when(method, condition, change):
    """A system that is right but for one kind of request, which it reads as another."""

    def system(asked, params):
        return oracle(asked, params | change(params) if asked == method and condition(params) else params)

    return system


def clock_of(text):
    return datetime.fromisoformat(text).replace(tzinfo=None)


COINCIDENCES = {
    "clocks that read alike": (
        ("310.01", "any-announcement"),
        "announcement",
        lambda p: clock_of(p["announced_at"]) == clock_of(p["listed_at"]),
        lambda p: {"announced_at": p["listed_at"]},
    ),
    "a last batch that is just full": (
        ("310.02", "every-size"),
        "assign",
        lambda p: len(p["shorts"]) % 250 == 0,
        lambda p: {"shorts": p["shorts"][:-250], "exercised": max(p["exercised"] - 250, 0)},
    ),
    "a marker for no price": (
        ("310.05(C)", "codes-for-no-price"),
        "strikes",
        lambda p: p["days"][1:] and Decimal(p["days"][-1]["settlement"]) == Decimal("327.67"),
        lambda p: {"days": p["days"][:-1]},
    ),
    "a break that is built in": (
        ("310.04", "any-hours"),
        "may_trade",
        lambda p: (in_chicago(p["at"]).weekday(), in_chicago(p["at"]).hour) == (4, 16),
        lambda p: {"futures_hours": []},
    ),
    "a notice at the close of trading": (
        ("401A02.A", "notices-of-one-month"),
        "exercise_notice",
        lambda p: f"{in_chicago(p['received_at']):%H:%M}" == "13:40",
        lambda p: {"received_at": f"{in_chicago(p['received_at']).replace(hour=23).isoformat()}"},
    ),
    "a ground by its first word": (
        ("401A02.A", "any-correction"),
        "correction",
        lambda p: p["ground"].startswith("unreconciled"),
        lambda p: {"ground": "unreconciled_trade"},
    ),
}


@pytest.mark.parametrize("fault", COINCIDENCES)
def test_a_fault_of_one_special_value_is_found_by_the_check_for_its_kind(fault):
    (clause, check), *how = COINCIDENCES[fault]
    assert {failure.clause for failure in failures(spoilt_when(*how), [clause], check)} == {clause}


def test_holidays_that_one_method_leaves_for_another_are_found():
    left = {}

    def system(method, params):
        if method == "option_form":
            return oracle(method, left | params)
        left.clear()
        left.update({name: params[name] for name in ("holidays",) if name in params})
        return oracle(method, params)

    found = failures(system, ["XX.08"], "after-others")
    assert {failure.clause for failure in found} == {"XX.08"}


def test_a_system_without_options_is_not_asked_for_them_where_a_clause_counts_no_days():
    def system(method, params):
        assert "holidays" not in params
        answer = oracle(method, params)
        return msgspec.structs.replace(answer, options=[]) if method == "describe" else answer

    settings = Settings(clauses=["117101", "309A02.B", "401A01.D"], quick=True)
    with Connection(Target(), oracle=system) as connection:
        runner = CaseRunner(connection, RULEBOOK, settings)
        for check in (plan := Plan(RULEBOOK, settings, connection.description)).checks:
            runner.begin(check.heading)
            check.run(runner, plan.cases(check))
            parts = map(runner.finish().of, settings.clauses)
            assert not any(each.counts.failed or each.counts.unsupported for each in parts), check.heading.name


def test_a_fault_of_the_oracle_leaves_no_replies_to_be_held_against_the_system():
    good, bad = ({"product": "crude", "price": "0.07"}, {"product": "crude", "price": "999999999999999"})
    settings = Settings(
        clauses=["310.06"],
        strict=True,
        target=Target("cmd", shlex.join([sys.executable, "-m", "clausecheck", "serve"])),
    )
    with settings.connect(RULEBOOK) as connection:
        runner = CaseRunner(connection, RULEBOOK, settings)
        with pytest.raises(InvalidParams):
            runner.check("310.06", [("check_price", good), ("check_price", bad)])
        runner.check("310.06", [("check_price", good)])
        assert (runner.finish().failures(), runner.tally.counts().passed) == ([], 1)


@pytest.mark.parametrize("depth, right", [(1, True), (2, False)])
def test_only_a_thorough_run_fails_a_tick_that_is_counted_in_28_digits(depth, right):
    def system(method, params):
        if method == "check_price" and Decimal(params["price"]) / Decimal("0.0005") % 1 == 0:
            params = params | {"price": f"{round(Decimal(params['price']), 4):f}"}
        return oracle(method, params)

    assert (failures(system, ["117101.C"], "last-digit", depth=depth, strict=True) == []) == right


@pytest.mark.parametrize("months", [("1982-01", "1982-01"), ("2027-06", "2027-08"), ("2099-12", "2099-12")])
def test_a_system_of_few_months_is_asked_only_about_them(months):
    def system(method, params):
        answer = oracle(method, params)
        return msgspec.structs.replace(answer, months=months) if method == "describe" else answer

    settings = Settings(clauses=["401A02.A", "310.05(D)"])
    with Connection(Target(), oracle=system) as connection:
        runner = CaseRunner(connection, RULEBOOK, settings)
        for check in (plan := Plan(RULEBOOK, settings, connection.description)).checks:
            runner.begin(check.heading)
            check.run(runner, plan.cases(check))
            counts = runner.finish().counts()
            assert (counts.failed, counts.unsupported) == (0, 0), check.heading.name
