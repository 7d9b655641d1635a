"""The steps of one product's history. Every time of day is Chicago's."""

from datetime import date, time
from decimal import Decimal
from typing import NamedTuple

from oracle.clearing import Series

OPENING = time(8, 30)
LATEST = time(20)


class Trade(NamedTuple):
    series: Series
    contracts: int
    buyer: str
    seller: str
    price: str
    clock: time = OPENING


class Exercise(NamedTuple):
    series: Series
    contracts: int
    account: str
    clock: time = OPENING


class Instruction(NamedTuple):
    series: Series
    account: str
    exercise: bool
    clock: time = OPENING


class Quote(NamedTuple):
    """A future's prices for one day. The fixing is used only on an expiry day of a chapter that has one."""

    settlement: Decimal
    high: Decimal | None = None
    low: Decimal | None = None
    fixing: Decimal | None = None


class DayEnd(NamedTuple):
    """Days end, with every future at this quote, until the business date is `until`."""

    until: date
    quote: Quote


SeriesStep = Trade | Exercise | Instruction
BookStep = SeriesStep | DayEnd
