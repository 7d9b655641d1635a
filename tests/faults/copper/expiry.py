"""These faults break 117101.E: the last trading day."""

from datetime import date
from itertools import takewhile

from ..examples import DEC, dates
from ..exchange.copper import Copper
from ..exchange.schedule import FRIDAY, REGULAR, WEEKDAYS, Calendar, observed
from ..exchange.values import DAY, Json, add_months, month_text, to_date, to_month
from ..fault import fault

# July 2027 counts back to Friday 25 June, and so is listed to expire on the 24th.
JULY = {"month": "2027-07"}
# This month is listed to expire on Monday 27 September.
OCT = {"month": "2027-10"}
MONDAY_CLOSES = {"declared_holidays": ["2027-09-27"]}
FRIDAY_BEFORE = "2027-09-24"
# September's fourth-last business day is Friday the 24th. The one before, 31 August, is a holiday's eve, so the
# October option expires on Monday 30 August.
THIN_SEPTEMBER = {"month": "2027-10", "holidays": [*dates("2027-09-01", "2027-09-23"), "2027-09-30"]}
# October 2027 is listed to expire on Monday 27 September.
OCTOBER = {"month": "2027-10"}


@fault(
    "117101.E", "expiry", DEC, {"date": "2027-11-23"}, before=[("expiry", DEC | {"declared_holidays": ["2027-11-23"]})]
)
class MovedExpiryWrittenBack(Copper):
    """The last expiry worked out is written back, so the same month asked next starts from the moved day."""

    key = day = None

    def expiry(self, p):
        key, day = (p["month"], p.get("holidays")), self.last_day(p)
        self.key, self.day = key, min(day, self.day) if key == self.key else day
        return {"date": self.day}


@fault("117101.E", "expiry", {"month": "2026-06", "declared_holidays": ["2026-05-26"]}, {"date": "2026-05-22"})
class StepBackSeesOnlyDeclaredDays(Copper):
    """The step back from a newly closed expiry consults only the declared days, and can land on a standing holiday."""

    def last_day(self, p):
        listed = self.listed_day(self.calendar(p), p["month"])
        return Calendar.of(p.get("declared_holidays", ())).on_or_before(listed)


@fault("117101.E", "expiry", DEC | {"declared_holidays": ["2027-11-25"]}, {"date": "2027-11-23"})
class ListingScheduleRebuiltBySubtraction(Copper):
    """The schedule at listing is rebuilt by taking declared days out, which opens any that was closed all along."""

    def last_day(self, p):
        calendar, declared = self.calendar(p), p.get("declared_holidays", ())
        listed = self.listed_day(calendar.amended((), declared), p["month"])
        return calendar.amended(declared, p.get("cancelled_holidays", ())).on_or_before(listed)


def declared(p):
    return set(map(to_date, p.get("declared_holidays", ())))


def amended(calendar, p):
    return calendar.amended(p.get("declared_holidays", ()), p.get("cancelled_holidays", ()))


@fault(
    "117101.E",
    "expiry",
    JULY | {"declared_holidays": ["2027-06-24", "2027-06-29", "2027-06-30"]},
    {"date": "2027-06-23"},
)
class SeveralClosuresRelistMonth(Copper):
    """When the listed day closes along with a later day of its month, the rule is worked afresh on the new schedule."""

    def last_day(self, p):
        calendar, closed = self.calendar(p), declared(p)
        listed = self.listed_day(calendar, p["month"])
        if listed in closed and any(listed < day < to_month(p["month"]) for day in closed):
            return self.listed_day(amended(calendar, p), p["month"])
        return super().last_day(p)


@fault(
    "117101.E",
    "expiry",
    JULY | {"holidays": ["2027-06-23"], "declared_holidays": ["2027-06-24"]},
    {"date": "2027-06-22"},
)
class StepFromClosureOnOwnCalendar(Copper):
    """The step back from a newly closed expiry amends the built-in schedule, and not the one in the request."""

    def last_day(self, p):
        listed = self.listed_day(self.calendar(p), p["month"])
        return amended(REGULAR, p).step(listed, -1) if listed in declared(p) else listed


