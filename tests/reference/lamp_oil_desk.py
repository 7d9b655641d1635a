"""A system for examples/lamp-oil, written from its text with the standard library alone, and three wrong ones."""

from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_DOWN, Decimal
from zoneinfo import ZoneInfo


class Right:
    def describe(self):
        methods = ["business_day", "expiry", "underlying", "strikes", "check_price"]
        about = {"protocol": 1, "name": "lamp desk", "version": "1", "options": ["custom_holidays"]}
        return about | {"products": {"lamp-oil": methods}, "months": ["2025-01", "2030-12"]}

    def business_day(self, date, holidays=None):
        closed = date[5:] in ("01-01", "12-25") if holidays is None else date in holidays
        return {"open": datetime.fromisoformat(date).weekday() < 5 and not closed}

    def expiry(self, month, holidays=None):
        days = (date.fromisoformat(f"{month}-01") - timedelta(n) for n in range(1, 60))
        day = [each for each in days if self.business_day(str(each), holidays)["open"]][2]
        return {"date": day, "at": self._noon(day)}

    def _noon(self, day):
        return datetime.combine(day, time(12), ZoneInfo("Europe/London"))

    def underlying(self, month):
        return {"month": month[:5] + ("06" if month[5:] <= "06" else "12")}

    def strikes(self, days):
        money = self._closest(Decimal(days[0]["settlement"]))
        return {"strikes": [str(strike) for strike in range(money - 10, money + 11, 2) if strike > 0]}

    def _closest(self, price):
        return 2 * int((price / 2).to_integral_value(ROUND_HALF_DOWN))

    def check_price(self, price, both_liquidate=False):
        price = Decimal(price)
        valid = price > 0 and (price * 20 % 1 == 0 or (both_liquidate and price * 100 == 1))
        return {"valid": valid, "premium": price, "currency": "USD"} if valid else {"valid": False}


# No scenario of the chapter meets any of these faults, so only generated cases can find them.
class SummerTimeAllYear(Right):
    def _noon(self, day):
        return f"{day}T12:00:00+01:00"


class PricesAreCapped(Right):
    def check_price(self, price, both_liquidate=False):
        return super().check_price(price, both_liquidate) if Decimal(price) < 500 else {"valid": False}


class TiesGoEitherWay(Right):
    def _closest(self, price):
        return 2 * round(price / 2)
