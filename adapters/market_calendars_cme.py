"""This adapts the `CME_TradeDate` calendar of pandas_market_calendars, which is for counting to expiries.

clausecheck run --python adapters/market_calendars_cme.py:TradeDates
"""

from functools import cache
from importlib.metadata import version

from pandas_market_calendars import get_calendar  # type: ignore[import-untyped]

CALENDAR = get_calendar("CME_TradeDate")


@cache
def trade_dates(year: str) -> set[str]:
    """Return a year of dates at a time, because each call to the library is slow."""
    return {day.date().isoformat() for day in CALENDAR.valid_days(f"{year}-01-01", f"{year}-12-31")}


class TradeDates:
    def describe(self) -> dict[str, object]:
        return {
            "protocol": 1,
            "name": "pandas_market_calendars CME_TradeDate",
            "version": version("pandas_market_calendars"),
            "products": {product: ["business_day"] for product in ("aluminum", "gsci", "crude", "copper", "audjpy")},
            "options": [],
        }

    def business_day(self, date: str) -> dict[str, bool]:
        return {"open": date in trade_dates(date[:4])}
