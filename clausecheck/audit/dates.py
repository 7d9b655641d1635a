"""This module parses dates, instants and contract months as exports write them."""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta
from functools import cache, lru_cache
from typing import Literal, NamedTuple, TypeGuard
from zoneinfo import ZoneInfo, available_timezones

from clausecheck.audit.cells import Unreadable
from clausecheck.parts.rule import FIRST_MONTH, LAST_MONTH
from oracle import Month
from oracle.calendar import CHICAGO, NEW_YORK

Order = Literal["dmy", "mdy"]

MONTH_CODES = "FGHJKMNQUVXZ"
_NAMES = "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER"
MONTHS = {name[:n]: number for number, name in enumerate(_NAMES.split(), 1) for n in (3, 4, 9)} | {"JLY": 7}
_ZONES = dict.fromkeys(("CT", "CENTRAL", "CHICAGO"), CHICAGO) | dict.fromkeys(("ET", "EASTERN", "NEW YORK"), NEW_YORK)
_OFFSETS = {"UTC": "Z", "GMT": "Z", "CST": "-06", "CDT": "-05", "EST": "-05", "EDT": "-04", "MST": "-07", "MDT": "-06"}
_OFFSETS |= {"PST": "-08", "PDT": "-07", "BST": "+01", "CET": "+01", "CEST": "+02", "HKT": "+08", "SGT": "+08"}
_OFFSETS |= {"JST": "+09", "AEST": "+10", "AEDT": "+11", "Z": "Z"}
_ABROAD = "Europe/London Europe/Paris Europe/Athens Asia/Dubai Asia/Kolkata Asia/Singapore Asia/Tokyo Australia/Sydney"
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)

TIME_OF_DAY = re.compile(r"\d\d?:\d\d(?::\d\d)?(?: ?[A-Za-z][A-Za-z./_ ]*)?")
_ISO = re.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}")
_WEEKDAY = re.compile(r"^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*\.?,? ")
_CLOCK = re.compile(
    r"(?P<day>.+?)(?P<joint>T|(?<=\d)D|[,;]? |[-:;,])(?P<hour>\d\d?):(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)(?:[.,](?P<part>\d+))?)?"
    r" ?(?P<half>[AP]M\b)? ?(?:(?:UTC|GMT)?(?P<offset>[+-]\d\d?(?::?\d\d)?))?"
    r" ?[(\[]?(?P<zone>[A-Z][A-Z0-9_/+ -]*?)?(?: TIME)?[)\]]?"
)
_COMPACT_CLOCK = re.compile(r"^(\d{8}|\d{4}-\d\d-\d\d)[;T ](\d\d)(\d\d)(\d\d)(?!\d)")
_DOTTED_CLOCK = re.compile(r"(?<=\d) (\d\d)\.(\d\d)\.(?=\d\d(?!\d))")
_DOT_NET = re.compile(r"^/DATE\((\d{13})(?:[+-]\d{4})?\)/$")
_YEAR_AFTER_CLOCK = re.compile(r"^([A-Z]{3} \d\d?) (\d\d:.*) (\d{4})$")  # as Java and C write it
_YEAR_FIRST = re.compile(r"(\d{4})[-/. 年](\d\d?|[A-Z]+)[-/. 月](\d\d?)日?|(\d{4})(\d\d)(\d\d)(?:\.0+)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_DAY_AND_NAME = re.compile(r"(\d\d?)(?:ST|ND|RD|TH)?[-/. ]*([A-Z]+)[-/., ]*(\d{4}|\d\d)")
_NAME_AND_DAY = re.compile(r"([A-Z]+)[-/. ]*(\d\d?)(?:ST|ND|RD|TH)?[-/, ]+(\d{4}|\d\d)")

_MONTH_SPELLINGS = [
    re.compile(pattern)
    for pattern in (
        r"(?P<year>\d{4})[-/. M]?(?P<month>\d\d)(?:00)?(?:\.0+)?",
        r"(?P<year>\d{4})[-/ ](?P<month>\d|[A-Z]+)",
        r"(?P<month>\d\d?)[-/. ](?P<year>\d{4})",
        r"(?P<month>[A-Z]+)[-/.,' ]*(?P<year>\d{4}|\d\d?)",
        r"(?P<month>[A-Z]{3,}) (?P<year>\d{4}) [A-Z].*",  # CME's calendars go on to name the product
    )
]


class Moment(NamedTuple):
    day: date
    clock: time | None = None  # with its zone, where the cell states one

    def instant(self) -> datetime | None:
        return datetime.combine(self.day, self.clock) if self.clock is not None and self.clock.tzinfo else None

    def day_in(self, zone: ZoneInfo) -> date:
        """Return the day in a zone. The first or last second of a day, in any zone, stands for a plain date."""
        instant = self.instant()
        return instant.astimezone(zone).date() if instant and self.timed else self.day

    def day_abroad(self) -> date | None:
        """Return the day that begins at this instant in a financial centre, where a date may have been stored."""
        instant = self.instant()
        local = (instant.astimezone(ZoneInfo(name)) for name in _ABROAD.split()) if instant else ()
        return next((each.date() for each in local if each.time() == time()), None)

    @property
    def timed(self) -> bool:
        return self.clock is not None and time() < self.clock.replace(tzinfo=None) < time(23, 59, 59)

    @property
    def may_be_of_day_before(self) -> bool:
        """Return whether this may be an Asian time, up to nine in the morning, on the exchange's day before."""
        if instant := self.instant():
            return instant.time() == time() and time(7) < instant.astimezone(CHICAGO).time() < time(16)
        return self.timed and (self.clock or time()) < time(9)


class NamedMonth(NamedTuple):
    """This is a contract month as it is written. A year below 10 is only its last digit."""

    year: int
    number: int

    def month(self, earliest_year: int) -> Month:
        """Return the month. A one-digit year is placed within the ten years from the one given."""
        year = self.year if self.year >= 10 else earliest_year + (self.year - earliest_year) % 10
        return Month(year, self.number)

    def agrees_with(self, other: "NamedMonth") -> bool:
        return self.month(other.year) == other.month(self.year) or self == other


def in_calendar(month: Month | None) -> TypeGuard[Month]:
    return month is not None and FIRST_MONTH <= month <= LAST_MONTH


def full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) != 2 else year + (1900 if year >= FIRST_MONTH.year % 100 else 2000)


