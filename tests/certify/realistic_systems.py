"""These systems have the limits and the faults of real ones. They are built on the independent desk."""

import re
from datetime import date, timedelta
from decimal import Decimal

from clausecheck import InvalidParams
from tests.faults.systems import desk

VARYING_OPTIONS = {"custom_holidays", "futures_dates", "split_shorts"}


def system(name):
    """Return the flags that name one of these classes to `clausecheck run`."""
    return "--python", f"{__name__}:{name}"


class Plain:
    """It is right, and takes no holidays with a request."""

    def __init__(self):
        self._desk = desk()

    def describe(self):
        described = self._desk("describe", {})
        return described | {"options": [name for name in described["options"] if name not in VARYING_OPTIONS]}

    def answer(self, method, params):
        return self._desk(method, params)

    def __getattr__(self, method):
        if method.startswith("_"):
            raise AttributeError(method)
        return lambda **params: self.answer(method, params)


class NoOptions(Plain):
    def describe(self):
        return super().describe() | {"options": []}


def _fits(number):
    return len(number.partition(".")[2].rstrip("0")) <= 9 and abs(Decimal(number)).scaleb(9) < 2**63


def _require_ordinary(value):
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            _require_ordinary(each)
    elif isinstance(value, str) and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", value) and not _fits(value):
        raise InvalidParams(f"{value} does not fit in 64 bits with nine decimals")


class Limited(Plain):
    """It holds money in 64 bits with nine decimals, and at most ten million contracts."""

    def answer(self, method, params):
        if sum(row["quantity"] for row in params.get("shorts", ())) > 10**7:
            raise InvalidParams("too many contracts")
        _require_ordinary(params)
        _require_ordinary(result := self._desk(method, params))
        return result


class LimitedWithOptions(Limited):
    def describe(self):
        return self._desk("describe", {})


def _a_day_late(result):
    return result | {"date": str(date.fromisoformat(result["date"]) + timedelta(1))}


class Lean(Plain):
    """It misses a holiday of 2014, ends two copper months late, and has two faults in one AUD/JPY clause."""

    def answer(self, method, params):
        result, asked = self._desk(method, params), (params["product"], method)
        if asked == ("gsci", "business_day") and params["date"] == "2014-01-20":
            return {"open": True}
        if asked == ("copper", "expiry") and params["month"] in ("2022-12", "2027-02"):
            return _a_day_late(result)
        if asked == ("audjpy", "at_expiry") and not 0 < abs(Decimal(params["price"]) - Decimal(params["strike"])) < 40:
            return {"exercised": False}
        return result


class ShortTable(Plain):
    """Its table of holidays ends with 2035."""

    def answer(self, method, params):
        is_past_the_table = (params.get("date") or params.get("month", "")) >= "2036"
        return self._desk(method, params | {"holidays": []} if is_past_the_table else params)


class ShortTableAndLate(ShortTable):
    def answer(self, method, params):
        result = super().answer(method, params)
        return _a_day_late(result) if method == "expiry" and params["month"] == "2027-02" else result


class TwoHolidays(LimitedWithOptions):
    """It reads only the first two holidays of a list."""

    def answer(self, method, params):
        return self._desk(method, params | ({"holidays": params["holidays"][:2]} if "holidays" in params else {}))
