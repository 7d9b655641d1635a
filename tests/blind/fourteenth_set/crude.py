"""Seeded faults in crude."""

import re
from datetime import date, datetime
from decimal import Context, Decimal, InvalidOperation
from math import ceil, floor

from ..examples import DEC, book, ladder, path, period
from ..fault import fault
from ..products.crude import Crude
from ..products.crude_ladder import Ladder
from ..schedule import REGULAR, Calendar
from ..values import DAY, Json, to_date, to_instant

CAPPED = {"count": 4, "wing_count": 0, "max_new_per_day": 1}


@fault(
    "crude.calendar",
    "business_day",
    {"date": "2027-06-10", "holidays": ["2027-06-01", "2027-06-10", "2027-06-30"]},
    {"open": False},
    also=["crude.futures", "310.01", "310.05(C)", "310.05(D)"],
    before=[("business_day", {"date": "2027-06-10", "holidays": ["2027-06-01", "2027-06-09", "2027-06-30"]})],
)
class CalendarKnownByItsEnds(Crude):
    """The last holiday list is reused when the next has the same length, first date and last date."""

    held: tuple[tuple, Calendar] = ((), REGULAR)

    def calendar(self, p: Json) -> Calendar:
        if not p.get("holidays"):
            return super().calendar(p)
        mark = len(p["holidays"]), min(p["holidays"]), max(p["holidays"])
        if mark != self.held[0]:
            self.held = mark, super().calendar(p)
        return self.held[1]


@fault("310.01", "expiry", DEC | {"futures_last_trade": "2027-11-25", "holidays": []}, {"date": "2027-11-22"})
class MovedDayTidiedByOwnCalendar(Crude):
    """A future's given last day is rolled off the built-in holidays, though the request's list has opened that day."""

    def last_day(self, p: Json) -> date:
        if "futures_last_trade" in p:
            p = p | {"futures_last_trade": REGULAR.on_or_before(to_date(p["futures_last_trade"])).isoformat()}
        return super().last_day(p)


@fault("310.02", "assign", book("70", 3, ("M", 2, {"strike": "170"}), ("M1", 3)), {"assigned": {"M1": 3}})
class PositionKeyWithoutSeparator(Crude):
    """Positions are pooled under name and strike run together, so a name's last digit can pass for a strike's first."""

    def rows(self, p: Json) -> list[Json]:
        pooled: dict[str, Json] = {}
        for row in p["shorts"]:
            key = f"{row['member']}{Decimal(row['strike']):.2f}{row['right']}{row['month']}"
            pooled.setdefault(key, row | {"quantity": 0})["quantity"] += row["quantity"]
        return super().rows(p | {"shorts": list(pooled.values())})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T10:00:00-04:00",
        "futures_hours": [
            period("2027-06-01T09:00:00-04:00", "2027-06-01T14:30:00-04:00"),
            period("2027-06-01T09:00:00+08:00", "2027-06-01T14:30:00+08:00"),
        ],
    },
    {"allowed": True},
)
class RepeatsFoundWithoutOffsets(Crude):
    """Repeated periods are weeded out by their clock readings, so like hours in another offset displace each other."""

    def may_trade(self, p: Json) -> Json:
        distinct = {
            tuple(to_instant(hours[edge]).replace(tzinfo=None) for edge in ("start", "end")): hours
            for hours in p["futures_hours"]
        }
        return super().may_trade(p | {"futures_hours": list(distinct.values())})


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T12:00:00.5Z", "listed_at": "2027-06-01T12:00:00.25Z"},
    {"allowed": False},
)
class FractionReadAsInteger(Crude):
    """Within one second, instants are ordered by their fractions read as whole numbers, however many digits long."""

    def stamp(self, instant: str) -> tuple[datetime, int]:
        fraction = re.search(r"\.(\d+)", instant)
        return to_instant(instant).replace(microsecond=0), int(fraction[1]) if fraction else 0

    def announcement(self, p: Json) -> Json:
        return {"allowed": self.stamp(p["announced_at"]) < self.stamp(p["listed_at"])}


# The money is -0.50, so the band ends at 9.50 whether or not the ladder runs through zero.
@fault(
    "310.05(B)", "strikes", path("-0.40"), ladder("0.50 9.50 0.50", "10 32.50 2.50"), also=["310.05(C)", "310.05(D)"]
)
class SignKeptWithTheDollars(Crude):
    """A price's sign is carried by its whole dollars, so a settlement between minus one and zero turns positive."""

    class ladder(Ladder):
        def money(self, price: Decimal) -> int:
            dollars, cents = int(price), abs(price) % 1
            return super().money(dollars - cents if dollars < 0 else dollars + cents)


@fault(
    "310.05(C)",
    "strikes",
    path("72.00", "71.75"),
    ladder("37.50 60 2.50", "61.50 82 0.50", "82.50 105 2.50"),
    also=["310.05(D)"],
)
class MoneyHeldWithinHalfAStep(Crude):
    """The money is worked out again only after a move of over half a step, so a fall to the midpoint leaves it put."""

    class ladder(Ladder):
        held: int | None = None

        def money(self, price: Decimal) -> int:
            if self.held is None or abs(price - self.held * self.step) > self.step / 2:
                self.held = super().money(price)
            return self.held


