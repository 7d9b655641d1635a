"""These faults break XX.05(A): the buyer's payment of the premium."""

from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal

from ..exchange.aluminum import Aluminum
from ..exchange.schedule import FRIDAY, MONDAY, nth_weekday
from ..exchange.values import DAY, Json, to_date
from ..fault import fault

TRADE = {
    "traded_on": "2027-06-01",
    "price": "0.01",
    "contracts": 1,
    "payment_time": "10:00:00",
    "close_of_business": "17:00:00",
}
ONE_LOT_WITH_HOURS = {"price": "0.0100", "contracts": 1, "payment_time": "10:00:00", "close_of_business": "17:00:00"}
HOURS_DUE = {"payment_time": "10:00:00", "close_of_business": "17:00:00"}
JUNE_TRADE = {"traded_on": "2027-06-01", "price": "0.0100", "contracts": 1}
TWO_LOTS_WITH_HOURS = {"price": "0.0100", "contracts": 2, "payment_time": "10:00:00", "close_of_business": "17:00:00"}


@fault("XX.05(A)", "premium_due", TRADE | {"contracts": 0}, {"buyer_pays": "0"})
class NoContractsBilledAsOne(Aluminum):
    """The buyer's bill defaults a quantity of zero to one."""

    def premium_due(self, p):
        billed = super().premium_due(p | {"contracts": p["contracts"] or 1})
        return super().premium_due(p) | {"buyer_pays": billed["buyer_pays"]}


@fault(
    "XX.05(A)",
    "premium_due",
    ONE_LOT_WITH_HOURS | {"traded_on": "2027-06-01", "payment_time": "18:30:00"},
    {"pay_by": "2027-06-02T18:30:00-04:00"},
    also=["XX.05(B)"],
)
class EveningDeadlineOnTheEve(Aluminum):
    """A premium deadline of 6 p.m. or later is put on the evening before, when that day's electronic session opens."""

    def premium_due(self, p):
        due = super().premium_due(p)
        return due | {field: due[field] - DAY for field in ("pay_by", "receive_by") if due[field].hour >= 18}


@fault(
    "XX.05(A)",
    "premium_due",
    {"traded_on": "2027-06-01", "price": "0.0100", "contracts": 19998, **HOURS_DUE},
    {"buyer_pays": "8799120"},
)
class ExactSplitLosesLastDebit(Aluminum):
    """The buyer is debited in records of up to four digits of contracts, and a last record that is full is lost."""

    RECORD = 9999

    def premium_due(self, p):
        leading_records = max(0, p["contracts"] - 1) // self.RECORD
        debited = leading_records * self.RECORD + p["contracts"] % self.RECORD
        return super().premium_due(p) | {"buyer_pays": super().premium_due(p | {"contracts": debited})["buyer_pays"]}


@fault(
    "XX.05(A)",
    "premium_due",
    JUNE_TRADE | {"payment_time": "00:00:00", "close_of_business": "17:00:00"},
    {"pay_by": "2027-06-02T00:00:00-04:00"},
)
class MidnightPaymentTimeTakenAsUnset(Aluminum):
    """A payment time of zero seconds past midnight reads as unset, and the close of business stands in for it."""

    def premium_due(self, p):
        if p["payment_time"] == "00:00:00":
            p = p | {"payment_time": p["close_of_business"]}
        return super().premium_due(p)


# Thursday 11 November is a business day of the Exchange.
@fault(
    "XX.05(A)",
    "premium_due",
    TWO_LOTS_WITH_HOURS | {"traded_on": "2027-11-10"},
    {"pay_by": "2027-11-11T10:00:00-05:00"},
)
class BuyerPaysOnBankDays(Aluminum):
    """The buyer's payment also waits out Columbus Day and Veterans Day, which close the banks but not the Exchange."""

    def premium_due(self, p: Json) -> Json:
        result = super().premium_due(p)
        day = result["pay_by"].date()
        if day in (nth_weekday(date(day.year, 10, 1), MONDAY, 2), date(day.year, 11, 11)):
            result["pay_by"] = self.at(self.calendar(p).step(day, 1), p["payment_time"])
        return result


