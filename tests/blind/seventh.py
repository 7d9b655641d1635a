"""The seventh set of seeded faults."""

from .fault import Fault, collect
from .seventh_set import aluminum, audjpy, copper, crude, gsci

FAULTS: dict[str, Fault] = collect(aluminum, gsci, crude, copper, audjpy)
