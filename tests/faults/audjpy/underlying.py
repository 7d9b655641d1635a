"""These faults break 309A01.D: the underlying future."""

from datetime import date
from heapq import merge

from ..examples import DEC, dates
from ..exchange.audjpy import AudJpy, third_wednesday
from ..exchange.schedule import REGULAR, WEEKDAYS, Calendar
from ..exchange.values import DAY, Json, add_months, month_text, to_date, to_month
from ..fault import fault

EARLIER = ["2026-12", *(f"2027-{month:02}" for month in range(1, 12))]


@fault(
    "309A01.D",
    "underlying",
    DEC | {"holidays": ["2027-12-06"], "futures_last_trades": {"2027-12": "2027-12-08"}},
    {"month": "2028-03"},
)
class GapCountedInWeekdays(AudJpy):
    """The gap between the option's end and the future's is counted in weekdays, holidays included."""

    def outlives(self, calendar, future, option):
        return super().outlives(WEEKDAYS, future, option)


@fault("309A01.D", "underlying", {"month": "2027-10", "futures_last_trades": {"2027-11": "2027-11-15"}}, DEC)
class NamedSerialFutureChosen(AudJpy):
    """A later future whose end is supplied joins the candidates, even from outside the quarterly cycle."""

    def candidates(self, p):
        return merge(
            super().candidates(p), sorted(name for name in p.get("futures_last_trades", ()) if name > p["month"])
        )


@fault("309A01.D", "underlying", DEC | {"futures_last_trades": {"2027-12": "2027-11-24"}}, {"month": "2028-03"})
class GapHasNoSign(AudJpy):
    """The gap is a distance without a sign, so a future that ended well before the option still qualifies."""

    def candidates(self, p):
        return (month for month in super().candidates(p) if month >= p["month"])

    def outlives(self, calendar, future, option):
        return super().outlives(calendar, max(future, option), min(future, option))


def _quarter(month):
    first = to_month(month)
    return month_text(add_months(first, -first.month % 3))


@fault(
    "309A01.D",
    "underlying",
    {"month": "2027-11", "futures_last_trades": {"2027-11": "2027-11-08", "2027-12": "2027-11-09"}},
    {"month": "2028-03"},
)
class SerialSkipsTheTest(AudJpy):
    """A serial option takes its quarter's future without checking when that ends."""

    def underlying(self, p):
        quarter = _quarter(p["month"])
        return super().underlying(p) if quarter == p["month"] else {"month": quarter}


@fault(
    "309A01.D",
    "underlying",
    {"month": "2028-01", "futures_last_trades": {"2027-12": "2028-01-14"}},
    {"month": "2027-12"},
)
class SearchStartsAtOptionMonth(AudJpy):
    """The search starts at the option's month, and misses an earlier future that was extended past the option's end."""

    def candidates(self, p):
        return (month for month in super().candidates(p) if month >= p["month"])


@fault(
    "309A01.D",
    "underlying",
    DEC | {"futures_last_trades": {"2028-03": "2028-03-10", "2027-12": "2027-12-10"}},
    {"month": "2027-12"},
)
class SuppliedFuturesTriedAsWritten(AudJpy):
    """Supplied futures fill their places among the candidates in the order written, not in the order of months."""

    def candidates(self, p):
        moved = p.get("futures_last_trades", {})
        written = (month for month in moved if to_month(month).month % 3 == 0)
        return (next(written) if month in moved else month for month in super().candidates(p))


# The option ends on the 3rd and the future on the 13th, with only the 10th open between them.
@fault(
    "309A01.D",
    "underlying",
    DEC | {"holidays": dates("2027-12-06", "2027-12-09")},
    {"month": "2028-03"},
    also=["309A02.B"],
)
class GapCheckedOnlyForMovedFutures(AudJpy):
    """The two-day gap is checked only when some future's end is supplied, so closures alone never roll the future."""

    def future_month(self, p):
        return super().future_month(p) if p.get("futures_last_trades") else next(self.candidates(p))


@fault(
    "309A01.D",
    "underlying",
    DEC,
    {"month": "2027-12"},
    before=[("underlying", DEC | {"futures_last_trades": {"2027-12": "2027-12-06"}})],
)
class MovedFuturesOutliveTheirRequest(AudJpy):
    """Futures' supplied ends stay on the option's month, and decide its next underlying if that request has none."""

    def __init__(self):
        self.moved = {}

    def underlying(self, p):
        if "futures_last_trades" in p:
            self.moved[p["month"]] = p["futures_last_trades"]
            return super().underlying(p)
        return super().underlying(p | {"futures_last_trades": self.moved.pop(p["month"], {})})


USUAL_ENDS = {month: REGULAR.step(third_wednesday(month), -2).isoformat() for month in EARLIER}


@fault(
    "309A01.D",
    "underlying",
    DEC | {"futures_last_trades": USUAL_ENDS | {"2027-12": "2027-12-07"}},
    {"month": "2028-03"},
)
class TwelveFuturesDatesKept(AudJpy):
    """Only the twelve earliest of the supplied futures' last days are kept, and later ones end as usual."""

    def future_month(self, p):
        kept = sorted(p.get("futures_last_trades", {}).items())[:12]
        return super().future_month(p | {"futures_last_trades": dict(kept)})


