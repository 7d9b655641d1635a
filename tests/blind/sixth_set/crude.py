"""Faults in the crude desk."""

import re
from bisect import bisect_right
from decimal import Context, Decimal
from math import ceil

from ..examples import DEC, ladder, path, period
from ..fault import fault
from ..products.crude import Crude
from ..products.crude_ladder import Ladder
from ..values import DAY, to_date, to_instant

LOWER_WING = "37.50 60 2.50"


def sorted_sessions(p):
    return sorted((to_instant(span["start"]), to_instant(span["end"])) for span in p["futures_hours"])


@fault(
    "crude.calendar",
    "business_day",
    {"date": "2024-12-31", "holidays": ["2024-12-31"]},
    {"open": False},
    also=["crude.futures", "310.01", "310.05(C)", "310.05(D)"],
)
class HolidayYearHas365Slots(Crude):
    """Supplied holidays go into a table of 365 days a year, which has no room for the last day of a leap year."""

    def calendar(self, p):
        if "holidays" in p:
            p = p | {"holidays": [day for day in p["holidays"] if to_date(day).timetuple().tm_yday <= 365]}
        return super().calendar(p)


@fault(
    "310.01",
    "expiry",
    DEC | {"holidays": [], "futures_last_trade": "2027-11-19"},
    {"date": "2027-11-16"},
)
class StandardDayIsNoOverride(Crude):
    """A future's given last day is ignored if it is the standard one, even when supplied holidays move the rule's."""

    def last_day(self, p):
        if p.get("futures_last_trade") == self.future_day({"month": p["month"]}).isoformat():
            p = {key: value for key, value in p.items() if key != "futures_last_trade"}
        return super().last_day(p)


@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T12:00:00.000248Z", "listed_at": "2027-06-01T12:00:00.000249Z"},
    {"allowed": True},
)
class MicrosecondsTruncatedFromFloat(Crude):
    """Announcements truncate a binary fraction to microseconds, so about one instant in a hundred is read early."""

    def announcement(self, p):
        def read(text):
            fraction = re.search(r"\.\d+", text)
            return to_instant(text).replace(microsecond=int(float(fraction[0]) * 1e6) if fraction else 0)

        return {"allowed": read(p["announced_at"]) < read(p["listed_at"])}


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T12:00:00-04:00",
        "futures_hours": [
            period("2027-06-01T09:00:00-04:00", "2027-06-01T12:00:00-04:00"),
            period("2027-06-01T12:00:00.000001-04:00", "2027-06-01T14:30:00-04:00"),
        ],
    },
    {"allowed": False},
)
class AdjacentSessionsMergedAsClosed(Crude):
    """Sessions are merged as if they included their ends, so a gap of one microsecond between two is filled."""

    def may_trade(self, p):
        merged = []
        for start, end in sorted_sessions(p):
            if start == end:
                continue
            if merged and start <= merged[-1][1] + start.resolution:
                merged[-1][1] = max(merged[-1][1], end)
            else:
                merged.append([start, end])
        hours = [period(start.isoformat(), end.isoformat()) for start, end in merged]
        return super().may_trade(p | {"futures_hours": hours})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T16:00:00Z",
        "futures_hours": [
            period("2027-06-01T13:00:00Z", "2027-06-01T18:30:00Z"),
            *(period(f"2027-06-01T14:{minute:02}:00Z", f"2027-06-01T14:{minute:02}:30Z") for minute in range(16)),
        ],
    },
    {"allowed": True},
)
class SessionSearchLooksBackLittle(Crude):
    """Only the sixteen sessions that began most recently are searched, so many nested ones hide a long one."""

    LOOK_BACK = 16

    def may_trade(self, p):
        sessions = sorted_sessions(p)
        begun = bisect_right(sessions, to_instant(p["at"]), key=lambda session: session[0])
        hours = [period(start.isoformat(), end.isoformat()) for start, end in sessions[:begun][-self.LOOK_BACK :]]
        return super().may_trade(p | {"futures_hours": hours})


@fault(
    "310.05(A)",
    "strikes",
    path("72") | {"resolution": {"increment": "0.0078125", "count": 1, "wing_count": 0}},
    ladder("71.9921875", "72", "72.0078125"),
    also=["310.05(B)", "310.05(C)", "310.05(D)"],
)
class StrikesPublishedToSixPlaces(Crude):
    """Strikes are published to six decimal places, which takes them off the grid of a finer increment."""

    def strikes(self, p):
        return {"strikes": [round(strike, 6) for strike in super().strikes(p)["strikes"]]}


