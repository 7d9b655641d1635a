"""The eighth set's faults, one module to a product."""
