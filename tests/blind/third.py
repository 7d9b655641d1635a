"""The third blind set of faults."""

from .fault import Fault, collect
from .third_set import aluminum, audjpy, copper, crude, gsci

FAULTS: dict[str, Fault] = collect(aluminum, gsci, crude, copper, audjpy)