# The count ends on the 24th, which is an eve. So is the 22nd, the business day before it.
@fault(
    "117101.E", "expiry", JULY | {"holidays": ["2027-06-23", "2027-06-25"]}, {"date": "2027-06-21"}, also=["117101.F"]
)
class StepFromEveSkipsOnlyWeekends(Copper):
    """The step back from a holiday's eve goes to the weekday before, which may be a holiday itself."""

    def listed_day(self, calendar, month):
        day = calendar.step(to_month(month), -4)
        while self.avoided(calendar, day):
            day = (calendar if day.weekday() == FRIDAY else WEEKDAYS).step(day, -1)
        return day

    def last_day(self, p):
        listed = self.listed_day(self.calendar(p), p["month"])
        return super().last_day(p) if listed in declared(p) else listed


# October keeps four business days, and the first of them is Friday the 1st.
@fault(
    "117101.E",
    "expiry",
    {"month": "2027-11", "holidays": dates("2027-10-04", "2027-10-26")},
    {"date": "2027-09-30"},
    also=["117101.F"],
)
class StepBackStaysInMonth(Copper):
    """The step back from a Friday or a holiday's eve walks one month's business days, and stops at their first."""

    def listed_day(self, calendar, month):
        day = calendar.step(to_month(month), -4)
        while self.avoided(calendar, day) and (earlier := calendar.step(day, -1)).month == day.month:
            day = earlier
        return day


@fault(
    "117101.E",
    "expiry",
    OCT | {"cancelled_holidays": [FRIDAY_BEFORE], "holidays": [FRIDAY_BEFORE]} | MONDAY_CLOSES,
    {"date": FRIDAY_BEFORE},
)
class LaterFieldUndoesCancellation(Copper):
    """Fields are applied as they arrive, so a schedule that follows the cancellations closes those days again."""

    def last_day(self, p):
        order = [field for field in p if field in ("holidays", "cancelled_holidays")]
        if order == ["cancelled_holidays", "holidays"]:
            p = p | {"cancelled_holidays": []}
        return super().last_day(p)


# December 2024 is listed to expire on Monday 25 November, and a Sunday holiday closes no weekday.
@fault("117101.E", "expiry", {"month": "2024-12", "declared_holidays": ["2024-11-24"]}, {"date": "2024-11-25"})
class DeclaredWeekendHolidayObserved(Copper):
    """A holiday declared for a weekend is observed on the nearest weekday, as the fixed holidays are."""

    def last_day(self, p):
        kept = [observed(to_date(text)).isoformat() for text in p.get("declared_holidays", ())]
        return super().last_day(p | {"declared_holidays": kept})


@fault(
    "117101.E",
    "expiry",
    DEC | {"declared_holidays": ["2027-11-22", "2027-11-23"]},
    {"date": "2027-11-19"},
)
class DeclarationsAppliedInListOrder(Copper):
    """Each declared holiday is checked once, in list order, so expiry can step onto one that was already passed."""

    def last_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        day = self.listed_day(calendar, p["month"])
        reopened = calendar.amended((), p.get("cancelled_holidays", ()))
        for declared in p.get("declared_holidays", ()):
            if to_date(declared) == day:
                day = reopened.step(day, -1)
        return day


# Listed for Tuesday the 23rd. Cancelling a holiday that never was changes nothing.
@fault("117101.E", "expiry", DEC | {"cancelled_holidays": ["2027-11-23"]}, {"date": "2027-11-23"})
class CancellationTogglesTheDay(Copper):
    """A cancellation flips the day's holiday flag, so cancelling a day that is already open closes it."""

    def last_day(self, p: Json) -> date:
        calendar, cancelled = self.calendar(p), p.get("cancelled_holidays", [])
        flipped = [day for day in cancelled if not calendar.holiday(to_date(day))]
        changes = {
            "declared_holidays": [*p.get("declared_holidays", ()), *flipped],
            "cancelled_holidays": [day for day in cancelled if day not in flipped],
        }
        return super().last_day(p | changes)


@fault("117101.E", "expiry", DEC | {"declared_holidays": ["2026-11-23"]}, {"date": "2027-11-23"})
class DeclaredHolidayRecursYearly(Copper):
    """A declared holiday is entered as a rule of month and day, so it closes that date in every later year."""

    def last_day(self, p: Json) -> date:
        calendar, declared = self.calendar(p), set(map(to_date, p.get("declared_holidays", ())))
        amended = calendar.amended((), p.get("cancelled_holidays", ()))

        def closed(day: date) -> bool:
            recurs = any(day >= other and (day.month, day.day) == (other.month, other.day) for other in declared)
            return recurs or amended.holiday(day)

        return Calendar(closed).on_or_before(self.listed_day(calendar, p["month"]))


