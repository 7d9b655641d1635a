"""A proposal is an amendment on paper: new terms for some chapters, and holidays to add or cancel."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from clausecheck.parts.changes import Change
from oracle import Month


@dataclass(frozen=True)
class Proposal:
    title: str
    products: list[str]  # those that it bears on
    terms: dict[str, Any]  # by product
    closed: list[date]
    opened: list[date]
    given: dict[str, list[str]] = field(default_factory=dict)  # the terms that it names, by product
    month: Month | None = None
    day: date | None = None
    source: str = ""

    @property
    def name(self) -> str:
        return f"{self.title} ({self.source})" if self.title else self.source

    def change(self, product: str) -> Change:
        after = {
            name: getattr(self.terms[product], name) for name in self.given.get(product, vars(self.terms[product]))
        }
        return Change(summary=self.name, source=self.source, grade="user", month=self.month, day=self.day, after=after)
