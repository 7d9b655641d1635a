"""This module has the Exchange calendar: regular US exchange holidays, and the days that are in dispute.

The `CMES` calendar of exchange-calendars lists Globex sessions, which run on most holidays, so it
cannot count business days. The regular rules of `XNYS`, without its one-off closures, can. They are
written out here, and a test holds them to that library, because importing it takes a second.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

from dateutil.easter import easter
from dateutil.relativedelta import MO, TH, relativedelta

from oracle.calendar import FIRST_DAY, LAST_DAY, Calendar, IndexedCalendar

PRODUCTS = ("aluminum", "gsci", "crude", "copper", "audjpy")


@dataclass(frozen=True)
class Dispute:
    """Days on which sources differ. The oracle closes them for `closed_for` and no other product."""

    dates: str
    closed_for: tuple[str, ...]
    reason: str
    products: tuple[str, ...] = PRODUCTS


DISPUTES = (
    Dispute(
        "2001-09-11 2001-09-12 2001-09-13 2004-06-11",
        closed_for=PRODUCTS,
        reason="An unscheduled closure: US EIA series RCLC1 has no crude settlement.",
    ),
    Dispute(
        "2012-10-29 2012-10-30 2018-12-05 2025-01-09",
        closed_for=(),
        reason="US stock markets closed, but US EIA series RCLC1 has a crude settlement.",
    ),
    Dispute(
        "1985-09-27 2001-09-14",
        closed_for=(),
        reason="US stock markets closed. Crude settled, but no record was found for this product.",
        products=("aluminum", "gsci", "copper", "audjpy"),
    ),
    Dispute(
        "1994-04-27 2007-01-02",
        closed_for=(),
        reason="A one-off closure of US stock markets; no Exchange notice was found.",
    ),
    Dispute(
        """
        1981-11-27 1982-11-26 1983-11-25 1984-11-23 1985-11-29 1986-11-28 1987-11-27 1988-11-25
        1989-11-24 1990-11-23 1991-11-29 1992-11-27 1993-11-26 1994-11-25 1995-11-24 1996-11-29
        1997-11-28 1998-11-27 1999-11-26 2000-11-24 2001-11-23 2002-11-29 2003-11-28 2004-11-26
        2005-11-25 2006-11-24 2007-11-23 2008-11-28 2009-11-27 2010-11-26 2011-11-25 2012-11-23
        2007-12-24
        """,
        closed_for=("aluminum", "crude", "copper"),
        reason="Inferred, with no notice found: published NYMEX and COMEX last trading days skip "
        "Christmas Eve 2007 and, until 2012, the day after Thanksgiving.",
    ),
    Dispute(
        """
        1983-04-01 1985-04-05 1988-04-01 1994-04-01 1996-04-05 1999-04-02 2007-04-06 2010-04-02
        2012-04-06 2015-04-03 2021-04-02 2023-04-07 2026-04-03 2034-04-07 2037-04-03 2042-04-04
        2045-04-07 2048-04-03 2053-04-04 2064-04-04 2067-04-01 2075-04-05 2078-04-01 2080-04-05
        2083-04-02 2089-04-01 2091-04-06 2094-04-02
        """,
        closed_for=("audjpy",),
        reason="Good Friday on the first Friday of April has a short FX session, and the tests of "
        "QuantConnect Lean expire April 2026 on it.",
        products=("audjpy",),
    ),
)


def disputed_days(product: str) -> dict[date, Dispute]:
    return {
        date.fromisoformat(day): dispute
        for dispute in DISPUTES
        if product in dispute.products
        for day in dispute.dates.split()
    }


@cache
def exchange_calendar(product: str) -> Calendar:
    """aluminum.calendar, gsci.calendar, crude.calendar, copper.calendar, audjpy.calendar: it spans 1981 to 2100."""
    if product not in PRODUCTS:
        raise ValueError(f"unknown product {product!r}; the products are {', '.join(PRODUCTS)}")
    closed = (day for day, dispute in disputed_days(product).items() if product in dispute.closed_for)
    return _indexed(_regular_holidays().union(closed))


_indexed = cache(IndexedCalendar)


@cache
def _regular_holidays() -> frozenset[date]:
    days: set[date] = set()
    for year in range(FIRST_DAY.year, LAST_DAY.year + 1):
        new_year = date(year, 1, 1)
        days |= {
            max(_observed(new_year), new_year),  # on a Saturday it closes nothing
            date(year, 2, 1) + relativedelta(weekday=MO(3)),  # Presidents' Day
            easter(year) - timedelta(2),
            date(year, 5, 31) + relativedelta(weekday=MO(-1)),  # Memorial Day
            _observed(date(year, 7, 4)),
            date(year, 9, 1) + relativedelta(weekday=MO),  # Labor Day
            date(year, 11, 1) + relativedelta(weekday=TH(4)),  # Thanksgiving
            _observed(date(year, 12, 25)),
        }
        if year >= 1998:
            days.add(new_year + relativedelta(weekday=MO(3)))  # Martin Luther King Day
        if year >= 2022:
            days.add(_observed(date(year, 6, 19)))
    return frozenset(days)


def _observed(day: date) -> date:
    """A Saturday holiday is kept on the Friday, and a Sunday one on the Monday."""
    return day + timedelta({5: -1, 6: 1}.get(day.weekday(), 0))
