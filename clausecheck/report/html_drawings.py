"""This module draws wrong dates, strikes and months. Each drawing stays small, whatever was answered."""

from calendar import Calendar
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from clausecheck.base.text import one_line
from clausecheck.protocol.values import Json
from clausecheck.report.failure_text import strike_difference
from clausecheck.report.model import Cause, Failure
from oracle import Month
from oracle.calendar import FIRST_DAY, FRIDAY, LAST_DAY

MAX_RUNGS = 40
KEPT_AT_EACH_END = {"listed": 2, "missing": 3, "extra": 3}  # of a longer run of strikes


class DayCell(NamedTuple):
    day: int  # 0 outside the month
    marks: list[str]


class MonthGrid(NamedTuple):
    title: str
    weeks: list[list[DayCell]]


class CalendarDrawing(NamedTuple):
    sheets: list[MonthGrid]
    marks: set[str]


class LadderRow(NamedTuple):
    state: str  # listed, missing or extra; "cut" ends a ladder that is too long to draw
    label: str
    folded: int = 0  # how many strikes it stands for, where it is not one


class TimelineYear(NamedTuple):
    year: int
    months: list[tuple[str, str]]  # each month, and its state: wrong, right, or outside those that were swept


def timeline_of(causes: Iterable[Cause], swept: tuple[str, str]) -> list[TimelineYear]:
    """Return the swept years, with the months marked that have a wrong answer on the real calendar."""
    real = [cause for cause in causes if not (cause.options or cause.example.beyond_market)]
    wrong = {month for cause in real for month in cause.months or (str(day)[:7] for day in cause.due)}

    def state(month: str) -> tuple[str, str]:
        return month, "wrong" if month in wrong else "right" if swept[0] <= month <= swept[1] else "outside"

    years = range(max(int(swept[0][:4]), FIRST_DAY.year), min(int(swept[1][:4]), LAST_DAY.year) + 1) if wrong else ()
    return [TimelineYear(year, [state(str(Month(year, number))) for number in range(1, 13)]) for year in years]


def calendar_of(failure: Failure) -> CalendarDrawing | None:
    expected, answered = _date_in(failure.expected), _date_in(failure.actual)
    if expected is None or answered is None or expected == answered:
        return None
    marked = {"expected": [expected], "answered": [answered], "holiday": failure.closed_days}
    marked["permitted"] = [day for day in map(_date_in, failure.also_permitted) if day and day != expected]
    home = Month.of(expected)
    # The report knows the holidays of the neighbouring months and no further.
    months = sorted({home} | ({Month.of(answered)} & {home.plus(-1), home.plus(1)}))
    sheets = [_sheet(month, marked) for month in months]
    return CalendarDrawing(
        sheets, {mark for sheet in sheets for week in sheet.weeks for square in week for mark in square.marks}
    )


def _date_in(values: Json | None) -> date | None:
    try:
        return date.fromisoformat((values or {})["date"])
    except (KeyError, TypeError, ValueError):
        return None


def _sheet(month: Month, marked: dict[str, list[date]]) -> MonthGrid:
    def square(day: int, weekday: int) -> DayCell:
        marks = [mark for mark, days in marked.items() if day and month.day(day) in days]
        return DayCell(day, marks + (["weekend"] if weekday > FRIDAY else []))

    weeks = [[square(*each) for each in week] for week in Calendar().monthdays2calendar(*month)]
    return MonthGrid(f"{month.day(1):%B} {month.year}", weeks)


def ladder_of(failure: Failure) -> list[LadderRow]:
    if not (failure.expected and failure.actual and "strikes" in failure.expected):
        return []
    missing, extra = strike_difference(failure)
    if not (missing or extra):
        return []
    states = dict.fromkeys(map(Decimal, failure.expected["strikes"]), "listed")
    states |= dict.fromkeys(missing, "missing") | dict.fromkeys(extra, "extra")
    rungs: list[LadderRow] = []
    left = len(states)
    for state, strikes in groupby(sorted(states), key=states.__getitem__):
        if len(rungs) >= MAX_RUNGS:
            return [*rungs, LadderRow("cut", "", left)]
        run = list(strikes)
        rungs += _folded(state, run)
        left -= len(run)
    return rungs


def _folded(state: str, run: list[Decimal]) -> Iterator[LadderRow]:
    kept = KEPT_AT_EACH_END[state]
    between = len(run) - 2 * kept
    for position, strike in enumerate(run if between < 2 else run[:kept] + run[-kept:]):
        if between >= 2 and position == kept:
            yield LadderRow(state, "", between)
        yield LadderRow(state, one_line(str(strike), 12))
