"""docs/protocol.md and docs/openrpc.json say what the code does."""

import json
import re
import subprocess
import sys

import pytest
from jsonschema import Draft7Validator

from clausecheck.certify.smoke import try_adapter
from clausecheck.protocol import values
from clausecheck.protocol.methods import METHODS, OPTION_OF
from clausecheck.protocol.openrpc import document
from clausecheck.protocol.transport.target import Target
from clausecheck.starters import write_starter
from tests.support import ROOT, RULEBOOK, clausecheck

PAGE = (ROOT / "docs" / "protocol.md").read_text(encoding="utf-8")
OPENRPC = document(RULEBOOK.answering)
DESCRIBED = {method["name"]: method for method in OPENRPC["methods"]}


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


EXAMPLES = [tuple(map(json.loads, block.splitlines())) for block in blocks("json")]


def fits(schema, value):
    whole = {"allOf": [schema], "components": OPENRPC["components"]}
    return Draft7Validator(whole, format_checker=Draft7Validator.FORMAT_CHECKER).is_valid(value)


def params_fit(method, params):
    listed = DESCRIBED[method]["params"]
    required = [each["name"] for each in listed if each["required"]]
    properties = {each["name"]: each["schema"] for each in listed}
    return fits({"properties": properties, "required": required, "additionalProperties": False}, params)


def result_fits(method, result):
    return fits(DESCRIBED[method]["result"]["schema"], result)


def test_the_committed_schema_is_current():
    committed = (ROOT / "docs" / "openrpc.json").read_text(encoding="utf-8")
    assert clausecheck("schema").stdout == committed, "run: clausecheck schema > docs/openrpc.json"


def test_every_reference_resolves_to_a_draft_7_schema():
    for kind, name in set(re.findall(r'"#/components/(\w+)/(\w+)"', json.dumps(OPENRPC))):
        assert name in OPENRPC["components"][kind]
    for schema in OPENRPC["components"]["schemas"].values():
        Draft7Validator.check_schema(schema)


def test_the_schema_refuses_what_the_harness_refuses():
    assert not params_fit("fixing", {"product": "crude", "aud_usd": "1", "jpy_usd": "1"})
    assert not result_fits("expiry", {"date": "16 Nov"})
    assert not result_fits("underlying", {})
    assert result_fits("strikes", {"strikes": [72.5, "73.00"]})


def test_every_method_parameter_option_and_limit_is_on_the_page():
    assert {request["method"] for request, reply in EXAMPLES if "result" in reply} == set(METHODS)
    names = {name for method in METHODS.values() for kind in method[:2] for name in kind.__struct_fields__}
    assert [name for name in names | set(OPTION_OF.values()) if not re.search(f'[`"]{name}[`"]', PAGE)] == []
    for limit in (
        f"{values.MAX_LINE_BYTES // 2**20} MB",
        f"1e{values.MAX_WHOLE_DIGITS};",
        f"1e-{values.MAX_PLACES} ",
        f"| {values.MAX_DAYS:,} |",
        f"| {values.MAX_CONTRACTS:,} |",
    ):
        assert limit in PAGE


def test_the_table_of_clauses_is_what_the_chapters_declare():
    table = PAGE[PAGE.index("| Method | aluminum") :].split("\n\n")[0]
    (_, *products), _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines())
    listed = {
        (product, method): set(clauses.split())
        for methods, *cells in rows
        for method in re.findall(r"\w+", methods)
        for product, clauses in zip(products, cells, strict=True)
        if clauses
    }
    assert listed == {
        (product, method): set(rule.clauses())
        for product in products
        for method, rule in RULEBOOK.chapters[product].methods.items()
        if method not in ("business_day", "futures_expiry")
    }


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    tables = tmp_path_factory.mktemp("tables") / "tables.toml"
    tables.write_text(blocks("toml")[0])
    done = clausecheck("serve", "--tables", tables, input="".join(json.dumps(each) + "\n" for each, _ in EXAMPLES))
    return {reply["id"]: reply for reply in map(json.loads, done.stdout.splitlines())}


@pytest.mark.parametrize("asked, reply", EXAMPLES, ids=[request["method"] for request, _ in EXAMPLES])
def test_an_example_is_what_serve_says_and_fits_the_schema(asked, reply, served):
    method, actual = asked["method"], served[asked["id"]]
    assert params_fit(method, asked["params"]) == ("result" in reply)
    if "result" in reply:
        assert result_fits(method, reply["result"]) and result_fits(method, actual["result"])
    if method != "describe":
        assert actual == reply


def test_the_handshake_example_is_the_starters(tmp_path):
    request, reply = next(example for example in EXAMPLES if example[0]["method"] == "describe")
    command = [sys.executable, write_starter("python", tmp_path)]
    assert json.loads(subprocess.run(command, input=json.dumps(request).encode(), capture_output=True).stdout) == reply


def test_the_python_object_example_works(tmp_path):
    (tmp_path / "example.py").write_text(blocks("python")[0])
    outcomes = try_adapter(RULEBOOK, Target("python", f"{tmp_path / 'example.py'}:Desk"), 10)
    assert [outcome.status for outcome in outcomes] == ["ok"] * 4
