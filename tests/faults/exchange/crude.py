"""NYMEX crude oil options. Of the open readings: no strike is added on expiry day, and a freeze lies before it."""

from datetime import date
from decimal import Decimal

from .crude_ladder import Ladder
from .product import Product
from .values import Json, add_months, covered, to_date, to_instant, to_month


class Crude(Product):
    product = "crude"
    multiplier = Decimal(1000)
    tick = Decimal("0.01")
    small_prices = (Decimal("0.001"),)
    ladder = Ladder
    methods = (
        *Product.methods,
        "strikes",
        "futures_expiry",
        "contract_terms",
        "may_trade",
        "price_limit",
        "announcement",
    )

    def future_day(self, p: Json) -> date:
        calendar = self.calendar(p)
        return calendar.step(calendar.on_or_before(add_months(to_month(p["month"]), -1).replace(day=25)), -3)

    def futures_expiry(self, p: Json) -> Json:
        return {"date": self.future_day(p)}

    def last_day(self, p: Json) -> date:
        future = to_date(p["futures_last_trade"]) if "futures_last_trade" in p else self.future_day(p)
        return self.calendar(p).step(future, -3)

    def replay(self, p: Json) -> Ladder:
        resolution = p.get("resolution", {})
        last = self.calendar(p).step(self.last_day(p), -1 - resolution.get("freeze_days", 0))
        ladder = self.ladder(resolution, Decimal(p["days"][0]["settlement"]))
        for day in p["days"][1:]:
            if to_date(day["date"]) < last:
                ladder.settle(Decimal(day["settlement"]))
        return ladder

    def strikes(self, p: Json) -> Json:
        return {"strikes": sorted(self.replay(p).listed)}

    def cabinet_allowed(self, p: Json) -> bool:
        return True

    def price_limit(self, p: Json) -> Json:
        return {"allowed": True}

    def may_trade(self, p: Json) -> Json:
        return {"allowed": p.get("venue", "floor") == "floor" and covered(p["at"], p["futures_hours"])}

    def announcement(self, p: Json) -> Json:
        return {"allowed": to_instant(p["announced_at"]) < to_instant(p["listed_at"])}
