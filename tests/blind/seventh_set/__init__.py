"""The seventh set's faults, one module to a product."""
