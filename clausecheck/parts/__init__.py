"""A chapter's declaration is made of these parts. Only the names here are public, as docs/chapters.md says."""

from clausecheck.parts.chapter import Chapter, Codes
from clausecheck.parts.clearing import Assignment
from clausecheck.parts.dates import Expiry, Underlying
from clausecheck.parts.delegated import Delegated
from clausecheck.parts.exercise import Notice
from clausecheck.parts.market import MarketRange
from clausecheck.parts.prices import Tick
from clausecheck.parts.setup import Reading
from clausecheck.parts.strikes import Strikes

__all__ = [
    "Assignment",
    "Chapter",
    "Codes",
    "Delegated",
    "Expiry",
    "MarketRange",
    "Notice",
    "Reading",
    "Strikes",
    "Tick",
    "Underlying",
]