@fault(
    "310.05(C)",
    "strikes",
    path("72", "80", *["72"] * 1900, start="2019-06-03"),
    ladder(LOWER_WING, "62 90 0.50", "92.50 115 2.50"),
    also=["310.05(D)"],
)
class OldSettlementsArchived(Crude):
    """The replay keeps the opening and seven years of settlements, so strikes that older ones brought disappear."""

    def strikes(self, p):
        opening, *later = p["days"]
        oldest_kept = to_date(p["days"][-1]["date"]) - 7 * 366 * DAY
        return super().strikes(p | {"days": [opening, *(day for day in later if to_date(day["date"]) >= oldest_kept)]})


# Three band strikes and one wing strike are new, and two days have room for all four.
@fault(
    "310.05(D)",
    "strikes",
    path("72", "74", "74") | {"resolution": {"max_new_per_day": 2}},
    ladder(LOWER_WING, "62 84 0.50", "85 107.50 2.50"),
    also=["310.05(C)"],
)
class AbsorbedWingUsesDailyCap(Crude):
    """A wing strike that the band grows over is queued again, and takes a new strike's place under the daily cap."""

    class RequeuingLadder(Ladder):
        def want(self, first, last, step):
            self.waiting |= {place * step for place in range(max(1, first), last + 1)}

    ladder = RequeuingLadder


@fault(
    "310.05(D)",
    "strikes",
    path("72.30") | {"resolution": {"increment": "0.60", "count": 1, "wing_count": 0}},
    ladder("71.40 72.60 0.60"),
    also=["310.05(B)", "310.05(C)"],
)
class MoneyFoundByRoundedReciprocal(Crude):
    """The money is found with a rounded reciprocal of the increment, so under some resolutions a tie goes up."""

    class ReciprocalLadder(Ladder):
        def money(self, price):
            return ceil(price * Context(prec=28).divide(1, self.step) - Decimal("0.5"))

    ladder = ReciprocalLadder


@fault(
    "310.05(D)",
    "strikes",
    path("40000") | {"resolution": {"count": 10000, "wing_count": 10000}},
    ladder("10000 34997.50 2.50", "35000 45000 0.50", "45002.50 70000 2.50"),
    also=["310.05(B)", "310.05(C)"],
)
class StrikeTableFillsUp(Crude):
    """A month's strikes are numbered by a signed 16-bit index, and those above the last number are left out."""

    def strikes(self, p):
        return {"strikes": super().strikes(p)["strikes"][: 2**15 - 1]}


# The rise calls for 26 strikes, and 26 days follow it.
@fault(
    "310.05(D)",
    "strikes",
    path("72", *["85"] * 26) | {"resolution": {"count": 40, "wing_count": 0, "max_new_per_day": 1}},
    ladder("52 105 0.50"),
    also=["310.05(A)", "310.05(C)"],
)
class WaitingStrikesGoStale(Crude):
    """A strike that the daily cap has held back for twenty sessions is purged from the queue and never listed."""

    class PurgingLadder(Ladder):
        PATIENCE = 20

        def __init__(self, resolution, price):
            self.sessions_waited = {}
            super().__init__(resolution, price)

        def release(self, price, cap):
            super().release(price, cap)
            waited = {strike: self.sessions_waited.get(strike, 0) + 1 for strike in self.waiting}
            self.sessions_waited = {strike: count for strike, count in waited.items() if count < self.PATIENCE}
            self.waiting = set(self.sessions_waited)

    ladder = PurgingLadder


# Expiry is 16 November. Two strikes appear before the freeze, or three by its other reading, but not six.
@fault(
    "310.05(D)",
    "strikes",
    path("72", *["77"] * 6, start="2027-11-03")
    | {"resolution": {"wing_count": 0, "max_new_per_day": 1, "freeze_days": 5}},
    ladder("62 83 0.50"),
)
class BacklogDrainsThroughFreeze(Crude):
    """A freeze stops strikes from joining the queue, but those that the daily cap held back still come out."""

    def replay(self, p):
        listing, calendar = super().replay(p), self.calendar(p)
        eve_of_expiry = calendar.step(self.last_day(p), -1)
        first_frozen = calendar.step(eve_of_expiry, -p.get("resolution", {}).get("freeze_days", 0))
        for day in p["days"][1:]:
            if listing.waiting and first_frozen <= to_date(day["date"]) < eve_of_expiry:
                listing.release(Decimal(day["settlement"]), listing.cap)
        return listing


@fault("310.07", "price_limit", {"price": "2000000000", "reference": "1"}, {"allowed": True})
class NoLimitStoredAsNines(Crude):
    """The absence of a limit is stored as a field full of nines, and a move beyond that is refused."""

    UNLIMITED = Decimal("999999999.99")

    def price_limit(self, p):
        return {"allowed": abs(Decimal(p["price"]) - Decimal(p["reference"])) <= self.UNLIMITED}
