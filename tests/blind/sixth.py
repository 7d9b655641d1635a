"""The sixth set of seeded faults."""

from .fault import Fault, collect
from .sixth_set import aluminum, audjpy, copper, crude, gsci

FAULTS: dict[str, Fault] = collect(aluminum, gsci, crude, copper, audjpy)
