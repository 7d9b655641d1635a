"""These faults break 401A02.A: the day of final settlement."""

from ..examples import DEC
from ..exchange.gsci import Gsci
from ..exchange.schedule import WEEKDAYS
from ..exchange.values import Json
from ..fault import fault


@fault(
    "401A02.A",
    "settlement_day",
    DEC | {"final_price_on": "2027-12-24"},
    {"exercise_on": "2027-12-24", "settle_on": "2027-12-24"},
)
class SettlementRollsOffHoliday(Gsci):
    """When the final price is set on a weekday holiday, settlement is rolled to the next business day."""

    def settlement_day(self, p):
        days, calendar = super().settlement_day(p), self.calendar(p)
        day = days["settle_on"]
        return days | {"settle_on": calendar.step(day, 1)} if WEEKDAYS.open(day) and not calendar.open(day) else days


@fault(
    "401A02.A",
    "settlement_day",
    DEC | {"final_price_on": "2027-12-13"},
    {"exercise_on": "2027-12-13", "settle_on": "2027-12-13"},
)
class SettlementWaitsForLastTradingDay(Gsci):
    """An early final price brings exercise forward, but settlement still waits for the last trading day."""

    def settlement_day(self, p):
        days = super().settlement_day(p)
        return days | {"settle_on": max(days["settle_on"], self.last_day(p))}


@fault(
    "401A02.A",
    "settlement_day",
    {"month": "2027-02", "final_price_on": "2027-03-16"},
    {"exercise_on": "2027-03-16", "settle_on": "2027-03-16"},
)
class DeferralSeenByDayNumber(Gsci):
    """A moved final price is detected by its day of the month, so a move of exactly one month goes unnoticed."""

    def settlement_day(self, p):
        result, last = super().settlement_day(p), self.last_day(p)
        return {"exercise_on": last, "settle_on": last} if result["exercise_on"].day == last.day else result


# The holiday moves the last trading day to the 16th, but the final price is set on the 15th.
@fault(
    "401A02.A",
    "settlement_day",
    DEC | {"final_price_on": "2027-12-15", "holidays": ["2027-12-06"]},
    {"exercise_on": "2027-12-15", "settle_on": "2027-12-15"},
)
class UsualDayTakenForNoOverride(Gsci):
    """A final price on the month's usual last day is dropped as no change, even if holidays have moved that day."""

    def settlement_day(self, p: Json) -> Json:
        if p.get("final_price_on") == self.future_day({"month": p["month"]}).isoformat():
            p = {key: value for key, value in p.items() if key != "final_price_on"}
        return super().settlement_day(p)


def without(entry: Json, *keys: str) -> Json:
    return {key: value for key, value in entry.items() if key not in keys}


# Exercise and settlement follow the final price to whatever day it is set.
@fault(
    "401A02.A",
    "settlement_day",
    DEC | {"final_price_on": "2028-01-03"},
    {"exercise_on": "2028-01-03", "settle_on": "2028-01-03"},
)
class FinalPriceSoughtInContractYear(Gsci):
    """The final price is sought in the contract year's records, so one set across New Year does not move the day."""

    def settlement_day(self, p: Json) -> Json:
        found = p.get("final_price_on", "")[:4] == p["month"][:4]
        return super().settlement_day(p if found else without(p, "final_price_on"))
