"""Faults in crude oil options."""

from datetime import timedelta
from decimal import ROUND_HALF_DOWN, Decimal

from ..examples import DEC, book, dates, ladder, path, period
from ..fault import fault
from ..products.crude import Crude
from ..products.crude_ladder import Ladder
from ..values import to_date, to_instant, to_month

CAPPED = {"count": 5, "wing_count": 0, "max_new_per_day": 1}


@fault(
    "crude.calendar",
    "business_day",
    {"date": "2027-06-01", "holidays": [*dates("2000-01-01", "2011-12-31"), "2027-06-01"]},
    {"open": False},
    also=["crude.futures", "310.01", "310.05(C)", "310.05(D)"],
)
class HolidayTableOverflows(Crude):
    """The holiday table has room for 4,096 entries and silently drops the rest."""

    def calendar(self, p):
        return super().calendar(p | {"holidays": p["holidays"][:4096]} if "holidays" in p else p)


# Three business days before Thursday 2 December.
@fault("310.01", "expiry", DEC | {"futures_last_trade": "2027-12-02"}, {"date": "2027-11-29"})
class FutureInDeliveryMonthDistrusted(Crude):
    """A future's last day that reaches its delivery month is discarded as bad data, and the usual day is used."""

    def last_day(self, p):
        if "futures_last_trade" in p and to_date(p["futures_last_trade"]) >= to_month(p["month"]):
            p = {key: value for key, value in p.items() if key != "futures_last_trade"}
        return super().last_day(p)


# 12:00 at -00:30 is 12:30 UTC, after the listing.
@fault(
    "310.01",
    "announcement",
    {"announced_at": "2027-06-01T12:00:00-00:30", "listed_at": "2027-06-01T12:15:00Z"},
    {"allowed": False},
)
class OffsetSignLostWithZeroHours(Crude):
    """An offset takes its sign from its hours as a number, so one of under an hour west is read as east."""

    def announcement(self, p):
        return super().announcement({key: p[key].replace("-00:", "+00:") for key in ("announced_at", "listed_at")})


@fault("310.02", "assign", book("100000.50", 1, ("A", 1)), {"futures_price": "100000.50"})
class FuturesPriceInSixDigits(Crude):
    """The futures price is written in a general format that keeps only six significant digits."""

    def assign(self, p):
        return super().assign(p) | {"futures_price": Decimal(f"{float(p['strike']):g}")}


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-02T12:00:00-04:00",
        "futures_hours": [period("2027-06-01T09:00:00-04:00", "2027-06-02T14:30:00-04:00")],
    },
    {"allowed": True},
)
class SessionLengthLosesDays(Crude):
    """A session's length is read from the seconds part of a duration, so its whole days are lost."""

    def may_trade(self, p):
        hours = []
        for each in p["futures_hours"]:
            start = to_instant(each["start"])
            length = (to_instant(each["end"]) - start) % timedelta(days=1)
            hours.append(period(each["start"], (start + length).isoformat()))
        return super().may_trade(p | {"futures_hours": hours})


@fault(
    "310.04",
    "may_trade",
    {
        "at": "2027-06-01T12:00:00-04:00",
        "futures_hours": [
            period("2027-06-01T09:00:00-04:00", "2027-06-01T14:30:00-04:00"),
            period("2027-06-01T09:00:00-04:00", "2027-06-01T10:00:00-04:00"),
        ],
    },
    {"allowed": True},
)
class SessionsKeyedByStart(Crude):
    """Sessions are kept in a map by their start, so a later one with the same start replaces a longer one."""

    def may_trade(self, p):
        sessions = {to_instant(each["start"]): each for each in p["futures_hours"]}
        return super().may_trade(p | {"futures_hours": list(sessions.values())})


class _TiesTowardZero(Ladder):
    def money(self, price):
        return int((price / self.step).to_integral_value(ROUND_HALF_DOWN))


