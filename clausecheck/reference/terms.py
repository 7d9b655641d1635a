"""This module reads a proposed value for a chapter's term, and refuses what no rulebook could mean."""

from dataclasses import fields, replace
from datetime import time
from decimal import Decimal, InvalidOperation
from difflib import get_close_matches
from typing import Any, get_args, get_origin, get_type_hints

from clausecheck.base.text import one_line
from clausecheck.parts import Chapter

FINEST, LARGEST = Decimal("0.000001"), Decimal(10**9)
MAX_LIST = 50

# A whole number that its chapter sets no limits on is taken for a count of days.
_DAYS = (0, 60)
_LIMITS = {"futures_per_option": (1, 1_000)}


def amended(chapter: Chapter, changes: dict[str, Any]) -> Any:
    """Return the chapter's terms with the changes made. A ValueError says what is wrong, and lists the terms."""
    product, current = chapter.name, chapter.rules.TERMS
    kinds = get_type_hints(type(current))
    try:
        for name in changes:
            if name not in kinds:
                guess = "".join(f" (did you mean {near}?)" for near in get_close_matches(name.lower(), kinds, 1))
                raise ValueError(f"{product} has no term {one_line(name, 40)!r}{guess}")
        terms = replace(current, **{name: _value(chapter, name, kinds[name], raw) for name, raw in changes.items()})
        chapter.check_terms(terms)
    except ValueError as error:
        listing = "".join(f"\n  {each.name} = {spell(getattr(current, each.name))}" for each in fields(current))
        raise ValueError(f"{error}. The terms of [{product}] are now:{listing}") from None
    return terms


def spell(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(spell, value))}]"
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, bool):
        return str(value).lower()
    return "none" if value is None else f'"{value}"' if isinstance(value, str) else str(value)


def _value(chapter: Chapter, name: str, kind: Any, raw: object) -> object:
    value: object
    limits = chapter.limits.get(name) or _LIMITS.get(name)
    if kind is bool:
        value, wanted = raw if isinstance(raw, bool) else None, "true or false"
    elif get_origin(kind) is tuple:
        fewest = 1 if get_args(kind)[0] is int else 0  # a cycle needs a month
        if isinstance(raw, list) and fewest <= len(raw) <= MAX_LIST:
            return tuple(_value(chapter, name, get_args(kind)[0], each) for each in raw)
        value, wanted = None, f"a list of {fewest} to {MAX_LIST} values"
    elif kind is Decimal:
        finest = Decimal(limits[0]) if limits else FINEST
        value, wanted = (
            _decimal(raw, finest),
            f"a number from {finest:f} to {LARGEST:,}, with at most {_places(finest)} decimals",
        )
    elif kind is time:
        value, wanted = _clock(raw), "a local time of day such as 15:30:00"
    elif kind is str:
        value = raw if isinstance(raw, str) and raw.isidentifier() and len(raw) <= 40 else None
        wanted = "one word in quotes"
    else:
        low, high = limits or _DAYS
        value, wanted = _whole(raw, low, high), f"a whole number from {low} to {high:,}"
    if value is None:
        raise ValueError(f"{chapter.name}.{name} takes {wanted}, not {_quoted(raw)}")
    return value


def _places(finest: Decimal) -> str:
    return "six" if finest >= FINEST else str(-finest.adjusted())


def _quoted(raw: object) -> str:
    try:
        return one_line(str(raw), 40) or "nothing"
    except ValueError:  # Python will not print a number of thousands of digits
        return "a number so large"


def _whole(raw: object, low: int, high: int) -> int | None:
    number = int(raw) if isinstance(raw, str) and raw.isdecimal() and len(raw) < 10 else raw
    return number if type(number) is int and low <= number <= high else None


def _decimal(raw: object, finest: Decimal) -> Decimal | None:
    if isinstance(raw, bool) or not isinstance(raw, int | str):
        return None
    try:
        number = Decimal(raw)
        return number if finest <= number <= LARGEST and number == number.quantize(min(finest, FINEST)) else None
    except InvalidOperation:
        return None


def _clock(raw: object) -> time | None:
    try:
        clock = time.fromisoformat(raw.zfill(5)) if isinstance(raw, str) and ":" in raw else raw
    except ValueError:
        return None
    return clock if isinstance(clock, time) and clock.tzinfo is None else None
