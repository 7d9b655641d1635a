"""Faults in the crude desk."""

from datetime import date
from decimal import Decimal
from math import ceil, floor

from ..examples import DEC, book, ladder, path, period
from ..fault import fault
from ..products.crude import Crude
from ..products.crude_ladder import Ladder
from ..schedule import WEEKDAYS
from ..values import DAY, Json, add_months, to_date, to_instant, to_month

BARE = {"count": 4, "wing_count": 0}


@fault(
    "310.05(D)",
    "strikes",
    path("70") | {"resolution": {"increment": "5", "count": 1, "wing_count": 2}},
    ladder("60", "62.50", "65 75 5", "77.50", "80"),
)
class WingNeverFinerThanBand(Crude):
    """The wing's increment is raised to the band's when a resolution leaves it the smaller of the two."""

    class ladder(Ladder):
        def __init__(self, resolution: Json, price: Decimal) -> None:
            steps = resolution.get("increment", "0.50"), resolution.get("wing_increment", "2.50")
            super().__init__(resolution | {"wing_increment": max(steps, key=Decimal)}, price)


# The rise calls for three strikes, and the cap lets in one on the next day.
@fault(
    "310.05(D)",
    "strikes",
    path("70", "70", "70", "71.50") | {"resolution": BARE | {"max_new_per_day": 1}},
    ladder("68 72.50 0.50"),
)
class UnusedCapCarriedForward(Crude):
    """The daily cap is a running allowance, so what quiet days leave unused is spent on a later day."""

    class ladder(Ladder):
        allowance = 0

        def settle(self, price: Decimal) -> None:
            cap, had = self.cap, len(self.listed)
            if cap is None:
                super().settle(price)
                return
            self.cap = self.allowance + cap
            super().settle(price)
            self.allowance, self.cap = self.cap - (len(self.listed) - had), cap


# Expiry is 11-16. With 11-09 inside or outside the freeze, two or three of the four strikes come; never the fourth.
@fault(
    "310.05(D)",
    "strikes",
    path("70", *["72"] * 5, start="2027-11-03") | {"resolution": BARE | {"max_new_per_day": 1, "freeze_days": 5}},
    ladder("68 73 0.50"),
)
class BacklogReleasedDuringFreeze(Crude):
    """A freeze stops new strikes from being called for, but those held back by the daily cap go on being listed."""

    def replay(self, p: Json) -> Ladder:
        strikes = super().replay(p)
        calendar, expiry = self.calendar(p), self.last_day(p)
        first = calendar.step(expiry, -1 - p.get("resolution", {}).get("freeze_days", 0))
        last = calendar.step(expiry, -1)
        for day in p["days"][1:]:
            if first <= to_date(day["date"]) < last:
                strikes.release(Decimal(day["settlement"]), strikes.cap)
        return strikes


# The band ends on 70.30, a multiple of 0.10, so the wing starts at 70.40.
@fault(
    "310.05(D)",
    "strikes",
    path("70.20") | {"resolution": {"increment": "0.05", "count": 2, "wing_increment": "0.10", "wing_count": 1}},
    ladder("70", "70.10 70.30 0.05", "70.40"),
)
class WingStartFoundInFloats(Crude):
    """The first wing strike is found by dividing doubles, which can land one short under a decimal increment."""

    class ladder(Ladder):
        def want_wings(self) -> None:
            above = floor(float(self.high * self.step) / float(self.wing_step))
            below = ceil(float(self.low * self.step) / float(self.wing_step))
            self.want(above + 1, above + self.wing_count, self.wing_step)
            self.want(below - self.wing_count, below - 1, self.wing_step)


# The fall to zero carries the band down through every strike to 0.50.
@fault("310.05(C)", "strikes", path("12", "0.00"), ladder("0.50 22 0.50", "22.50 45 2.50"), also=["310.05(D)"])
class ZeroSettlementTakenAsMissing(Crude):
    """After the first day, a settlement of exactly zero is taken for a day with no price."""

    class ladder(Ladder):
        def settle(self, price: Decimal) -> None:
            if price:
                super().settle(price)


