"""This module implements COMEX chapter 117, copper options. Dates are New York's."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Literal

from oracle.calendar import FRIDAY, NEW_YORK, ONE_DAY, Calendar, local_date
from oracle.months import Month
from oracle.prices import on_tick

Shift = Literal["repeat", "once"]


@dataclass(frozen=True)
class Terms:
    size: Decimal = Decimal(25_000)
    currency: str = "USD"
    tick: Decimal = Decimal("0.0005")
    delivery_months: tuple[int, ...] = (3, 5, 7, 9, 12)
    expiry_days: int = 4
    futures_per_option: int = 1


TERMS = Terms()


def underlying(month: Month, terms: Terms = TERMS) -> Month:
    """117101: the underlying is the option's own month if copper delivers in it, or else the next that does."""
    return month.first_in(terms.delivery_months)


def premium(price: Decimal, terms: Terms = TERMS) -> Decimal | None:
    """117101.C: return dollars for one contract, or None where the price may not trade."""
    return price * terms.size if on_tick(price, terms.tick) else None


def must_shift(day: date, calendar: Calendar) -> bool:
    """117101.E: expiry avoids a Friday and the eve of a holiday."""
    return day.weekday() == FRIDAY or calendar.is_holiday(day + ONE_DAY)


def expiry(month: Month, calendar: Calendar, terms: Terms = TERMS, shift: Shift = "repeat") -> date:
    """117101.E: return the fourth-last business day before the option month, moved back where it must be."""
    day = calendar.before(month.day(1), terms.expiry_days)
    while must_shift(day, calendar):
        day = calendar.before(day)
        if shift == "once":
            break
    return day


def expiry_after_changes(listed: date, current: Calendar) -> date:
    """117101.E: the listed day stands unless it closes. Then any business day will do, a Friday too."""
    return current.on_or_before(listed)


def notice_effective(received_at: datetime, expires: date, calendar: Calendar) -> bool:
    """117101.F: a notice takes effect on any business day up to and including expiry day, at any hour."""
    day = local_date(received_at, NEW_YORK)
    return calendar.is_open(day) and day <= expires
