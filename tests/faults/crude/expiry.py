"""These faults break 310.01: the last trading day."""

from datetime import date

from ..examples import DEC
from ..exchange.crude import Crude
from ..exchange.schedule import Calendar, regular_holidays
from ..exchange.values import Json, to_date
from ..fault import fault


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


# Three business days back from 2 September are 1 September, 30 August and 27 August.
@fault(
    "310.01",
    "expiry",
    {"month": "2027-10", "futures_last_trade": "2027-09-02", "holidays": ["2027-08-31"]},
    {"date": "2027-08-27"},
    also=["310.05(C)", "310.05(D)"],
)
class OneMonthOfHolidays(Crude):
    """The count back to the option's expiry sees only the holidays of the month in which the future ends."""

    def last_day(self, p: Json) -> date:
        future = to_date(p["futures_last_trade"]) if "futures_last_trade" in p else self.future_day(p)
        whole, first = self.calendar(p), future.replace(day=1)
        return Calendar(lambda day: day >= first and whole.holiday(day)).step(future, -3)


# The future is said to end on Friday 19 November, and three business days before that is the 16th.
@fault(
    "310.01",
    "expiry",
    DEC | {"futures_last_trade": "2027-11-19", "holidays": ["2027-12-24"]},
    {"date": "2027-11-16"},
)
class UsualLookingOverrideDropped(Crude):
    """A given futures date that matches the stored one is dropped as needless, then worked anew on other holidays."""

    def last_day(self, p: Json) -> date:
        if p.get("futures_last_trade") == self.future_day({"month": p["month"]}).isoformat():
            p = {key: value for key, value in p.items() if key != "futures_last_trade"}
        return super().last_day(p)


@fault("310.01", "expiry", {"month": "2027-01", "futures_last_trade": "2027-01-05"}, {"date": "2026-12-30"})
class MovedFutureKeepsOldYearsHolidays(Crude):
    """Holidays are loaded for the year of the usual expiry, so a future moved into another year counts through them."""

    def last_day(self, p: Json) -> date:
        if "holidays" in p or "futures_last_trade" not in p:
            return super().last_day(p)
        calendar = Calendar(regular_holidays(self.future_day(p).year).__contains__)
        return calendar.step(to_date(p["futures_last_trade"]), -3)


@fault("310.01", "expiry", {"month": "2027-10", "futures_last_trade": "2027-10-06"}, {"date": "2027-10-01"})
class NoEndInDeliveryMonth(Crude):
    """A future's end that is moved into its delivery month is discarded as bad data, in favour of the usual day."""

    def last_day(self, p: Json) -> date:
        if p.get("futures_last_trade", "")[:7] >= p["month"]:
            return self.calendar(p).step(self.future_day(p), -3)
        return super().last_day(p)
