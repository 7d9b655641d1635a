"""This module has business-day arithmetic over any holiday schedule."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from functools import cache
from itertools import filterfalse
from zoneinfo import ZoneInfo

NEW_YORK = ZoneInfo("America/New_York")
CHICAGO = ZoneInfo("America/Chicago")

FIRST_DAY = date(1981, 1, 1)
LAST_DAY = date(2100, 12, 31)

ONE_DAY = timedelta(days=1)
FRIDAY = 4


class Calendar:
    """Business days are weekdays less the given holidays. A date outside 1981 to 2100 raises ValueError."""

    def __init__(self, holidays: Iterable[date] = ()) -> None:
        self.holidays = frozenset(holidays)

    def is_open(self, day: date) -> bool:
        if not FIRST_DAY <= day <= LAST_DAY:
            raise ValueError(f"{day} is outside the calendar, which covers {FIRST_DAY} to {LAST_DAY}")
        return day.weekday() <= FRIDAY and day not in self.holidays

    def is_holiday(self, day: date) -> bool:
        return day.weekday() <= FRIDAY and not self.is_open(day)

    def before(self, day: date, count: int = 1) -> date:
        """Return the count-th business day before the day, which may itself be closed. A count of 0 is the day."""
        return self._walk(day, count, -ONE_DAY)

    def after(self, day: date, count: int = 1) -> date:
        """Return the count-th business day after the day, which may itself be closed. A count of 0 is the day."""
        return self._walk(day, count, ONE_DAY)

    def on_or_before(self, day: date) -> date:
        return day if self.is_open(day) else self.before(day)

    def changed(self, *, closed: Iterable[date] = (), opened: Iterable[date] = ()) -> "Calendar":
        return Calendar(self.holidays.difference(opened).union(closed))

    def _walk(self, day: date, count: int, step: timedelta) -> date:
        self.is_open(day)  # refuses a start outside the calendar
        while count > 0:
            day += step
            count -= self.is_open(day)
        return day


class IndexedCalendar(Calendar):
    """It gives the same answers by look-up. It is slow to build, so only worth it for a calendar that is kept."""

    def __init__(self, holidays: Iterable[date] = ()) -> None:
        super().__init__(holidays)
        self._by_rank = dict(enumerate(filterfalse(self.holidays.__contains__, _weekdays())))
        self._rank = dict(zip(self._by_rank.values(), self._by_rank, strict=True))

    def before(self, day: date, count: int = 1) -> date:
        try:
            return self._by_rank[self._rank[day] - count]
        except KeyError:  # a closed day, or the edge of the calendar
            return super().before(day, count)

    def after(self, day: date, count: int = 1) -> date:
        try:
            return self._by_rank[self._rank[day] + count]
        except KeyError:
            return super().after(day, count)

    def on_or_before(self, day: date) -> date:
        return day if day in self._rank else self.before(day)


@cache
def _weekdays() -> list[date]:
    days = map(date.fromordinal, range(FIRST_DAY.toordinal(), LAST_DAY.toordinal() + 1))
    return [day for day in days if day.weekday() <= FRIDAY]


def local_date(instant: datetime, zone: ZoneInfo) -> date:
    if instant.utcoffset() is None:
        raise ValueError(f"{instant.isoformat()} has no UTC offset")
    return instant.astimezone(zone).date()


def at(day: date, clock: time, zone: ZoneInfo) -> datetime:
    return datetime.combine(day, clock, zone)
