"""This module says what a system has declared, and so what may be asked of it."""

from decimal import Decimal

from clausecheck.base.days import months_between
from clausecheck.base.errors import UserError
from clausecheck.parts.rule import FIRST_MONTH, LAST_MONTH
from clausecheck.protocol.core_messages import Description
from clausecheck.protocol.methods import OPTION_OF, SPLIT_SHORTS
from clausecheck.protocol.transport.connection import Declined
from clausecheck.protocol.values import Json
from oracle import Month

# January 2001 would expire in 2000, before the years that every calendar is expected to cover.
DEFAULT_MONTHS = ("2001-02", "2060-12")

# These options only vary the inputs. Each of the others brings a sentence of the text that has no case without it.
VARYING_OPTIONS = ("custom_holidays", "futures_dates", SPLIT_SHORTS)
MONTHS_FOR_A_PASS = 60  # in so many, the sweeps stand in for a scenario that lies outside them


class OptionalEvidence(Declined):
    """The case would add evidence, but its clause can pass without it."""


def is_split(shorts: list[Json]) -> bool:
    if len({row["member"] for row in shorts}) == len(shorts):
        return False
    return len({(row["member"], row["month"], row["right"], Decimal(row["strike"])) for row in shorts}) < len(shorts)


class Scope:
    def __init__(self, description: Description) -> None:
        first, last = description.months or DEFAULT_MONTHS
        self.first, self.last = max(first, str(FIRST_MONTH)), min(last, str(LAST_MONTH))
        if self.first > self.last:
            raise UserError(f"the system's months lie outside {FIRST_MONTH} to {LAST_MONTH}, so nothing can be checked")
        self._offered = {(product, method) for product, methods in description.products.items() for method in methods}
        self._withheld = {name for name, option in OPTION_OF.items() if option not in description.options}
        self.splits_shorts = SPLIT_SHORTS in description.options
        self._declared_range = description.months is not None
        self._months = months_between(Month.parse(self.first), Month.parse(self.last))

    def months(self) -> list[Month]:
        return list(self._months)

    def honours(self, parameter: str) -> bool:
        return parameter not in self._withheld

    def covers(self, params: Json) -> bool:
        month = params.get("month") or params.get("contract_month") or params.get("date")
        return not (month and self._declared_range) or self.first <= month[:7] <= self.last

    def obstacle(self, method: str, params: Json) -> Declined | None:
        """Return why the request must not be sent, if it must not."""
        if (params["product"], method) not in self._offered:
            return Declined(f"the system does not offer {method}")
        missing = (
            [] if self._withheld.isdisjoint(params) else [OPTION_OF[name] for name in params if name in self._withheld]
        )
        if method == "assign" and not self.splits_shorts and is_split(params.get("shorts", [])):
            missing.append(SPLIT_SHORTS)
        if missing:
            option = min(missing, key=lambda option: (option in VARYING_OPTIONS, option))
            kind = OptionalEvidence if option in VARYING_OPTIONS else Declined
            return kind(f"the system does not declare the option {option}")
        if not self.covers(params):
            kind = OptionalEvidence if len(self._months) >= MONTHS_FOR_A_PASS else Declined
            return kind(f"the case lies outside the system's months, {self.first} to {self.last}")
        return None
