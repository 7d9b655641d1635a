"""These modules hold the faults of S&P GSCI options, by clause."""
