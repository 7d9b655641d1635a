"""The eleventh set of seeded faults."""

from .eleventh_set import aluminum, audjpy, copper, crude, gsci
from .fault import Fault, collect

FAULTS: dict[str, Fault] = collect(aluminum, gsci, crude, copper, audjpy)
