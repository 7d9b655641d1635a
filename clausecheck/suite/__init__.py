"""This is the conformance suite as pytest collects it: `pytest --pyargs clausecheck.suite`."""

from importlib import import_module

from clausecheck.base.own_oracle import own_oracle

with own_oracle():  # the project that pytest runs in may have an `oracle` too, so all that uses ours is imported now
    import_module("clausecheck.suite.plugin")
    import_module("clausecheck.reference.rulebook").built_in_rulebook()