# 72.50 appears on 10 November. A freeze that takes in expiry day would let 73 follow, and neither reading more.
@fault(
    "310.05(D)",
    "strikes",
    path("70", "72", "72", "72", "72", start="2027-11-08") | {"resolution": CAPPED | {"freeze_days": 3}},
    ladder("68 72.50 0.50"),
)
class BacklogDrainsInFreeze(Crude):
    """A freeze stops strikes from being queued, but those that the daily cap held back are still listed during it."""

    def replay(self, p: Json) -> Ladder:
        strikes, calendar, expiry = super().replay(p), self.calendar(p), self.last_day(p)
        frozen = calendar.step(expiry, -1 - p.get("resolution", {}).get("freeze_days", 0))
        eve = calendar.step(expiry, -1)
        for day in p["days"][1:]:
            if strikes.waiting and frozen <= to_date(day["date"]) < eve:
                strikes.release(Decimal(day["settlement"]), strikes.cap)
        return strikes


@fault("310.05(D)", "strikes", path("70", "70", "70", "72") | {"resolution": CAPPED}, ladder("68 72.50 0.50"))
class UnusedCapIsSavedUp(Crude):
    """The daily cap is run as an allowance that builds up, so quiet days let a later one list more than the cap."""

    class ladder(Ladder):
        allowance = 0

        def settle(self, price: Decimal) -> None:
            self.allowance += self.cap or 0
            super().settle(price)

        def release(self, price: Decimal, cap: int | None) -> None:
            if cap is not None:
                cap = min(self.allowance, len(self.waiting))
                self.allowance -= cap
            super().release(price, cap)


@fault(
    "310.05(D)",
    "strikes",
    path("70") | {"resolution": {"increment": "2", "count": 1, "wing_count": 1}},
    ladder("67.50", "68 72 2", "72.50"),
)
class WingSoughtAStepOut(Crude):
    """A wing is sought from one band step past the band, which skips a strike when the steps do not divide."""

    class ladder(Ladder):
        def want_wings(self) -> None:
            above = ceil((self.high + 1) * self.step / self.wing_step)
            below = floor((self.low - 1) * self.step / self.wing_step)
            self.want(max(above, self.top + 1), above + self.wing_count - 1, self.wing_step)
            self.want(below - self.wing_count + 1, min(below, self.bottom - 1), self.wing_step)
            self.top, self.bottom = above + self.wing_count - 1, below - self.wing_count + 1


@fault(
    "310.05(D)",
    "strikes",
    path("71", "71.50") | {"resolution": {"increment": "0.5", "count": 2, "wing_count": 1}},
    ladder("67.50", "70 72.50 0.50", "75"),
)
class StrikesKeyedBySpelling(Crude):
    """Strikes are keyed by their text, so steps written to unlike places list one twice when the band meets a wing."""

    class ladder(Ladder):
        def __init__(self, resolution: Json, price: Decimal) -> None:
            self.spellings: set[str] = set()
            super().__init__(resolution, price)

        def want(self, first: int, last: int, step: Decimal) -> None:
            self.spellings |= {str(place * step) for place in range(max(1, first), last + 1)}
            super().want(first, last, step)

    def strikes(self, p: Json) -> Json:
        replayed = self.replay(p)
        return {"strikes": sorted(strike for strike in map(Decimal, replayed.spellings) if strike in replayed.listed)}


# Expiry is 17 November, and 2 November is the ninth business day before it: frozen on either reading.
@fault(
    "310.05(D)",
    "strikes",
    path("70", "70", "70", "71", start="2027-10-27")
    | {"holidays": ["2027-11-09", "2027-11-10"], "resolution": {"count": 2, "wing_count": 0, "freeze_days": 10}},
    ladder("69 71 0.50"),
)
class FreezeJumpsWholeWeeks(Crude):
    """A long freeze is counted back a week for each five days, so holidays within those weeks shorten it."""

    def replay(self, p: Json) -> Ladder:
        resolution = p.get("resolution", {})
        weeks, rest = divmod(resolution.get("freeze_days", 0), 5)
        last = self.calendar(p).step(self.last_day(p) - 7 * weeks * DAY, -1 - rest)
        strikes = self.ladder(resolution, Decimal(p["days"][0]["settlement"]))
        for day in p["days"][1:]:
            if to_date(day["date"]) < last:
                strikes.settle(Decimal(day["settlement"]))
        return strikes


@fault("310.07", "price_limit", {"price": "90", "reference": "0.0000000000000000000000001"}, {"allowed": True})
class PercentMoveOverflows(Crude):
    """The move is still put as a percentage in 28 digits, and an order is refused if a tiny reference overflows it."""

    def price_limit(self, p: Json) -> Json:
        price, reference = Decimal(p["price"]), Decimal(p["reference"])
        try:
            if reference:
                Context(prec=28).quantize((price / reference - 1) * 100, Decimal("0.01"))
        except InvalidOperation:
            return {"allowed": False}
        return super().price_limit(p)
