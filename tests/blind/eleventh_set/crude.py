"""Faults in the crude desk."""

import json
import re
from datetime import date
from decimal import Context, Decimal, InvalidOperation, localcontext
from itertools import pairwise
from math import ceil

from ..examples import DEC, book, ladder, path, period
from ..fault import fault
from ..lottery import Book
from ..products.crude import Crude
from ..products.crude_ladder import Ladder
from ..schedule import REGULAR, Calendar
from ..values import Json, to_date, to_instant

# The wings of a band that starts at 60.00 and ends anywhere from 80.00 to 82.00.
WINGS = ("35 57.5 2.5", "82.5 105 2.5")
CAPPED = {"count": 4, "wing_count": 0, "max_new_per_day": 1}


@fault(
    "crude.calendar",
    "business_day",
    {"date": "2027-06-01", "holidays": ["2026-11-26", "2027-11-27"]},
    {"open": True},
    also=["crude.futures", "310.01", "310.05(C)", "310.05(D)"],
)
class ClosuresJoinedAcrossYears(Crude):
    """Successive holidays are joined into one closure when month and day run on, without a look at the year."""

    def calendar(self, p: Json) -> Calendar:
        whole, days = super().calendar(p), sorted(set(map(to_date, p.get("holidays", ()))))
        joined = [(a, b) for a, b in pairwise(days) if (a.month, a.day + 1) == (b.month, b.day) and (b - a).days > 1]
        return Calendar(lambda day: whole.holiday(day) or any(first < day < last for first, last in joined))


# Three business days back from 2 September are 1 September, 30 August and 27 August.
@fault(
    "310.01",
    "expiry",
    {"month": "2027-10", "futures_last_trade": "2027-09-02", "holidays": ["2027-08-31"]},
    {"date": "2027-08-27"},
    also=["310.05(C)", "310.05(D)"],
)
class OneMonthOfHolidays(Crude):
    """The count back to the option's expiry sees only the holidays of the month in which the future ends."""

    def last_day(self, p: Json) -> date:
        future = to_date(p["futures_last_trade"]) if "futures_last_trade" in p else self.future_day(p)
        whole, first = self.calendar(p), future.replace(day=1)
        return Calendar(lambda day: day >= first and whole.holiday(day)).step(future, -3)


# The announcement comes half a second before the listing.
@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T12:00:00Z", "listed_at": "2027-06-01T12:00:00.5Z"},
    {"allowed": True},
)
class SameOffsetComparedAsText(Crude):
    """Instants that share an offset are compared as text, which misorders fractions of different lengths."""

    def announcement(self, p: Json) -> Json:
        first, second = p["announced_at"], p["listed_at"]
        if (first.endswith("Z") and second.endswith("Z")) or first[-6:] == second[-6:]:
            return {"allowed": first < second}
        return super().announcement(p)


# Everything is exercised, so each member is assigned its own short.
@fault("310.02", "assign", book("70.00", 5, ("7", 2), ("007", 3)), {"assigned": {"7": 2, "007": 3}})
class MemberNumbersAsIntegers(Crude):
    """Names made of digits are matched as firm numbers, so two that differ in their leading zeros become one member."""

    def book(self, p: Json) -> Book:
        names: dict[str | int, str] = {}
        merged: Book = {}
        for member, held in super().book(p).items():
            name = names.setdefault(int(member) if re.fullmatch("[0-9]{1,18}", member) else member, member)
            merged[name] = merged.get(name, 0) + held
        return merged


# Saturday noon is in neither period.
@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-05T12:00:00-04:00",
        "futures_hours": [
            period("2027-06-04T09:00:00-04:00", "2027-06-04T17:00:00-04:00"),
            period("2027-06-06T17:00:00-04:00", "2027-06-07T14:30:00-04:00"),
        ],
    },
    {"allowed": False},
)
class GapMeasuredBySecondsField(Crude):
    """Periods are joined when the seconds field of their gap is zero, as it is for whole days or part of a second."""

    def may_trade(self, p: Json) -> Json:
        merged: list[list] = []
        for start, end in sorted((to_instant(h["start"]), to_instant(h["end"])) for h in p["futures_hours"]):
            if merged and (start <= merged[-1][1] or (start - merged[-1][1]).seconds == 0):
                merged[-1][1] = max(merged[-1][1], end)
            else:
                merged.append([start, end])
        hours = [period(start.isoformat(), end.isoformat()) for start, end in merged]
        return super().may_trade(p | {"futures_hours": hours})


