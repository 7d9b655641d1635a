"""A run keeps these few facts of every failed case. Causes are grouped from them, and waivers are bounded by them."""

from datetime import date
from decimal import Decimal
from hashlib import sha256

import msgspec

from clausecheck.protocol.values import UNKNOWN_FIELD, Json


class FailedCase(msgspec.Struct, kw_only=True, omit_defaults=True):
    cause: str  # METHOD/SYMPTOM or METHOD/SYMPTOM/SITUATION. Waivers name it, so its parts never change
    month: str = ""  # the contract month that the request names
    day: date | None = None  # the date that the request is about
    due: date | None = None  # when the wrong answer would first be acted on
    values: dict[str, str] = {}  # the request's prices, counts and words
    options: list[str] = []  # the options that its parameters need
    is_bare: bool = False  # the request has only a month or a date, so every run asks it
    beyond_market: str = ""
    published: str = ""  # the source that gives the expected value

    @property
    def method(self) -> str:
        return self.cause.partition("/")[0]


def case_id(clause: str, method: str, params: Json) -> str:
    """Return the id that this request has in every run and release, such as 900.04/expiry/2027-12."""
    rest = {name: value for name, value in params.items() if name not in ("product", UNKNOWN_FIELD)}
    label = [str(rest.pop(name)) for name in ("month", "date") if name in rest]
    if rest:
        label.append(sha256(msgspec.json.encode(rest, order="sorted")).hexdigest()[:10])
    return "/".join([clause, method, *label])


def as_number(text: str) -> Decimal | None:
    return Decimal(text) if text.removeprefix("-").replace(".", "", 1).isdecimal() else None
