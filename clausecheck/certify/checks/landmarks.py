"""Landmarks are the months, days and schedules of a system's range on which something rare happens."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from functools import cache, cached_property
from itertools import groupby
from random import Random
from zoneinfo import ZoneInfo

from dateutil.easter import easter
from dateutil.relativedelta import MO, TH, relativedelta

from clausecheck.base.days import days_of, texts, weekdays_between
from clausecheck.certify.checks.closures import FEWEST_WEEKDAYS, WEEKDAYS, closures
from clausecheck.certify.checks.sampler import Sampler
from clausecheck.parts import Chapter
from clausecheck.parts.inputs import Inputs
from clausecheck.reference.answers import Oracle
from oracle import Calendar, Month
from oracle.calendar import ONE_DAY

SCHEDULES_TRIED = 520

Effect = tuple[str, int]


def _observances(year: int) -> list[date]:
    """Return the days on which trading often ends early, and those on which banks or other markets close."""
    thanksgiving, columbus = (
        date(year, 11, 1) + relativedelta(weekday=TH(4)),
        date(year, 10, 8) + relativedelta(weekday=MO),
    )
    fixed = (date(year, *each) for each in ((7, 3), (11, 11), (12, 24), (12, 26), (12, 31)))
    return [easter(year) + ONE_DAY, columbus, thanksgiving + ONE_DAY, *fixed]


@cache
def clock_changes(zone: ZoneInfo, year: int) -> list[datetime]:
    """Return the instants, in UTC, at which the zone's offset changes."""

    def changes(start: datetime, step: timedelta, count: int) -> list[datetime]:
        offsets = [(start + step * n).astimezone(zone).utcoffset() for n in range(count + 1)]
        return [start + step * n for n in range(count) if offsets[n] != offsets[n + 1]]

    hour = timedelta(hours=1)
    weeks = changes(datetime(year, 1, 1, tzinfo=UTC), ONE_DAY * 7, 52)
    return [before + hour for week in weeks for before in changes(week, hour, 168)]


class Landmarks(Inputs):
    """Each is grouped by what happens, so that a thing that seldom does is as likely to be picked as any."""

    def __init__(self, oracle: Oracle, chapter: Chapter, months: list[Month], random: Random, days_kept: int) -> None:
        super().__init__(chapter, months, random, 1, chapter.bounds)
        self._oracle, self.kept = oracle, days_kept  # so many business days must stay open in each month

    @cached_property
    def holidays(self) -> list[list[date]]:
        groups = dict[object, list[date]]()
        for day in sorted(self.calendar.holidays - self.disputed, reverse=True):
            if self.earliest <= day <= self.latest:
                groups.setdefault((day.month, day.day, day.weekday()), []).append(day)
        return list(groups.values())

    @cached_property
    def observances(self) -> list[list[date]]:
        """Return the business days that a careless system treats as closed or half closed, the latest of each first."""
        years = map(_observances, range(self.latest.year, self.earliest.year - 1, -1))
        usable = ([day for day in days if self.earliest < day < self.latest] for days in zip(*years, strict=True))
        groups = ([day for day in days if self.calendar.is_open(day) and day not in self.disputed] for days in usable)
        return list(filter(None, groups))

    def of_year(self, year: int) -> list[date]:
        return self._years.get(year, [])

    @cached_property
    def _years(self) -> dict[int, list[date]]:
        by_year = groupby(sorted(self.calendar.holidays - self.disputed), lambda day: day.year)
        return {year: list(days) for year, days in by_year}

    @cached_property
    def eventful_months(self) -> list[list[Month]]:
        """Return the months that expire near a holiday."""
        groups = dict[object, list[Month]]()
        for month in reversed(self.months):
            day = self.expiry(month)
            if near := tuple(n for n in range(-3, 10) if day + ONE_DAY * n in self.calendar.holidays):
                groups.setdefault((month.number, day.weekday(), near), []).append(month)
        return list(groups.values())

    @cached_property
    def moved_months(self) -> list[Month]:
        """Return the months whose expiry the usual holidays move."""
        return [month for month in reversed(self.months) if self.expiry(month) != self.expiry(month, WEEKDAYS)]

    @cached_property
    def leap_days(self) -> list[date]:
        return [month.day(29) for month in self.months if month.number == 2 and month.year % 4 == 0]

    @cached_property
    def moving_schedules(self) -> dict[Effect, list[tuple[Month, list[date]]]]:
        """Return invented schedules that move an expiry, grouped by what they do to it."""
        groups = dict[Effect, list[tuple[Month, list[date]]]]()
        for month, closed in self._schedules():
            for effect in self._effects(month, self.expiry(month, WEEKDAYS), Calendar(closed)):
                groups.setdefault(effect, []).append((month, closed))
        return groups

    def _schedules(self) -> Iterator[tuple[Month, list[date]]]:
        for month in self.months[-84:]:  # a closed week, in every way that weekdays and clock changes fall
            usual = self.expiry(month, WEEKDAYS)
            yield month, weekdays_between(WEEKDAYS.before(usual, min(4, FEWEST_WEEKDAYS - self.kept - 1)), usual)
        sampler = Sampler(self.random)
        for _ in range(SCHEDULES_TRIED):
            month = sampler.any_of(self.months)
            anchor = WEEKDAYS.after(self.expiry(month, WEEKDAYS), sampler.pick(0, 0, 0, 1, 3))
            closed = closures(sampler, anchor, self.window(month), self.kept)
            for _ in range(sampler.pick(0, 0, 1, 2, 4, 8)):  # closures that follow the expiry wherever it has gone
                day = WEEKDAYS.after(self.expiry(month, calendar := Calendar(closed)), sampler.pick(0, 1, 1))
                if sum(map(calendar.is_open, days_of(Month.of(day)))) > self.kept:
                    closed = sorted({*closed, day})
            yield month, closed

    def _effects(self, month: Month, usual: date, calendar: Calendar) -> list[Effect]:
        expires = self.expiry(month, calendar)
        passed = weekdays_between(*sorted((expires, usual)))[1:]
        effects = {
            "another month": expires.month != usual.month,
            "closures in two months": len({day.month for day in passed if calendar.is_holiday(day)}) > 1,
            "days before it in another month": calendar.before(expires, 2).month != expires.month,
            "another year": expires.year != usual.year,
            "another offset": self.local(expires, time(12)).utcoffset() != self.local(usual, time(12)).utcoffset(),
            "another future": self._future(month, calendar) != self._future(month, WEEKDAYS),
            "open days passed over": min(sum(map(calendar.is_open, passed)), 6),
            "weeks moved": abs(expires - usual).days // 7,
            "closed days follow": min((calendar.after(expires) - WEEKDAYS.after(expires)).days, 2),
        }
        return [effect for effect in effects.items() if effect[1]]

    def _future(self, month: Month, calendar: Calendar) -> object:
        if not self.chapter.takes("underlying", "futures_last_trades"):  # or else no calendar changes it
            return None
        params = {"product": self.chapter.name, "month": str(month), "holidays": texts(calendar.holidays)}
        return self._oracle.call("underlying", params)
