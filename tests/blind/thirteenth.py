"""The thirteenth set of seeded faults."""

from .fault import Fault, collect
from .thirteenth_set import aluminum, audjpy, copper, crude, gsci

FAULTS: dict[str, Fault] = collect(aluminum, gsci, crude, copper, audjpy)