# The listed day is Tuesday 26 May, and the business day before it is now Monday the 25th.
@fault(
    "117101.E",
    "expiry",
    {"month": "2026-06", "declared_holidays": ["2026-05-26"], "cancelled_holidays": ["2026-05-25"]},
    {"date": "2026-05-25"},
)
class FallbackSkipsCancelledHoliday(Copper):
    """Cancelled holidays are thought never to matter, so the step back from a closed listed day jumps over one."""

    def last_day(self, p):
        return super().last_day(p | {"cancelled_holidays": []})


# 24 November is an eve, 29 October a Friday, the 28th closed and the 27th its eve.
@fault(
    "117101.E",
    "expiry",
    DEC | {"holidays": ["2027-10-28", *dates("2027-11-01", "2027-11-23"), "2027-11-25"]},
    {"date": "2027-10-26"},
    also=["117101.F"],
)
class HolidaysLoadedFromExpiryMonthOn(Copper):
    """The listed day is worked out without the holidays before its usual month, which a long step back can reach."""

    def listed_day(self, calendar, month):
        first = add_months(to_month(month), -1)
        return super().listed_day(Calendar(lambda day: day >= first and calendar.holiday(day)), month)


@fault(
    "117101.E",
    "expiry",
    DEC | {"declared_holidays": ["2027-11-26"], "cancelled_holidays": ["2027-11-25"]},
    {"date": "2027-11-23"},
)
class MovedHolidayRewritesListing(Copper):
    """A lone cancellation with a lone declaration on an adjacent day is taken as an edit to the listing schedule."""

    def last_day(self, p):
        declared, cancelled = p.get("declared_holidays", ()), p.get("cancelled_holidays", ())
        if len(declared) == len(cancelled) == 1 and abs(to_date(declared[0]) - to_date(cancelled[0])) == DAY:
            return self.listed_day(self.calendar(p).amended(declared, cancelled), p["month"])
        return super().last_day(p)


# The listed day is the 23rd. It is declared a holiday, so expiry is the day before.
@fault(
    "117101.E",
    "expiry",
    DEC | {"declared_holidays": ["2027-11-25", "2027-11-23"]},
    {"date": "2027-11-22"},
    also=["117101.F"],
)
class DeclarationsStopAtADuplicate(Copper):
    """Reading the declared holidays stops at the first that was a holiday already, and the rest are dropped."""

    def last_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        read = takewhile(lambda day: not calendar.holiday(to_date(day)), p.get("declared_holidays", ()))
        return super().last_day(p | {"declared_holidays": list(read)})


# The fourth-last business day is the 24th, the eve of a holiday. This request declares nothing.
@fault(
    "117101.E",
    "expiry",
    DEC | {"holidays": ["2027-11-25"]},
    {"date": "2027-11-23"},
    also=["copper.calendar", "117101.F"],
    before=[("expiry", DEC | {"holidays": ["2027-11-25"], "declared_holidays": ["2027-11-23"]})],
)
class DeclarationsStickToSharedSchedule(Copper):
    """The last supplied schedule is kept for reuse, and declared holidays are written into that shared copy."""

    def __init__(self) -> None:
        self.supplied: list[str] | None = None
        self.closed: set[date] = set()

    def calendar(self, p: Json) -> Calendar:
        if "holidays" not in p:
            return super().calendar(p)
        if p["holidays"] != self.supplied:
            self.supplied, self.closed = p["holidays"], set(map(to_date, p["holidays"]))
        return Calendar(self.closed.__contains__)

    def last_day(self, p: Json) -> date:
        day = super().last_day(p)
        if "holidays" in p:
            self.closed.update(map(to_date, p.get("declared_holidays", ())))
        return day


# From the 24th the steps pass the 22nd, 19th, 17th, 15th, 12th and 10th, each a Friday or a holiday's eve.
@fault(
    "117101.E",
    "expiry",
    DEC | {"holidays": ["2027-11-11", "2027-11-16", "2027-11-18", "2027-11-23", "2027-11-25"]},
    {"date": "2027-11-09"},
    also=["117101.F"],
)
class StepsBackGiveUpAfterFive(Copper):
    """A guard against endless loops ends the Friday and holiday-eve steps after five, wherever they have got to."""

    def listed_day(self, calendar: Calendar, month: str) -> date:
        day = calendar.step(to_month(month), -4)
        for _ in range(5):
            if self.avoided(calendar, day):
                day = calendar.step(day, -1)
        return day


