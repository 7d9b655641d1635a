"""This package asks a system, judges its answers, and blames each failure on the clause that is broken."""
