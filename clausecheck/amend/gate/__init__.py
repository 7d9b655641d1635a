"""The gate reads a user's copy of a chapter, splits it into clauses, and compares them with the register."""

from clausecheck.amend.gate.documents import clause_texts
from clausecheck.amend.gate.sources import chapter_files

__all__ = ["chapter_files", "clause_texts"]