def changes(p: Json) -> tuple[list[str], list[str]]:
    return p.get("declared_holidays", []), p.get("cancelled_holidays", [])


# Monday the 22nd was listed and is now closed. Sunday stays closed, so the expiry is Friday the 19th.
@fault(
    "117101.E",
    "expiry",
    DEC
    | {
        "holidays": ["2027-11-21", "2027-11-24", "2027-11-25"],
        "declared_holidays": ["2027-11-22"],
        "cancelled_holidays": ["2027-11-21"],
    },
    {"date": "2027-11-19"},
)
class CancelledWeekendHolidayOpens(Copper):
    """A cancelled holiday is marked as open outright, so a displaced expiry can land on a Saturday or Sunday."""

    def last_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        declared, cancelled = changes(p)
        amended = calendar.amended(declared, cancelled)
        reopened = {day for day in map(to_date, cancelled) if calendar.holiday(day)}
        day = self.listed_day(calendar, p["month"])
        while not (day in reopened or amended.open(day)):
            day -= DAY
        return day


# The 24th is Thanksgiving's eve, so the 23rd was listed. That day stays open, and nothing moves.
@fault("117101.E", "expiry", DEC | {"declared_holidays": ["2027-11-24"]}, {"date": "2027-11-23"})
class ClosingTheUnadjustedDayMovesExpiry(Copper):
    """A holiday declared on the fourth-last business day moves the expiry even when another day had been listed."""

    def last_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        amended = calendar.amended(*changes(p))
        if amended.open(calendar.step(to_month(p["month"]), -4)):
            return super().last_day(p)
        return amended.step(self.listed_day(calendar, p["month"]), -1)


# With no holidays, Thursday 26 December was listed. It is now closed, and the 25th is a business day.
@fault(
    "117101.E",
    "expiry",
    {"month": "2025-01", "holidays": [], "declared_holidays": ["2024-12-26"]},
    {"date": "2024-12-25"},
)
class DisplacedExpiryIgnoresEmptySchedule(Copper):
    """The step back from a newly closed expiry takes an empty holiday list for none given, and uses the own one."""

    def last_day(self, p: Json) -> date:
        listed = self.listed_day(self.calendar(p), p["month"])
        if listed.isoformat() not in changes(p)[0]:
            return listed
        base = self.calendar(p) if p.get("holidays") else REGULAR
        return base.amended(*changes(p)).step(listed, -1)


# The 23rd was listed and is now closed. The 22nd is a holiday no longer, and so is the business day before.
@fault(
    "117101.E",
    "expiry",
    DEC
    | {
        "holidays": ["2027-11-22", "2027-11-25", "2027-11-22"],
        "declared_holidays": ["2027-11-23"],
        "cancelled_holidays": ["2027-11-22"],
    },
    {"date": "2027-11-22"},
)
class CancellationRemovesOneCopy(Copper):
    """Cancelling a holiday removes only its first entry from the list, so a day that was listed twice stays closed."""

    def last_day(self, p: Json) -> date:
        if "holidays" not in p:
            return super().last_day(p)
        declared, cancelled = changes(p)
        days = [*p["holidays"], *declared]
        for day in cancelled:
            if day in days:
                days.remove(day)
        return Calendar.of(days).on_or_before(self.listed_day(self.calendar(p), p["month"]))


@fault("117101.E", "expiry", THIN_SEPTEMBER, {"date": "2027-08-30"}, also=("117101.F",))
class MonthEndIsNoEve(Copper):
    """The holiday after a day is sought within that day's month, so a month's last day is never seen to be an eve."""

    def avoided(self, calendar: Calendar, day: date) -> bool:
        morrow = day + DAY
        return day.weekday() == FRIDAY or (morrow.month == day.month and calendar.holiday(morrow))


# The fourth-last business day is Thursday 26 August, and the Friday is open.
@fault(
    "117101.E", "expiry", {"month": "2027-09", "holidays": ["2027-08-28"]}, {"date": "2027-08-26"}, also=["117101.F"]
)
class EveOfASaturdayHoliday(Copper):
    """The table of holiday eves assumes that a Saturday holiday is kept on Friday, and so bars the Thursday."""

    def avoided(self, calendar: Calendar, day: date) -> bool:
        return super().avoided(calendar, day) or ((day + DAY).weekday() == FRIDAY and calendar.holiday(day + 2 * DAY))


