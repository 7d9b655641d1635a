"""The fourteenth set of seeded faults."""

from .fault import Fault, collect
from .fourteenth_set import aluminum, audjpy, copper, crude, gsci

FAULTS: dict[str, Fault] = collect(aluminum, gsci, crude, copper, audjpy)
