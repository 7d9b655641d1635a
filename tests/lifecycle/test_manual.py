"""docs/lifecycle.md says what the code does."""

import json
import re

from clausecheck.certify.scenarios.library import compile_feature
from clausecheck.certify.scenarios.lint import lint
from clausecheck.lifecycle.rulings import Requirement
from clausecheck.protocol.book_messages import BOOK_METHODS
from tests.faults.lifecycle.offices import BOOK_FAULTS
from tests.protocol.test_protocol_docs import params_fit, result_fits
from tests.support import ROOT, RULEBOOK, clausecheck

PAGE = (ROOT / "docs" / "lifecycle.md").read_text(encoding="utf-8")


def block(language):
    return re.search(rf"^```{language}\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)[1]


def test_the_exchange_is_what_serve_says_and_fits_the_schema():
    lines = block("json").splitlines()
    served = clausecheck("serve", input="\n".join(lines[::2])).stdout.splitlines()
    assert list(map(json.loads, served)) == list(map(json.loads, lines[1::2]))
    for request, reply in zip(map(json.loads, lines[::2]), map(json.loads, served), strict=True):
        assert params_fit(request["method"], request["params"]) and result_fits(request["method"], reply["result"])


def test_the_failure_is_a_sound_scenario():
    assert lint(RULEBOOK, [compile_feature("Feature: Own\n" + block("gherkin"), "own")]) == []


def test_every_method_cause_and_fault_is_on_the_page():
    assert [name for name in (*BOOK_METHODS, *Requirement) if f"`{name}`" not in PAGE] == ["stated"]
    assert f"{len(BOOK_FAULTS)} faulty back offices" in PAGE
