"""Seeded faults in GSCI."""

from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction

from .. import lottery
from ..examples import DEC, book, dates, ladder, path
from ..fault import fault
from ..lottery import Book
from ..products.gsci import GROUNDS, Gsci
from ..values import DAY, Json, add_months, to_instant, to_month

PAGE = 1000


# The open days are 16 to 19, 22 to 26, 29 and 30 November: eleven in all.
@fault(
    "gsci.futures",
    "futures_expiry",
    {"month": "2027-11", "holidays": dates("2027-11-01", "2027-11-15")},
    {"date": "2027-11-30"},
    also=["401A01.E", "401A01.I", "401A02.A"],
)
class ScanOmitsLastOfMonth(Gsci):
    """The scan for the eleventh business day stops short of the month's last date, and keeps the tenth instead."""

    def future_day(self, p: Json, months_on: int = 0) -> date:
        calendar, first = self.calendar(p), add_months(to_month(p["month"]), months_on)
        length = (add_months(first, 1) - DAY).day
        days = [day for number in range(1, length) if calendar.open(day := first.replace(day=number))]
        return max(days[:11], default=first)


@fault("401A01.C", "check_price", {"price": "-0.025", "both_liquidate": False}, {"valid": False})
class HalfTickByMagnitude(Gsci):
    """The half tick is recognised by its size before the sign is checked, so its negative may trade."""

    def tradable(self, price: Decimal) -> bool:
        return abs(price) in self.small_prices or super().tradable(price)


@fault("401A01.E", "strikes", path("180.5", {"settlement": "180.5", "high": "182", "low": "182"}), ladder("162 202 2"))
class SinglePrintIsAPlaceholder(Gsci):
    """A high equal to the low is dropped as the feed's filler for a day without trades, so it touches no strike."""

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        if "high" in day and "low" in day and Decimal(day["high"]) == Decimal(day["low"]):
            day = {"settlement": day["settlement"]}
        return super().traded_range(previous, day)


@fault("401A01.E", "strikes", path("99.5", {"settlement": "99.8", "high": "100.2"}), ladder("80 120 2"))
class HighComparedAsText(Gsci):
    """The high is kept only if its text sorts above the settlement's, so one with an extra digit in front is lost."""

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        if "high" in day:
            day = day | {"high": max(day["high"], day["settlement"])}
        return super().traded_range(previous, day)


@fault("401A01.E", "strikes", path("180.5", "180"), ladder("160 200 2"))
class SameWholePointTouchesNothing(Gsci):
    """A day spent within one whole point is skipped as quiet, though it may have come down exactly onto a strike."""

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        low, high = super().traded_range(previous, day)
        return (previous, previous) if int(low) == int(high) else (low, high)


@fault(
    "401A01.I",
    "termination",
    DEC | {"futures_end": "2027-12-15T13:40:00.05-06:00"},
    {"at": "2027-12-15T13:40:00.05-06:00"},
)
class MicrosecondsNotPadded(Gsci):
    """The end's microseconds are written without leading zeros, so a fraction below a tenth of a second grows."""

    def termination(self, p: Json) -> Json:
        end = super().termination(p)["at"]
        return {"at": to_instant(f"{end:%Y-%m-%dT%H:%M:%S}.{end.microsecond}{end:%z}")}


# The notice came at 01:30 UTC, which is 7:30 p.m. in Chicago.
@fault("401A02.A", "exercise_notice", DEC | {"received_at": "2027-12-02T01:00:00-00:30"}, {"effective": False})
class OffsetSignFromItsHours(Gsci):
    """A notice's offset takes its sign from the hours as a number, so one less than an hour west is read as east."""

    def local(self, instant: str) -> datetime:
        if instant.endswith("Z"):
            return super().local(instant)
        hours, minutes = int(instant[-6:-3]), int(instant[-2:])
        offset = timedelta(hours=hours, minutes=-minutes if hours < 0 else minutes)
        return to_instant(instant).replace(tzinfo=timezone(offset)).astimezone(self.zone)


