"""COMEX copper options."""

from datetime import date
from decimal import Decimal

from .product import Product
from .schedule import FRIDAY, Calendar
from .values import DAY, Json, month_text, to_month

CYCLE = (3, 5, 7, 9, 12)


class Copper(Product):
    product = "copper"
    multiplier = Decimal(25000)
    tick = Decimal("0.0005")
    methods = (*Product.methods, "exercise_notice", "contract_terms")

    def avoided(self, calendar: Calendar, day: date) -> bool:
        return day.weekday() == FRIDAY or calendar.holiday(day + DAY)

    def listed_day(self, calendar: Calendar, month: str) -> date:
        day = calendar.step(to_month(month), -4)
        while self.avoided(calendar, day):
            day = calendar.step(day, -1)
        return day

    def last_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        amended = calendar.amended(p.get("declared_holidays", ()), p.get("cancelled_holidays", ()))
        return amended.on_or_before(self.listed_day(calendar, p["month"]))

    def future_month(self, p: Json) -> str:
        month = to_month(p["month"])
        return month_text(month.replace(month=min(number for number in CYCLE if number >= month.month)))

    def exercise_notice(self, p: Json) -> Json:
        day = self.local(p["received_at"]).date()
        return {"effective": day <= self.last_day(p) and self.calendar(p).open(day)}
