"""Windows' rules for starting a command, tried on files named as they are there."""

import pytest

from clausecheck.base.errors import UserError
from clausecheck.protocol.transport import launcher


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name in ("npx", "npx.cmd", "gradle.bat", "node.exe", "node.cmd"):
        (tmp_path / name).touch(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(launcher, "WINDOWS", True)
    return tmp_path


def started(command):
    return launcher.startable(launcher.words_of(command))


def test_a_script_is_found_where_there_is_no_program(folder):
    assert started(r'npx tsx "C:\R & D\desk.ts"') == [str(folder / "npx.cmd"), "tsx", r"C:\R & D\desk.ts"]
    assert started("gradle run") == [str(folder / "gradle.bat"), "run"]
    assert (started("node a&b"), started("absent")) == (["node", "a&b"], ["absent"])


@pytest.mark.parametrize("word", ["a&b", "%PATH%", "'a\"b'"])
def test_an_argument_that_cmd_would_change_is_refused(folder, word):
    with pytest.raises(UserError, match="as it is"):
        started(f"npx {word}")
