"""CME options on S&P GSCI futures."""

from datetime import date, datetime
from decimal import Decimal

from .gsci_ladder import Run
from .product import ChicagoProduct
from .values import DAY, Json, add_months, to_date, to_instant, to_month

GROUNDS = ("clerical_error", "unreconciled_trade", "unable_to_communicate")


class Gsci(ChicagoProduct):
    product = "gsci"
    multiplier = Decimal(250)
    tick = Decimal("0.05")
    small_prices = (Decimal("0.025"),)
    run = Run
    methods = (*ChicagoProduct.methods, "strikes", "termination", "settlement_day", "correction")

    def future_day(self, p: Json, months_on: int = 0) -> date:
        return self.calendar(p).step(add_months(to_month(p["month"]), months_on) - DAY, 11)

    def futures_expiry(self, p: Json) -> Json:
        return {"date": self.future_day(p)}

    def last_day(self, p: Json) -> date:
        return to_date(p["futures_last_trade"]) if "futures_last_trade" in p else self.future_day(p)

    def termination(self, p: Json) -> Json:
        return {"at": to_instant(p["futures_end"]) if "futures_end" in p else self.at(self.last_day(p), "13:40")}

    def traded_range(self, previous: Decimal, day: Json) -> tuple[Decimal, Decimal]:
        prices = [previous, *(Decimal(day[key]) for key in ("settlement", "high", "low") if key in day)]
        return min(prices), max(prices)

    def open_odd(self, day: Json) -> Run:
        return self.run(1, 12, Decimal(day["settlement"]))

    def strikes(self, p: Json) -> Json:
        handover = self.future_day(p, -1)
        previous = Decimal(p["days"][0]["settlement"])
        runs = [self.run(0, 20, previous)]
        for index, day in enumerate(p["days"]):
            if index:
                low, high = self.traded_range(previous, day)
                for run in runs:
                    run.touch(low, high)
            if len(runs) == 1 and to_date(day["date"]) >= handover:
                runs.append(self.open_odd(day))
            previous = Decimal(day["settlement"])
        return {"strikes": sorted(strike for run in runs for strike in run.strikes())}

    def deadline(self, p: Json) -> datetime:
        return self.at(self.last_day(p), "19:00")

    def exercise_notice(self, p: Json) -> Json:
        moment = self.local(p["received_at"])
        day = moment.date()
        return {"effective": day <= self.last_day(p) and self.calendar(p).open(day) and moment <= self.at(day, "19:00")}

    def countermanded(self, p: Json) -> bool:
        return "contrary_at" in p and to_instant(p["contrary_at"]) <= self.deadline(p)

    def at_expiry(self, p: Json) -> Json:
        price, strike = Decimal(p["price"]), Decimal(p["strike"])
        in_the_money = price > strike if p["right"] == "call" else price < strike
        return {"exercised": in_the_money and not self.countermanded(p)}

    def settlement_day(self, p: Json) -> Json:
        day = to_date(p["final_price_on"]) if "final_price_on" in p else self.last_day(p)
        return {"exercise_on": day, "settle_on": day}

    def correction(self, p: Json) -> Json:
        in_window = self.deadline(p) < to_instant(p["requested_at"]) <= to_instant(p["processing_begins"])
        return {"eligible": in_window and p["ground"] in GROUNDS}
