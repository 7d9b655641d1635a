"""These faults break 117101: the underlying future."""

from ..examples import book, dates
from ..exchange.copper import Copper
from ..exchange.values import Json, add_months, month_text
from ..fault import fault

# September keeps four open days, the first a Friday. The day before that, 31 August, is the eve of a holiday.
THIN_SEPTEMBER = {"month": "2027-10", "holidays": ["2027-09-01", "2027-09-02", *dates("2027-09-06", "2027-09-27")]}


@fault(
    "117101",
    "assign",
    book("4", 1, ("A", 1, {"month": "2028-02"}), ("B", 1), month="2027-11"),
    {"futures_month": "2027-12"},
)
class FutureFromFirstRow(Copper):
    """The future is looked up from the first short of that right and strike, which may be of another month."""

    def assign(self, p):
        row = next((row for row in p["shorts"] if self.series(row)[1:] == self.series(p)[1:]), p)
        return super().assign(p) | {"futures_month": self.future_month(row)}


@fault(
    "117101", "underlying", {"month": "2030-11"}, {"month": "2030-12"}, before=[("underlying", {"month": "2020-11"})]
)
class CachedByTicker(Copper):
    """The last future found is cached under the option's ticker, whose one-digit year repeats each decade."""

    ticker = found = None

    def underlying(self, p):
        if p["month"][3:] != self.ticker:
            self.ticker, self.found = p["month"][3:], super().underlying(p)
        return self.found


@fault("117101", "underlying", THIN_SEPTEMBER, {"month": "2027-12"}, also=["117101.B"])
class OptionMonthFromExpiry(Copper):
    """The option's month is taken to be the one after its expiry, which fails if closures push expiry further back."""

    def future_month(self, p: Json) -> str:
        return super().future_month({"month": month_text(add_months(self.last_day(p), 1))})
