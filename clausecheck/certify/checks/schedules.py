"""Lists of holidays of set shapes, each of which a careless system reads wrongly."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, filterfalse, groupby, product

from clausecheck.base.days import days_between, days_of, texts
from clausecheck.certify.checks.closures import WEEKDAYS, all_but, padded
from clausecheck.certify.checks.context import CheckContext
from clausecheck.certify.checks.dates import futures_end
from clausecheck.certify.checks.declaration import sweep
from clausecheck.certify.checks.values import FULL_BATCHES
from clausecheck.certify.judging.cases import TestCase
from clausecheck.parts import Expiry
from clausecheck.protocol.values import MAX_DAYS
from oracle import Calendar
from oracle.calendar import FRIDAY, ONE_DAY


@sweep("every-date-closed", "business_day", options=("holidays",))
def every_date_closed(context: CheckContext) -> Iterator[TestCase | None]:
    """Each date of the year on each day of the week: as a holiday, between two, and as the one day open."""
    days = context.every_date()
    yield from (
        {"date": str(day), "holidays": texts(closed)}
        for day in days
        for closed in ([day], [day - ONE_DAY, day + ONE_DAY])
        if day.weekday() <= FRIDAY or context.random.random() < 0.2
    )
    yield from ({"date": str(day), "holidays": all_but(day)} for day in days[-366:] if WEEKDAYS.is_open(day))


@sweep("every-year-on-a-schedule", "business_day", options=("holidays",))
def every_year_on_a_schedule(context: CheckContext) -> Iterator[TestCase | None]:
    """In every year, its own holidays and the last year's dates: on a list, left off it, and beside a Saturday."""
    usual = {year: list(days) for year, days in groupby(sorted(context.calendar.holidays), lambda day: day.year)}
    fixed = [day for day in usual.get(context.months[-1].year, ()) if (day.month, day.day) != (2, 29)]
    for year in range(context.months[0].year, context.months[-1].year + 1):
        days = {*usual.get(year, ()), *(day.replace(year=year) for day in fixed)}
        asked = [day for day in sorted(days) if context.months[0].day(1) <= day <= context.latest]
        yield from (
            {"date": str(day), "holidays": texts(each)}
            for day in asked
            for each in (days, {*usual.get(year, ())} - {day}, [day + ONE_DAY * (FRIDAY + 1 - day.weekday())])
        )


@sweep("lookalike-schedules", "business_day", options=("holidays",))
def lookalike_schedules(context: CheckContext) -> Iterator[TestCase | None]:
    """Schedules of the same length, ends or sum, one straight after the other."""
    days = [day for day in days_of(context.months[-1]) if day.weekday() < 5]
    monday = next(day for day in days[2:] if day.weekday() == 0)
    outer, inner = ([days[0], *(monday + ONE_DAY * n for n in pair), days[-1]] for pair in ((0, 3), (1, 2)))
    yield from ([{"date": str(inner[1]), "holidays": texts(each)} for each in (outer, inner)])
    for place, swapped in product(range(5), days[5:9]):
        holidays = texts(days[:5])
        holidays[place] = str(swapped)
        yield from ([{"date": str(swapped), "holidays": each} for each in (texts(days[:5]), holidays)])


@sweep("mistaken-schedules", "business_day", options=("holidays",))
def mistaken_schedules(context: CheckContext) -> Iterator[TestCase | None]:
    """Lists that look like the usual one or like none, and days whose year or digits a careless key confuses."""
    days = [day for month in context.months[-84:] for day in days_of(month) if WEEKDAYS.is_open(day)]
    usual = context.landmarks.of_year
    cases = [
        (day, all_but(day)) for day in [day for day in days if day.month == 11 and day.day < 10][-1:]
    ]  # as 1-11 and 11-1
    for day in [day for day in days if day.isocalendar().year > day.year][-1:]:
        cases += [(day, [str(day)]), (day, all_but(day))]
    for day in [day for day in days if (day.month, day.day, day.year % 4) == (12, 31, 0)][-1:]:  # the 366th
        cases += [(day, [str(day)]), (day, [*all_but(day), str(day + ONE_DAY)])]
    cases += [(days[-9], texts([days[-9] - ONE_DAY] * 2 + [days[-9] + ONE_DAY]))]  # as many entries as days in a run
    for day in [day for day in days if day in usual(day.year)][-1:]:
        saturday = day + ONE_DAY * (FRIDAY + 8 - day.weekday())
        cases += [(day, texts({*usual(day.year)} - {day})), (day, [str(saturday)])]
    yield from ({"date": str(day), "holidays": holidays} for day, holidays in cases)


