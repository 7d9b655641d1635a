"""Strike ladders: opening lists, triggers, jumps, freezes, the turn to nearest month, and resolutions."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import wraps
from itertools import accumulate

from clausecheck.certify.checks.closures import WEEKDAYS
from clausecheck.certify.checks.landmarks import landmarks
from clausecheck.certify.checks.registry import REGISTERED, Bench, Check, Under, checks_of, sweep
from clausecheck.parts import Chapter, Strikes
from clausecheck.parts.strikes import AS_NEAREST, Paths, Prices
from clausecheck.protocol.values import Json
from oracle import Calendar, Month


def prices_of(bench: Bench) -> Prices:
    return bench.chapter[Strikes].prices_for(bench.chapter)


def additions(chapter: Chapter) -> tuple[str, ...]:
    return chapter[Strikes].additions


def last_days(chapter: Chapter) -> str | tuple[str, ...]:
    return chapter[Strikes].freeze or additions(chapter)[:1]


def _own(sweeps: Callable[[Strikes], Sequence[Paths]], *needs: str, under: Under) -> None:
    """Gives the sweeps that a chapter declares their place among the others."""

    def checks(chapter: Chapter) -> Iterator[Check]:
        for paths in sweeps(chapter[Strikes]) if chapter.find(Strikes) else ():
            body = wraps(paths)(lambda bench, paths=paths: bench.walk(paths(bench)))
            yield from checks_of(chapter, body, ("strikes", *needs), under)

    REGISTERED.append((__name__, checks))


@sweep("strikes", under=lambda chapter: (chapter[Strikes].clause, chapter[Strikes].grid))
def openings(bench: Bench) -> None:
    """First-day lists for settlements on every strike and every midpoint, and a hair either side."""
    own = prices_of(bench)
    prices = [own.unit * n + off for n in own.openings for off in (0, own.hair, -own.hair)]
    bench.walk(bench.quiet_path([price]) for price in prices)
    if bench.chapter[Strikes].nearest:
        bench.walk(bench.quiet_path([price], AS_NEAREST) for price in prices)


@sweep("strikes")
def every_opening(bench: Bench) -> None:
    """A first-day list in every contract month."""
    opens = ((month, bench.calendar.before(bench.expiry(month), 70)) for month in bench.rounds())
    bench.walk(bench.path(month, day, [_opening(bench)]) for month, day in opens)


def _opening(bench: Bench) -> Decimal:
    return prices_of(bench).unit * bench.random.randint(*prices_of(bench).typical)


_own(lambda ladder: ladder.triggers, under=additions)


def wandering(
    bench: Bench, start: Decimal, moves: Sequence[int], hairs: Sequence[int], spans: Sequence[int]
) -> list[object]:
    """Moves are in units. Where ranges count, a span widens the day's above its settlement or, if negative, below."""
    own = prices_of(bench)
    dodge = own.dodge if max(map(abs, moves), default=0) + max(map(abs, spans), default=0) > 18 else 0
    levels = accumulate(moves, lambda level, move: max(level + move * own.unit, own.floor), initial=start)
    days: list[object] = [next(levels) + dodge]
    for level, hair, span in zip(levels, hairs, spans, strict=False):
        price = level + hair * own.hair + dodge
        low, high = sorted((price, max(price + span * own.unit, own.floor)))
        ranged = bench.chapter[Strikes].ranged and span
        days.append({"settlement": f"{price:f}", "high": f"{high:f}", "low": f"{low:f}"} if ranged else price)
    return days


def _last_days(bench: Bench, month: Month, calendar: Calendar, own: bool, length: int) -> Iterator[Json | None]:
    holidays = None if own else sorted(calendar.holidays)
    expires = bench.expiry(month, calendar)
    short_of = bench.chapter[Strikes].freeze_days if length < 5 else 1  # a short path ends where a freeze begins
    yield bench.path(month, calendar.before(expires, short_of), bench.trend(*prices_of(bench).trend, length), holidays)
    if bench.chapter[Strikes].nearest:
        turn = bench.expiry(month.plus(-1), calendar)
        yield bench.path(
            month, calendar.after(turn, length // 5), bench.trend(*prices_of(bench).trend, length), holidays
        )


@sweep("strikes", under=last_days, parts=2)
def every_ending(bench: Bench) -> None:
    """In every contract month, the last day that adds strikes, and any turn to nearest month."""
    brief = (path for month in bench.rounds() for path in _last_days(bench, month, bench.calendar, True, 3))
    bench.walk(path | {"lengths": (1, 3) if bench.chapter[Strikes].at_least else (3,)} for path in brief if path)
    bench.walk(path for month in bench.some_months(8) for path in _last_days(bench, month, bench.calendar, True, 12))


@sweep("strikes", "holidays", under=last_days)
def endings_on_a_schedule(bench: Bench) -> None:
    """The last days, and any turn to nearest month, under invented holidays."""
    for month in bench.some_months(30):
        holidays = bench.invented(month) + (
            bench.invented(month.plus(-1))[:3] if bench.chapter[Strikes].nearest else []
        )
        bench.walk(_last_days(bench, month, Calendar(holidays), False, 6))


@sweep("strikes", "holidays", under=last_days, quick=True)
def endings_in_a_bare_month(bench: Bench) -> None:
    """The last days, and any turn to nearest month, where the month is nearly all closed or the year has just begun."""
    last = bench.months[-1]
    days = list(filter(WEEKDAYS.is_open, bench.days_around_expiry(last)))
    schedules = {last: [WEEKDAYS.before(days[0]), *days[: -landmarks(bench.exam, bench.chapter).kept]]}
    januaries = [month for month in bench.months[1:] if month.number == 1 and bench.chapter[Strikes].nearest]
    schedules |= {month: bench.window(month.plus(-1))[:3] for month in januaries[-1:]}
    for month, closed in schedules.items():
        bench.walk(_last_days(bench, month, Calendar(closed), False, 3 if month == last else 5))


_own(lambda ladder: ladder.resolutions, "resolution", under=lambda chapter: chapter[Strikes].resolution)
