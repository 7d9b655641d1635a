"""CME options on AUD/JPY futures. A fixing exactly between two ticks goes up."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import count
from math import floor

from .product import ChicagoProduct
from .schedule import WEDNESDAY, Calendar, nth_weekday
from .values import DAY, Json, add_months, month_text, to_date, to_month


def third_wednesday(month: str) -> date:
    return nth_weekday(to_month(month), WEDNESDAY, 3)


def nominal_friday(month: str) -> date:
    return third_wednesday(month) - 12 * DAY


def to_tick(rate: Fraction) -> Decimal:
    return Decimal(floor(rate * 100 + Fraction(1, 2))).scaleb(-2)


class AudJpy(ChicagoProduct):
    product = "audjpy"
    multiplier = Decimal(200000)
    tick = Decimal("0.01")
    small_prices = tuple(map(Decimal, ("0.005", "0.015", "0.025", "0.035", "0.045")))
    currency = "JPY"
    methods = (*ChicagoProduct.methods, "fixing")

    def futures_expiry(self, p: Json) -> Json:
        return {"date": self.calendar(p).step(third_wednesday(p["month"]), -2)}

    def last_day(self, p: Json) -> date:
        return self.calendar(p).on_or_before(nominal_friday(p["month"]))

    def expiry(self, p: Json) -> Json:
        day = self.last_day(p)
        return {"date": day, "at": self.at(day, "09:00")}

    def candidates(self, p: Json) -> Iterator[str]:
        """Quarterly futures in order. One of an earlier month is in the running only if its end was moved."""
        moved = p.get("futures_last_trades", {})
        yield from sorted(month for month in moved if month < p["month"] and to_month(month).month % 3 == 0)
        first = to_month(p["month"])
        yield from (month_text(add_months(first, months)) for months in count(-first.month % 3, 3))

    def outlives(self, calendar: Calendar, future: date, option: date) -> bool:
        return future > calendar.step(option, 2)

    def future_month(self, p: Json) -> str:
        calendar, option, moved = self.calendar(p), self.last_day(p), p.get("futures_last_trades", {})

        def end(month: str) -> date:
            return to_date(moved[month]) if month in moved else calendar.step(third_wednesday(month), -2)

        return next(month for month in self.candidates(p) if self.outlives(calendar, end(month), option))

    def exercise_notice(self, p: Json) -> Json:
        return {"effective": self.local(p["received_at"]).date() == self.last_day(p)}

    def fixing(self, p: Json) -> Json:
        return {"price": to_tick(Fraction(p["aud_usd"]) / Fraction(p["jpy_usd"]))}

    def at_expiry(self, p: Json) -> Json:
        price, strike = Decimal(p["price"]), Decimal(p["strike"])
        return {"exercised": price >= strike if p["right"] == "call" else price < strike}
