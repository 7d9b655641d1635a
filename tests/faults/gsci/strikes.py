"""These faults break 401A01.E: the listing of strikes."""

from decimal import ROUND_HALF_UP, Decimal, localcontext
from itertools import pairwise

from ..examples import DEC, dates, ladder, path
from ..exchange.gsci import Gsci
from ..exchange.gsci_ladder import Run
from ..exchange.schedule import WEEKDAYS
from ..exchange.values import DAY, Json, add_months, month_text, to_date, to_month
from ..fault import fault

EXTREMES = ("high", "low")
BAR = {"settlement": "180", "high": "184", "low": "180"}
NO_RANGE = Decimal(1), Decimal(0)


@fault("401A01.E", "strikes", path("180", {"settlement": "184.50", "high": "181", "low": "179"}), ladder("160 204 2"))
class RangeAssumedToSpanSettlement(Gsci):
    """A day with both a high and a low is assumed to have settled between them, so its settlement touches nothing."""

    def traded_range(self, previous, day):
        if "high" in day and "low" in day:
            day = {"high": day["high"], "low": day["low"]}
        return super().traded_range(previous, day)


@fault("401A01.E", "strikes", path("180.5", "181.5", start="2027-11-15"), ladder("162 200 2", "169 193 2"))
class OddTestInsideEvenTest(Gsci):
    """Odd strikes are examined only on a day that also touches an even one."""

    class NestedRun(Run):
        def touch(self, low, high):
            if high // 2 * 2 >= low:
                super().touch(low, high)

    run = NestedRun


# October 2027 ends on Friday the 15th, so November is nearest on Monday.
@fault(
    "401A01.E",
    "strikes",
    path("180.5", "180.5", start="2027-10-14", month="2027-11"),
    ladder("162 200 2", "169 191 2"),
)
class HandoverWaitsOverClosedDay(Gsci):
    """Odd strikes are set up on the calendar day after the month before ends, and open a day late if it is closed."""

    def future_day(self, p, months_on=0):
        day, calendar = super().future_day(p, months_on), self.calendar(p)
        if months_on and not calendar.open(day + DAY):
            return calendar.step(day, 1)
        return day


@fault(
    "401A01.E",
    "strikes",
    path("180.50", "183.50", start="2027-11-12") | {"holidays": ["2027-11-16"]},
    ladder("162 202 2", "173 195 2"),
)
class OddStrikesOpenOnStalePrice(Gsci):
    """When a holiday follows the end of the month before, odd strikes open around the settlement of a day earlier."""

    def strikes(self, p):
        handover, days = self.future_day(p, -1), list(p["days"])
        # The overnight job that rolls the reference price does not run ahead of a holiday.
        if not self.calendar(p).open(WEEKDAYS.step(handover, 1)):
            for index in range(1, len(days)):
                if to_date(days[index]["date"]) == handover:
                    days[index] = days[index] | {"stale_reference": days[index - 1]["settlement"]}
        return super().strikes(p | {"days": days})

    def open_odd(self, day):
        return super().open_odd({"settlement": day.get("stale_reference", day["settlement"])})


@fault("401A01.E", "strikes", path("180.50", {"settlement": "180.50", "high": "181.99"}), ladder("162 200 2"))
class ExtremesRoundedToTick(Gsci):
    """Highs and lows are rounded to the tick, so one that stops just short of a strike touches it."""

    def traded_range(self, previous, day):
        rounded = {
            key: (Decimal(day[key]) / self.tick).to_integral_value(ROUND_HALF_UP) * self.tick
            for key in EXTREMES
            if key in day
        }
        return super().traded_range(previous, day | rounded)


# November ends on the 15th, so December is nearest on the 16th.
@fault(
    "401A01.E",
    "strikes",
    path("180", start="2027-11-15"),
    ladder("160 200 2", "169 191 2"),
    before=[("expiry", {"month": "2027-11", "futures_last_trade": "2027-11-22"})],
)
class MovedEndLingersInListing(Gsci):
    """A future's last day given in one request is remembered, and later starts the next month's odd strikes."""

    def __init__(self):
        self.moved_ends = {}

    def expiry(self, p):
        if "futures_last_trade" in p:
            self.moved_ends[p["month"]] = to_date(p["futures_last_trade"])
        return super().expiry(p)

    def future_day(self, p, months_on=0):
        month = month_text(add_months(to_month(p["month"]), months_on))
        if months_on and month in self.moved_ends:
            return self.moved_ends[month]
        return super().future_day(p, months_on)


# December 2027 is not the nearest month until November 2027 has ended, a year later.
@fault("401A01.E", "strikes", path("180", start="2026-11-16"), ladder("160 200 2"))
class NearestMonthIgnoresYear(Gsci):
    """The handover to nearest month is recognised by month and day, so a long-dated month gets odd strikes early."""

    def strikes(self, p):
        handover = self.future_day(p, -1)

        def as_read(day):
            when = to_date(day["date"])
            alike = when.month == handover.month and when.day >= handover.day
            return day | {"date": handover.isoformat()} if alike else day

        return super().strikes(p | {"days": [as_read(day) for day in p["days"]]})