# Twenty steps above -1.00 end at 9.00, and the wing starts at 10.00.
@fault(
    "310.05(B)",
    "strikes",
    path("-1.00"),
    ladder("0.5 9 0.5", "10 32.5 2.5"),
    before=[("strikes", path("-0.50"))],
)
class OpeningsCachedByHash(Crude):
    """First-day lists are cached by the hash of the step at the money, and the steps -1 and -2 hash alike."""

    def __init__(self) -> None:
        self.openings: dict[int, Json] = {}

    def strikes(self, p: Json) -> Json:
        if len(p["days"]) > 1 or p.get("resolution"):
            return super().strikes(p)
        key = hash(ceil(Decimal(p["days"][0]["settlement"]) * 2 - Decimal("0.5")))
        if key not in self.openings:
            self.openings[key] = super().strikes(p)
        return self.openings[key]


# With no holidays 5 July is a business day, and its 71.00 takes the band up to 81.00.
@fault(
    "310.05(C)",
    "strikes",
    DEC
    | {
        "days": [
            {"date": "2027-07-02", "settlement": "70.00"},
            {"date": "2027-07-05", "settlement": "71.00"},
            {"date": "2027-07-06", "settlement": "70.00"},
        ],
        "holidays": [],
    },
    ladder("60 81 0.5", *WINGS),
    also=["310.05(D)"],
)
class FeedDropsUsualHolidays(Crude):
    """Later settlements dated on a usual holiday are thrown out as noise, even if the request has that day open."""

    def replay(self, p: Json) -> Ladder:
        later = [day for day in p["days"][1:] if REGULAR.open(to_date(day["date"]))]
        return super().replay(p | {"days": p["days"][:1] + later})


# The second day's 71.00 takes the band up to 81.00, whatever was asked earlier.
@fault(
    "310.05(C)",
    "strikes",
    path("70.00", "71.00", "70.00", "70.00"),
    ladder("60 81 0.5", *WINGS),
    also=["310.05(D)"],
    before=[("strikes", path("70.00", "70.00", "70.00"))],
)
class ReplayResumedOnMatchingEnds(Crude):
    """A longer path resumes the month's last replay if both ends of that one match, so changes between are missed."""

    def __init__(self) -> None:
        self.replayed: dict[str, list[Json]] = {}

    def replay(self, p: Json) -> Ladder:
        key = json.dumps([p["month"], p.get("resolution"), p.get("holidays")], sort_keys=True)
        days, done = p["days"], self.replayed.get(key, [])
        if 0 < len(done) < len(days) and (done[0], done[-1]) == (days[0], days[len(done) - 1]):
            days = done + days[len(done) :]
        self.replayed[key] = days
        return super().replay(p | {"days": days})


# Friday's settlement calls for three strikes, and Monday may bring one.
@fault(
    "310.05(D)",
    "strikes",
    path("70.00", "71.50", start="2027-06-03") | {"resolution": CAPPED},
    ladder("68 72.5 0.5"),
)
class CapAccruesOnClosedDays(Crude):
    """Waiting strikes are released every calendar night, so several days' allowance appears after a weekend."""

    def replay(self, p: Json) -> Ladder:
        resolution, calendar = p.get("resolution", {}), self.calendar(p)
        last = calendar.step(self.last_day(p), -1 - resolution.get("freeze_days", 0))
        board = self.ladder(resolution, Decimal(p["days"][0]["settlement"]))
        for entry in p["days"][1:]:
            if (day := to_date(entry["date"])) < last:
                for _ in range((calendar.step(day, 1) - day).days):
                    board.settle(Decimal(entry["settlement"]))
        return board


