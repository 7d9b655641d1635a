"""This module holds what the checks share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from clausecheck.audit.cells import Unreadable
from clausecheck.audit.contracts import Contract
from clausecheck.audit.conventions import Conventions
from clausecheck.audit.dates import year_in
from clausecheck.audit.judge import Judge
from clausecheck.audit.outcome import RowOutcome
from clausecheck.audit.products import ProductCodes
from clausecheck.audit.table import InputTable
from oracle import Month

# The role of what follows a symbol's first space, such as C7250.
SERIES = "series"


@dataclass(frozen=True, eq=False)
class Context:
    table: InputTable
    conventions: Conventions
    judge: Judge
    codes: ProductCodes
    scaled: set[str] = field(default_factory=set)  # products whose strike column is in their symbols' units

    def has(self, *roles: str) -> bool:
        return any(role in self.table.columns for role in roles)

    def month(self, contract: Contract, expiry: str, date: str = "") -> Month | None:
        """Return the contract's month, or None for a one-digit year in a row that has no date."""
        if contract.period is None:
            raise Unreadable("month", "", "a month such as 2027-12 or Dec 27")
        if contract.period.year >= 10:
            return Month(*contract.period)
        if year := year_in(expiry):
            return contract.period.month(year - 4)
        if year := year_in(date):
            return contract.period.month(year - 1)
        return None


class RowCheck(NamedTuple):
    """`judge` takes the context, the contract and one cleaned cell for each role, blank where there is no column."""

    judge: Callable[..., RowOutcome]
    roles: tuple[str, ...]
    needs_month: bool = False
    reads_futures: bool = True  # or else a future's outcome is the same whatever its cells hold

    @property
    def needs_series(self) -> bool:
        return SERIES in self.roles
