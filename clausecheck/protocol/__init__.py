"""Defines the adapter protocol: the types that validate every message, and the table of methods."""