def proven_order(text: str) -> tuple[str, Order] | None:
    """Return the separator of a date such as 16/11/2027, and the only order in which it is a date."""
    match = _YEAR_LAST.match(text)
    if not match or (int(match[1]) > 12) == (int(match[3]) > 12) or max(int(match[1]), int(match[3])) > 31:
        return None
    return match[2], "dmy" if int(match[1]) > 12 else "mdy"


def moment(role: str, text: str, order: Callable[[str, str], Order], fixed: Order | None = None) -> Moment:
    """Parse a date or an instant. `order` is asked only where the day and the month could change places."""
    is_iso = len(text) == 10 and _ISO.fullmatch(text)  # the usual, which needs no tidying
    spelling = text if is_iso else _WEEKDAY.sub("", " ".join(text[:100].upper().split()))
    try:
        if is_iso:
            found = Moment(date.fromisoformat(text))
        elif stamp := _from_digits(spelling):
            found = Moment(stamp.date(), stamp.timetz())
        elif match := _CLOCK.fullmatch(_with_usual_clock(spelling)):
            found = Moment(_date(match["day"], order, fixed), _clock(match))
        else:
            found = Moment(_date(spelling, order, fixed))
        if 1900 <= found.day.year <= 9000:
            return _at_exchange_midnight(found)
    except (ValueError, KeyError):
        pass
    example = {None: "2027-11-16", "dmy": "16/11/2027", "mdy": "11/16/2027"}[fixed]
    raise Unreadable(role, text, f"a date such as {example}")


def at_clock(day: date, clock: str, zone: str) -> Moment:
    """Combine a day, a time and a zone from separate columns. A zone within the time takes precedence."""
    found = moment("expiry_time", f"{day} {clock}", lambda *_: "dmy")
    return found if found.instant() or not zone else moment("time_zone", f"{day} {clock} {zone}", lambda *_: "dmy")


def _with_usual_clock(text: str) -> str:
    text = _YEAR_AFTER_CLOCK.sub(r"\1 \3 \2", _COMPACT_CLOCK.sub(r"\1 \2:\3:\4", text))
    return _DOTTED_CLOCK.sub(r" \1:\2:", text).replace("A.M.", "AM").replace("P.M.", "PM")


def _at_exchange_midnight(found: Moment) -> Moment:
    """Return midnight at an exchange as that day's start, even if it is written in UTC."""
    if found.timed and (instant := found.instant()):
        for local in (instant.astimezone(CHICAGO), instant.astimezone(NEW_YORK)):
            if local.time() == time():
                return Moment(local.date(), local.timetz())
    return found


