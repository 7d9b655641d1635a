"""Several faults in the listing of strikes share this base class."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise

from ..exchange.crude import Crude
from ..exchange.crude_ladder import Ladder
from ..exchange.values import Json, to_date


class Stepwise(Crude):
    """This is the right product, with its replay split into steps that a fault can override."""

    def last_listing_day(self, p: Json) -> date:
        return self.calendar(p).step(self.last_day(p), -1 - p.get("resolution", {}).get("freeze_days", 0))

    def live_days(self, p: Json) -> Iterator[tuple[Json, Json]]:
        """Each entry that can bring a strike, after the entry before it."""
        last = self.last_listing_day(p)
        return ((before, day) for before, day in pairwise(p["days"]) if to_date(day["date"]) < last)

    def opening(self, p: Json) -> Ladder:
        return self.ladder(p.get("resolution", {}), Decimal(p["days"][0]["settlement"]))

    def prepare(self, p: Json, strikes: Ladder, before: Json, day: Json) -> None:
        """Called ahead of each settlement."""

    def replay(self, p: Json) -> Ladder:
        strikes = self.opening(p)
        for before, day in self.live_days(p):
            self.prepare(p, strikes, before, day)
            strikes.settle(Decimal(day["settlement"]))
        return strikes
