"""These modules hold the faults of AUD/JPY options, by clause."""
