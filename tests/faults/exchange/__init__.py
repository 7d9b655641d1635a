"""The exchange is an implementation of the five chapters, written from the rule texts and the vendor's manual alone.

It shares no code with the oracle, the harness or the desk. Each product is a class, which a fault subclasses.
"""
