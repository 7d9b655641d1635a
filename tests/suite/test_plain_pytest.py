"""The suite under plain pytest, in the checkout and beside a vendor's own project."""

import subprocess
import sys

import pytest

from tests.runs import FEW_MONTHS, desk, run
from tests.support import ROOT

SUITE = ("--pyargs", "clausecheck.suite")
ADAPTER = """
import oracle

class System:
    def describe(self):
        return dict(protocol=1, name=oracle.NAME, version="1", products={"crude": ["underlying"]}, options=[])

    def underlying(self, month):
        return {"month": month}
"""
OWN_OPTION = """
import oracle

def pytest_addoption(parser):
    parser.addoption("--sut-url", default="ours by default")
"""
OWN_TEST = """
def test_own(request):
    import oracle
    print(oracle.NAME, request.config.getoption("--sut-url"))
"""


def plain_pytest(*flags, cwd=ROOT):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *flags]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True)


def test_the_suite_takes_a_system():
    right = plain_pytest(*SUITE, "--sut-cmd", desk(*FEW_MONTHS), "--sut-clause", "309A02.A")
    assert right.returncode == 0 and "reading audjpy.half: up" in right.stdout
    wrong = plain_pytest(*SUITE, "--sut-cmd", desk("--fault", "aluminum-cabinet-for-all"), "--sut-clause", "XX.03")
    assert wrong.returncode == 1 and "FAILED XX.03" in wrong.stdout
    nothing = plain_pytest(*SUITE, "--sut-cmd", desk("--core-only"), "--sut-clause", "310.04")
    assert nothing.returncode == 2 and "nothing was checked" in nothing.stdout


def test_a_feature_file_is_played_against_the_oracle():
    done = plain_pytest("features/crude/strikes.feature", "-v", "-v")
    assert done.returncode == 0 and "clausecheck tested clausecheck oracle" in done.stdout
    assert "310_05_B" in done.stdout and "310_01" not in done.stdout


def test_the_features_are_played_against_a_system():
    done = plain_pytest("features", "--sut-clause", "XX.03", "--sut-cmd", desk("--fault", "aluminum-cabinet-for-all"))
    assert done.returncode == 1 and "FAILED features/aluminum/trading.feature" in done.stdout
    assert "--fault aluminum-cabinet-for-all" in done.stdout.partition("clausecheck tested")[2]


@pytest.fixture
def project(tmp_path):
    files = {
        "oracle.py": "NAME = 'their oracle'",
        "adapter.py": ADAPTER,
        "conftest.py": OWN_OPTION,
        "test_own.py": OWN_TEST,
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.mark.parametrize("spec", ["adapter:System", "adapter.py:System"])
def test_an_adapter_gets_the_oracle_beside_it(project, spec):
    result = run(project / "out", "--python", spec, "--clause", "310.02", cwd=project)
    assert (result.status, result.report["system"]["name"]) == (0, "their oracle")


def test_an_adapter_with_no_oracle_beside_it_gets_ours(project):
    (project / "oracle.py").unlink()
    (project / "adapter.py").write_text(ADAPTER.replace("oracle.NAME", "oracle.crude.TERMS.currency"))
    result = run(project / "out", "--python", "adapter:System", "--clause", "310.02", cwd=project)
    assert result.report["system"]["name"] == "USD"


def test_a_project_keeps_its_own_option_and_its_own_oracle(project):
    assert "their oracle theirs" in plain_pytest("-s", "--sut-url", "theirs", cwd=project).stdout
    flags = ("--sut-python", "adapter:System", "--sut-clause", "310.02", "-s", "-W", "error")
    both = plain_pytest(*SUITE, "test_own.py", *flags, cwd=project)
    assert both.returncode == 0 and "their oracle ours by default" in both.stdout
    assert "clausecheck tested their oracle" in both.stdout
