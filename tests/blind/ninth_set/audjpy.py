"""Faults in AUD/JPY options."""

from datetime import timedelta, timezone
from decimal import Context, Decimal
from fractions import Fraction
from struct import pack, unpack
from unicodedata import normalize

from ..examples import DEC, book, dates
from ..fault import fault
from ..products.audjpy import AudJpy, nominal_friday, third_wednesday, to_tick
from ..values import add_months, month_text, to_date, to_month

TOKYO_NEW_YEAR = ((12, 31), (1, 2), (1, 3))


# The third Wednesday is Juneteenth, and the two business days before it are the 18th and the 17th.
@fault("audjpy.futures", "futures_expiry", {"month": "2030-06"}, {"date": "2030-06-17"})
class ClosedWednesdayRolledBeforeCounting(AudJpy):
    """A closed third Wednesday is first rolled back to a business day, and the count starts there."""

    def futures_expiry(self, p):
        calendar = self.calendar(p)
        return {"date": calendar.step(calendar.on_or_before(third_wednesday(p["month"])), -2)}


# November's future is outside the cycle, and December's still ends on 13 December.
@fault(
    "309A01.D",
    "underlying",
    {"month": "2027-11", "futures_last_trades": {"2027-11": "2027-11-08"}},
    {"month": "2027-12"},
)
class SerialFuturesDayFiledUnderItsQuarter(AudJpy):
    """Futures' last days are filed by quarter, so a serial month's stands in for a quarterly one that is not given."""

    def future_month(self, p):
        filed = {}
        for month, day in sorted(p.get("futures_last_trades", {}).items()):
            first = to_month(month)
            filed[month_text(add_months(first, -first.month % 3))] = day
        return super().future_month(p | {"futures_last_trades": filed})


# The week to Friday 9 November is closed, and on the 2nd Chicago is still on summer time.
@fault(
    "309A01.H",
    "expiry",
    {"month": "2029-11", "holidays": dates("2029-11-05", "2029-11-09")},
    {"date": "2029-11-02", "at": "2029-11-02T09:00:00-05:00"},
)
class ExpiryKeepsNominalFridaysOffset(AudJpy):
    """The closing instant keeps the nominal Friday's UTC offset when holidays move it back over a clock change."""

    def expiry(self, p):
        result = super().expiry(p)
        offset = self.at(nominal_friday(p["month"]), "09:00").utcoffset()
        return result | {"at": result["at"].replace(tzinfo=timezone(offset))}


# The nominal Friday is 3 January, and the business day before it is in December.
@fault(
    "309A01.H",
    "expiry",
    {"month": "2031-01", "holidays": dates("2031-01-01", "2031-01-03")},
    {"date": "2030-12-31"},
    also=["309A01.D", "309A02", "309A02.B"],
)
class ExpiryRolledByModifiedPreceding(AudJpy):
    """A closed Friday is rolled by the modified preceding convention, and goes forward to stay in the month."""

    def last_day(self, p):
        day = super().last_day(p)
        return day if day >= to_month(p["month"]) else self.calendar(p).step(nominal_friday(p["month"]), 1)


# Expiry is 3 December, so this notice is early.
@fault("309A02", "exercise_notice", DEC | {"received_at": "2027-12-02T23:59:59.700-06:00"}, {"effective": False})
class NoticeTimeRoundedToNearestSecond(AudJpy):
    """A notice's time is rounded to the nearest second, which carries the eve's last half second into expiry day."""

    def local(self, instant):
        return (super().local(instant) + timedelta(milliseconds=500)).replace(microsecond=0)


@fault(
    "309A02",
    "at_expiry",
    DEC | {"right": "call", "strike": "98.50", "price": "98.50", "contrary_at": "2027-12-03T08:00:00-06:00"},
    {"exercised": True},
    also=["309A02.A"],
)
class ContraryHonouredAtTheMoney(AudJpy):
    """The branch for a call exactly at the money still honours a contrary instruction given before trading ends."""

    def at_expiry(self, p):
        tied = Decimal(p["price"]) == Decimal(p["strike"])
        if tied and "contrary_at" in p and self.local(p["contrary_at"]) <= self.expiry(p)["at"]:
            return {"exercised": False}
        return super().at_expiry(p)


# 0.700035 / 0.007 is exactly 100.005, so a slightly larger divisor gives less than the half.
@fault(
    "309A02.A",
    "fixing",
    {"aud_usd": "0.700035", "jpy_usd": "0.007000000000000000000000000001"},
    {"price": "100.00"},
)
class CrossRoundedFirstToDefaultPrecision(AudJpy):
    """The cross is divided at the default 28 digits and then rounded, so one just under a half tick goes up."""

    def fixing(self, p):
        return {"price": to_tick(Fraction(Context(prec=28).divide(Decimal(p["aud_usd"]), Decimal(p["jpy_usd"]))))}


@fault("309A02.A", "fixing", {"aud_usd": "0.66", "jpy_usd": "1.32"}, {"price": "0.50"})
class YenRateAboveOneInverted(AudJpy):
    """A yen rate above one is assumed to be quoted in yen to the dollar, and is inverted."""

    def fixing(self, p):
        yen = Fraction(p["jpy_usd"])
        return super().fixing(p | {"jpy_usd": 1 / yen} if yen > 1 else p)


@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98.50", "contracts": 1, "accepted_on": "2025-01-03", "settlement": "98.60"},
    {"marked_on": "2025-01-03", "buyer_gains": "20000"},
)
class MarkWaitsForTokyoBanks(AudJpy):
    """The mark is dated by the yen's value date, so it waits out Tokyo's bank holidays at the new year."""

    def mark_to_market(self, p):
        day = to_date(p["accepted_on"])
        while (day.month, day.day) in TOKYO_NEW_YEAR:
            day = self.calendar(p).step(day, 1)
        return super().mark_to_market(p) | {"marked_on": day}


# The business day after Thursday 31 December 2026 is Monday 4 January.
@fault(
    "309A02.B",
    "assignment_notice",
    {"assigned_on": "2026-12-31", "futures_open": "07:20:00", "holidays": ["2026-12-25", "2027-01-01"]},
    {"notify_by": "2027-01-04T06:35:00-06:00"},
)
class NoticeReadsOneYearOfSuppliedHolidays(AudJpy):
    """The notice deadline reads supplied holidays for the year of assignment only, and misses those just after it."""

    def assignment_notice(self, p):
        if "holidays" in p:
            p = p | {"holidays": [day for day in p["holidays"] if day[:4] == p["assigned_on"][:4]]}
        return super().assignment_notice(p)


@fault(
    "309A02.B",
    "assign",
    book("98.50", 1, ("A", 5), ("B", 5)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(2**40, 2**40 + 200),
)
class SeedPassedAsSingleFloat(AudJpy):
    """The seed passes through a single-precision float, so large seeds that lie close together give one draw."""

    def random(self, p):
        return super().random({"seed": int(unpack("f", pack("f", p["seed"]))[0])})


# The names differ in how the accent is encoded, and every short is exercised.
@fault(
    "309A02.B",
    "assign",
    book("98.50", 3, ("Cr\u00e9dit", 1), ("Cre\u0301dit", 2)),
    {"assigned": {"Cr\u00e9dit": 1, "Cre\u0301dit": 2}},
)
class MembersMergedByUnicodeForm(AudJpy):
    """Members are looked up by their names in normal form, so two that differ only in composition become one."""

    def rows(self, p):
        names = {}
        return [
            row | {"member": names.setdefault(normalize("NFC", row["member"]), row["member"])}
            for row in super().rows(p)
        ]
