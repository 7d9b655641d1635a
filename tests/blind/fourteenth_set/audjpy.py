"""Seeded faults in AUD/JPY."""

from datetime import date
from decimal import Context, Decimal
from fractions import Fraction

from .. import lottery
from ..examples import DEC, book, dates
from ..fault import fault
from ..lottery import Book
from ..products.audjpy import AudJpy, nominal_friday, third_wednesday, to_tick
from ..schedule import Calendar
from ..values import DAY, Json, month_text, to_date, to_month

TICKET = 9999
CODE = 16


@fault(
    "audjpy.calendar",
    "business_day",
    {"date": "2024-01-02", "holidays": ["2024-12-31"]},
    {"open": True},
    also=["audjpy.futures", "309A01.D", "309A01.H", "309A02", "309A02.B"],
)
class HolidaysByWeekNumber(AudJpy):
    """Given holidays are filed by calendar year, week number and weekday, so a year's two ends can share an entry."""

    def entry(self, day: date) -> tuple[int, ...]:
        return day.year, *day.isocalendar()[1:]

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return super().calendar(p)
        filed = {self.entry(to_date(day)) for day in p["holidays"]}
        return Calendar(lambda day: self.entry(day) in filed)


@fault("audjpy.futures", "futures_expiry", DEC | {"holidays": ["2027-12-13", "2027-12-14"]}, {"date": "2027-12-09"})
class ClosedTuesdayCostsACalendarDay(AudJpy):
    """A closed Tuesday moves the future's Monday back one calendar day, which is too little if Monday is shut too."""

    def futures_expiry(self, p: Json) -> Json:
        calendar, tuesday = self.calendar(p), third_wednesday(p["month"]) - DAY
        return {"date": calendar.on_or_before(tuesday - (1 if calendar.open(tuesday) else 2) * DAY)}


