"""These faults break aluminum.calendar: which days are business days."""

from itertools import groupby

from ..exchange.aluminum import Aluminum
from ..exchange.schedule import Calendar
from ..fault import fault

# Moving expiry moves the freeze too, and with it the last strikes that are due.
LEAN_ON_EXPIRY = ("XX.02(C)", "XX.02(D)", "XX.02(E)", "XX.06(B)", "XX.07(A)", "XX.07(D)", "XX.08")


@fault(
    "aluminum.calendar",
    "business_day",
    {"date": "2027-11-10", "holidays": ["2027-11-10", "2027-12-24", "2027-11-25"]},
    {"open": False},
    also=("XX.05(A)", "XX.05(B)", "XX.06(A)", "XX.07(C)", *LEAN_ON_EXPIRY),
)
class HolidaysGroupedUnsorted(Aluminum):
    """Holidays are grouped by month without sorting, so a month that the list returns to keeps only its last group."""

    def calendar(self, p):
        if "holidays" not in p:
            return super().calendar(p)
        months = {month: list(days) for month, days in groupby(p["holidays"], key=lambda day: day[:7])}
        return Calendar.of(day for days in months.values() for day in days)
