"""Holiday rules and business-day arithmetic."""

from datetime import date, timedelta

DAY = timedelta(days=1)
MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY = range(7)

ONE_OFF_DISPUTES = {
    date.fromisoformat(text)
    for text in (
        *("2001-09-11", "2001-09-12", "2001-09-13", "2004-06-11", "2007-01-02"),
        *("2007-12-24", "2012-10-29", "2012-10-30", "2018-12-05", "2025-01-09"),
    )
}


def on_or_after(day, weekday):
    return day + (weekday - day.weekday()) % 7 * DAY


def nth(year, month, weekday, count):
    return on_or_after(date(year, month, 7 * count - 6), weekday)


def good_friday(year):
    cycle, (century, rest) = year % 19, divmod(year, 100)
    moon = (19 * cycle + century - century // 4 - (century - (century + 8) // 25 + 1) // 3 + 15) % 30
    sunday = (32 + 2 * (century % 4) + 2 * (rest // 4) - moon - rest % 4) % 7
    return date(year, 3, 20) + (moon + sunday - 7 * ((cycle + 11 * moon + 22 * sunday) // 451)) * DAY


def observed(day):
    return day + {SATURDAY: -1, SUNDAY: 1}.get(day.weekday(), 0) * DAY


def regular_holidays(year, has):
    new_year = date(year, 1, 1)
    days = {
        "new year": max(new_year, observed(new_year)),
        "king": nth(year, 1, MONDAY, 3),
        "presidents": nth(year, 2, MONDAY, 3),
        "good friday": good_friday(year),
        "memorial": on_or_after(date(year, 5, 25), MONDAY),
        "independence": observed(date(year, 7, 4)),
        "labor": nth(year, 9, MONDAY, 1),
        "thanksgiving": nth(year, 11, THURSDAY, 4),
        "christmas": observed(date(year, 12, 25)),
    }
    if year < 1998:
        del days["king"]
    if year >= (2021 if has("juneteenth-early") else 2022):
        days["juneteenth"] = observed(date(year, 6, 19))

    if has("sessions"):
        return {days["new year"], days["good friday"], days["christmas"]}
    if has("saturday-new-year") and date(year, 12, 31).weekday() == FRIDAY:
        days["eve"] = date(year, 12, 31)
    if has("saturday-christmas"):
        days["christmas"] = max(days["christmas"], date(year, 12, 25))
    if has("fourth-monday-memorial"):
        days["memorial"] = nth(year, 5, MONDAY, 4)
    if has("easter-2049") and year == 2049:
        days["good friday"] += 7 * DAY
    if has("stray-holiday") and year == 2043:
        days["stray"] = date(2043, 8, 12)
    if has("missing-holiday") and year == 2037:
        del days["king"]
    return set(days.values())


def disputed_days(year, product):
    days = {day for day in ONE_OFF_DISPUTES if day.year == year}
    if year <= 2012:
        days.add(nth(year, 11, THURSDAY, 4) + DAY)
    if product == "audjpy" and good_friday(year) == nth(year, 4, FRIDAY, 1):
        days.add(good_friday(year))
    return days


class Calendar:
    def __init__(self, is_holiday):
        self.is_holiday = is_holiday

    def is_open(self, day):
        return day.weekday() < SATURDAY and not self.is_holiday(day)

    def shift(self, day, count):
        """The business day `count` after `day`, or before it when negative."""
        step = DAY if count > 0 else -DAY
        for _ in range(abs(count)):
            day += step
            while not self.is_open(day):
                day += step
        return day

    def on_or_before(self, day):
        return self.shift(day + DAY, -1)