def either_order(role: str, text: str) -> list[Moment]:
    return [moment(role, text, lambda *_: "dmy"), moment(role, text, lambda *_: "mdy")]


def _from_digits(text: str) -> datetime | None:
    if re.fullmatch(r"[2-7]\d{4}(\.\d+)?", text):  # a spreadsheet's count of days
        return _SPREADSHEET_EPOCH + timedelta(seconds=round(float(text) * 86_400))
    if not (text := _DOT_NET.sub(r"\1", text).removesuffix(".0")).isdecimal():
        return None
    if len(text) in (14, 17, 20, 23):  # FIX, which is in UTC
        return datetime.strptime(text[:14], "%Y%m%d%H%M%S").replace(tzinfo=UTC if len(text) > 14 else None)
    if len(text) in (10, 13, 16, 19):  # seconds since 1970, down to nanoseconds
        return datetime.fromtimestamp(int(text[:10]), UTC).replace(microsecond=int(text[10:16].ljust(6, "0")))
    return None


def _date(text: str, order: Callable[[str, str], Order], fixed: Order | None) -> date:
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = filter(None, match.groups())
    elif match := _DAY_AND_NAME.fullmatch(text):
        day, month, year = match.groups()
    elif match := _NAME_AND_DAY.fullmatch(text):
        month, day, year = match.groups()
    elif match := _YEAR_LAST.fullmatch(text):
        day, separator, month, year = match.groups()
        in_doubt = int(day) != int(month) and 0 < int(day) <= 12 and 0 < int(month) <= 12
        if (fixed or (order(text, separator) if in_doubt else "mdy" if int(month) > 12 else "dmy")) == "mdy":
            day, month = month, day
    else:
        raise ValueError(text)
    return date(full_year(year), MONTHS.get(month) or int(month), int(day))


def _clock(match: re.Match[str]) -> time:
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "PM" else 0)
    clock = f"{hour:02}:{match['minute']}:{match['second'] or '00'}.{match['part'] or '0'}"
    if offset := match["offset"]:
        return time.fromisoformat(clock + re.sub(r"^([+-])(\d)(?!\d)", r"\g<1>0\2", offset))
    is_fix = match["joint"] == "-" and match["day"].isdecimal()
    zone = match["zone"] or ("Z" if is_fix else "")
    if not zone or zone in _OFFSETS:
        return time.fromisoformat(clock + _OFFSETS.get(zone, ""))
    # Under a name that is not known, the time is as good as one that states no zone.
    return time.fromisoformat(clock).replace(tzinfo=_ZONES.get(zone) or _zone_named(zone))


@cache
def _zone_names() -> dict[str, str]:
    return {name.upper(): name for name in available_timezones()}


def _zone_named(name: str) -> ZoneInfo | None:
    key = _zone_names().get(name)
    return ZoneInfo(key) if key else _ZONES.get(re.sub(" (STANDARD|DAYLIGHT)$", "", name))


@lru_cache(maxsize=4096)
def year_in(text: str) -> int | None:
    """Return a date's year, which is the same in either order of day and month, or None if it is not a date."""
    try:
        return moment("", text, lambda *_: "dmy").day.year
    except Unreadable:
        return None


def month_number(text: str) -> int | None:
    """Return the number of a month that is written like 12, Dec, December or Z."""
    text = text.upper().removesuffix(".0")
    if text.isdecimal() and len(text) <= 2:
        return int(text) if 1 <= int(text) <= 12 else None
    return MONTH_CODES.index(text) + 1 if len(text) == 1 and text in MONTH_CODES else MONTHS.get(text)


def period(text: str) -> NamedMonth | None:
    return _period(" ".join(text[:200].upper().split()))


@lru_cache(maxsize=8192)
def _period(text: str) -> NamedMonth | None:
    for spelling in _MONTH_SPELLINGS:
        if (match := spelling.fullmatch(text)) and (number := month_number(match["month"])):
            # One digit is a year after a month code, as in Z7. After a name it would be a day.
            year = full_year(match["year"])
            return NamedMonth(year, number) if year >= 1900 or len(match["year"] + match["month"]) == 2 else None
    # A spreadsheet turns a month into its first day, which also tells the day from the month.
    try:
        day = moment("month", text, lambda date, _: "dmy" if re.match(r"0?1\D", date) else "mdy").day
    except Unreadable:
        return None
    return NamedMonth(day.year, day.month) if day.day == 1 else None