# 72.2500001 is past the midpoint, so the money is 72.50.
@fault(
    "310.05(B)",
    "strikes",
    path("72.2500001"),
    ladder("37.50 60 2.50", "62.50 82.50 0.50", "85 107.50 2.50"),
    also=["310.05(C)", "310.05(D)"],
)
class TieBrokenBySubtractingEpsilon(Crude):
    """Ties are sent down by taking a millionth off the settlement, which also sends down prices just above a tie."""

    class ladder(Ladder):
        def money(self, price: Decimal) -> int:
            nudge = min(Decimal("0.000001"), self.step / 1000)
            return floor((price - nudge) / self.step + Decimal("0.5"))


@fault(
    "310.04",
    "may_trade",
    {"at": "2027-06-01T15:00:00Z", "futures_hours": [period("2027-06-01T13:00:00Z", "2027-06-01T13:00:00Z")]},
    {"allowed": False},
)
class EmptySessionRunsOvernight(Crude):
    """A session whose end is not after its start is taken to close on the next day, so an empty one lasts a day."""

    def may_trade(self, p: Json) -> Json:
        hours = [
            period(hours["start"], (to_instant(hours["end"]) + DAY).isoformat())
            if to_instant(hours["end"]) <= to_instant(hours["start"])
            else hours
            for hours in p["futures_hours"]
        ]
        return super().may_trade(p | {"futures_hours": hours})


# 01:45 daylight time comes half an hour before 01:15 standard time.
@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-11-07T05:45:00Z", "listed_at": "2027-11-07T06:15:00Z"},
    {"allowed": True},
)
class AnnouncementComparedOnNewYorkClock(Crude):
    """The two instants are compared as New York clock readings, which run backwards in the repeated hour."""

    def announcement(self, p: Json) -> Json:
        return {"allowed": self.local(p["announced_at"]) < self.local(p["listed_at"])}


@fault(
    "310.01",
    "expiry",
    DEC,
    {"date": "2027-11-16"},
    also=["310.05(C)", "310.05(D)"],
    before=[("expiry", DEC | {"futures_last_trade": "2027-11-12"})],
)
class MovedFutureSticksForNextRequest(Crude):
    """A future's moved last day stays on the loaded contract until a request for another month replaces it."""

    loaded: tuple[str, str] | None = None

    def last_day(self, p: Json) -> date:
        if "futures_last_trade" in p:
            self.loaded = p["month"], p["futures_last_trade"]
        elif self.loaded and self.loaded[0] == p["month"]:
            p = p | {"futures_last_trade": self.loaded[1]}
        else:
            self.loaded = None
        return super().last_day(p)


# The 25th is a Sunday, and the 23rd and 22nd are closed: three business days before the 21st is the 16th.
@fault(
    "crude.futures",
    "futures_expiry",
    {"month": "2027-08", "holidays": ["2027-07-22", "2027-07-23"]},
    {"date": "2027-07-16"},
    also=["310.01", "310.05(C)", "310.05(D)"],
)
class AnchorSkipsAtMostOneHoliday(Crude):
    """The 25th is moved off a weekend and then off one holiday, without a look at whether that day is open."""

    def future_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        anchor = WEEKDAYS.on_or_before(add_months(to_month(p["month"]), -1).replace(day=25))
        if calendar.holiday(anchor):
            anchor = WEEKDAYS.step(anchor, -1)
        return calendar.step(anchor, -3)


@fault(
    "310.02",
    "assign",
    book("100", 2, ("A", 2), ("B", 500, {"strike": "10.00"})),
    {"assigned": {"A": 2}},
)
class SeriesKeyStripsZerosOfWholeNumbers(Crude):
    """The series key strips trailing zeros and the point from the strike together, so 100 and 10 are one series."""

    def series(self, row: Json) -> tuple:
        return row["month"], row["right"], row["strike"].rstrip("0.")


@fault("310.07", "price_limit", {"price": "0.01", "reference": "1500"}, {"allowed": True})
class CollapseTakenForKeyingError(Crude):
    """A check for misplaced points refuses a price under a hundred-thousandth of the last settlement."""

    def price_limit(self, p: Json) -> Json:
        return {"allowed": Decimal(p["price"]) * 100000 >= Decimal(p["reference"])}


@fault("310.06", "check_price", {"price": "-0.001", "both_liquidate": False}, {"valid": False})
class CabinetMatchedWithoutItsSign(Crude):
    """The cabinet price is recognised by its digits and scale before the sign is checked, so -0.001 trades."""

    def tradable(self, price: Decimal) -> bool:
        return price.normalize().as_tuple()[1:] == ((1,), -3) or super().tradable(price)
