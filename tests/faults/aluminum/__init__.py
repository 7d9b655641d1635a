"""These modules hold the faults of aluminum options, by clause."""
