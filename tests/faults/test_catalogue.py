"""The catalogue's systems answer in this process and on stdio."""

import json
import subprocess
import sys

import pytest

from clausecheck import InvalidParams, Unsupported
from tests.faults.catalogue import FAULTS, RIGHT_SYSTEMS
from tests.support import ROOT


def test_a_fault_of_the_desk_declares_four_years_unless_it_names_one():
    assert FAULTS["copper-no-holiday-eve"].system()("describe", {})["months"] == ["2025-01", "2028-12"]
    assert FAULTS["copper-one-expiry"].system()("describe", {})["months"] == ["2001-02", "2060-12"]


@pytest.mark.parametrize("name", RIGHT_SYSTEMS)
def test_a_system_answers_and_refuses_as_a_python_adapter_does(name):
    system = RIGHT_SYSTEMS[name]()
    assert system("underlying", {"product": "copper", "month": "2027-10"}) == {"month": "2027-12"}
    with pytest.raises(Unsupported):
        system("fixing", {"product": "copper"})
    with pytest.raises(InvalidParams):
        system("underlying", {"product": "copper", "month": "October"})


def test_a_named_fault_is_served_on_stdio():
    request = {"jsonrpc": "2.0", "id": 1, "method": "underlying", "params": {"product": "copper", "month": "2027-10"}}
    command = [sys.executable, "-m", "tests.faults", "--fault", "copper-october-future"]
    reply = subprocess.check_output(command, input=json.dumps(request), text=True, cwd=ROOT)
    assert json.loads(reply)["result"] == {"month": "2027-10"}
