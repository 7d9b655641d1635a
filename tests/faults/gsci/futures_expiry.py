"""These faults break gsci.futures: the future's last trading day."""

from datetime import date

from ..examples import DEC, dates
from ..exchange.gsci import Gsci
from ..exchange.schedule import WEEKDAYS
from ..exchange.values import DAY, Json, add_months, to_date, to_month
from ..fault import fault

ON_THE_LAST_DAY = ["401A01.E", "401A01.I", "401A02.A"]


# Eleven days stay open: the 17th, and the two full weeks after it.
@fault(
    "gsci.futures",
    "futures_expiry",
    DEC | {"holidays": dates("2027-12-01", "2027-12-16")},
    {"date": "2027-12-31"},
    also=ON_THE_LAST_DAY,
)
class ScanStopsShortOfThirtyFirst(Gsci):
    """The scan for the eleventh business day never reaches a 31st, and settles for the last one that it found."""

    def future_day(self, p, months_on=0):
        day = super().future_day(p, months_on)
        return self.calendar(p).step(day, -1) if day.day == 31 else day


# One holiday moves the eleventh business day from the 15th to the 16th, however often it is listed.
@fault(
    "gsci.futures",
    "futures_expiry",
    DEC | {"holidays": ["2027-12-06", "2027-12-06"]},
    {"date": "2027-12-16"},
    also=["401A01.I", "401A01.E", "401A02.A"],
)
class RepeatedHolidayPushesTwice(Gsci):
    """The eleventh weekday is pushed on once for each entry of the holiday list, so a repeated date counts again."""

    def future_day(self, p, months_on=0):
        if "holidays" not in p:
            return super().future_day(p, months_on)
        eve = add_months(to_month(p["month"]), months_on) - DAY
        day = WEEKDAYS.step(eve, 11)
        for holiday in sorted(map(to_date, p["holidays"])):
            if eve < holiday <= day and WEEKDAYS.open(holiday):
                day = WEEKDAYS.step(day, 1)
        return day


# Nine business days run to the 13th. The tenth is the 24th and the eleventh the 27th.
@fault(
    "gsci.futures",
    "futures_expiry",
    DEC | {"holidays": dates("2027-12-14", "2027-12-23")},
    {"date": "2027-12-27"},
    also=["401A01.E", "401A01.I", "401A02.A"],
)
class LostDaysMadeUpThreeTimes(Gsci):
    """The eleventh weekday is pushed on for holidays in three passes only, which a long closure around it outlasts."""

    def future_day(self, p: Json, months_on: int = 0) -> date:
        calendar = self.calendar(p)
        counted = add_months(to_month(p["month"]), months_on) - DAY
        day = WEEKDAYS.step(counted, 11)
        for _ in range(3):
            fresh = [counted + count * DAY for count in range(1, (day - counted).days + 1)]
            lost = sum(WEEKDAYS.open(each) and not calendar.open(each) for each in fresh)
            counted, day = day, WEEKDAYS.step(day, lost)
        return calendar.step(day - DAY, 1)