# The high passes through listed strikes up to 46, which brings those up to 66.
@fault("401A01.E", "strikes", path("30", {"settlement": "30", "high": "46.5", "low": "30"}), ladder("10 66 2"))
class SpikeFilterDropsRealExtreme(Gsci):
    """A high or low more than half away from both the day's settlement and the last is dropped as a bad tick."""

    def traded_range(self, previous, day):
        anchors = previous, Decimal(day["settlement"])
        kept = {
            key: day[key]
            for key in ("settlement", "high", "low")
            if key in day and any(abs(Decimal(day[key]) - anchor) <= anchor / 2 for anchor in anchors)
        }
        return super().traded_range(previous, kept)


# November ends on the 15th. The odd strikes open within 12 of that day's settlement, whatever its high.
@fault(
    "401A01.E",
    "strikes",
    path("180", {"settlement": "180", "high": "181.50", "low": "180"}, start="2027-11-12"),
    ladder("160 200 2", "169 191 2"),
)
class OddStrikesTouchedBeforeTheyAreListed(Gsci):
    """The odd strikes are opened before the handover day's high and low are applied, so those widen them too."""

    def strikes(self, p: Json) -> Json:
        self.first_day = p["days"][0]
        return super().strikes(p)

    def open_odd(self, day: Json) -> Run:
        run = super().open_odd(day)
        if day is not self.first_day:
            run.touch(*self.traded_range(Decimal(day["settlement"]), day))
        return run


# The high passes through 184 and 186.
@fault(
    "401A01.E",
    "strikes",
    path("180.5", {"settlement": "180.5", "high": "186.5", "low": "180.25"}),
    ladder("162 206 2"),
)
class UnchangedSettlementSkipsRange(Gsci):
    """The listing job skips a day that settles unchanged, and so misses the strikes that its high and low touched."""

    def traded_range(self, previous, day):
        return (previous, previous) if Decimal(day["settlement"]) == previous else super().traded_range(previous, day)


@fault(
    "401A01.E",
    "strikes",
    path("180.5", {"settlement": "180.5", "high": "184", "low": "184"}),
    ladder("162 204 2"),
)
class SinglePrintDayIgnored(Gsci):
    """A day whose high equals its low is taken to have had no market, and only its settlement touches strikes."""

    def traded_range(self, previous, day):
        if "high" in day and "low" in day and Decimal(day["high"]) == Decimal(day["low"]):
            day = {"settlement": day["settlement"]}
        return super().traded_range(previous, day)


@fault("401A01.E", "strikes", path("997", {"settlement": "997", "high": "1000.5"}), ladder("978 1020 2"))
class HighComparedAsText(Gsci):
    """A high is compared with its settlement as text padded to three digits, and is lost if it alone reaches 1000."""

    def traded_range(self, previous, day):
        if "high" in day:
            high, settlement = (day[key].partition(".")[0].zfill(3) for key in ("high", "settlement"))
            if len(high) > len(settlement) and high < settlement:
                day = day | {"high": day["settlement"]}
        return super().traded_range(previous, day)


class RoundedRun(Run):
    def __init__(self, parity: int, reach: int, price: Decimal) -> None:
        with localcontext(prec=28):
            super().__init__(parity, reach, price)


# The settlement is below 100, so 120 is more than twenty points above it.
@fault("401A01.E", "strikes", path("99." + "9" * 26), ladder("80 118 2"))
class RangeSummedIn28Digits(Gsci):
    """An opening range is summed in 28 digits, so a long settlement is rounded when the sum gains a digit in front."""

    run = RoundedRun


# The first entry's range touches nothing, and the second day touches only 180.
@fault(
    "401A01.E",
    "strikes",
    path({"settlement": "180", "high": "186", "low": "179"}, "180.5"),
    ladder("160 200 2"),
)
class RangeFilledForward(Gsci):
    """A missing high or low is filled from the day before, which revives a range from before the strikes existed."""

    def strikes(self, p: Json) -> Json:
        days, known = [], {}
        for day in p["days"]:
            known = known | day
            days.append(known)
        return super().strikes(p | {"days": days})


