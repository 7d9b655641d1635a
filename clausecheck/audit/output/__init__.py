"""An audit's result for a terminal, and as JSON, CSV, HTML and waivers."""
