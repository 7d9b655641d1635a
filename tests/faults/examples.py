"""Shorthand for writing worked examples."""

from decimal import Decimal

from .exchange.schedule import REGULAR
from .exchange.values import DAY, Json, to_date

DEC = {"month": "2027-12"}


def ladder(*runs: str) -> Json:
    """A list of strikes, from runs written as "first last step" and from single strikes."""
    strikes = []
    for run in runs:
        first, *rest = map(Decimal, run.split())
        last, step = rest or (first, 1)
        strikes += [first + step * place for place in range(int((last - first) / step) + 1)]
    return {"strikes": [str(strike) for strike in sorted(strikes)]}


def path(*entries: str | Json, start: str = "2027-06-01", month: str = "2027-12") -> Json:
    """A `strikes` request with one entry, a settlement or its fields, for each regular business day from `start`."""
    day, days = to_date(start), []
    for entry in entries:
        days.append({"date": day.isoformat(), **({"settlement": entry} if isinstance(entry, str) else entry)})
        day = REGULAR.step(day, 1)
    return {"month": month, "days": days}


def dates(first: str, last: str) -> list[str]:
    start = to_date(first)
    return [(start + count * DAY).isoformat() for count in range((to_date(last) - start).days + 1)]


def period(start: str, end: str) -> Json:
    return {"start": start, "end": end}


def book(strike: str, exercised: int, *rows: tuple, right: str = "call", month: str = "2027-12") -> Json:
    """An `assign` request. A row is a member, a quantity and, optionally, the fields in which its series differs."""
    series = {"month": month, "right": right, "strike": strike}
    shorts = [series | {"member": member, "quantity": quantity} | dict(*other) for member, quantity, *other in rows]
    return series | {"exercised": exercised, "seed": 1, "shorts": shorts}
