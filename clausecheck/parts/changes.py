"""A change to a chapter has a date. The Exchange has made it, or a user proposes it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache
from typing import Any, Literal

from oracle import Month

Grade = Literal["exchange", "third-party", "inference", "user"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Change:
    """It applies to the contract months from `month`, on the trade dates from `day`. Either can be left out."""

    summary: str
    source: str
    grade: Grade
    clauses: tuple[str, ...] = ()
    method: str = ""  # the only one that its terms bear on
    month: Month | None = None
    day: date | None = None
    before: Mapping[str, Any] = field(default_factory=dict)  # terms, where the held text is the later one
    after: Mapping[str, Any] = field(default_factory=dict)
    unsure: Literal["", "before", "after"] = ""  # on that side either answer stands
    frees: str = ""  # a reading that may be taken afresh
    delists: bool = False
    delegates: bool = False  # its clauses now follow a table of strike tiers, which the user supplies

    def __post_init__(self) -> None:
        if self.grade not in ("exchange", "user") and (self.before or self.after) and self.unsure != "after":
            raise ValueError(f"only the Exchange's own word binds, so {self.summary!r} must be unsure")

    @property
    def start(self) -> str:
        starts = {f"the {self.month} contract": self.month, f"trade date {self.day}": self.day}
        return " and ".join(words for words, start in starts.items() if start)

    def reached(self, month: Month | None, days: Collection[date]) -> bool | None:
        """Return whether the case lies after the start, or None where it does not say or lies on both sides."""
        by_month = not self.month or (month and month >= self.month)
        sides = {day >= self.day for day in days} if self.day else {True}
        by_day = sides.pop() if len(sides) == 1 else None
        return False if False in (by_month, by_day) else by_month and by_day

    @lru_cache(maxsize=256)  # noqa: B019
    def applied(self, terms: Any, after: bool) -> Any:
        return replace(terms, **(self.after if after else self.before))