@fault("309A01.C", "check_price", {"price": "0.0450", "both_liquidate": False}, {"valid": True, "premium": "9000"})
class HalfTickPremiumBySpelling(AudJpy):
    """Half-tick premiums are looked up by the price's text, so one with trailing zeros pays for whole ticks only."""

    def check_price(self, p: Json) -> Json:
        answer = super().check_price(p)
        if answer["valid"] and p["price"] not in map(str, self.small_prices):
            return self.priced(Decimal(p["price"]) // self.tick * self.tick * self.multiplier)
        return answer


# The option ends on 3 December. The 10th, 13th and 14th make three business days to the future's end.
@fault(
    "309A01.D",
    "underlying",
    DEC | {"holidays": dates("2027-12-06", "2027-12-09"), "futures_last_trades": {"2027-12": "2027-12-14"}},
    {"month": "2027-12"},
)
class FuturesOnlyEndEarly(AudJpy):
    """A future ends on the earlier of its given and usual days, so a postponement cannot keep it as the underlying."""

    def future_month(self, p: Json) -> str:
        ends = {
            month: min(day, self.futures_expiry(p | {"month": month})["date"].isoformat())
            for month, day in p.get("futures_last_trades", {}).items()
        }
        return super().future_month(p | {"futures_last_trades": ends})


# The week of Friday 6 November is closed, and the clocks went back on the Sunday before it.
@fault(
    "309A01.H",
    "expiry",
    {"month": "2026-11", "holidays": dates("2026-11-02", "2026-11-06")},
    {"date": "2026-10-30", "at": "2026-10-30T09:00:00-05:00"},
)
class OffsetOfTheClosedFriday(AudJpy):
    """The closing instant keeps the scheduled Friday's offset when holidays move it back over a clock change."""

    def expiry(self, p: Json) -> Json:
        answer, friday = super().expiry(p), self.at(nominal_friday(p["month"]), "09:00")
        return answer | {"at": (answer["at"] + answer["at"].utcoffset() - friday.utcoffset())}


@fault(
    "309A01.H",
    "expiry",
    {"month": "2025-01", "holidays": dates("2025-01-01", "2025-01-03")},
    {"date": "2024-12-31", "at": "2024-12-31T09:00:00-06:00"},
    also=["309A01.D", "309A02", "309A02.B"],
)
class StepBackKeepsTheYear(AudJpy):
    """Stepping back from a closed Friday borrows a month but never a year, so January can end in the wrong December."""

    def last_day(self, p: Json) -> date:
        return super().last_day(p).replace(year=to_month(p["month"]).year)


# 5 November is the November option's expiry. December's is four weeks later.
@fault(
    "309A02",
    "exercise_notice",
    DEC | {"received_at": "2027-11-05T08:00:00-05:00"},
    {"effective": False},
    also=["309A02.A"],
)
class ExerciseWindowPerFuture(AudJpy):
    """The exercise window is opened for a future, so a notice passes on the expiry of any option on that future."""

    def exercise_notice(self, p: Json) -> Json:
        own = super().exercise_notice(p)["effective"]
        sibling = p | {"month": month_text(self.local(p["received_at"]).date())}
        shared = super().exercise_notice(sibling)["effective"] and self.future_month(sibling) == self.future_month(p)
        return {"effective": own or shared}


# 73333.335 times the second rate exceeds the first by 5e-36, so the cross lies below the midpoint.
@fault(
    "309A02.A",
    "fixing",
    {"aud_usd": "0.6600000150000000000005866669", "jpy_usd": "0.000009000000000000000000008000003"},
    {"price": "73333.33"},
)
class CrossRoundedTo34Digits(AudJpy):
    """The cross is first rounded to a 128-bit decimal, which can lift one just short of a midpoint onto it."""

    def fixing(self, p: Json) -> Json:
        return {"price": to_tick(Fraction(Context(prec=34).divide(Decimal(p["aud_usd"]), Decimal(p["jpy_usd"]))))}


@fault(
    "309A02.A",
    "at_expiry",
    DEC | {"right": "call", "strike": "98.50", "price": "98.50", "contrary_at": "2027-12-03T08:00:00-06:00"},
    {"exercised": True},
    also=["309A02"],
)
class PinnedCallMayBeDeclined(AudJpy):
    """A call exactly at the money goes through a separate branch, which still honours a timely contrary instruction."""

    def at_expiry(self, p: Json) -> Json:
        if Decimal(p["price"]) != Decimal(p["strike"]):
            return super().at_expiry(p)
        declined = "contrary_at" in p and self.local(p["contrary_at"]) <= self.expiry(p)["at"]
        return {"exercised": p["right"] == "call" and not declined}


@fault(
    "309A02.B",
    "mark_to_market",
    {"right": "call", "strike": "98.50", "contracts": 9999, "accepted_on": "2027-12-03", "settlement": "98.51"},
    {"buyer_gains": "19998000", "writer_gains": "-19998000"},
)
class LastFullTicketIsEmpty(AudJpy):
    """Positions are booked on four-digit tickets with the remainder on the last, so a full last ticket is lost."""

    def mark_to_market(self, p: Json) -> Json:
        tickets = -(-p["contracts"] // TICKET)
        return super().mark_to_market(p | {"contracts": max(0, tickets - 1) * TICKET + p["contracts"] % TICKET})


@fault(
    "309A02.B",
    "assignment_notice",
    {"assigned_on": "2027-11-30", "futures_open": "00:30:00"},
    {"notify_by": "2027-11-30T23:45:00-06:00"},
)
class BorrowStopsAtTheFirst(AudJpy):
    """Counting back over midnight never lowers the day of the month below 1, so a deadline can be a day late."""

    def assignment_notice(self, p: Json) -> Json:
        due = super().assignment_notice(p)["notify_by"]
        first = self.calendar(p).step(to_date(p["assigned_on"]), 1).replace(day=1)
        return {"notify_by": self.at(max(first, due.date()), due.time().isoformat())}


@fault("309A02.B", "assign", book("98.50", 2, ("A", 1), ("B", 1), ("C", 1)), odds=dict.fromkeys("ABC", Fraction(1, 3)))
class LastContractNeverSpared(AudJpy):
    """When most of a series is exercised the contracts to spare are drawn instead, from a range that omits the last."""

    def draw(self, p: Json) -> Book:
        held = {member: quantity for member, quantity in self.book(p).items() if quantity}
        total = sum(held.values())
        if 2 * p["exercised"] <= total:
            return super().draw(p)
        last = next(reversed(held))
        spared = lottery.draw(held | {last: held[last] - 1}, total - p["exercised"], self.random(p))
        return {member: taken for member, quantity in held.items() if (taken := quantity - spared.get(member, 0))}


@fault(
    "309A02.B",
    "assign",
    book("98.50", 1, ("Harbour Clearing East", 5), ("Harbour Clearing West", 5)),
    odds=dict.fromkeys(("Harbour Clearing East", "Harbour Clearing West"), Fraction(1, 2)),
)
class LotsDrawnByShortName(AudJpy):
    """Lots are drawn by a name's first sixteen characters, and members who share them are then filled in name order."""

    def draw(self, p: Json) -> Book:
        held, pooled, assigned = self.book(p), {}, {}
        for member, quantity in held.items():
            pooled[member[:CODE]] = pooled.get(member[:CODE], 0) + quantity
        drawn = lottery.draw(pooled, p["exercised"], self.random(p))
        for member in sorted(held):
            if taken := min(held[member], drawn.get(member[:CODE], 0)):
                assigned[member] = taken
                drawn[member[:CODE]] -= taken
        return assigned