# The option ends on 5 March and, with these holidays, the March future on the 8th: one business day later.
@fault(
    "309A01.D",
    "underlying",
    {
        "month": "2027-03",
        "holidays": dates("2027-03-10", "2027-03-16"),
        "futures_last_trades": {"2027-06": "2027-06-11"},
    },
    {"month": "2027-06"},
)
class FutureLeftOutGetsStoredDate(AudJpy):
    """When some futures' dates are given, those left out come from the own calendar and not the request's holidays."""

    def future_month(self, p: Json) -> str:
        moved = p.get("futures_last_trades")
        if not moved:
            return super().future_month(p)
        calendar, option = self.calendar(p), self.last_day(p)

        def end(month: str) -> date:
            return to_date(moved[month]) if month in moved else REGULAR.step(third_wednesday(month), -2)

        return next(month for month in self.candidates(p) if self.outlives(calendar, end(month), option))


# After 5 March come the 8th, 10th and 11th: three business days, which is more than two.
@fault(
    "309A01.D",
    "underlying",
    {"month": "2027-03", "holidays": ["2027-03-09", "2027-03-09"], "futures_last_trades": {"2027-03": "2027-03-11"}},
    {"month": "2027-03"},
    also=["309A02.B"],
)
class RepeatedHolidayShortensGap(AudJpy):
    """The gap to the future is its weekdays less the holiday entries in it, so a repeated entry is taken off twice."""

    entries: list[date] | None = None

    def future_month(self, p: Json) -> str:
        self.entries = [to_date(day) for day in p["holidays"]] if "holidays" in p else None
        return super().future_month(p)

    def outlives(self, calendar: Calendar, future: date, option: date) -> bool:
        if self.entries is None:
            return super().outlives(calendar, future, option)
        weekdays = sum(WEEKDAYS.open(option + count * DAY) for count in range(1, (future - option).days + 1))
        return weekdays - sum(option < day <= future and WEEKDAYS.open(day) for day in self.entries) > 2


# March's future has ended a week before the option does, on 5 March.
@fault(
    "309A01.D",
    "underlying",
    {"month": "2027-03", "futures_last_trades": {"2027-03": "2027-02-26"}},
    {"month": "2027-06"},
)
class MovedEndFiledUnderItsOwnMonth(AudJpy):
    """A future's given last day is filed under the month it falls in, so one moved out of its own month is lost."""

    def future_month(self, p: Json) -> str:
        moved = {day[:7]: day for day in sorted(p.get("futures_last_trades", {}).values())}
        return super().future_month(p | {"futures_last_trades": moved})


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


@fault(
    "309A01.D",
    "underlying",
    DEC | {"holidays": dates("2027-12-06", "2027-12-20"), "futures_last_trades": {"2027-12": "2027-12-22"}},
    {"month": "2028-03"},
    also=["309A02.B"],
)
class AFortnightIsAlwaysEnough(AudJpy):
    """Business days are not counted when the future ends over a fortnight after the option, however few are open."""

    def outlives(self, calendar: Calendar, future: date, option: date) -> bool:
        return (future - option).days > 14 or super().outlives(calendar, future, option)


@fault(
    "309A01.D",
    "underlying",
    DEC | {"futures_last_trades": {"2026-12": "2026-12-11"}},
    {"month": "2027-12"},
    also=["309A02.B"],
)
class EndFoundByMonthCode(AudJpy):
    """A future with no given end borrows that of the same calendar month in another year."""

    def future_month(self, p: Json) -> str:
        moved = p.get("futures_last_trades", {})
        by_code = {month[5:]: end for month, end in sorted(moved.items())}
        year_ahead = (month_text(add_months(to_month(p["month"]), count)) for count in range(12))
        borrowed = {month: by_code[month[5:]] for month in year_ahead if month[5:] in by_code}
        return super().future_month(p | {"futures_last_trades": borrowed | moved})


@fault(
    "309A01.D",
    "underlying",
    DEC | {"futures_last_trades": {"2027-12": "2027-12-08"}, "holidays": ["2027-12-04"]},
    {"month": "2027-12"},
    also=["309A02.B"],
)
class WeekendHolidayShortensGap(AudJpy):
    """The gap to the future's end is its weekdays less its holidays, of which those at a weekend are taken off too."""

    def outlives(self, calendar: Calendar, future: date, option: date) -> bool:
        gap = [option + count * DAY for count in range(1, (future - option).days + 1)]
        return sum(map(WEEKDAYS.open, gap)) - sum(map(calendar.holiday, gap)) > 2


@fault(
    "309A01.D",
    "underlying",
    DEC | {"futures_last_trades": {"2027-11": "2027-11-15"}},
    {"month": "2027-12"},
    also=("309A02.B",),
)
class SerialEndFiledUnderItsQuarter(AudJpy):
    """Moved ends are filed by quarter, so a serial future's day stands in for a quarterly future that is not named."""

    def future_month(self, p: Json) -> str:
        def quarter(month: str) -> str:
            first = to_month(month)
            return month_text(add_months(first, -first.month % 3))

        moved = {quarter(month): day for month, day in sorted(p.get("futures_last_trades", {}).items())}
        return super().future_month(p | {"futures_last_trades": moved})
