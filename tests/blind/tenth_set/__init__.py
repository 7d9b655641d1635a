"""The faults of the tenth set, by product."""
