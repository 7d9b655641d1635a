"""The faults of the fourteenth set, one module for each product."""