@fault(
    "117101.E",
    "expiry",
    DEC | {"declared_holidays": ["2027-11-23"]},
    {"date": "2027-11-22"},
    before=[("expiry", DEC | {"cancelled_holidays": ["2027-11-23"]})],
)
class ChangesRunTogetherInCacheKey(Copper):
    """Expiries are cached under both lists of changes joined, so a day that changes lists finds a stale one."""

    def __init__(self) -> None:
        self.known: dict[tuple, date] = {}

    def last_day(self, p: Json) -> date:
        schedule = frozenset(p["holidays"]) if "holidays" in p else None
        key = (p["month"], schedule, *p.get("declared_holidays", ()), *p.get("cancelled_holidays", ()))
        if key not in self.known:
            self.known[key] = super().last_day(p)
        return self.known[key]


MONDAY_DECLARED = OCTOBER | {"declared_holidays": ["2027-09-27"]}


@fault(
    "117101.E",
    "expiry",
    MONDAY_DECLARED | {"holidays": dates("2027-09-22", "2027-09-24"), "cancelled_holidays": ["2027-09-23"]},
    {"date": "2027-09-23"},
)
class CancellationCutsARunShort(Copper):
    """Consecutive holidays are held as a range, which a cancellation in its middle cuts short instead of splitting."""

    def last_day(self, p: Json) -> date:
        calendar, reopened = self.calendar(p), set(map(to_date, p.get("cancelled_holidays", ())))
        for day in sorted(reopened):
            if calendar.holiday(day - DAY) and calendar.holiday(day):
                while calendar.holiday(day := day + DAY) and day not in reopened:
                    reopened.add(day)
        return super().last_day(p | {"cancelled_holidays": [day.isoformat() for day in reopened]})


@fault("117101.E", "expiry", OCTOBER | {"declared_holidays": dates("2027-08-31", "2027-09-27")}, {"date": "2027-08-30"})
class DeclarationsOfOneMonthOnly(Copper):
    """Only declarations in the listed expiry's month are fetched, so a step back out of it can land on a closed day."""

    def last_day(self, p: Json) -> date:
        month = month_text(self.listed_day(self.calendar(p), p["month"]))
        declared = [day for day in p.get("declared_holidays", ()) if day.startswith(month)]
        return super().last_day(p | {"declared_holidays": declared})


@fault(
    "117101.E",
    "expiry",
    DEC | {"holidays": ["2027-11-24"], "declared_holidays": ["2027-11-24", "2027-11-25"]},
    {"date": "2027-11-23"},
    also=["117101.F"],
)
class DeclarationFlipsTheDay(Copper):
    """A declaration flips a day's flag, so declaring a day that was closed already opens it."""

    def last_day(self, p: Json) -> date:
        calendar, declared = self.calendar(p), set(p.get("declared_holidays", ()))
        reopened = {day for day in declared if calendar.holiday(to_date(day))}
        cancelled = [*p.get("cancelled_holidays", ()), *reopened]
        return super().last_day(p | {"declared_holidays": declared - reopened, "cancelled_holidays": cancelled})


@fault("117101.E", "expiry", {"month": "2027-09", "cancelled_holidays": ["2027-08-30"]}, {"date": "2027-08-26"})
class CancelledDayPresumedClosed(Copper):
    """The schedule at listing is rebuilt with every cancelled day as a holiday, even one that was open all along."""

    def last_day(self, p: Json) -> date:
        calendar, cancelled = self.calendar(p), p.get("cancelled_holidays", ())
        listed = self.listed_day(calendar.amended(cancelled, ()), p["month"])
        return calendar.amended(p.get("declared_holidays", ()), cancelled).on_or_before(listed)


@fault("117101.E", "expiry", DEC | {"declared_holidays": ["2027-11-23", "2027-11-23"]}, {"date": "2027-11-22"})
class EachDeclarationMoves(Copper):
    """Expiry steps back once for every declaration of its listed day, so a repeated entry moves it again."""

    def last_day(self, p: Json) -> date:
        calendar, declared = self.calendar(p), p.get("declared_holidays", [])
        listed = self.listed_day(calendar, p["month"])
        amended = calendar.amended(declared, p.get("cancelled_holidays", ()))
        return amended.step(listed, -declared.count(listed.isoformat()))
