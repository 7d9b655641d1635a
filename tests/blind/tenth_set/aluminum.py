"""Aluminum faults of the tenth set."""

from datetime import UTC
from decimal import Decimal

from ..examples import DEC, book, ladder, path, period
from ..fault import fault
from ..products.aluminum import Aluminum
from ..schedule import easter
from ..values import DAY, to_date, to_instant

SESSION = period("2027-06-01T07:50:00-04:00", "2027-06-01T13:15:00-04:00")


@fault("XX.02(B)", "strikes", path("58"), ladder("57.70 58.30 0.05"), also=["XX.02(A)", "XX.02(C)", "XX.02(D)"])
class BareOpeningReadAsCents(Aluminum):
    """An opening settlement from 20 to 150 that is written without a point is taken for a quote in cents."""

    def strikes(self, p):
        first, *rest = p["days"]
        if "." not in first["settlement"] and 20 <= int(first["settlement"]) <= 150:
            first = first | {"settlement": str(Decimal(first["settlement"]) / 100)}
        return super().strikes(p | {"days": [first, *rest]})


@fault("XX.02(C)", "strikes", path("0.80", "1.10", "0.80"), ladder("0.68 1.20 0.02", "1.25"), also=["XX.02(D)"])
class SpikeScrubbed(Aluminum):
    """A move of over a third that is exactly undone the next day is scrubbed as a bad print, and brings no strikes."""

    def live_days(self, p):
        prices = [Decimal(day["settlement"]) for day in p["days"]]
        spikes = {
            p["days"][place]["date"]
            for place in range(1, len(prices) - 1)
            if prices[place - 1] == prices[place + 1] and 3 * abs(prices[place] - prices[place - 1]) > prices[place - 1]
        }
        return [day for day in super().live_days(p) if day["date"] not in spikes]


@fault(
    "XX.02(E)",
    "strikes",
    path("0.80", "0.82", start="2026-11-18"),
    ladder("0.68 0.94 0.02"),
    also=["XX.02(C)", "XX.02(D)"],
)
class CutOffRecursYearly(Aluminum):
    """The days without new strikes are held as month and day, so they also apply in the years before expiry."""

    def live_days(self, p):
        first, last = (day.isoformat()[5:] for day in (self.last_listing_day(p), self.last_day(p)))
        return [day for day in super().live_days(p) if not first <= day["date"][5:] < last]


@fault("XX.03", "check_price", {"price": "0.00002273", "both_liquidate": True}, {"valid": False})
class CabinetByRoundedPremium(Aluminum):
    """On a trade that closes both sides, any price whose premium rounds to $1.00 passes for the cabinet price."""

    def check_price(self, p):
        if p["price"] != "cabinet" and round(Decimal(p["price"]) * self.multiplier, 2) == 1:
            p = p | {"price": "cabinet"}
        return super().check_price(p)


@fault(
    "XX.04",
    "may_trade",
    {"at": "2027-06-01T10:00:00-04:00", "futures_hours": [SESSION], "futures_halts": [SESSION]},
    {"allowed": False},
)
class WholeSessionHaltLost(Aluminum):
    """Sessions and halts share a table keyed by their bounds, so a halt of exactly one whole session is lost."""

    def may_trade(self, p):
        def bounds(span):
            return to_instant(span["start"]), to_instant(span["end"])

        sessions = set(map(bounds, p["futures_hours"]))
        halts = [halt for halt in p.get("futures_halts", []) if bounds(halt) not in sessions]
        return super().may_trade(p | {"futures_halts": halts})


@fault(
    "XX.05(A)",
    "premium_due",
    {
        "traded_on": "2027-03-12",
        "price": "0.0100",
        "contracts": 1,
        "payment_time": "02:30:00",
        "close_of_business": "17:00:00",
    },
    {"pay_by": "2027-03-15T02:30:00-04:00"},
)
class PaymentHourDriftsThroughGap(Aluminum):
    """The payment deadline is rolled on day by day, and keeps the extra hour that it gains in the spring clock gap."""

    def premium_due(self, p):
        result = super().premium_due(p)
        moment = self.at(to_date(p["traded_on"]), p["payment_time"])
        while moment.date() < result["pay_by"].date():
            moment = (moment + DAY).astimezone(UTC).astimezone(self.zone)
        return result | {"pay_by": moment}


