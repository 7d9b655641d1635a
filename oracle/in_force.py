"""The Exchange's later notices add these rules. Their dates are in each chapter's declaration."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal

from oracle import audjpy, copper, crude
from oracle.calendar import NEW_YORK, at
from oracle.clearing import Right
from oracle.sessions import Period, during


@dataclass(frozen=True)
class CrudeTerms(crude.Terms):
    venues: tuple[str, ...] = ("floor",)
    outer_wings: tuple[tuple[Decimal, int], ...] = ()

    def wings(self) -> tuple[tuple[Decimal, int], ...]:
        return super().wings() + self.outer_wings


@dataclass(frozen=True)
class CopperTerms(copper.Terms):
    contrary_deadline: time = time(16, 30)
    contrary_instructions: bool = True


@dataclass(frozen=True)
class FxTerms(audjpy.Terms):
    call_at_the_money: bool = True


def crude_may_trade(at: datetime, futures_hours: Iterable[Period], venue: str, terms: CrudeTerms) -> bool:
    """310.04: the option trades in the hours of the futures, on any venue that lists it."""
    return venue in terms.venues and during(at, futures_hours)


def copper_deadline(expires: date, terms: CopperTerms) -> datetime:
    """117101.F: a contrary instruction, while there were any, was due by 4:30 p.m. on expiry day."""
    return at(expires, terms.contrary_deadline, NEW_YORK)


def copper_exercised(
    right: Right,
    strike: Decimal,
    settlement: Decimal,
    contrary_at: datetime | None,
    deadline: datetime,
    terms: CopperTerms,
) -> bool:
    """117101.F: exercise is automatic in the money, unless the buyer may say otherwise, and does in time."""
    stopped = terms.contrary_instructions and contrary_at is not None and contrary_at <= deadline
    return audjpy.exercised(right, strike, settlement) and not stopped


def fx_exercised(right: Right, strike: Decimal, settlement: Decimal, terms: FxTerms) -> bool:
    """309A02.A: exercise is as in the held text, but a call at the money used to be abandoned."""
    return audjpy.exercised(right, strike, settlement) and (terms.call_at_the_money or settlement != strike)
