"""Running the product as a user does."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from clausecheck.reference.rulebook import built_in_rulebook

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
SAMPLES = ROOT / "tests" / "samples"
RULEBOOK = built_in_rulebook()

# In a checkout Hypothesis reads every module for constants. Without a lasting cache, each run would pay seconds for it.
os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", str(ROOT / ".hypothesis"))

# CI has the folder, so there a missing one fails these tests instead of skipping them.
needs_shared = pytest.mark.skipif(
    not SHARED.is_dir() and not os.environ.get("CI"), reason="needs the rulebook texts and published data in ../shared"
)


def clausecheck(*args, cwd=ROOT, env=None, input=None, timeout=300):
    done = subprocess.run(
        [sys.executable, "-m", "clausecheck", *map(str, args)],
        cwd=cwd,
        env=os.environ | (env or {}),
        input=input,
        capture_output=True,
        encoding="utf-8",
        timeout=timeout,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def require(available, what):
    """Skip where an optional tool is missing, except in CI, which installs them all."""
    if not available:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")
