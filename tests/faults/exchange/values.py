"""Values as they travel, and as the products hold them. A month is held as its first day."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

Json = dict[str, Any]
DAY = timedelta(days=1)

to_date = date.fromisoformat
to_instant = datetime.fromisoformat


def to_month(text: str) -> date:
    return to_date(f"{text}-01")


def month_text(day: date) -> str:
    return f"{day.year:04}-{day.month:02}"


def add_months(day: date, count: int) -> date:
    """The first day of the month that lies `count` months on."""
    year, month = divmod(day.year * 12 + day.month - 1 + count, 12)
    return date(year, month + 1, 1)


def covered(at: str, periods: Iterable[Json]) -> bool:
    moment = to_instant(at)
    return any(to_instant(period["start"]) <= moment < to_instant(period["end"]) for period in periods)


def encode(value: Any) -> Any:
    if isinstance(value, Decimal):
        return format(value if value else abs(value), "f")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, dict):
        return {key: encode(item) for key, item in value.items()}
    if isinstance(value, list):
        return [encode(item) for item in value]
    return value
