"""Crude faults. The December 2027 future ends on 19 November, and its option on the 16th."""

import json
from datetime import date, datetime
from decimal import Context, Decimal, InvalidOperation
from math import ceil

from ..examples import DEC, book, dates, ladder, path, period
from ..fault import fault
from ..lottery import Book
from ..products.crude import Crude
from ..products.crude_ladder import Ladder
from ..schedule import WEEKDAYS, Calendar
from ..values import DAY, Json, add_months, to_date, to_instant, to_month

ONE_A_DAY = {"count": 4, "wing_count": 0, "max_new_per_day": 1}


# The 25th is closed, so the count starts from 2 January: 31, 30 and 27 December.
@fault(
    "crude.futures",
    "futures_expiry",
    {"month": "2025-02", "holidays": ["2025-01-01", *dates("2025-01-03", "2025-01-24")]},
    {"date": "2024-12-27"},
    also=("310.01", "310.05(C)", "310.05(D)"),
)
class CountReentersYearAtDay365(Crude):
    """A count back out of January resumes at day 365 of the old year, and so misses a leap year's last day."""

    def back(self, calendar: Calendar, day: date, count: int) -> date:
        while count:
            day = date(day.year - 1, 1, 1) + 364 * DAY if day.timetuple().tm_yday == 1 else day - DAY
            count -= calendar.open(day)
        return day

    def future_day(self, p: Json) -> date:
        calendar, anchor = self.calendar(p), add_months(to_month(p["month"]), -1).replace(day=25)
        return self.back(calendar, anchor, 3 if calendar.open(anchor) else 4)

    def last_day(self, p: Json) -> date:
        future = to_date(p["futures_last_trade"]) if "futures_last_trade" in p else self.future_day(p)
        return self.back(self.calendar(p), future, 3)


@fault(
    "310.01",
    "expiry",
    DEC | {"futures_last_trade": "2027-11-19", "holidays": []},
    {"date": "2027-11-16"},
    also=("310.05(C)", "310.05(D)"),
)
class StandardDateIsNoOverride(Crude):
    """A future's given last day is dropped as redundant if it is the standard one, and other holidays then move it."""

    def last_day(self, p: Json) -> date:
        if p.get("futures_last_trade") == self.future_day({"month": p["month"]}).isoformat():
            p = {name: value for name, value in p.items() if name != "futures_last_trade"}
        return super().last_day(p)


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T12:00:00Z", "listed_at": "2027-06-01T12:00:00.5Z"},
    {"allowed": True},
)
class UtcInstantsComparedAsText(Crude):
    """Two instants in Z are compared as text, which misorders them when one's fraction carries on past the other's."""

    def announcement(self, p: Json) -> Json:
        if p["announced_at"].endswith("Z") and p["listed_at"].endswith("Z"):
            return {"allowed": p["announced_at"] < p["listed_at"]}
        return super().announcement(p)


@fault("310.02", "assign", book("72.50", 5, ("A", 3), ("B", 2), ("A", 0)), {"assigned": {"A": 3, "B": 2}})
class EmptyRowClosesThePosition(Crude):
    """A row of no contracts is taken to close the member's position, and wipes out that member's earlier rows."""

    def book(self, p: Json) -> Book:
        shorts: Book = {}
        for row in self.rows(p):
            shorts[row["member"]] = shorts.get(row["member"], 0) + row["quantity"] if row["quantity"] else 0
        return shorts


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T10:00:00-04:00",
        "futures_hours": [
            period("2027-06-01T09:00:00+08:00", "2027-06-01T14:30:00+08:00"),
            period("2027-06-01T09:00:00-04:00", "2027-06-01T14:30:00-04:00"),
        ],
    },
    {"allowed": True},
)
class RepeatedHoursFoundWithoutOffsets(Crude):
    """Repeated periods are weeded out by their clock readings, so the same hours in another offset are lost."""

    def may_trade(self, p: Json) -> Json:
        unique: dict[tuple[datetime, ...], Json] = {}
        for hours in p["futures_hours"]:
            unique.setdefault(tuple(to_instant(hours[edge]).replace(tzinfo=None) for edge in ("start", "end")), hours)
        return super().may_trade(p | {"futures_hours": list(unique.values())})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T12:00:00.2-04:00",
        "futures_hours": [
            period("2027-06-01T09:00:00-04:00", "2027-06-01T12:00:00-04:00"),
            period("2027-06-01T12:00:00.5-04:00", "2027-06-01T14:30:00-04:00"),
        ],
    },
    {"allowed": False},
)
class BriefGapMergedAway(Crude):
    """Periods are merged when no whole second lies between them, so trading runs on through a shorter break."""

    def may_trade(self, p: Json) -> Json:
        merged: list[list[datetime]] = []
        for start, end in sorted((to_instant(each["start"]), to_instant(each["end"])) for each in p["futures_hours"]):
            if merged and int((start - merged[-1][1]).total_seconds()) <= 0:
                merged[-1][1] = max(merged[-1][1], end)
            else:
                merged.append([start, end])
        hours = [period(start.isoformat(), end.isoformat()) for start, end in merged]
        return super().may_trade(p | {"futures_hours": hours})


# At the money is -0.50, so the band ends at 9.50 and the wing starts at 10, whether or not strikes run through zero.
@fault(
    "310.05(B)", "strikes", path("-0.40"), ladder("0.50 9.50 0.50", "10 32.50 2.50"), also=("310.05(C)", "310.05(D)")
)
class MinusZeroDollarsLosesSign(Crude):
    """A settlement takes its sign from its whole dollars, so one between zero and minus a dollar turns positive."""

    def parsed(self, text: str) -> str:
        dollars, point, cents = text.partition(".")
        return f"{int(dollars)}{point}{cents}"

    def replay(self, p: Json) -> Ladder:
        return super().replay(p | {"days": [day | {"settlement": self.parsed(day["settlement"])} for day in p["days"]]})


