"""This adapts the monthly option expiry helpers of the `tastytrade` library. They need no account.

clausecheck run --python adapters/tastytrade_dates.py:Tastytrade
"""

from datetime import date, datetime, time, timedelta
from importlib.metadata import version
from zoneinfo import ZoneInfo

from tastytrade.utils import get_future_fx_monthly, get_future_metal_monthly, get_future_oil_monthly

# The FX helper gives a day and the protocol wants an instant, so this hour is ours, not the library's.
FX_HOUR = time(9, tzinfo=ZoneInfo("America/Chicago"))
FX = ("audjpy", "eurusd", "jpyusd", "gbpusd", "cadusd", "audusd")
BEFORE_THE_MONTH = {"crude": get_future_oil_monthly} | dict.fromkeys(
    ("copper", "gold", "silver"), get_future_metal_monthly
)


class Tastytrade:
    def describe(self) -> dict[str, object]:
        return {
            "protocol": 1,
            "name": "tastytrade",
            "version": version("tastytrade"),
            "products": {product: ["expiry"] for product in (*BEFORE_THE_MONTH, *FX)},
            "options": [],
            "months": ["2020-01", "2030-12"],
        }

    def expiry(self, product: str, month: str) -> dict[str, str]:
        # The helpers take any day of the month in which the option expires, not its contract month.
        in_contract_month = date.fromisoformat(f"{month}-01")
        if product in FX:
            day = get_future_fx_monthly(in_contract_month)
            return {"date": day.isoformat(), "at": datetime.combine(day, FX_HOUR).isoformat()}
        return {"date": BEFORE_THE_MONTH[product](in_contract_month - timedelta(days=1)).isoformat()}