@sweep("unobserved", "futures_expiry", "expiry", options=("holidays",))
def unobserved(context: CheckContext) -> Iterator[TestCase | None]:
    """Holidays at a weekend, above all a usual one that would move the last day if it were observed."""
    holidays = context.calendar.holidays
    dates = Counter((day.month, day.day) for day in holidays)
    fixed = {each for each, years in dates.items() if years > 40}  # of 120. One that floats has a date in a seventh
    found = {
        (day.month, day.day): {"month": str(month), "holidays": [str(day)]}
        for month in context.months[-336:]
        for observed in sorted(holidays.intersection(context.window(month)))
        for day in filterfalse(WEEKDAYS.is_open, (observed - ONE_DAY, observed + ONE_DAY))
        if (day.month, day.day) in fixed
        and context.expiry(month, Calendar([observed])) != context.expiry(month, WEEKDAYS)
    }
    month = context.months[-1]
    weekends = filterfalse(WEEKDAYS.is_open, context.days_around_expiry(month))
    yield from (found.values() or [{"month": str(month), "holidays": texts(weekends)}])


@sweep("between-namesakes", "business_day", options=("holidays",))
def between_namesakes(context: CheckContext) -> Iterator[TestCase | None]:
    """A day between two holidays that would be neighbours, or the same, but for their year or their month."""
    month = context.months[-1]
    gaps = product((6, 60, 1), (0, 1, 3))
    yield from (
        {
            "date": str(WEEKDAYS.after(month.day(14))),
            "holidays": texts([month.plus(-away).day(9), month.plus(away).day(9 + days)]),
        }
        for away, days in gaps
    )


@sweep("longest-schedules", "business_day", options=("holidays",))
def longest_schedules(context: CheckContext) -> Iterator[TestCase | None]:
    """As many holidays as a list may hold, or as fill a batch, with the one that matters first, and last."""
    day = WEEKDAYS.on_or_before(context.latest)
    for size in (MAX_DAYS, context.bounds.rows, *FULL_BATCHES, *range(2, 34)):
        others = texts(padded([], day, size - 1))
        yield from ({"date": str(day), "holidays": each} for each in ([str(day), *others], [*others, str(day)]))


@sweep("every-month-on-a-schedule", "futures_expiry", "expiry", options=("holidays",))
def every_month_on_a_schedule(context: CheckContext) -> Iterator[TestCase | None]:
    """Every contract month with invented holidays."""
    yield from ({"month": str(month), "holidays": texts(context.invented(month))} for month in context.rounds())


@sweep("every-closure", "expiry", options=("holidays",))
def every_closure(context: CheckContext) -> Iterator[TestCase | None]:
    """Each day, pair of days and run of days closed around expiry, for every way that weekdays fall."""
    anchor = context.chapter[Expiry].counts_in
    for month in {month.plus(anchor).day(1).weekday(): month for month in context.months}.values():
        window = context.window(month)
        runs = [window[start : start + length] for length in (1, 3, 4, 5) for start in range(len(window))]
        yield from ({"month": str(month), "holidays": texts(days)} for days in (*runs, *combinations(window, 2)))


@sweep("every-shape", "futures_expiry", "expiry", options=("holidays",))
def every_shape(context: CheckContext) -> Iterator[TestCase | None]:
    """Each month starting on each weekday, with its weekends listed, and with every second or third weekday."""
    for month in {(month.number, month.day(1).weekday()): month for month in context.months}.values():
        days = context.days_around_expiry(month)
        weekdays, weekends = [*filter(WEEKDAYS.is_open, days)], [*filterfalse(WEEKDAYS.is_open, days)]
        combs = [weekdays[start::gap] for gap in (2, 3) for start in range(gap)]
        kept = context.landmarks.kept
        lists = [weekends, *(comb[: len(weekdays) - kept] for comb in combs)]
        yield from ({"month": str(month), "holidays": texts(closed)} for closed in lists)


@sweep("barest-months", "futures_expiry", "expiry", options=("holidays",))
def barest_months(context: CheckContext) -> Iterator[TestCase | None]:
    """Months closed down to the few business days that the rule counts, at their start or at their end."""
    kept = context.landmarks.kept
    months = context.months[-36:]
    for month in months:
        days = [day for day in context.days_around_expiry(month) if WEEKDAYS.is_open(day)]
        yield from ({"month": str(month), "holidays": texts(closed)} for closed in (days[kept:], days[:-kept]))


