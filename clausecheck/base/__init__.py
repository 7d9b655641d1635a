"""Holds what every other package shares: errors, exit statuses, files and safe text."""
