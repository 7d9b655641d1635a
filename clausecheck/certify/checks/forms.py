"""A generated case goes on the wire in any of the forms that must make no difference to the answer."""

from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from itertools import chain
from random import Random
from typing import Any

from clausecheck.base.days import iso
from clausecheck.parts.inputs import OFFSETS, Inputs
from clausecheck.protocol.values import MAX_DIGITS, UNKNOWN_FIELD, Json
from oracle import Month

PILES = 23  # a long list is dealt into these and they are shuffled, which is quicker


def _any_offset(random: Random) -> tuple[timezone, str]:
    """Return a zone, and its spelling where it has more than one."""
    if (kind := random.random()) < 0.3:
        return UTC, random.choice(("Z", "Z", "Z", "+00:00", "-00:00"))
    minutes = random.choice(OFFSETS) if kind < 0.85 else random.randint(OFFSETS[0], OFFSETS[-1])
    return timezone(timedelta(minutes=minutes)), ""


class Forms:
    """With no generator, every value takes its plainest form."""

    def __init__(self, inputs: Inputs, random: Random | None = None) -> None:
        self._zone, self._bounds, self._random = inputs.chapter.zone, inputs.bounds, random
        self._shared: tuple[timezone, str] | None = None
        self._last: datetime | None = None

    def request(self, case: Json) -> Json:
        self._shared = _any_offset(random) if (random := self._sometimes(0.3)) else None  # as one client would write
        return self._object(case | {UNKNOWN_FIELD: "ignore-me"} if self._sometimes(0.08) else case)

    def _sometimes(self, chance: float) -> Random | None:
        return self._random if self._random and self._random.random() < chance else None

    def _object(self, fields: dict[Any, Any]) -> Json:
        names = list(fields)
        if random := self._sometimes(0.4):
            random.shuffle(names)
        return {str(name): self._value(name, fields[name]) for name in names}

    def _value(self, name: str, value: Any) -> Any:
        match value:
            case Decimal():
                return self._decimal(value)
            case datetime():
                return self._instant(value)
            case date() | time() | Month():
                return str(value)
            case dict():
                return self._object(value)
            case list():
                return self._list(name, value)
        return value

    def _list(self, name: str, entries: list[Any]) -> list[Any]:
        if name != "days" and entries:  # every other list is a set
            entries = list(entries)
            # A row of shorts that came twice would be a larger short.
            if name != "shorts" and len(entries) < self._bounds.rows // 2 and (random := self._sometimes(0.25)):
                entries = random.choice((entries * 2, [each for each in entries for _ in range(2)]))
            if random := self._sometimes(0.4):
                piles = [entries[n::PILES] for n in range(min(len(entries), PILES))]
                random.shuffle(piles)
                entries = list(chain.from_iterable(piles))
            elif self._sometimes(0.3):
                entries.reverse()
        if entries and type(entries[0]) is date:
            return list(map(iso, entries))
        return [self._value(name, entry) for entry in entries]

    def _decimal(self, value: Decimal) -> str:
        value = value or abs(value)  # no minus before a zero
        if not (random := self._sometimes(0.6)):
            return f"{value:f}"
        whole, _, fraction = f"{value.normalize():f}".partition(".")
        room = min(MAX_DIGITS - len(whole), self._bounds.places) - len(fraction)
        fraction += "0" * min(random.choice((0, 0, 1, 2, 4, 8, MAX_DIGITS)), room)
        return f"{whole}.{fraction}" if fraction else whole

    def _instant(self, value: datetime) -> str:
        if not (random := self._sometimes(1 if self._shared else 0.8)):
            return value.astimezone(self._zone).isoformat().replace("+00:00", "Z")
        zone, offset = self._shared or self._as_the_last_read(value, random) or _any_offset(random)
        self._last = value.astimezone(zone)
        text = self._last.isoformat()
        fraction = (
            text[20:-6]
            .rstrip("0")
            .ljust(random.choice((0, 0, 0, 3, 6, random.randint(1, 9), random.randint(7, 9))), "0")
        )
        return f"{text[:19]}{'.' if fraction else ''}{fraction}{offset or text[-6:]}"

    def _as_the_last_read(self, value: datetime, random: Random) -> tuple[timezone, str] | None:
        """Return any offset in which this instant's clock reads the same as that of the one written just before."""
        if self._last is None or random.random() < 0.5:
            return None
        minutes, rest = divmod(self._last.replace(tzinfo=UTC) - value, timedelta(minutes=1))
        return None if rest or not OFFSETS[0] <= minutes <= OFFSETS[-1] else (timezone(timedelta(minutes=minutes)), "")