# Expiry is 16 November and the freeze starts on the 9th, so just one of the four wanted strikes appears, on the 8th.
@fault(
    "310.05(D)",
    "strikes",
    path("70.00", *["72.00"] * 6, start="2027-11-04") | {"resolution": CAPPED | {"freeze_days": 5}},
    ladder("68 72.5 0.5"),
)
class BacklogDrainsInTheFreeze(Crude):
    """A freeze stops new strikes from being called for, but those that a cap held back go on appearing."""

    def replay(self, p: Json) -> Ladder:
        board, calendar = super().replay(p), self.calendar(p)
        eve = calendar.step(self.last_day(p), -1)
        last = calendar.step(eve, -p.get("resolution", {}).get("freeze_days", 0))
        for day in p["days"][1:]:
            if board.waiting and last <= to_date(day["date"]) < eve:
                board.release(Decimal(day["settlement"]), board.cap)
        return board


# Expiry is 14 January. Forty business days back, past Christmas and Thanksgiving, is 17 November, so nothing appears
# on the 18th however the freeze is read.
@fault(
    "310.05(D)",
    "strikes",
    path("70.00", "70.00", "70.00", "71.00", start="2027-11-12", month="2028-02") | {"resolution": {"freeze_days": 40}},
    ladder("60 80 0.5", *WINGS),
)
class FreezeCountedOnOneYear(Crude):
    """A freeze is counted on the expiry year's calendar alone, so holidays of the year before use up its days."""

    def replay(self, p: Json) -> Ladder:
        resolution, whole, expiry = p.get("resolution", {}), self.calendar(p), self.last_day(p)
        year = Calendar(lambda day: day.year == expiry.year and whole.holiday(day))
        last = whole.step(year.step(expiry, -resolution.get("freeze_days", 0)), -1)
        board = self.ladder(resolution, Decimal(p["days"][0]["settlement"]))
        for day in p["days"][1:]:
            if to_date(day["date"]) < last:
                board.settle(Decimal(day["settlement"]))
        return board


class ReciprocalLadder(Ladder):
    def money(self, price: Decimal) -> int:
        return ceil(price * Context(prec=16).divide(1, self.step) - Decimal("0.5"))


# 72.075 is midway between 72.00 and 72.15, and goes to the lower.
@fault(
    "310.05(D)",
    "strikes",
    path("72.075") | {"resolution": {"increment": "0.15", "count": 2, "wing_count": 0}},
    ladder("71.70 72.30 0.15"),
)
class RoundedReciprocalOfTheStep(Crude):
    """The price is multiplied by a 16-digit reciprocal of the increment, which tips a tie up if it was rounded up."""

    ladder = ReciprocalLadder


@fault(
    "310.06",
    "check_price",
    {"price": "10000000000.01", "both_liquidate": False},
    {"valid": True, "premium": "10000000000010", "currency": "USD"},
)
class PriceInSignedBillionths(Crude):
    """A price that has passed the tick test is booked as 64-bit billionths, which wrap above some nine billion."""

    def check_price(self, p: Json) -> Json:
        result = super().check_price(p)
        if p["price"] == "cabinet" or not result["valid"]:
            return result
        units = (int(Decimal(p["price"]).scaleb(9)) + 2**63) % 2**64 - 2**63
        return self.priced(Decimal(units).scaleb(-9) * self.multiplier) if units > 0 else {"valid": False}


@fault("310.07", "price_limit", {"price": "90", "reference": "0." + "0" * 29 + "1"}, {"allowed": True})
class PercentMoveOverflows(Crude):
    """An order is refused when its move in percent, worked out only for the record, does not fit in 28 digits."""

    def price_limit(self, p: Json) -> Json:
        price, reference = Decimal(p["price"]), Decimal(p["reference"])
        try:
            with localcontext(prec=28):
                if reference:
                    round(100 * (price - reference) / reference, 2)
        except InvalidOperation:
            return {"allowed": False}
        return {"allowed": True}
