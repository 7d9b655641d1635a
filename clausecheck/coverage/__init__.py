"""This package reports what the suite covers, on what evidence, and where the texts leave doubt."""
