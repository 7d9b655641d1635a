import pytest

from clausecheck.protocol.transport import backoff


@pytest.fixture(autouse=True)
def short_pauses(monkeypatch):
    monkeypatch.setattr(backoff, "FIRST_PAUSE", 0.001)
    monkeypatch.setattr(backoff, "LONGEST_PAUSE", 0.01)
    monkeypatch.setattr(backoff, "BRIEF_SECONDS", 0.02)
