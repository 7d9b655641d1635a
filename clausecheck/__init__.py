"""This package is the harness. Only the names here are public: an adapter raises them to refuse a request."""

from clausecheck.base.errors import InvalidParams, Unsupported

__version__ = "0.3.1"
__all__ = ["InvalidParams", "Unsupported"]
