"""The faults of the eleventh set, one module for each product."""
