"""The faults of the third set, one module for each product."""
