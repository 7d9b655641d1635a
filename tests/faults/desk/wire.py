"""Values on the wire: strict reading of requests, and writing of replies."""

import json
import re
from datetime import UTC, date, datetime, time
from decimal import Decimal
from typing import NamedTuple

REQUIRED = object()


class RefusalError(Exception):
    code = -32602


class UnsupportedError(RefusalError):
    code = -32001


class NoMethodError(RefusalError):
    code = -32601


class Month(NamedTuple):
    year: int
    number: int

    def plus(self, months):
        year, index = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, index + 1)

    def day(self, number):
        return date(self.year, self.number, number)

    def __str__(self):
        return f"{self.year:04}-{self.number:02}"


def _text(pattern, convert):
    matches = re.compile(pattern).fullmatch

    def read(value):
        if not matches(value):
            raise ValueError(f"cannot read {value!r}")
        return convert(value)

    return read


def _exactly(kind):
    def read(value):
        if type(value) is not kind:
            raise ValueError(f"{value!r} is not of type {kind.__name__}")
        return value

    return read


_DAY, _CLOCK = r"\d{4}-\d\d-\d\d", r"\d\d:\d\d:\d\d(\.\d+)?"
as_month = _text(r"\d{4}-(0[1-9]|1[0-2])", lambda text: Month(int(text[:4]), int(text[5:])))
as_date = _text(_DAY, date.fromisoformat)
as_clock = _text(r"\d\d:\d\d(:\d\d(\.\d+)?)?", time.fromisoformat)
as_instant = _text(rf"(?i){_DAY}T{_CLOCK}(Z|[+-]\d\d:\d\d)", lambda text: datetime.fromisoformat(text.upper()))
as_price = _text(r"[+-]?\d+(\.\d+)?([eE][+-]?\d{1,2})?", Decimal)
as_right = _text("call|put", str)
as_bool, as_int, as_text = _exactly(bool), _exactly(int), _exactly(str)


def as_count(value):
    if as_int(value) < 0:
        raise ValueError(f"{value} is negative")
    return value


def one_of(*words):
    return _text("|".join(words), str)


def list_of(read):
    return lambda values: [read(value) for value in _exactly(list)(values)]


class Fields:
    """A JSON object whose fields are read on demand."""

    def __init__(self, raw):
        self.raw = _exactly(dict)(raw)

    def __call__(self, name, read, default=REQUIRED):
        value = self.raw.get(name)
        if value is None:
            if default is REQUIRED:
                raise RefusalError(f"{name} is missing")
            return default
        try:
            return read(value)
        except (ValueError, TypeError) as error:
            raise RefusalError(f"{name}: {error}") from None


def encode(value, numbers):
    """JSON text. With `numbers`, prices are bare digits and instants are in UTC."""
    if isinstance(value, Decimal):
        return f"{value:f}" if numbers else f'"{value:f}"'
    if isinstance(value, dict):
        return "{" + ",".join(f"{json.dumps(key)}:{encode(item, numbers)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join([encode(item, numbers) for item in value]) + "]"
    if isinstance(value, datetime):
        text = value.astimezone(UTC).isoformat().replace("+00:00", "Z") if numbers else value.isoformat()
        return f'"{text}"'
    if isinstance(value, date | Month):
        return f'"{value}"'
    return json.dumps(value)