# 180.5 opens 162 to 200. The move to 183 passes through 182, which brings 202.
@fault(
    "401A01.E",
    "strikes",
    DEC
    | {
        "days": [{"date": "2027-06-01", "settlement": "180.5"}, {"date": "2027-06-14", "settlement": "183"}],
        "holidays": dates("2027-06-02", "2027-06-11"),
    },
    ladder("162 202 2"),
)
class PreviousSettlementGoesStale(Gsci):
    """The previous settlement is sought only a week back, so a move across a longer closure passes through nothing."""

    def strikes(self, p: Json) -> Json:
        later = [
            day | {"stale": to_date(day["date"]) - to_date(eve["date"]) > 7 * DAY} for eve, day in pairwise(p["days"])
        ]
        return super().strikes(p | {"days": p["days"][:1] + later})

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        return super().traded_range(Decimal(day["settlement"]) if day["stale"] else previous, day)


# A low of 184 is a price at which the future stood, so the list runs to 204.
@fault("401A01.E", "strikes", path("180", {"settlement": "181", "low": "184"}), ladder("160 204 2"))
class LowOnlyLooksDown(Gsci):
    """A low is tried only downward and a high only upward, so a lone one on the far side of the day touches nothing."""

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        settlement = Decimal(day["settlement"])
        low, high = Decimal(day.get("low", settlement)), Decimal(day.get("high", settlement))
        return min(previous, settlement, low), max(previous, settlement, high)


# With 6 December closed, December ends on the 16th. January is not yet nearest on that day, and has no odd strike.
@fault(
    "401A01.E",
    "strikes",
    path("180", "180", start="2027-12-14", month="2028-01") | {"holidays": ["2027-12-06"]},
    ladder("160 200 2"),
)
class HandoverSeesContractYearOnly(Gsci):
    """Listing keeps only the given holidays of the contract's year, so January can become nearest too soon."""

    def strikes(self, p: Json) -> Json:
        if "holidays" in p:
            p = p | {"holidays": [day for day in p["holidays"] if day[:4] == p["month"][:4]]}
        return super().strikes(p)


@fault("401A01.E", "strikes", path("180.5", "180"), ladder("160 200 2"))
class SameWholePointTouchesNothing(Gsci):
    """A day spent within one whole point is skipped as quiet, though it may have come down exactly onto a strike."""

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        low, high = super().traded_range(previous, day)
        return (previous, previous) if int(low) == int(high) else (low, high)


@fault("401A01.E", "strikes", path("180", BAR, BAR, start="2027-11-12"), ladder("160 204 2", "169 195 2"))
class RepeatedBarTakenForStale(Gsci):
    """A day whose three prices all repeat the day before is dropped as stale, though strikes were listed in between."""

    def strikes(self, p: Json) -> Json:
        def stale(before: Json, day: Json) -> bool:
            return all(key in day and key in before and Decimal(day[key]) == Decimal(before[key]) for key in BAR)

        days = [
            {"date": day["date"], "settlement": day["settlement"]} if stale(before, day) else day
            for before, day in pairwise(p["days"])
        ]
        return super().strikes(p | {"days": [p["days"][0], *days]})


@fault("401A01.E", "strikes", path("180", "184", start="2027-12-13"), ladder("160 204 2", "169 195 2"))
class NoOddStrikesOnLastDay(Gsci):
    """The job that adds odd strikes stops a day before the one that adds even strikes, and misses expiry day."""

    def strikes(self, p: Json) -> Json:
        right, days = super().strikes(p), p["days"]
        if len(days) == 1 or self.calendar(p).step(to_date(days[-1]["date"]), 1) != self.last_day(p):
            return right
        earlier = set(super().strikes(p | {"days": days[:-1]})["strikes"])
        return {"strikes": [strike for strike in right["strikes"] if strike % 2 == 0 or strike in earlier]}


@fault(
    "401A01.E",
    "strikes",
    path("180", "190", "180", "186", start="2027-11-11"),
    ladder("160 210 2", "169 197 2"),
)
class OldExtremesHideOddTouches(Gsci):
    """A day within the contract's earlier high and low is skipped, even if the odd strikes were listed since."""

    extremes: tuple[Decimal, Decimal] | None = None

    def strikes(self, p: Json) -> Json:
        self.extremes = None
        return super().strikes(p)

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        low, high = super().traded_range(previous, day)
        earlier = self.extremes
        self.extremes = (min(low, earlier[0]), max(high, earlier[1])) if earlier else (low, high)
        return NO_RANGE if self.extremes == earlier else (low, high)


class OneSidedRun(Run):
    def touch(self, low: Decimal, high: Decimal) -> None:
        bottom, top = self.low, self.high
        super().touch(low, high)
        if self.high > top:
            self.low = bottom


@fault(
    "401A01.E",
    "strikes",
    path("180", {"settlement": "180", "high": "183.5", "low": "176.5"}, start="2027-11-15"),
    ladder("158 202 2", "165 195 2"),
)
class OddStrikesGrowOneWay(Gsci):
    """The odd strikes grow downward only if they did not grow upward, so a day that needs both ends gets one."""

    def open_odd(self, day: Json) -> Run:
        return OneSidedRun(1, 12, Decimal(day["settlement"]))
