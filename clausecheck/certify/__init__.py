"""This package does `run` and `smoke`: it makes the cases, judges their answers, and finds the clause to blame."""
