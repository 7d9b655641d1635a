"""These modules hold the faults of copper options, by clause."""
