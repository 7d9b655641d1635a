"""The faults of the thirteenth set, one module for each product."""
