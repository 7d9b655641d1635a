"""The ninth set's faults, one module to a product."""
