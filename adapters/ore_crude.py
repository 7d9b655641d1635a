"""This adapts the crude and natural gas expiries of Open Source Risk Engine (ORE), and its `CME` calendar.

clausecheck run --python adapters/ore_crude.py:OreCrude
"""

from importlib.metadata import version

import ORE  # type: ignore[import-untyped]

# ORE takes a contract's terms as configuration. These values are those of its own tests, nymex_cl_conventions.xml
# and nymex_ng_conventions.xml, in OREData/test/input/conventionsbasedfutureexpiry of OpenSourceRisk/Engine.
CALENDAR = "CME"
TERMS = {"crude": (25, 3, 3), "natgas": (31, 2, 1)}  # the anchor day, and the future's and the option's offsets
CONVENTION = """
<CommodityFuture>
  <Id>{product}</Id>
  <ContractFrequency>Monthly</ContractFrequency>
  <Calendar>{calendar}</Calendar>
  <AnchorDay><DayOfMonth>{}</DayOfMonth></AnchorDay>
  <BusinessDayConvention>Preceding</BusinessDayConvention>
  <ExpiryMonthLag>1</ExpiryMonthLag>
  <OffsetDays>{}</OffsetDays>
  <OptionExpiryOffset>{}</OptionExpiryOffset>
</CommodityFuture>
"""


class OreCrude:
    def __init__(self) -> None:
        self._calendar, self._expiries = ORE.parseCalendar(CALENDAR), {}
        for product, terms in TERMS.items():
            convention = ORE.CommodityFutureConvention()
            convention.fromXMLString(CONVENTION.format(*terms, product=product, calendar=CALENDAR))
            self._expiries[product] = ORE.ConventionsBasedFutureExpiry(convention)

    def describe(self) -> dict[str, object]:
        return {
            "protocol": 1,
            "name": "Open Source Risk Engine",
            "version": version("open-source-risk-engine"),
            "products": {"crude": ["business_day", "futures_expiry", "expiry"], "natgas": ["business_day", "expiry"]},
            "options": [],
        }

    def business_day(self, date: str) -> dict[str, bool]:
        return {"open": self._calendar.isBusinessDay(ORE.DateParser.parseISO(date))}

    def futures_expiry(self, product: str, month: str) -> dict[str, str]:
        return self._last_day(product, month, of_option=False)

    def expiry(self, product: str, month: str) -> dict[str, str]:
        return self._last_day(product, month, of_option=True)

    def _last_day(self, product: str, month: str, of_option: bool) -> dict[str, str]:
        first = ORE.DateParser.parseISO(f"{month}-01")
        return {"date": self._expiries[product].expiryDate(first, 0, of_option).ISO()}