@fault(
    "401A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "180", "price": "185", "contrary_at": "2027-11-10T10:00:00-06:00"},
    {"exercised": False},
)
class EarlierExpiryPurgesInstructions(Gsci):
    """Each expiry run clears all contrary instructions, so one given before the prior month expired is forgotten."""

    def countermanded(self, p: Json) -> bool:
        return super().countermanded(p) and to_instant(p["contrary_at"]) > self.at(self.future_day(p, -1), "19:00")


# Expiry is 29 October. The request comes half an hour before processing, on the night that the clocks go back.
@fault(
    "401A02.A",
    "correction",
    {
        "month": "2027-10",
        "holidays": dates("2027-10-01", "2027-10-14"),
        "ground": "clerical_error",
        "requested_at": "2027-11-07T01:45:00-05:00",
        "processing_begins": "2027-11-07T01:15:00-06:00",
    },
    {"eligible": True},
)
class WindowOnTheWallClock(Gsci):
    """A correction and the start of processing are ordered by Chicago's wall clock, even in the hour that repeats."""

    def correction(self, p: Json) -> Json:
        in_window = self.deadline(p) < self.local(p["requested_at"]) <= self.local(p["processing_begins"])
        return {"eligible": in_window and p["ground"] in GROUNDS}


@fault(
    "401A02.A",
    "settlement_day",
    DEC | {"final_price_on": "2028-01-03"},
    {"exercise_on": "2028-01-03", "settle_on": "2028-01-03"},
)
class FinalPriceSoughtInContractYear(Gsci):
    """The final price is looked for in the contract year's records only, so one set across New Year moves nothing."""

    def settlement_day(self, p: Json) -> Json:
        if p.get("final_price_on", "")[:4] != p["month"][:4]:
            p = {key: value for key, value in p.items() if key != "final_price_on"}
        return super().settlement_day(p)


@fault(
    "401A02.B",
    "mark_to_market",
    {"right": "call", "strike": "180", "contracts": 100, "accepted_on": "2027-11-24", "settlement": "181.00004"},
    {"buyer_gains": "25001", "writer_gains": "-25001"},
)
class SettlementInMoneyColumn(Gsci):
    """The settlement is stored to four places, though a cent of one contract's mark lies in the fifth."""

    def gain_per_contract(self, p: Json) -> Decimal:
        return super().gain_per_contract(p | {"settlement": str(round(Decimal(p["settlement"]), 4))})


@fault(
    "401A02.B",
    "assignment_notice",
    {"assigned_on": "2027-11-24", "futures_open": "00:30:00"},
    {"notify_by": "2027-11-25T23:45:00-06:00"},
)
class DeadlineRolledOffHoliday(Gsci):
    """A notice deadline that falls late on a holiday, before an opening just past midnight, is rolled back a day."""

    def assignment_notice(self, p: Json) -> Json:
        calendar, due = self.calendar(p), super().assignment_notice(p)["notify_by"]
        if calendar.holiday(due.date()):
            due = self.at(calendar.on_or_before(due.date()), due.time().isoformat())
        return {"notify_by": due}


@fault(
    "401A02.B",
    "assign",
    book("180", 1, ("A", 1), *((f"flat {number}", 0) for number in range(PAGE)), ("B", 1)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(100),
)
class DrawnPageByPage(Gsci):
    """Members are drawn a thousand at a time with quotas rounded down, and the odd contracts go to the first pages."""

    def draw(self, p: Json) -> Book:
        members, random = list(self.book(p).items()), self.random(p)
        pages = [dict(members[start : start + PAGE]) for start in range(0, len(members), PAGE)]
        sizes = [sum(page.values()) for page in pages]
        total = sum(sizes) or 1
        quotas = [p["exercised"] * size // total for size in sizes]
        spare, assigned = p["exercised"] - sum(quotas), {}
        for page, size, quota in zip(pages, sizes, quotas, strict=True):
            extra = min(spare, size - quota)
            spare -= extra
            assigned |= lottery.draw(page, quota + extra, random)
        return assigned
