"""Faults of a system that keeps a book. Each is the example back office, made wrong in one way."""

import sys

from tests.support import ROOT

sys.path.append(str(ROOT / "examples" / "back-office"))
