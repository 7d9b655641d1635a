"""The faults of the twelfth set, one module to a product."""
