"""The second set of faults."""

from .fault import Fault, collect
from .second_set import aluminum, audjpy, copper, crude, gsci

FAULTS: dict[str, Fault] = collect(aluminum, gsci, crude, copper, audjpy)
