"""This module says where expected values come from, and where the best source is lacking."""

from collections.abc import Iterable

from clausecheck.reference.fixtures import Fixture
from clausecheck.reference.register import Register

# The strongest first.
GRADES = {
    "exchange": "Published by CME: a bulletin, an advisory, a calendar or a worked example.",
    "rule-text": "A figure that the clause itself gives.",
    "vendor": "A table from a data vendor or a public agency.",
    "fixture": "The test data of another open-source project.",
    "secondary": "A forum thread or a bug report.",
    "model-labelled": "Worked from the rule by a language model. Every shipped scenario has this grade.",
    "oracle": "Computed by the reference oracle, or an invariant of the rule. Both were written by a language model.",
    "user": "Your own cases and tables.",
}


def without_exchange_dates(register: Register, fixtures: Iterable[Fixture]) -> list[str]:
    """Return the products for which no option expiry that the Exchange published is among the fixtures."""
    dated = {each.params["product"] for each in fixtures if (each.method, each.grade) == ("expiry", "exchange")}
    return [product for product in register.chapters if product not in dated]
