"""A period of trading includes its start and not its end."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple


class Period(NamedTuple):
    start: datetime
    end: datetime


def during(instant: datetime, periods: Iterable[Period]) -> bool:
    return any(period.start <= instant < period.end for period in periods)
