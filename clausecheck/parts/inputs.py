"""Generated cases are made from a chapter, a system's months, and a seeded generator."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from itertools import accumulate, islice
from random import Random
from typing import NamedTuple

from clausecheck.base.days import days_of, texts
from clausecheck.parts.chapter import Chapter
from clausecheck.parts.dates import Expiry
from clausecheck.parts.market import Bounds
from clausecheck.parts.setup import Setup
from clausecheck.protocol.values import Json
from oracle import Calendar, Month

# Minutes from UTC. The ends put an instant on another date, and -00:30 loses its sign with its hours.
OFFSETS = (-720, -570, -360, -300, -240, -210, -30, -30, 0, 60, 330, 345, 540, 765, 840)
SECOND = timedelta(seconds=1)


def in_offset(instant: datetime, minutes: int | None) -> str:
    moved = instant if minutes is None else instant.astimezone(timezone(timedelta(minutes=minutes)))
    return moved.isoformat().replace("+00:00", "Z")


def _plain(price: object) -> str:
    """str would write a very small decimal with an exponent."""
    return f"{price:f}" if isinstance(price, Decimal) else str(price)


class Aside(NamedTuple):
    """This request is sent only for what it may leave behind in the system. Other checks judge its answer."""

    method: str
    params: Json


class InTurn(NamedTuple):
    """These requests are sent one straight after another, to find a system that keeps state."""

    requests: Sequence[Json | Aside | None]


class Inputs:
    def __init__(self, chapter: Chapter, months: list[Month], random: Random, depth: int, bounds: Bounds) -> None:
        self.bounds = bounds
        self.chapter, self.months, self.random, self.depth = chapter, months, random, depth
        self.case = chapter.case(Setup())
        self.terms, self.calendar, self.disputed = self.case.terms, chapter.business_days, chapter.disputed
        # A system's calendar need not reach past its months, so no date is sent that does.
        self.earliest = min(months[0].day(1), self.window(months[0])[0])
        self.latest = days_of(months[-1])[-1]

    def rounds(self) -> Iterator[Month]:
        """Return every month, again for each step of depth. They are shuffled, so that any first few are a sample."""
        return (month for _ in range(self.depth) for month in self.random.sample(self.months, len(self.months)))

    def some_months(self, count: int) -> Iterator[Month]:
        return (self.random.choice(self.months) for _ in range(count * self.depth if self.months else 0))

    def expiry(self, month: Month, calendar: Calendar | None = None) -> date:
        return self.case.expiry(month=month, calendar=calendar or self.calendar)

    def local(self, day: date, clock: time, seconds: int = 0) -> datetime:
        return datetime.combine(day, clock, self.chapter.zone) + SECOND * seconds

    def instant(self, day: date, clock: time, seconds: int = 0) -> str:
        """Return local time, written in the local offset or in any other."""
        return in_offset(self.local(day, clock, seconds), self.random.choice((None, None, *OFFSETS)))

    def window(self, month: Month) -> list[date]:
        """Return the weekdays on which a holiday could move the month's expiry."""
        return self.chapter[Expiry].window(month, self.expiry(month, Calendar()))

    def trend(self, start: Decimal, step: Decimal, length: int) -> list[Decimal]:
        step *= self.random.choice((1, -1))
        return [start + step * n for n in range(length)]

    def path(
        self, month: Month, last: date, prices: Sequence[object], holidays: list[date] | None = None
    ) -> Json | None:
        """Return settlements, or whole days, on the business days up to `last`.

        None where they begin before the system's months, or where a disputed day lies among them: a
        system could rightly call them not consecutive.
        """
        if last - timedelta(len(prices) * 7 // 5) < self.earliest:
            return None
        calendar = self.calendar if holidays is None else Calendar(holidays)
        dates = [*accumulate(prices[1:], lambda day, _: calendar.before(day), initial=last)][::-1]
        disputed = holidays is None and any(dates[0] <= day <= last + timedelta(4) for day in self.disputed)
        if disputed or dates[0] < self.earliest:
            return None
        days = [
            {"date": str(day), **(price if isinstance(price, dict) else {"settlement": _plain(price)})}
            for day, price in zip(dates, prices, strict=True)
        ]
        return {"month": str(month), "days": days} | ({} if holidays is None else {"holidays": texts(holidays)})

    def quiet_path(self, prices: Sequence[object], before_expiry: int = 60) -> Json | None:
        """Return a path in any month, by default one that ends well before it is the nearest."""
        for month in islice(iter(lambda: self.random.choice(self.months), None), 20):
            if path := self.path(month, self.calendar.before(self.expiry(month), before_expiry), prices):
                return path
        return None
