"""What the products share. A method named in `methods` takes a request's parameters, `p`, and returns its result."""

from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from random import Random
from zoneinfo import ZoneInfo

from . import lottery
from .lottery import Book
from .schedule import REGULAR, Calendar
from .values import Json, to_date, to_instant

NEW_YORK = ZoneInfo("America/New_York")
CHICAGO = ZoneInfo("America/Chicago")
HOLDER = {"call": "long", "put": "short"}
WRITER = {"call": "short", "put": "long"}


class Product:
    product: str
    multiplier: Decimal
    tick: Decimal
    small_prices: tuple[Decimal, ...] = ()
    currency = "USD"
    zone = NEW_YORK
    methods: tuple[str, ...] = ("business_day", "expiry", "underlying", "check_price", "assign")

    def calendar(self, p: Json) -> Calendar:
        return Calendar.of(p["holidays"]) if "holidays" in p else REGULAR

    def last_day(self, p: Json) -> date:
        raise NotImplementedError

    def at(self, day: date, clock: str) -> datetime:
        return datetime.combine(day, time.fromisoformat(clock), self.zone)

    def local(self, instant: str) -> datetime:
        return to_instant(instant).astimezone(self.zone)

    def business_day(self, p: Json) -> Json:
        return {"open": self.calendar(p).open(to_date(p["date"]))}

    def expiry(self, p: Json) -> Json:
        return {"date": self.last_day(p)}

    def future_month(self, p: Json) -> str:
        return p["month"]

    def underlying(self, p: Json) -> Json:
        return {"month": self.future_month(p)}

    def contract_terms(self, p: Json) -> Json:
        return {"futures_contracts": 1, "multiplier": self.multiplier, **HOLDER}

    def priced(self, premium: Decimal) -> Json:
        return {"valid": True, "premium": premium, "currency": self.currency}

    def cabinet_allowed(self, p: Json) -> bool:
        return False

    def tradable(self, price: Decimal) -> bool:
        return price > 0 and (price % self.tick == 0 or price in self.small_prices)

    def check_price(self, p: Json) -> Json:
        if p["price"] == "cabinet":
            return self.priced(Decimal(1)) if self.cabinet_allowed(p) else {"valid": False}
        price = Decimal(p["price"])
        return self.priced(price * self.multiplier) if self.tradable(price) else {"valid": False}

    def series(self, row: Json) -> tuple:
        return row["month"], row["right"], Decimal(row["strike"])

    def rows(self, p: Json) -> list[Json]:
        wanted = self.series(p)
        return [row for row in p["shorts"] if self.series(row) == wanted]

    def book(self, p: Json) -> Book:
        book: Book = {}
        for row in self.rows(p):
            book[row["member"]] = book.get(row["member"], 0) + row["quantity"]
        return book

    def random(self, p: Json) -> Random:
        # Seeded with text, because an integer seed loses its sign.
        return Random(str(p["seed"]))

    def draw(self, p: Json) -> Book:
        return lottery.draw(self.book(p), p["exercised"], self.random(p))

    def assign(self, p: Json) -> Json:
        return {
            "assigned": self.draw(p),
            "buyer": HOLDER[p["right"]],
            "writer": WRITER[p["right"]],
            "futures_price": Decimal(p["strike"]),
            "futures_month": self.future_month(p),
        }


class ChicagoProduct(Product):
    """The two CME chapters, which clear an exercise alike."""

    zone = CHICAGO
    methods = (
        *Product.methods,
        "exercise_notice",
        "at_expiry",
        "futures_expiry",
        "contract_terms",
        "assignment_notice",
        "mark_to_market",
    )

    def assignment_notice(self, p: Json) -> Json:
        opening = self.at(self.calendar(p).step(to_date(p["assigned_on"]), 1), p["futures_open"])
        return {"notify_by": (opening.astimezone(UTC) - timedelta(minutes=45)).astimezone(self.zone)}

    def gain_per_contract(self, p: Json) -> Decimal:
        rise = (Decimal(p["settlement"]) - Decimal(p["strike"])) * self.multiplier
        return rise if p["right"] == "call" else -rise

    def mark_to_market(self, p: Json) -> Json:
        gain = self.gain_per_contract(p) * p["contracts"]
        return {"marked_on": p["accepted_on"], "buyer_gains": gain, "writer_gains": -gain}
