"""These faults break XX.07(E) and XX.07(F): the forms of a notice of exercise."""

from ctypes import c_int32
from decimal import Decimal

from ..examples import DEC
from ..exchange.aluminum import Aluminum
from ..exchange.values import Json, month_text, to_month
from ..fault import fault


@fault("XX.07(E)", "notice_form", DEC | {"right": "call", "strike": "0.580"}, {"strike_cents": "58"})
class CentsByDeletingThePoint(Aluminum):
    """The call notice pads the strike to two places and deletes the point, so further zeros multiply the cents."""

    def notice_form(self, p):
        form = super().notice_form(p)
        if p["right"] == "call":
            dollars, _, fraction = p["strike"].partition(".")
            form["strike_cents"] = Decimal(dollars + fraction.ljust(2, "0"))
        return form


@fault(
    "XX.07(E)",
    "notice_form",
    DEC | {"right": "call", "strike": "25000000.05"},
    {"strike_cents": "2500000005"},
    also=["XX.07(F)"],
)
class NoticeCentsOverflow(Aluminum):
    """A notice holds its strike as a 32-bit count of cents, which wraps."""

    def notice_form(self, p):
        form = super().notice_form(p)
        return form | {"strike_cents": Decimal(c_int32(int(form["strike_cents"])).value)}


@fault(
    "XX.07(E)",
    "notice_form",
    {"month": "2036-03", "right": "call", "strike": "0.58"},
    {"delivery_month": "2036-03"},
    also=["XX.07(F)"],
    before=[("notice_form", {"month": "2026-03", "right": "call", "strike": "0.58"})],
)
class NoticeCachedByOneDigitYear(Aluminum):
    """Notices are cached under a ticker with a one-digit year, so a series gets the form of one a decade away."""

    def __init__(self):
        self.forms = {}

    def notice_form(self, p):
        return self.forms.setdefault((p["month"][3:], p["right"], Decimal(p["strike"])), self.form(p))


@fault(
    "XX.07(E)",
    "notice_form",
    DEC | {"right": "call", "strike": "10"},
    {"strike_cents": "1000"},
    also=["XX.07(F)", "XX.08"],
)
class FormTrimsWholeZeros(Aluminum):
    """The forms trim a strike's trailing zeros even when it has no point, so a strike of 10 is printed as one of 1."""

    def form(self, p):
        return super().form(p | {"strike": p["strike"].rstrip("0").rstrip(".")})


# 10,000.05 is on the five-cent grid, and is 1,000,005 cents.
@fault(
    "XX.07(E)",
    "notice_form",
    DEC | {"right": "call", "strike": "10000.05"},
    {"strike_cents": "1000005"},
    also=["XX.07(F)", "XX.08"],
)
class FormsPrintSixDigits(Aluminum):
    """The forms print the strike in the general number format, which keeps six significant digits."""

    def form(self, p: Json) -> Json:
        form = super().form(p)
        return form | {"strike_cents": Decimal(f"{float(form['strike_cents']):g}")}


@fault(
    "XX.07(E)",
    "notice_form",
    DEC | {"right": "call", "strike": "10.05"},
    {"strike_cents": "1005"},
    also=("XX.07(F)",),
)
class CentsReadUpToTheComma(Aluminum):
    """A notice's strike is read back from its printed form, and the reading stops at a thousands separator."""

    def notice_form(self, p: Json) -> Json:
        form = self.form(p)
        return form | {"strike_cents": Decimal(f"{form['strike_cents']:,.2f}".partition(",")[0])}


@fault("XX.07(F)", "notice_form", {"month": "2035-03", "right": "put", "strike": "0.80"}, {"delivery_month": "2035-03"})
class PutFormCenturyPivot(Aluminum):
    """The put notice keeps two digits of the year and reads 35 and above as the last century."""

    def notice_form(self, p):
        old = p["right"] == "put" and p["month"][2:4] >= "35"
        return super().notice_form(p | {"month": "19" + p["month"][2:]} if old else p)


@fault("XX.07(F)", "notice_form", {"month": "2028-01", "right": "put", "strike": "0.58"}, {"delivery_month": "2028-01"})
class PutNoticeTakesExpiryYear(Aluminum):
    """The put notice prints the delivery month with the year of expiry, which is the year before for January."""

    def notice_form(self, p):
        form = super().notice_form(p)
        if p["right"] == "put":
            form["delivery_month"] = month_text(to_month(p["month"]).replace(year=self.last_day(p).year))
        return form


@fault("XX.07(F)", "notice_form", DEC | {"right": "put", "strike": "2"}, {"strike_cents": "200"})
class BareStrikeIsCents(Aluminum):
    """The put notice takes a strike written without a point to be in cents already."""

    def notice_form(self, p: Json) -> Json:
        form = super().notice_form(p)
        if p["right"] == "put" and "." not in p["strike"]:
            form["strike_cents"] = Decimal(p["strike"])
        return form
