"""This module puts a failure into words, for the terminal, JUnit and pytest alike."""

from decimal import Decimal
from textwrap import indent

import msgspec

from clausecheck.base.text import one_line, printable, spell_strikes
from clausecheck.protocol.values import Json
from clausecheck.report.model import Failure

STDERR_LINES = 8


def subject(method: str, params: Json) -> str:
    return f"{params.get('product', '')} {params.get('month') or params.get('date', '')}".strip() + f"  {method}"


def _value(value: object) -> str:
    return value if isinstance(value, str) else msgspec.json.encode(value).decode()


def _shown(values: Json, like: Json) -> str:
    if len(like) == 1:
        return _value(values.get(next(iter(like))))
    return ", ".join(f"{name} {_value(values[name])}" for name in like if name in values)


def strike_difference(failure: Failure) -> tuple[list[Decimal], list[Decimal]]:
    """Return the strikes that are missing, and those that are extra."""
    wanted, listed = (set(map(Decimal, (each or {}).get("strikes", ()))) for each in (failure.expected, failure.actual))
    return sorted(wanted - listed), sorted(listed - wanted)


def difference(failure: Failure) -> str:
    expected, actual = failure.expected, failure.actual
    if actual is None:
        return one_line(failure.error, 600)
    if expected is None:
        return one_line(f"got {_shown(actual, actual)}", 300)
    if "strikes" in expected:
        parts = zip(("missing", "extra"), strike_difference(failure), strict=True)
        found = "; ".join(f"{word} {one_line(spell_strikes(strikes))}" for word, strikes in parts if strikes)
        return found or "the strikes are right, but not in ascending order with each listed once"
    wanted = " or ".join(_shown(each, each) for each in (expected, *failure.also_permitted))
    return one_line(f"expected {wanted}, got {_shown(actual, expected)}", 400)


def details(failure: Failure) -> list[str]:
    """Return the lines that follow the difference: the request, the reasons, and how to see the failure again."""
    lines = []
    if not failure.history and (failure.params.keys() - {"product", "month", "date"} or failure.error):
        lines.append(f"Request: {one_line(_value(failure.params), 600)}")
    if failure.caused_by:
        lines.append(f"Fix {failure.caused_by} first: it is wrong here too.")
    if not failure.error:
        lines.append(one_line(failure.reasoning, 1500))
    if failure.published:
        lines.append(f"Published: {one_line(failure.published, 400)}")
    if failure.stderr:
        lines += ["Its stderr ends:", *(f"  {line[-300:]}" for line in failure.stderr.splitlines()[-STDERR_LINES:])]
    lines.append(f"Case: {failure.case}" + (", of which this is a simpler form" if failure.shrunk else ""))
    return lines + ([f"Again: {failure.again}"] if failure.again else [])


def scenario_lines(failure: Failure) -> list[str]:
    return ["As a scenario:", *indent(failure.scenario, "  ").splitlines()] if failure.scenario else []


def failure_lines(failure: Failure) -> list[str]:
    heading = f"{label(failure)} {failure.clause}  {subject(failure.method, failure.params)}"
    lines = [difference(failure), *details(failure), *scenario_lines(failure)]
    return [printable(line) for line in (heading, *(f"  {line}" for line in lines))]


def label(failure: Failure) -> str:
    return "NOT ROBUST" if failure.beyond_market else "FAILED"