@fault(
    "XX.06(A)",
    "expiry",
    DEC | {"holidays": ["2027-11-19", "2027-11-22"]},
    {"date": "2027-11-25"},
    before=[("expiry", DEC | {"holidays": ["2027-11-15", "2027-11-26"]})],
)
class ScheduleReloadByChecksum(Aluminum):
    """Expiry keeps the last holiday list that it loaded when a new one has the same count and the same sum of dates."""

    checksum = None
    loaded = ()

    def expiry(self, p):
        if "holidays" not in p:
            return super().expiry(p)
        days = set(p["holidays"])
        checksum = len(days), sum(to_date(day).toordinal() for day in days)
        if checksum != self.checksum:
            self.checksum, self.loaded = checksum, days
        return super().expiry(p | {"holidays": self.loaded})


@fault(
    "XX.06(B)",
    "expiry_outcome",
    DEC | {"automatic": False, "notice_at": "2026-06-01T10:00:00-04:00"},
    {"exercised": True},
)
class OldNoticeArchived(Aluminum):
    """The expiry run does not see a notice that came more than a year earlier, and lets the option lapse."""

    def expiry_outcome(self, p):
        if "notice_at" in p and self.last_day(p) - self.local(p["notice_at"]).date() > 366 * DAY:
            return {"exercised": p["automatic"]}
        return super().expiry_outcome(p)


@fault(
    "XX.07(A)",
    "exercise_notice",
    {"month": "2028-12", "received_at": "2028-07-03T14:00:00-04:00"},
    {"effective": True},
    also=["XX.06(B)"],
)
class EarlyCloseOnThirdOfJuly(Aluminum):
    """On 3 July, notices are cut off at the stock market's early close of 1 p.m."""

    def in_time(self, p, instant):
        moment = self.local(instant)
        late = (moment.month, moment.day) == (7, 3) and moment > self.at(moment.date(), "13:00")
        return not late and super().in_time(p, instant)


@fault("XX.07(C)", "allocation", {"exercised_on": "2027-03-25"}, {"members_notified_on": "2027-03-29"})
class NoticeRunMissesMarchGoodFriday(Aluminum):
    """The job that notifies members looks for Good Friday only in April, and so runs on one that falls in March."""

    def allocation(self, p):
        result = super().allocation(p)
        morrow = result["allocated_on"] + DAY
        if "holidays" not in p and morrow.month == 3 and morrow == easter(morrow.year) - 2 * DAY:
            result["members_notified_on"] = morrow
        return result


@fault(
    "XX.07(D)",
    "grantor_notice",
    DEC | {"allocated_on": "2027-11-24", "in_the_money": True, "holidays": ["2027-12-24"]},
    {"notify": True, "before": "2027-11-25T09:00:00-05:00"},
)
class AllocationJoinsExpiryBatch(Aluminum):
    """An allocation on the built-in calendar's expiry day waits for the expiry batch, which other holidays may move."""

    def grantor_notice(self, p):
        if p.get("allocated_on") == self.last_day({"month": p["month"]}).isoformat():
            p = p | {"allocated_on": self.last_day(p).isoformat()}
        return super().grantor_notice(p)


@fault(
    "XX.07(E)",
    "notice_form",
    DEC | {"right": "call", "strike": "10"},
    {"strike_cents": "1000"},
    also=["XX.07(F)", "XX.08"],
)
class FormTrimsWholeZeros(Aluminum):
    """The forms trim a strike's trailing zeros even when it has no point, so a strike of 10 is printed as one of 1."""

    def form(self, p):
        return super().form(p | {"strike": p["strike"].rstrip("0").rstrip(".")})


@fault("XX.07(G)", "assign", book("0.58", 5, ("Aa", 2), ("BB", 3)), {"assigned": {"Aa": 2, "BB": 3}})
class MembersKeyedByHash(Aluminum):
    """Members are keyed by the 31-multiplier hash of their names, so two names that collide become one member."""

    def book(self, p):
        names, merged = {}, {}
        for member, held in super().book(p).items():
            code = 0
            for letter in member:
                code = (31 * code + ord(letter)) % 2**32
            name = names.setdefault(code, member)
            merged[name] = merged.get(name, 0) + held
        return merged