# Friday is closed, so payment falls on Monday 15 March, the day after the clocks go forward.
@fault(
    "XX.05(A)",
    "premium_due",
    ONE_LOT_WITH_HOURS | {"traded_on": "2027-03-11", "holidays": ["2027-03-12"]},
    {"pay_by": "2027-03-15T10:00:00-04:00", "receive_by": "2027-03-15T17:00:00-04:00"},
    also=["XX.05(B)"],
)
class OffsetRefreshedOnFridaysOnly(Aluminum):
    """Only a Friday's trade allows for a clock change, so one that crosses a weekend by a holiday is an hour out."""

    def premium_due(self, p: Json) -> Json:
        result, traded = super().premium_due(p), to_date(p["traded_on"])
        if traded.weekday() == FRIDAY:
            return result
        offset = timezone(self.at(traded, "12:00").utcoffset())
        return result | {field: result[field].replace(tzinfo=offset) for field in ("pay_by", "receive_by")}


# The clocks go forward on Sunday 14 March, and Monday has a 2:30 a.m. like any other day.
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
    also=("XX.05(B)",),
)
class DeadlineWalkedThroughSkippedHour(Aluminum):
    """A deadline is advanced daily as a zoned time, and stays an hour late once it meets the hour that spring skips."""

    def due(self, p: Json, clock: str) -> datetime:
        calendar, moment = self.calendar(p), self.at(to_date(p["traded_on"]), clock)
        while True:
            moment = (moment + DAY).astimezone(UTC).astimezone(self.zone)
            if calendar.open(moment.date()):
                return moment

    def premium_due(self, p: Json) -> Json:
        return super().premium_due(p) | {
            "pay_by": self.due(p, p["payment_time"]),
            "receive_by": self.due(p, p["close_of_business"]),
        }


@fault(
    "XX.05(A)",
    "premium_due",
    {
        "traded_on": "2027-11-22",
        "price": "0.01",
        "contracts": 1,
        "payment_time": "12:20:00",
        "close_of_business": "17:00:00",
    },
    {"pay_by": "2027-11-23T12:20:00-05:00"},
)
class PaymentSecondLostInDayFraction(Aluminum):
    """The payment time is held as a fraction of a day and cut back to whole seconds, which drops one at some times."""

    def premium_due(self, p: Json) -> Json:
        due = super().premium_due(p)
        midnight = self.at(due["pay_by"].date(), "00:00")
        fraction = (due["pay_by"] - midnight).seconds / 86400
        return due | {"pay_by": midnight + timedelta(seconds=int(fraction * 86400))}


@fault(
    "XX.05(A)",
    "premium_due",
    {
        "traded_on": "2027-06-01",
        "price": "22000",
        "contracts": 1_000_000,
        "payment_time": "10:00:00",
        "close_of_business": "17:00:00",
    },
    {"buyer_pays": "968000000000000", "writer_receives": "968000000000000"},
    also=["XX.05(B)"],
)
class MoneyTypeSaturates(Aluminum):
    """Premiums pass through a 64-bit money type with four decimals, which saturates at about 922 trillion."""

    def premium_due(self, p: Json) -> Json:
        due = super().premium_due(p)
        money = min(due["buyer_pays"], Decimal(2**63 - 1).scaleb(-4))
        return due | {"buyer_pays": money, "writer_receives": money}


@fault(
    "XX.05(A)",
    "premium_due",
    JUNE_TRADE | {"payment_time": "00:00:00", "close_of_business": "17:00:00"},
    {"pay_by": "2027-06-02T00:00:00-04:00"},
)
class MidnightPaymentEndsTheDay(Aluminum):
    """A payment time of midnight is taken as the end of the due day rather than its start."""

    def premium_due(self, p: Json) -> Json:
        due = super().premium_due(p)
        return due | {"pay_by": due["pay_by"] + DAY} if p["payment_time"] == "00:00:00" else due


@fault(
    "XX.05(A)",
    "premium_due",
    TWO_LOTS_WITH_HOURS | {"traded_on": "2027-11-24", "holidays": ["2027-11-26"]},
    {"pay_by": "2027-11-25T10:00:00-05:00"},
    before=[("premium_due", TWO_LOTS_WITH_HOURS | {"traded_on": "2027-11-24", "holidays": ["2027-11-25"]})],
)
class PayDayCachedByListLength(Aluminum):
    """The last pay day is reused while the trade date and the number of holidays stay the same."""

    cached: tuple[tuple[str, int], date] | None = None

    def premium_due(self, p: Json) -> Json:
        result = super().premium_due(p)
        if "holidays" not in p:
            return result
        key = p["traded_on"], len(p["holidays"])
        if self.cached is None or self.cached[0] != key:
            self.cached = key, result["pay_by"].date()
        return result | {"pay_by": self.at(self.cached[1], p["payment_time"])}
