"""This package turns a file into its text, with the marks of a redline and a list of what could not be read."""
