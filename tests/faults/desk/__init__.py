"""The desk: a second implementation of the five chapters, with faults to switch on one at a time.

It shares no code with the oracle or the harness, so that they can be measured against it.
Each chapter module holds the right logic; a branch under `self.has(...)` is a fault from `catalogue.py`.
"""
