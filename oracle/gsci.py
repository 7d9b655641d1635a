"""This module implements CME chapter 401A, options on S&P GSCI futures. Times are Chicago's."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import pairwise
from math import ceil, floor
from typing import Literal

from oracle.calendar import CHICAGO, ONE_DAY, Calendar, at, local_date
from oracle.clearing import Right
from oracle.months import Month
from oracle.prices import on_tick
from oracle.strikes import Day, multiples

Jump = Literal["eligible", "listed"]
EVEN, ODD = 0, 1


@dataclass(frozen=True)
class Terms:
    size: Decimal = Decimal(250)
    currency: str = "USD"
    tick: Decimal = Decimal("0.05")
    half_ticks: tuple[Decimal, ...] = (Decimal("0.025"),)
    even_range: int = 20
    odd_range: int = 12
    futures_business_day: int = 11
    futures_close: time = time(13, 40)
    notice_deadline: time = time(19)
    correction_grounds: tuple[str, ...] = ("clerical_error", "unreconciled_trade", "unable_to_communicate")
    assignment_notice_minutes: int = 45
    futures_per_option: int = 1


TERMS = Terms()


def premium(price: Decimal, terms: Terms = TERMS) -> Decimal | None:
    """401A01.C: return dollars for one contract, or None where the price may not trade."""
    return price * terms.size if on_tick(price, terms.tick) or price in terms.half_ticks else None


def underlying(month: Month) -> Month:
    """401A01.D: return the future of the month in which the option expires."""
    return month


def eligible(parity: int, low: Decimal, high: Decimal) -> set[Decimal]:
    """401A01.E: return the even or the odd positive integers in a range, ends included."""
    integers = multiples(Decimal(1), max(low, Decimal(1)), high)
    return set(integers[0 if integers and integers[0] % 2 == parity else 1 :: 2])


def touched(parity: int, previous: Day, day: Day) -> set[Decimal]:
    """401A01.E: return the strikes that a day's prices reach or cross on their way from the last settlement."""
    prices = [price for price in (previous.settlement, day.settlement, day.high, day.low) if price is not None]
    return eligible(parity, min(prices), max(prices))


def series_strikes(parity: int, reach: int, days: Sequence[Day], jump: Jump) -> set[Decimal]:
    """401A01.E: return a range around the first settlement, and one around every strike touched since."""
    opening = days[0].settlement  # taken to whole points first, since a sum might need more digits than a Decimal keeps
    listed = eligible(parity, Decimal(ceil(opening) - reach), Decimal(floor(opening) + reach))
    for previous, day in pairwise(days):
        reached = touched(parity, previous, day)
        if jump == "listed":
            reached &= listed
        if reached:
            listed |= eligible(parity, min(reached) - reach, max(reached) + reach)
    return listed


def strikes(
    month: Month, days: Sequence[Day], calendar: Calendar, terms: Terms = TERMS, jump: Jump = "eligible"
) -> list[Decimal]:
    """401A01.E: return the ladder one business day after the final settlement given.

    Even strikes grow until the last day. Odd ones begin once the month before has ended.
    """
    expires, month_before_ends = expiry(month, calendar, terms), expiry(month.plus(-1), calendar, terms)
    counted = [days[0], *(day for day in days[1:] if day.date < expires)]
    listed = series_strikes(EVEN, terms.even_range, counted, jump)
    if as_nearest := [day for day in counted if day.date >= month_before_ends]:
        listed |= series_strikes(ODD, terms.odd_range, as_nearest, jump)
    return sorted(listed)


def futures_last_trade(month: Month, calendar: Calendar, terms: Terms = TERMS) -> date:
    """gsci.futures, 401A01.I: the future ends on the eleventh business day, by the contract specification."""
    return calendar.after(month.day(1) - ONE_DAY, terms.futures_business_day)


def expiry(month: Month, calendar: Calendar, terms: Terms = TERMS, futures_end: date | None = None) -> date:
    """401A01.I: the option ends on the same day as its future."""
    return futures_end or futures_last_trade(month, calendar, terms)


def termination(
    month: Month, calendar: Calendar, terms: Terms = TERMS, futures_end: datetime | None = None
) -> datetime:
    """401A01.I: the option ends at the same time as its future."""
    return futures_end or at(expiry(month, calendar, terms), terms.futures_close, CHICAGO)


def notice_effective(month: Month, received_at: datetime, calendar: Calendar, terms: Terms = TERMS) -> bool:
    """401A02.A: a notice is due by 7 p.m. on any business day up to expiry."""
    day = local_date(received_at, CHICAGO)
    in_time = received_at <= at(day, terms.notice_deadline, CHICAGO)
    return calendar.is_open(day) and day <= expiry(month, calendar, terms) and in_time


def final_deadline(month: Month, calendar: Calendar, terms: Terms = TERMS) -> datetime:
    """401A02.A: 7 p.m. on expiry day closes instructions and opens corrections."""
    return at(expiry(month, calendar, terms), terms.notice_deadline, CHICAGO)


def in_the_money(right: Right, strike: Decimal, settlement: Decimal) -> bool:
    """401A02.A: in the money is strictly beyond the strike, for a call as for a put."""
    return settlement > strike if right == "call" else settlement < strike


def exercised(
    right: Right, strike: Decimal, settlement: Decimal, contrary_at: datetime | None, deadline: datetime
) -> bool:
    """401A02.A: exercise is automatic in the money, unless the buyer says otherwise in time."""
    return in_the_money(right, strike, settlement) and (contrary_at is None or contrary_at > deadline)


def settlement_day(month: Month, final_price_on: date | None, calendar: Calendar, terms: Terms = TERMS) -> date:
    """401A02.A: exercise and settlement follow the future's final price to whatever day it is set."""
    return final_price_on or expiry(month, calendar, terms)


def correction_eligible(
    ground: str, requested_at: datetime, deadline: datetime, processing_begins: datetime, terms: Terms = TERMS
) -> bool:
    """401A02.A: a correction needs one of three grounds, and comes after the deadline and up to final processing."""
    return ground in terms.correction_grounds and deadline < requested_at <= processing_begins


def assignment_notice_lead(terms: Terms = TERMS) -> timedelta:
    """401A02.B: return how long before the opening an assigned member must have been told."""
    return timedelta(minutes=terms.assignment_notice_minutes)
