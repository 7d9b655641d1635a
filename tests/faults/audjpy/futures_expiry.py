"""These faults break audjpy.futures: the future's last trading day."""

from ..examples import DEC, dates
from ..exchange.audjpy import AudJpy, third_wednesday
from ..exchange.values import DAY, Json
from ..fault import fault


# The third Wednesday is Juneteenth, and the two business days before it are the 18th and the 17th.
@fault("audjpy.futures", "futures_expiry", {"month": "2030-06"}, {"date": "2030-06-17"})
class ClosedWednesdayRolledBeforeCounting(AudJpy):
    """A closed third Wednesday is first rolled back to a business day, and the count starts there."""

    def futures_expiry(self, p):
        calendar = self.calendar(p)
        return {"date": calendar.step(calendar.on_or_before(third_wednesday(p["month"])), -2)}


@fault(
    "audjpy.futures",
    "futures_expiry",
    DEC | {"holidays": dates("2027-12-06", "2027-12-14")},
    {"date": "2027-12-02"},
)
class FutureHeldOpenForOption(AudJpy):
    """A sanity check keeps a future from ending before its month's option, even when a long closure calls for that."""

    def futures_expiry(self, p):
        return {"date": max(super().futures_expiry(p)["date"], self.last_day(p))}


@fault("audjpy.futures", "futures_expiry", DEC | {"holidays": ["2027-12-13", "2027-12-14"]}, {"date": "2027-12-09"})
class ClosedTuesdayCostsACalendarDay(AudJpy):
    """A closed Tuesday moves the future's Monday back one calendar day, which is too little if Monday is shut too."""

    def futures_expiry(self, p: Json) -> Json:
        calendar, tuesday = self.calendar(p), third_wednesday(p["month"]) - DAY
        return {"date": calendar.on_or_before(tuesday - (1 if calendar.open(tuesday) else 2) * DAY)}
