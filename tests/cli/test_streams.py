"""Output that cannot be written gives exit status 2, never 1, 120 or a traceback."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and POSIX pipes")

# One command for each way of printing: typer, print, rich, sys.stdout and its buffer.
COMMANDS = [("--help",), ("--version",), ("audit", "good.csv"), ("audit", "good.csv", "--json"), ("serve",)]


@pytest.fixture
def start(tmp_path):
    (tmp_path / "good.csv").write_text("Symbol,Price\nLOZ7 C7250,1.25\n")
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}

    def start(*args, stderr=subprocess.PIPE, **options):
        command, request = [sys.executable, "-m", "clausecheck", *args], '{"id": 1, "method": "describe"}\n'
        return subprocess.run(command, cwd=tmp_path, env=buffered, input=request, text=True, stderr=stderr, **options)

    return start


@contextmanager
def pipe_without_reader():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe:
        yield pipe


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_a_closed_pipe_exits_2_quietly(start, command):
    with pipe_without_reader() as pipe:
        done = start(*command, stdout=pipe)
    assert (done.returncode, done.stderr) == (2, "")


@pytest.mark.parametrize("command", [("--version",), ("schema",)], ids=["at the last flush", "while printing"])
def test_a_full_disk_is_named(start, command):
    with Path("/dev/full").open("w") as full:
        done = start(*command, stdout=full)
    assert done.returncode == 2
    assert done.stderr == "clausecheck: cannot write to standard output: No space left on device\n"


def test_a_missing_stdout_is_named(start):
    done = start("serve", preexec_fn=lambda: os.close(1))
    assert (done.returncode, done.stderr) == (2, "clausecheck: cannot write to standard output: it is closed\n")


def test_an_error_that_cannot_be_shown_still_exits_2(start):
    with pipe_without_reader() as pipe:
        assert start("audit", "absent.csv", stdout=pipe, stderr=pipe).returncode == 2
