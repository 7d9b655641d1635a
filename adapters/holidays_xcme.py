"""This adapts the `XCME` calendar of the `holidays` library.

clausecheck run --python adapters/holidays_xcme.py:Xcme
"""

from importlib.metadata import version

from holidays import financial_holidays

CALENDAR = financial_holidays("XCME")


class Xcme:
    def describe(self) -> dict[str, object]:
        return {
            "protocol": 1,
            "name": "holidays XCME",
            "version": version("holidays"),
            # XCME is the Chicago Mercantile Exchange alone. The other chapters are NYMEX's and COMEX's.
            "products": {"gsci": ["business_day"], "audjpy": ["business_day"]},
            "options": [],
        }

    def business_day(self, date: str) -> dict[str, bool]:
        return {"open": CALENDAR.is_working_day(date)}
