"""The faults of the fifth set, a module for each product."""