@sweep("every-upset", "expiry", "underlying")
def every_upset(context: CheckContext) -> Iterator[TestCase | None]:
    """A schedule for each rare thing that holidays can do to a month, such as move its expiry across a clock change."""
    asked = (1,) if context.method == "expiry" else (3, "another month", "another year", "another future")
    upsets = context.landmarks.examples(context.random, *asked) if context.takes_holidays else ()
    yield from ({"month": str(month), "holidays": holidays} for month, holidays in upsets)


@sweep("usual-future", "expiry", options=("futures_last_trade",))
def usual_future(context: CheckContext) -> Iterator[TestCase | None]:
    """A future's usual last day, given beside holidays that would have moved it."""
    for month in context.some_months(2 * context.takes_holidays):
        usual = futures_end(context, month, context.calendar)
        closed = texts(WEEKDAYS.before(usual, n) for n in (5, 6)) + texts(WEEKDAYS.after(usual, n) for n in (1, 2))
        if context.disputed.isdisjoint(context.window(month)) and WEEKDAYS.before(usual, 6) >= context.earliest:
            yield from ([{"month": str(month), "futures_last_trade": str(usual), "holidays": closed}])


@sweep("futures-left-out", "underlying", options=("futures_last_trades",))
def futures_left_out(context: CheckContext) -> Iterator[TestCase | None]:
    """Holidays that bring a future's end too close, beside a table that names only a later one."""
    quarterly = [month for month in context.months[:-3] if month.number in context.terms.quarterly_months]
    for month in quarterly[-1:] * context.takes_holidays:
        closed = days_between(WEEKDAYS.after(context.expiry(month), 3), futures_end(context, month, WEEKDAYS) + ONE_DAY)
        ends = {str(month.plus(3)): str(futures_end(context, month.plus(3), WEEKDAYS))}
        yield from ([{"month": str(month), "holidays": texts(closed), "futures_last_trades": ends}])


@sweep(
    "every-change",
    "expiry",
    options=(
        "declared_holidays",
        "holidays",
    ),
)
def every_change(context: CheckContext) -> Iterator[TestCase | None]:
    """Each of the last four weekdays open, closed, declared or cancelled, for each weekday that an expiry falls on."""
    names = ("holidays", "declared_holidays", "cancelled_holidays")
    states = ((), names[:1], names[1:2], names[::2])
    for month in {context.expiry(month, WEEKDAYS).weekday(): month for month in context.months}.values():
        usual = context.expiry(month, WEEKDAYS)
        days = [usual, *(WEEKDAYS.before(usual, n) for n in (1, 2, 3))]
        yield from (
            {"month": str(month)}
            | {name: [str(day) for day, state in zip(days, chosen, strict=True) if name in state] for name in names}
            for chosen in product(states, repeat=len(days))
        )


@sweep("changes-of-set-shapes", "expiry", options=("declared_holidays",))
def changes_of_set_shapes(context: CheckContext) -> Iterator[TestCase | None]:
    """An expiry closed after listing, beside no holiday, or a cancelled one that is listed twice or at a weekend."""
    if not context.takes_holidays:
        return
    usual = {month: context.expiry(month, WEEKDAYS) for month in context.months[-84:]}
    plain = [
        month
        for month, day in usual.items()
        if day.weekday() and context.expiry(month, Calendar([day - ONE_DAY])) == day
    ]
    for month in plain[-1:]:
        eve, sunday = usual[month] - ONE_DAY, usual[month] - ONE_DAY * (usual[month].weekday() + 1)
        yield from (
            {"month": str(month), "holidays": texts([day] * times), "cancelled_holidays": [str(day)]}
            | {"declared_holidays": texts(days_between(day + ONE_DAY, usual[month]))}
            for day, times in ((eve, 1), (eve, 2), (sunday, 1))
        )
        moved = ({name: [str(context.expiry(month))]} for name in ("cancelled_holidays", "declared_holidays"))
        yield from ({"month": str(month)} | each for each in moved)  # one day, in each list in turn
    # Under an empty schedule, the step back stops on a usual holiday.
    for month in [month for month, day in usual.items() if context.calendar.is_holiday(day - ONE_DAY)][-1:]:
        yield from ([{"month": str(month), "holidays": [], "declared_holidays": [str(usual[month])]}])
