"""These contracts trade today on rules like the five chapters'. They follow specifications; no text is held."""

from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal

from oracle.calendar import Calendar
from oracle.months import Month


@dataclass(frozen=True)
class Terms:
    """These are those of copper's terms that the specifications state."""

    size: Decimal
    tick: Decimal
    currency: str = "USD"
    delivery_months: tuple[int, ...] = tuple(range(1, 13))
    expiry_days: int = 4


@dataclass(frozen=True)
class FxTerms:
    """These are those of chapter 309A's terms that the specifications state."""

    size: Decimal
    tick: Decimal
    half_ticks: tuple[Decimal, ...] = ()
    currency: str = "USD"
    quarterly_months: tuple[int, ...] = (3, 6, 9, 12)
    fridays_before: int = 2
    close: time = time(9)
    call_at_the_money: bool = True


def halves(tick: Decimal) -> tuple[Decimal, ...]:
    """Return the half ticks below five ticks."""
    return tuple(tick * (n + Decimal("0.5")) for n in range(5))


GOLD = Terms(Decimal(100), Decimal("0.10"), delivery_months=(2, 4, 6, 8, 10, 12))
SILVER = Terms(Decimal(5_000), Decimal("0.001"), delivery_months=(3, 5, 7, 9, 12))
AX = Terms(Decimal(25), Decimal("0.25"))
NATGAS = Terms(Decimal(10_000), Decimal("0.001"))

_PIP, _YEN_PIP = Decimal("0.0001"), Decimal("0.000001")
EURUSD = FxTerms(Decimal(125_000), _PIP, halves(_PIP))
JPYUSD = FxTerms(Decimal(12_500_000), _YEN_PIP, halves(_YEN_PIP))
GBPUSD = FxTerms(Decimal(62_500), _PIP)
CADUSD = FxTerms(Decimal(100_000), _PIP, halves(_PIP))
AUDUSD = FxTerms(Decimal(100_000), _PIP)


def fourth_last(month: Month, calendar: Calendar, terms: Terms) -> date:
    """Return the fourth-last business day of the month before, whatever its weekday."""
    return calendar.before(month.day(1), terms.expiry_days)


def two_months_on(month: Month, terms: Terms) -> Month:
    """Return the future of two months after the option's."""
    return month.plus(2).first_in(terms.delivery_months)


def next_quarter(month: Month, terms: FxTerms) -> Month:
    return month.first_in(terms.quarterly_months)
