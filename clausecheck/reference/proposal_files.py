"""A proposal file has a table of new terms for each chapter that changes, and holidays to add or cancel."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any

import msgspec

from clausecheck.base.errors import UserError
from clausecheck.base.files import parse_toml, read_text
from clausecheck.base.text import one_line
from clausecheck.parts.rule import FIRST_MONTH, LAST_MONTH, month_of
from clausecheck.protocol.values import plain_error
from clausecheck.reference.proposals import Proposal
from clausecheck.reference.rulebook import Rulebook
from clausecheck.reference.terms import amended
from oracle import Month
from oracle.calendar import FIRST_DAY, FRIDAY, LAST_DAY

FORMAT = 1
MAX_HOLIDAYS = 500

_Days = Annotated[list[date], msgspec.Meta(max_length=MAX_HOLIDAYS)]


class _Holidays(msgspec.Struct, forbid_unknown_fields=True):
    closed: _Days = []
    opened: _Days = []


def load_proposal(rulebook: Rulebook, path: Path) -> Proposal:
    return parse_proposal(rulebook, read_text(path), str(path))


def parse_proposal(rulebook: Rulebook, text: str, source: str) -> Proposal:
    document = parse_toml(text, source, dict[str, Any])
    try:
        if document.pop("format", FORMAT) != FORMAT:
            raise ValueError(f"this release reads proposals of format {FORMAT} only")
        if not isinstance(title := document.pop("title", ""), str):
            raise ValueError("title takes text in quotes")
        month, day = _start(document.pop("effective", None), document.pop("first_month", None))
        holidays = _holidays(rulebook, document.pop("holidays", {}))
        changes = _changes(rulebook, document)
        terms = {product: amended(rulebook.held[product], each) for product, each in changes.items() if each}
    except ValueError as error:
        raise UserError(f"{source}: {error}") from None
    if not (month or day):  # a dated one may put back what an earlier one changed
        terms = {product: new for product, new in terms.items() if new != rulebook.held[product].rules.TERMS}
    given = {product: list(changes[product]) for product in terms}
    days = holidays.closed, holidays.opened  # the chapters share one holiday schedule
    products = [name for name, each in rulebook.held.items() if name in terms or (any(days) and not each.specification)]
    if not products:
        raise UserError(f"{source} changes nothing. Give a term a new value, in a table named after its product")
    return Proposal(one_line(title), products, terms, *days, given, month, day, one_line(source))


def _start(effective: object, first_month: object) -> tuple[Month | None, date | None]:
    if isinstance(effective, str) and len(effective) <= len("2027-03") and first_month is None:
        return _month("effective", effective), None
    try:
        day = msgspec.convert(effective, date | None)
    except msgspec.ValidationError:
        raise ValueError(
            'effective takes a trade date, as in 2027-03-01, or a contract month, as in "2027-03"'
        ) from None
    if day and not FIRST_MONTH <= Month.of(day) <= LAST_MONTH:
        raise ValueError(f"effective: {day} is outside the calendar, {FIRST_MONTH} to {LAST_MONTH}")
    return None if first_month is None else _month("first_month", first_month), day


def _month(name: str, text: object) -> Month:
    try:
        return month_of(str(text)[:40])
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _changes(rulebook: Rulebook, tables: dict[str, Any]) -> dict[str, dict[str, Any]]:
    found: dict[str, dict[str, Any]] = {}
    for name, changes in tables.items():
        try:
            product = rulebook.held[rulebook.product(name)].name
        except (UserError, KeyError):
            known = ", ".join(f"[{table}]" for table in (*rulebook.held, "holidays"))
            raise ValueError(f"{one_line(name, 40)!r} is unknown here; a term goes under one of {known}") from None
        if not isinstance(changes, dict):
            raise ValueError(f"{product} must be a table: write [{product}], and the terms under it")
        if product in found:
            raise ValueError(f"there are two tables for {product}")
        found[product] = changes
    return found


def _holidays(rulebook: Rulebook, table: object) -> _Holidays:
    try:
        given = msgspec.convert(table, _Holidays)
    except msgspec.ValidationError as error:
        form = "the lists closed and opened, of dates such as 2027-11-23"
        raise ValueError(f"[holidays] takes {form}: {one_line(plain_error(error))}") from None
    for name, days in (("closed", given.closed), ("opened", given.opened)):
        for day in days:
            if not FIRST_DAY <= day <= LAST_DAY:
                raise ValueError(f"holidays.{name}: {day} is outside the calendar, {FIRST_DAY} to {LAST_DAY}")
            if day.weekday() > FRIDAY:
                raise ValueError(f"holidays.{name}: {day} is a {day:%A}, and weekends are always closed")
            if all(each.held_days.is_open(day) == (name == "opened") for each in rulebook.held.values()):
                raise ValueError(f"holidays.{name}: {day} is {'open' if name == 'opened' else name} already")
    if both := set(given.closed) & set(given.opened):
        raise ValueError(f"[holidays] has {min(both)} as both closed and opened")
    return _Holidays(sorted(set(given.closed)), sorted(set(given.opened)))
