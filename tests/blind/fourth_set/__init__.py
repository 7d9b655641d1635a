"""The faults of the fourth set, one module to a product."""
