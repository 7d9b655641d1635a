"""This times a crude expiry from the oracle, ORE and tastytrade: python -m benchmarks.expiry

Each library is called bare, with its arguments and its calendar made beforehand. No answer is cached.
"""

from datetime import date

import ORE  # type: ignore[import-untyped]
from tastytrade.utils import get_future_oil_monthly

from adapters.ore_crude import CALENDAR, CONVENTION, TERMS
from benchmarks.targets import best_seconds, conclude
from oracle import Month, crude, exchange_calendar

MONTHS = [Month(2020, 2).plus(n) for n in range(120)]


def main() -> None:
    calendar, convention = exchange_calendar("crude"), ORE.CommodityFutureConvention()
    convention.fromXMLString(CONVENTION.format(*TERMS["crude"], product="crude", calendar=CALENDAR))
    engine = ORE.ConventionsBasedFutureExpiry(convention)
    ore_months = [ORE.Date(1, month.number, month.year) for month in MONTHS]
    months_before: list[date] = [month.day_of_month_before(1) for month in MONTHS]
    seconds = best_seconds(
        {
            "oracle": lambda: [crude.expiry(month, calendar) for month in MONTHS],
            "ORE": lambda: [engine.expiryDate(month, 0, True) for month in ore_months],
        },
        rounds=500,
    ) | best_seconds({"tastytrade": lambda: [get_future_oil_monthly(day) for day in months_before]})
    print(", ".join(f"{name} {each / len(MONTHS) * 1e6:.2f} µs" for name, each in seconds.items()))
    ratios = {name: seconds[name] / seconds["oracle"] for name in ("ORE", "tastytrade")}
    conclude({f"{ratio:.1f} times as fast as {name} (at least 2)": ratio >= 2 for name, ratio in ratios.items()})


if __name__ == "__main__":
    main()
