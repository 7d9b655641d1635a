"""COMEX aluminum options."""

from datetime import date
from decimal import Decimal

from . import aluminum_grid as grid
from .product import HOLDER, Product
from .values import Json, covered, to_date, to_month

Span = tuple[int, int]


class Aluminum(Product):
    product = "aluminum"
    multiplier = Decimal(44000)
    tick = Decimal("0.0005")
    methods = (
        *Product.methods,
        "strikes",
        "exercise_notice",
        "may_trade",
        "price_limit",
        "premium_due",
        "expiry_outcome",
        "allocation",
        "grantor_notice",
        "notice_form",
        "option_form",
        "transfer_notice",
    )

    def last_day(self, p: Json) -> date:
        return self.calendar(p).step(to_month(p["month"]), -4)

    def opening(self, price: Decimal) -> Span:
        money = grid.nearest(price)
        return max(1, money - 6), money + 6

    def widen(self, span: Span, price: Decimal) -> Span:
        money = grid.nearest(price)
        return max(1, min(span[0], money - 6)), max(span[1], money + 6)

    def last_listing_day(self, p: Json) -> date:
        return self.calendar(p).step(self.last_day(p), -3)

    def live_days(self, p: Json) -> list[Json]:
        """The entries after the first that can still bring a strike on the morrow."""
        last = self.last_listing_day(p)
        return [day for day in p["days"][1:] if to_date(day["date"]) < last]

    def strikes(self, p: Json) -> Json:
        span = self.opening(Decimal(p["days"][0]["settlement"]))
        for day in self.live_days(p):
            span = self.widen(span, Decimal(day["settlement"]))
        return {"strikes": [grid.strike(rung) for rung in range(span[0], span[1] + 1)]}

    def cabinet_allowed(self, p: Json) -> bool:
        return p.get("both_liquidate", False)

    def price_limit(self, p: Json) -> Json:
        return {"allowed": True}

    def halted(self, at: str, halts: list[Json]) -> bool:
        return covered(at, halts)

    def may_trade(self, p: Json) -> Json:
        return {
            "allowed": covered(p["at"], p["futures_hours"]) and not self.halted(p["at"], p.get("futures_halts", []))
        }

    def premium_due(self, p: Json) -> Json:
        money = Decimal(p["price"]) * self.multiplier if p["price"] != "cabinet" else Decimal(1)
        day = self.calendar(p).step(to_date(p["traded_on"]), 1)
        return {
            "buyer_pays": money * p["contracts"],
            "pay_by": self.at(day, p["payment_time"]),
            "writer_receives": money * p["contracts"],
            "receive_by": self.at(day, p["close_of_business"]),
        }

    def in_time(self, p: Json, instant: str) -> bool:
        moment, last = self.local(instant), self.last_day(p)
        day = moment.date()
        return (
            day <= last and self.calendar(p).open(day) and moment <= self.at(day, "16:00" if day == last else "15:00")
        )

    def exercise_notice(self, p: Json) -> Json:
        return {"effective": self.in_time(p, p["received_at"])}

    def expiry_outcome(self, p: Json) -> Json:
        return {"exercised": p["automatic"] or ("notice_at" in p and self.in_time(p, p["notice_at"]))}

    def allocation(self, p: Json) -> Json:
        day = to_date(p["exercised_on"])
        return {"allocated_on": day, "members_notified_on": self.calendar(p).step(day, 1)}

    def grantor_notice(self, p: Json) -> Json:
        if "allocated_on" not in p and not p["in_the_money"]:
            return {"notify": False}
        day = to_date(p["allocated_on"]) if "allocated_on" in p else self.last_day(p)
        return {"notify": True, "before": self.at(self.calendar(p).step(day, 1), "09:00")}

    def form(self, p: Json) -> Json:
        return {
            "holder": HOLDER[p["right"]],
            "contracts": 1,
            "pounds": self.multiplier,
            "strike_cents": Decimal(p["strike"]) * 100,
            "delivery_month": p["month"],
        }

    def notice_form(self, p: Json) -> Json:
        return self.form(p)

    def option_form(self, p: Json) -> Json:
        return self.form(p) | {"exercisable_until": self.at(self.last_day(p), "16:00")}

    def transfer_notice(self, p: Json) -> Json:
        return {"allowed": False}
