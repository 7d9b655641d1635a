"""This package has report.json, and every format that is made from it."""