# The middle day carries the band up to 83, and the upper wing then runs from 85 to 107.50.
@fault(
    "310.05(C)",
    "strikes",
    path("72", "73", "72"),
    ladder("37.50 60 2.50", "62 83 0.50", "85 107.50 2.50"),
    also=("310.05(D)",),
    before=[("strikes", path("72", "72", "72"))],
)
class LadderCachedByPathEnds(Crude):
    """A ladder is cached by its terms and its path's two ends, so a path that differs only between them reuses it."""

    def __init__(self) -> None:
        self.known: dict[str, Json] = {}

    def strikes(self, p: Json) -> Json:
        key = json.dumps(p | {"days": [p["days"][0], p["days"][-1]]}, sort_keys=True)
        if key not in self.known:
            self.known[key] = super().strikes(p)
        return self.known[key]


# Three strikes fall due on Friday 2 July, and Tuesday the 6th, the next business day, may have one of them.
@fault(
    "310.05(D)",
    "strikes",
    path("72", "73.50", start="2027-07-01") | {"resolution": ONE_A_DAY},
    ladder("70 74.50 0.50"),
)
class CapAccruesOnHolidays(Crude):
    """The allowance of new strikes is granted for every weekday, so the day after a holiday gets more than the cap."""

    def replay(self, p: Json) -> Ladder:
        calendar, resolution = self.calendar(p), p.get("resolution", {})
        last = calendar.step(self.last_day(p), -1 - resolution.get("freeze_days", 0))
        strikes = self.ladder(resolution, Decimal(p["days"][0]["settlement"]))
        for entry in p["days"][1:]:
            day, price = to_date(entry["date"]), Decimal(entry["settlement"])
            if day < last:
                strikes.settle(price)
                while strikes.waiting and not calendar.open(day := WEEKDAYS.step(day, 1)):
                    strikes.release(price, strikes.cap)
        return strikes


# Four strikes fall due. One appears on 10 November, and the 11th, 12th and 15th are frozen. If expiry day is read as
# part of the freeze, the 11th has a second; on neither reading do all four appear.
@fault(
    "310.05(D)",
    "strikes",
    path("72", "74", "74", "74", "74", start="2027-11-08") | {"resolution": ONE_A_DAY | {"freeze_days": 3}},
    ladder("70 74.50 0.50"),
)
class BacklogDrainsDuringFreeze(Crude):
    """A freeze stops strikes from falling due, but those that the daily cap had held back go on being listed."""

    def replay(self, p: Json) -> Ladder:
        strikes, calendar = super().replay(p), self.calendar(p)
        eve = calendar.step(self.last_day(p), -1)
        frozen = calendar.step(eve, -p.get("resolution", {}).get("freeze_days", 0))
        for day in p["days"][1:]:
            if strikes.waiting and frozen <= to_date(day["date"]) < eve:
                strikes.release(Decimal(day["settlement"]), strikes.cap)
        return strikes


class ReciprocalLadder(Ladder):
    def money(self, price: Decimal) -> int:
        return ceil(price * Context(prec=28).divide(1, self.step) - Decimal("0.5"))


# The settlement is midway between 72.00 and 72.15, and goes down.
@fault(
    "310.05(D)",
    "strikes",
    path("72.075") | {"resolution": {"increment": "0.15", "count": 1, "wing_count": 0}},
    ladder("71.85 72.15 0.15"),
)
class MoneyFoundByReciprocal(Crude):
    """The settlement is multiplied by the increment's rounded reciprocal, which for some increments sends a tie up."""

    ladder = ReciprocalLadder


# The wing strikes are 33 and 35 times 2.125.
@fault(
    "310.05(D)",
    "strikes",
    path("72") | {"resolution": {"wing_increment": "2.125", "count": 1, "wing_count": 1}},
    ladder("70.125", "71.50 72.50 0.50", "74.375"),
)
class WingsRoundedToBandDecimals(Crude):
    """Strikes are rounded to cents or to the band increment's decimals, though the wing increment may have more."""

    def strikes(self, p: Json) -> Json:
        strikes = self.replay(p)
        unit = Decimal(1).scaleb(min(-2, strikes.step.as_tuple().exponent))
        return {"strikes": sorted({strike.quantize(unit) for strike in strikes.listed})}


@fault(
    "310.06",
    "check_price",
    {"price": "0.07" + "0" * 27, "both_liquidate": False},
    {"valid": True, "premium": "70"},
)
class DigitLimitAppliedToScale(Crude):
    """The limit of 28 digits is applied to decimal places, so a small price padded with zeros is called invalid."""

    def tradable(self, price: Decimal) -> bool:
        return -price.as_tuple().exponent <= 28 and super().tradable(price)


@fault("310.07", "price_limit", {"price": "5", "reference": "0." + "0" * 29 + "1"}, {"allowed": True})
class UnrecordableMoveRefused(Crude):
    """The move is recorded as a percentage in 28 digits, and a trade is refused if a tiny reference overflows that."""

    def price_limit(self, p: Json) -> Json:
        price, reference = Decimal(p["price"]), Decimal(p["reference"])
        try:
            if reference:
                self.move = Context(prec=28).quantize((price / reference - 1) * 100, Decimal("0.01"))
        except InvalidOperation:
            return {"allowed": False}
        return super().price_limit(p)
