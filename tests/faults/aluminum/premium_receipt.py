"""These faults break XX.05(B): the grantor's receipt of the premium."""

from datetime import UTC, datetime

from ..exchange.aluminum import Aluminum
from ..exchange.schedule import Calendar
from ..exchange.values import Json, to_date
from ..fault import fault

ONE_LOT_WITH_HOURS = {"price": "0.0100", "contracts": 1, "payment_time": "10:00:00", "close_of_business": "17:00:00"}
HOURS_DUE = {"payment_time": "10:00:00", "close_of_business": "17:00:00"}
JUNE_TRADE = {"traded_on": "2027-06-01", "price": "0.0100", "contracts": 1}


@fault(
    "XX.05(B)",
    "premium_due",
    ONE_LOT_WITH_HOURS | {"traded_on": "2027-06-01", "close_of_business": "21:00:00"},
    {"receive_by": "2027-06-02T21:00:00-04:00"},
    also=["XX.05(A)"],
)
class DeadlineLosesUtcCarry(Aluminum):
    """A deadline's hour is turned into UTC and put on the New York date, so one late in the evening is a day early."""

    def premium_due(self, p):
        due = super().premium_due(p)
        for field in ("pay_by", "receive_by"):
            due[field] = datetime.combine(due[field].date(), due[field].astimezone(UTC).timetz())
        return due


@fault(
    "XX.05(B)",
    "premium_due",
    ONE_LOT_WITH_HOURS | {"traded_on": "2026-12-31"},
    {"receive_by": "2027-01-04T17:00:00-05:00"},
    also=["XX.05(A)"],
)
class PremiumKnowsOneYearOfHolidays(Aluminum):
    """Premium is scheduled with the holidays of the trade's year, so a year's last trades can fall due on a holiday."""

    def premium_due(self, p):
        traded, calendar = to_date(p["traded_on"]), self.calendar(p)
        day = Calendar(lambda day: day.year == traded.year and calendar.holiday(day)).step(traded, 1)
        return super().premium_due(p) | {
            "pay_by": self.at(day, p["payment_time"]),
            "receive_by": self.at(day, p["close_of_business"]),
        }


@fault(
    "XX.05(B)",
    "premium_due",
    {
        "traded_on": "2024-12-30",
        "price": "0.0100",
        "contracts": 1,
        "holidays": ["2024-12-31", "2025-01-01"],
        **HOURS_DUE,
    },
    {"receive_by": "2025-01-02T17:00:00-05:00"},
)
class PayoutHolidaysFiledByWeekYear(Aluminum):
    """Payouts file supplied holidays by ISO week-year but seek them by calendar year, missing some at New Year."""

    def premium_due(self, p):
        due = super().premium_due(p)
        if "holidays" in p:
            found = [day.isoformat() for day in map(to_date, p["holidays"]) if day.isocalendar().year == day.year]
            due["receive_by"] = super().premium_due(p | {"holidays": found})["receive_by"]
        return due


@fault(
    "XX.05(B)",
    "premium_due",
    JUNE_TRADE | {"payment_time": "17:30:00", "close_of_business": "17:00:00"},
    {"receive_by": "2027-06-02T17:00:00-04:00"},
)
class GrantorWaitsForBuyersPayment(Aluminum):
    """The grantor's credit is never due before the buyer's payment, even if that comes after the close of business."""

    def premium_due(self, p):
        due = super().premium_due(p)
        return due | {"receive_by": max(due["receive_by"], due["pay_by"])}


# Thursday 24 December 2026 is a business day, and the request says when business closes.
@fault(
    "XX.05(B)",
    "premium_due",
    ONE_LOT_WITH_HOURS | {"traded_on": "2026-12-23"},
    {"receive_by": "2026-12-24T17:00:00-05:00"},
)
class ChristmasEveClosesEarly(Aluminum):
    """A built-in early close on Christmas Eve overrides the close of business that the request gives."""

    def premium_due(self, p: Json) -> Json:
        result = super().premium_due(p)
        due = result["receive_by"]
        if (due.month, due.day) == (12, 24):
            result["receive_by"] = min(due, self.at(due.date(), "13:00"))
        return result
