"""The suite catches each fault of the desk, and blames the clause that it breaks."""

import re

import pytest

from tests.faults.catalogue import names_a_year
from tests.faults.desk.catalogue import FAULTS
from tests.runs import desk, run
from tests.support import RULEBOOK


def cases():
    """One fault of each chapter runs by default, and `pytest -m catalogue` runs the rest."""
    first = {fault.product: name for name, fault in reversed(FAULTS.items()) if not names_a_year(fault.description)}
    return [pytest.param(name, marks=() if name in first.values() else pytest.mark.catalogue) for name in FAULTS]


@pytest.mark.parametrize("name", cases())
def test_a_fault_is_caught_at_its_own_clause(tmp_path, name):
    fault = FAULTS[name]
    # Fewer months give the suite fewer chances, and save time. A fault of one year is sought in all sixty.
    months = () if names_a_year(fault.description) else ("--months", "2025-01", "2028-12")
    system = ("--cmd", desk("--fault", name, *months), "--product", fault.product)
    # A full run costs five quick ones, so it is kept for the faults that those miss.
    result = run(tmp_path / "quick", *system, "--quick")
    if fault.clause not in result.having("failed"):
        result = run(tmp_path / "full", *system, timeout=900)
    broken = {fault.clause, *fault.also}
    # A wrong calendar or futures date gives wrong last trading days, which fail too, after their cause.
    last_days = {RULEBOOK.chapters[fault.product].clause(method) for method in ("expiry", "futures_expiry")}
    following = last_days if fault.clause.startswith(fault.product) else set()
    assert result.status == 1
    assert fault.clause in result.having("failed") <= broken | following
    assert re.search(r"^FAILS: ([^,\s]+)", result.stdout, re.M)[1] in broken
