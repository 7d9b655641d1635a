"""This module says what passes between a run and the tests that pytest runs for it."""

import pytest

from clausecheck.certify.plan import Plan
from clausecheck.protocol.transport.connection import Connection

# A serial run hands over its plan, and the connection that it made for the handshake.
HANDED_OVER = pytest.StashKey[tuple[Plan, Connection]]()
# Properties of a test's report.
TALLY, BEGUN, SYSTEM = "clausecheck.tally", "clausecheck.begun", "clausecheck.system"
ASKED = "clausecheck.asked"  # the number of questions that the test asked


def sent(report: pytest.TestReport, name: str) -> list[str]:
    """Each report repeats the properties of the phases before it, so only one phase counts."""
    phase = "call" if name in (TALLY, ASKED) else "setup"
    return [str(value) for key, value in report.user_properties if key == name and report.when == phase]
