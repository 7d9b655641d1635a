"""This package shows an audit's result on a terminal, and writes it as JSON, CSV, HTML and waivers."""
