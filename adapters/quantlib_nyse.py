"""This adapts QuantLib's NYSE calendar as a stand-in. QuantLib has no CME calendar, and claims none.

clausecheck run --python adapters/quantlib_nyse.py:Nyse
"""

from importlib.metadata import version

from QuantLib import DateParser, UnitedStates  # type: ignore[import-untyped]

CALENDAR = UnitedStates(UnitedStates.NYSE)


class Nyse:
    def describe(self) -> dict[str, object]:
        return {
            "protocol": 1,
            "name": "QuantLib NYSE",
            "version": version("QuantLib"),
            "products": {product: ["business_day"] for product in ("aluminum", "gsci", "crude", "copper", "audjpy")},
            "options": [],
        }

    def business_day(self, date: str) -> dict[str, bool]:
        return {"open": CALENDAR.isBusinessDay(DateParser.parseISO(date))}
