"""The blind sets count only while each fault is wrong by its worked example, and the system behind them is right."""

from tests.blind.catalog import SETS, faults_of
from tests.blind.check import shown_wrong


def test_every_blind_fault_is_shown_wrong_by_its_example():
    names = {name for each in SETS for name in faults_of(each)}
    assert len(names) == 768
    assert [name for name in names if not shown_wrong(name)] == []
