"""The eighth set of seeded faults."""

from .eighth_set import aluminum, audjpy, copper, crude, gsci
from .fault import Fault, collect

FAULTS: dict[str, Fault] = collect(aluminum, gsci, crude, copper, audjpy)
