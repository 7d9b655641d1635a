"""The sixth set's faults, one module to a product."""
