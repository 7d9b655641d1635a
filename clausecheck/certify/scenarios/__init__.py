"""This package has the vocabulary of Gherkin steps, and reads and lints scenarios."""
