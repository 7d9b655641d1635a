"""This module turns a finding into a failure that a stranger can read and repeat."""

from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

import msgspec

from clausecheck.base.days import days_from
from clausecheck.base.errors import InvalidParams, Unsupported
from clausecheck.certify.judging.finding import Finding, fitting, required
from clausecheck.certify.judging.scenario_printer import as_scenario
from clausecheck.certify.settings import Settings
from clausecheck.certify.tally import Heading
from clausecheck.parts.dates import calendar_now
from clausecheck.protocol.transport.connection import Unusable
from clausecheck.protocol.transport.replies import Breakdown
from clausecheck.protocol.values import Json, Message
from clausecheck.reference.answers import Oracle
from clausecheck.reference.fixtures import Fixture, shipped_fixtures, typed_fields
from clausecheck.reference.rulebook import Rulebook
from clausecheck.report.failed_cases import FailedCase, case_id
from clausecheck.report.model import Failure
from oracle.calendar import FIRST_DAY, LAST_DAY


class Example(NamedTuple):
    rank: tuple[object, ...]
    finding: Finding
    case: FailedCase
    caused_by: str
    waived: bool


def published_source(rulebook: Rulebook, finding: Finding) -> str:
    """Return the source of a shipped fixture that has the same request and agrees with what was expected."""
    fixture = _published(rulebook).get(case_id(finding.clause, finding.method, finding.params))
    if not (fixture and finding.expected):
        return ""
    stated, expected = typed_fields(fixture.method, fixture.expect), finding.expected[0][1]
    agrees = all(expected.get(name, value) == value for name, value in stated.items())
    return f"{fixture.source} ({fixture.grade})" if agrees and not fitting(finding.answer, [({}, stated)]) else ""


@lru_cache(maxsize=4)
def _published(rulebook: Rulebook) -> dict[str, Fixture]:
    outside_facts = (each for each in shipped_fixtures(rulebook) if each.grade not in ("rule-text", "model-labelled"))
    return {case_id(each.clause, each.method, each.params): each for each in outside_facts}


def write_up(rulebook: Rulebook, example: Example, heading: Heading, settings: Settings) -> Failure:
    finding = example.finding
    clause, method, params, answer = finding[:4]
    oracle = Oracle(
        rulebook, {**settings.pins, **(finding.expected[0][0] if finding.expected else {})}, settings.tables
    )
    expected: list[Json] = []
    for _, fields in finding.expected:
        if (shown := msgspec.to_builtins(fields)) not in expected:
            expected.append(shown)
    case = case_id(clause, method, params)
    failure = Failure(
        case=case,
        clause=clause,
        check=heading.name,
        method=method,
        params=params,
        expected=expected[0] if expected else None,
        also_permitted=expected[1:],
        reasoning=finding.why or _reasoning(oracle, finding, heading),
        closed_days=_closed_days(oracle, finding),
        scenario=as_scenario(rulebook, case, finding),
        caused_by=example.caused_by,
        waived=example.waived,
        cause=example.case.cause,
        beyond_market=example.case.beyond_market,
        published=example.case.published,
        again=settings.command([clause] if clause in heading.clauses else [clause, *heading.clauses[:1]]),
    )
    if isinstance(answer, Message):
        failure.actual = msgspec.to_builtins(required(answer))
    elif isinstance(answer, Unusable | Breakdown):
        failure.error, failure.stderr = f"The system {answer.what}", answer.stderr
    return failure


def _reasoning(oracle: Oracle, finding: Finding, heading: Heading) -> str:
    if heading.grade == "user":
        return f"The expected value is from {heading.source}."
    try:
        steps = oracle.reasoning(finding.method, finding.params)
    except (InvalidParams, Unsupported, ValueError):
        steps = []
    return " ".join(steps) or oracle.rulebook.register.by_id()[finding.clause].summary


def _closed_days(oracle: Oracle, finding: Finding) -> list[date]:
    day = finding.expected[0][1].get("date") if finding.expected else None
    if not (isinstance(day, date) and FIRST_DAY <= day <= LAST_DAY):
        return []
    closed = calendar_now(oracle.case_of(finding.method, finding.params)).holidays
    return [each for each in days_from(day - timedelta(62), 125) if each in closed]