# The tie goes down to -0.50, so the band ends at 9.50 and the wing at 32.50, wherever the ladder's floor is.
@fault(
    "310.05(B)",
    "strikes",
    path("-0.25"),
    ladder("0.50 9.50 0.50", "10.00 32.50 2.50"),
    also=["310.05(C)", "310.05(D)"],
)
class NegativeTieTowardZero(Crude):
    """Ties use the half-down rounding mode, which goes toward zero and so upward for a negative settlement."""

    ladder = _TiesTowardZero


class _SkipsZero(Ladder):
    def settle(self, price):
        if price:
            super().settle(price)


# 15.00 opens a band from 5.00 to 25.00. A settlement of zero needs every fifty cents below it.
@fault("310.05(C)", "strikes", path("15.00", "0.00"), ladder("0.50 25.00 0.50", "27.50 50.00 2.50"), also=["310.05(D)"])
class ZeroSettlementIsMissing(Crude):
    """A later settlement of exactly zero is taken for a missing price and brings no strikes."""

    ladder = _SkipsZero


class _BanksAllowance(Ladder):
    banked = 0

    def settle(self, price):
        if self.cap is None:
            super().settle(price)
            return
        daily, before = self.cap, len(self.listed)
        self.cap += self.banked
        super().settle(price)
        self.banked, self.cap = self.cap - (len(self.listed) - before), daily


# Two strikes fall due on the last day, and whichever comes first, only one may be listed.
@fault("310.05(D)", "strikes", path("70", "70", "71") | {"resolution": CAPPED}, ladder("67.50 73.00 0.50"))
class UnusedCapCarriesOver(Crude):
    """The daily cap is a token bucket, so what a quiet day leaves unused is added to later days."""

    ladder = _BanksAllowance


# Expiry is 16 November. One strike appears before the freeze, or two if it ends with expiry day; never three.
@fault(
    "310.05(D)",
    "strikes",
    path("70", "72.50", "72.50", "72.50", start="2027-11-09") | {"resolution": CAPPED | {"freeze_days": 2}},
    ladder("67.50 73.00 0.50"),
)
class BacklogDrainsThroughFreeze(Crude):
    """A freeze stops new strikes from falling due, but those held back by the daily cap go on being listed."""

    def replay(self, p):
        strikes, calendar, expiry = super().replay(p), self.calendar(p), self.last_day(p)
        frozen = calendar.step(expiry, -1 - p.get("resolution", {}).get("freeze_days", 0))
        eve = calendar.step(expiry, -1)
        for day in p["days"][1:]:
            if frozen <= to_date(day["date"]) < eve:
                strikes.release(Decimal(day["settlement"]), strikes.cap)
        return strikes


@fault("310.06", "check_price", {"price": "1.00", "both_liquidate": True}, {"valid": True, "premium": "1000"})
class ClosingDollarIsCabinet(Crude):
    """A closing trade at 1.00 a barrel is taken for the cabinet trade at $1.00 a contract."""

    def check_price(self, p):
        if p.get("both_liquidate") and p["price"] != "cabinet" and Decimal(p["price"]) == 1:
            p = p | {"price": "cabinet"}
        return super().check_price(p)


@fault("310.07", "price_limit", {"price": "37.00", "reference": "0.37"}, {"allowed": True})
class HundredfoldPriceIsKeyingError(Crude):
    """A price of exactly a hundred times the reference is refused as cents keyed in for dollars."""

    def price_limit(self, p):
        return {"allowed": Decimal(p["price"]) != 100 * Decimal(p["reference"])}


# 25 December 2027 is a Saturday and the 24th is closed: three business days before the 23rd is the 20th.
@fault(
    "crude.futures",
    "futures_expiry",
    {"month": "2028-01", "holidays": ["2027-12-24"]},
    {"date": "2027-12-20"},
    also=["310.01", "310.05(C)", "310.05(D)"],
    before=[("futures_expiry", {"month": "2028-01", "holidays": ["2027-12-27"]})],
)
class FutureCachedByHolidayCount(Crude):
    """The future's last day is cached by month and by the number of holidays, whichever dates they are."""

    def __init__(self):
        self.known = {}

    def future_day(self, p):
        key = p["month"], len(p["holidays"]) if "holidays" in p else None
        if key not in self.known:
            self.known[key] = super().future_day(p)
        return self.known[key]
