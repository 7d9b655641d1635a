"""Lets plain pytest name a system. Every pytest run loads this, so it imports nothing of the harness."""

from argparse import ArgumentError, ArgumentParser, Namespace
from collections.abc import Generator
from contextlib import suppress
from typing import Any

import pytest

GIVEN = pytest.StashKey[Namespace]()

_MANY: dict[str, Any] = {"action": "append", "default": []}
_OPTIONS: dict[str, dict[str, Any]] = {
    "--sut-cmd": {"metavar": "COMMAND", "help": "start the system with this command, and talk over stdio"},
    "--sut-url": {"metavar": "URL", "help": "reach the system over HTTP"},
    "--sut-python": {"metavar": "MODULE:OBJECT", "help": "test a Python object"},
    "--sut-ca-file": {"metavar": "FILE", "help": "trust these certificate authorities only"},
    "--sut-client-cert": {"metavar": "FILE", "help": "your certificate, in PEM"},
    "--sut-client-key": {"metavar": "FILE", "help": "its key, unless that is in the same file"},
    "--sut-rate-limit": {"type": float, "metavar": "N", "help": "at most so many posts a second"},
    "--sut-retry-for": {"type": float, "metavar": "SECONDS", "help": "how long to retry after a network error"},
    "--sut-chapter": {**_MANY, "metavar": "DIR", "help": "load this chapter, which runs its code"},
    "--sut-product": {**_MANY, "metavar": "PRODUCT", "help": "only this chapter"},
    "--sut-clause": {**_MANY, "metavar": "ID", "help": "only this clause"},
    "--sut-seed": {"type": int, "metavar": "N", "help": "the seed for generated cases"},
    "--sut-thorough": {"action": "store_true", "help": "ten times the generated cases"},
    "--sut-quick": {"action": "store_true", "help": "at most 5,000 questions; not a full run"},
    "--sut-strict": {"action": "store_true", "help": "also ask what no market would bring"},
    "--sut-reading": {**_MANY, "metavar": "NAME=VALUE", "help": "pin an open reading"},
    "--sut-edition": {"choices": ("held", "in-force"), "help": "judge by the held texts, or the rules in force"},
    "--sut-amendment": {**_MANY, "metavar": "FILE", "help": "judge as if this proposal were adopted"},
    "--sut-tables": {"metavar": "FILE", "help": "TOML tables for delegated clauses"},
    "--clausecheck-settings": {"help": "internal: how `clausecheck run` passes its settings"},
}


@pytest.hookimpl(wrapper=True)
def pytest_load_initial_conftests(
    early_config: pytest.Config, parser: pytest.Parser, args: list[str]
) -> Generator[None]:
    """A project may have options of the same names. So ours are read apart, and added last and only when used."""
    own = ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    for name, details in _OPTIONS.items():
        own.add_argument(name, **details)
    with suppress(ArgumentError):  # the project's option of that name takes other values
        early_config.stash[GIVEN] = own.parse_known_args(args)[0]
    yield
    used = {word.partition("=")[0] for word in args}
    group = parser.getgroup("clausecheck", "the system under test for --pyargs clausecheck.suite")
    for name, details in _OPTIONS.items():
        if used & {name, "--help", "-h"}:
            with suppress(ArgumentError, ValueError):  # the project has it
                group.addoption(name, **details)
