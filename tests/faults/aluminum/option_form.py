"""These faults break XX.08: the form of an option."""

from datetime import date, datetime, time, timedelta, timezone

from ..examples import DEC, dates
from ..exchange.aluminum import Aluminum
from ..exchange.schedule import SUNDAY, nth_weekday
from ..exchange.values import DAY, Json, to_date, to_month
from ..fault import fault


# New York began daylight time on 2027-03-14. With Good Friday closed, the fourth-last business day is the 25th.
@fault(
    "XX.08",
    "option_form",
    {"month": "2027-04", "right": "call", "strike": "0.80"},
    {"exercisable_until": "2027-03-25T16:00:00-04:00"},
)
class FormUsesEuropeanSummerTime(Aluminum):
    """The option's form takes daylight time to run from the last Sunday of March to the last Sunday of October."""

    def option_form(self, p: Json) -> Json:
        day = self.last_day(p)
        start, end = (nth_weekday(date(day.year, month, 1), SUNDAY, 0) for month in (4, 11))
        zone = timezone(timedelta(hours=-4 if start <= day < end else -5))
        return self.form(p) | {"exercisable_until": datetime(day.year, day.month, day.day, 16, tzinfo=zone)}


# March's last four business days are the 8th to the 11th, and the clocks go forward on the 14th.
@fault(
    "XX.08",
    "option_form",
    {"month": "2027-04", "right": "call", "strike": "0.58", "holidays": dates("2027-03-12", "2027-03-31")},
    {"exercisable_until": "2027-03-08T16:00:00-05:00"},
)
class SummerTimeByMonth(Aluminum):
    """The option's form puts all of March to October on summer time, which holds only for an expiry late in a month."""

    def option_form(self, p: Json) -> Json:
        day = self.last_day(p)
        zone = timezone(timedelta(hours=-4 if 3 <= day.month <= 10 else -5))
        return self.form(p) | {"exercisable_until": datetime.combine(day, time(16), zone)}


# March's last four business days are the 12th back to the 9th, before the clocks change on the 14th.
@fault(
    "XX.08",
    "option_form",
    {"month": "2027-04", "right": "put", "strike": "0.58", "holidays": dates("2027-03-15", "2027-03-31")},
    {"exercisable_until": "2027-03-09T16:00:00-05:00"},
)
class FormKeepsMonthEndOffset(Aluminum):
    """The form's last instant keeps the UTC offset of the month's end, even when the clocks change after expiry."""

    def option_form(self, p: Json) -> Json:
        offset = self.at(to_month(p["month"]) - DAY, "16:00").utcoffset()
        form = super().option_form(p)
        return form | {"exercisable_until": form["exercisable_until"].replace(tzinfo=timezone(offset))}


@fault(
    "XX.08",
    "option_form",
    DEC | {"right": "put", "strike": "0.58", "holidays": []},
    {"exercisable_until": "2027-11-25T16:00:00-05:00"},
    before=[("option_form", DEC | {"right": "put", "strike": "0.58"})],
)
class EmptyScheduleSharesCacheKey(Aluminum):
    """The form's deadline is cached under a key that is the same for an empty holiday list as for none."""

    def __init__(self) -> None:
        self.deadlines: dict[tuple[str, frozenset[str]], datetime] = {}

    def option_form(self, p: Json) -> Json:
        form = super().option_form(p)
        key = p["month"], frozenset(p.get("holidays", ()))
        return form | {"exercisable_until": self.deadlines.setdefault(key, form["exercisable_until"])}


@fault("XX.08", "option_form", {"month": "2027-01", "right": "put", "strike": "0.60"}, {"delivery_month": "2027-01"})
class FormPrintsWeekYear(Aluminum):
    """The option form prints the week-based year, which is the old year for a January that starts Friday to Sunday."""

    def option_form(self, p: Json) -> Json:
        return super().option_form(p) | {"delivery_month": to_month(p["month"]).strftime("%G-%m")}


@fault(
    "XX.08",
    "option_form",
    DEC | {"right": "call", "strike": "0.58", "holidays": ["2027-11-28"]},
    {"exercisable_until": "2027-11-25T16:00:00-05:00"},
)
class FormObservesSundays(Aluminum):
    """The option form dates itself as though a listed Sunday holiday closed the Monday."""

    def option_form(self, p: Json) -> Json:
        if "holidays" in p:
            mondays = [str(day + DAY) for day in map(to_date, p["holidays"]) if day.weekday() == SUNDAY]
            p = p | {"holidays": p["holidays"] + mondays}
        return super().option_form(p)
