"""These modules hold the faults of crude oil options, by clause."""
