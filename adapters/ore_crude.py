"""Crude expiries from Open Source Risk Engine (ORE), and the `CME` calendar that they are counted on.

clausecheck run --python adapters/ore_crude.py:OreCrude
"""

from importlib.metadata import version

import ORE  # type: ignore[import-untyped]

# ORE takes a contract's terms as configuration. These values are those of its own NYMEX CL test:
# OREData/test/input/conventionsbasedfutureexpiry/nymex_cl_conventions.xml in OpenSourceRisk/Engine.
CALENDAR = "CME"
CONVENTION = f"""
<CommodityFuture>
  <Id>crude</Id>
  <ContractFrequency>Monthly</ContractFrequency>
  <Calendar>{CALENDAR}</Calendar>
  <AnchorDay><DayOfMonth>25</DayOfMonth></AnchorDay>
  <BusinessDayConvention>Preceding</BusinessDayConvention>
  <ExpiryMonthLag>1</ExpiryMonthLag>
  <OffsetDays>3</OffsetDays>
  <OptionExpiryOffset>3</OptionExpiryOffset>
</CommodityFuture>
"""


class OreCrude:
    def __init__(self) -> None:
        convention = ORE.CommodityFutureConvention()
        convention.fromXMLString(CONVENTION)
        self._expiries = ORE.ConventionsBasedFutureExpiry(convention)
        self._calendar = ORE.parseCalendar(CALENDAR)

    def describe(self) -> dict[str, object]:
        return {
            "protocol": 1,
            "name": "Open Source Risk Engine",
            "version": version("open-source-risk-engine"),
            "products": {"crude": ["business_day", "futures_expiry", "expiry"]},
            "options": [],
        }

    def business_day(self, date: str) -> dict[str, bool]:
        return {"open": self._calendar.isBusinessDay(ORE.DateParser.parseISO(date))}

    def futures_expiry(self, month: str) -> dict[str, str]:
        return self._last_day(month, of_option=False)

    def expiry(self, month: str) -> dict[str, str]:
        return self._last_day(month, of_option=True)

    def _last_day(self, month: str, of_option: bool) -> dict[str, str]:
        return {"date": self._expiries.expiryDate(ORE.DateParser.parseISO(f"{month}-01"), 0, of_option).ISO()}
