"""These faults break 401A01.D: the underlying future."""

from ..exchange.gsci import Gsci
from ..exchange.values import to_month
from ..fault import fault


@fault("401A01.D", "underlying", {"month": "2027-01"}, {"month": "2027-01"})
class WeekBasedYear(Gsci):
    """The future's month is printed with the ISO week's year, which lags when January starts late in a week."""

    def underlying(self, p):
        return {"month": to_month(p["month"]).strftime("%G-%m")}
