"""This plugin lets pytest collect a chapter's feature file as it would a module."""

from pathlib import Path

import pytest

from clausecheck.suite.session import SESSION
from clausecheck.suite.steps import ScenarioModule


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> ScenarioModule | None:
    chapters = parent.config.stash[SESSION].rulebook.chapters.values()
    if file_path.suffix == ".feature" and any(each.folder.samefile(file_path.parent) for each in chapters):
        return ScenarioModule.from_parent(parent, path=file_path)
    return None
