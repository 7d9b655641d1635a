"""NautilusTrader's back-test engine as a system that keeps a book. It needs Python 3.12 or later.

    clausecheck run --lifecycle --cmd "PYTHON adapters/nautilus_book.py"

The engine has no calendar and lists nothing: its user supplies instrument definitions. Here they come from the
oracle, so a pass on dates or months says nothing of the engine. Whether an order is taken, the positions, and all
that happens at expiry are the engine's own. Each account is one strategy. The engine takes no notice of exercise.
"""

import json
import sys
from datetime import UTC, date, datetime, time
from decimal import Decimal
from pathlib import Path
from typing import Any

import nautilus_trader
from nautilus_trader import model
from nautilus_trader.backtest.engine import BacktestEngine
from nautilus_trader.config import BacktestEngineConfig, LoggingConfig, RiskEngineConfig, StrategyConfig
from nautilus_trader.model import enums, instruments
from nautilus_trader.trading.strategy import Strategy

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from oracle import Month, audjpy, copper, crude, exchange_calendar, gsci
from oracle.calendar import CHICAGO

Json = dict[str, Any]
VENUE = model.Venue("XCME")
CHAPTERS: dict[str, Any] = {"gsci": gsci, "crude": crude, "copper": copper, "audjpy": audjpy}
STRIKE_STEPS = {"gsci": "1", "crude": "0.50", "copper": "0.05", "audjpy": "0.50"}
METHODS = ["book_date", "book_months", "book_trade", "book_end_of_day", "book_positions", "book_reset"]
CALENDAR = exchange_calendar("crude")
MAX_ACCOUNTS = 48  # strategies cannot be added to an engine that is running
# The engine exercises on the last price before an option's expiration, so the day's price is fed in just before.
PRICED_AT, EXPIRES_AT, CLOSED_AT = time(8, 59), time(9), time(20)


class Unsupported(Exception):
    """The answer would be the adapter's, and not the engine's."""


def nanoseconds(instant: datetime) -> int:
    return int(instant.timestamp()) * 10**9


def chicago(day: date, clock: time) -> int:
    return nanoseconds(datetime.combine(day, clock, CHICAGO))


def expiry(product: str, month: Month) -> date:
    day: date = CHAPTERS[product].expiry(month, CALENDAR)
    return day


class NautilusBook:
    def __init__(self, today: date) -> None:
        risk = RiskEngineConfig(max_order_submit_rate="100000/00:00:01")
        self.engine = BacktestEngine(BacktestEngineConfig(logging=LoggingConfig(bypass_logging=True), risk_engine=risk))
        balances = [model.Money(10**12, model.Currency.from_str(code)) for code in ("USD", "JPY")]
        self.engine.add_venue(VENUE, enums.OmsType.NETTING, enums.AccountType.MARGIN, balances)
        self.unused = [Strategy(StrategyConfig(order_id_tag=str(number))) for number in range(MAX_ACCOUNTS)]
        self.engine.add_strategies(self.unused)
        self.today, self.strategies = today, dict[str, Any]()
        self.defined: dict[Any, Json] = {}  # each instrument's fields in the protocol's terms
        self.clock = self.define(instruments.FuturesContract, "crude", "clock", {})

    def define(self, kind: Any, product: str, symbol: str, fields: Json, **more: Any) -> Any:
        terms, identity = CHAPTERS[product].TERMS, model.InstrumentId(model.Symbol(symbol), VENUE)
        if identity not in self.defined:
            tick = model.Price.from_str(str(terms.tick))
            definition = {
                "instrument_id": identity,
                "raw_symbol": identity.symbol,
                "asset_class": enums.AssetClass.COMMODITY,
                "currency": model.Currency.from_str(terms.currency),
                "underlying": product,
                "price_precision": tick.precision,
                "price_increment": tick,
                "lot_size": model.Quantity(1, 0),
                "multiplier": model.Quantity.from_int(int(terms.size)),
                "activation_ns": 0,
                "expiration_ns": nanoseconds(datetime(2100, 1, 1, tzinfo=UTC)),
                "ts_event": 0,
                "ts_init": 0,
            }
            self.engine.add_instrument(kind(**definition | more))
            self.defined[identity] = {"product": product, **fields}
        return self.engine.cache.instrument(identity)

    def future(self, product: str, month: str) -> Any:
        return self.define(instruments.FuturesContract, product, f"{product}-{month}", {"month": month})

    def option(self, product: str, month: str, right: str, strike: str) -> Any:
        known, symbol = Month.parse(month), f"{product}-{month}-{right}-{Decimal(strike).normalize():f}"
        if Decimal(strike) % Decimal(STRIKE_STEPS[product]) or month > self.months(product)[-1]:
            raise Unsupported("which series exist is up to the instrument definitions")
        if model.InstrumentId(model.Symbol(symbol), VENUE) not in self.defined and expiry(product, known) < self.today:
            raise Unsupported("an instrument cannot be defined after its expiration")
        rule = CHAPTERS[product].underlying
        future = self.future(product, str(rule(known, CALENDAR) if product == "audjpy" else rule(known)))
        return self.define(
            instruments.OptionContract,
            product,
            symbol,
            {"month": month, "right": right, "strike": strike},
            underlying=future.id.symbol.value,
            option_kind=enums.OptionKind[right.upper()],
            strike_price=future.make_price(Decimal(strike)),
            expiration_ns=chicago(expiry(product, known), EXPIRES_AT),
        )

    def months(self, product: str) -> list[str]:
        coming = (Month.of(self.today).plus(ahead) for ahead in range(5))
        return [str(month) for month in coming if expiry(product, month) >= self.today][:3]

    def run(self, prices: list[tuple[Any, Decimal]], now: int) -> None:
        """Run the engine up to an instant, at which each instrument prints a trade at its price."""
        size, side, trade_id = model.Quantity(10**6, 0), enums.AggressorSide.NO_AGGRESSOR, model.TradeId("1")
        for instrument, price in prices or [(self.clock, Decimal(1))]:
            tick = model.TradeTick(instrument.id, instrument.make_price(price), size, side, trade_id, now, now)
            self.engine.add_data([tick])
        self.engine.run(streaming=True)
        self.engine.clear_data()

    def strategy(self, account: str) -> Any:
        return self.strategies.get(account) or self.strategies.setdefault(account, self.unused.pop())

    def book_trade(self, params: Json) -> Json:
        if len({params["buyer"], params["seller"]} - self.strategies.keys()) > len(self.unused):
            raise Unsupported(f"this adapter has {MAX_ACCOUNTS} accounts")
        if params["price"] == "cabinet":
            raise Unsupported("the engine has no cabinet price")
        option = self.option(*(params[name] for name in ("product", "month", "right", "strike")))
        now, price = nanoseconds(datetime.fromisoformat(params["at"])), Decimal(params["price"])
        places = max(option.price_precision, -int(price.normalize().as_tuple().exponent))
        self.run([(option, price)], now)
        orders = []
        for account, side in ((params["buyer"], enums.OrderSide.BUY), (params["seller"], enums.OrderSide.SELL)):
            strategy, quantity = self.strategy(account), model.Quantity.from_int(params["contracts"])
            limit = model.Price.from_str(f"{price:.{places}f}")
            orders.append(strategy.order_factory.limit(option.id, side, quantity, limit))
            strategy.submit_order(orders[-1])
        self.run([], now)
        if any(order.is_open for order in orders):
            raise RuntimeError("the engine took an order, and did not fill it at the market's price")
        filled = all(order.status == enums.OrderStatus.FILLED for order in orders)
        return {"accepted": filled, "reason": getattr(orders[0].last_event, "reason", None)}

    def book_end_of_day(self, params: Json) -> Json:
        held = {
            self.engine.cache.instrument(each.instrument_id).underlying for each in self.engine.cache.positions_open()
        }
        rows = [row for row in params["prices"] if f"{row['product']}-{row['month']}" in held]
        prices = [(self.future(r["product"], r["month"]), Decimal(r.get("fixing") or r["settlement"])) for r in rows]
        self.run(prices, chicago(self.today, PRICED_AT))
        self.run([], chicago(self.today, CLOSED_AT))
        self.today = CALENDAR.after(self.today)
        return {"date": self.today}

    def book_positions(self, params: Json) -> Json:
        cache, result = self.engine.cache, {"options": list[Json](), "futures": list[Json](), "premiums": list[Json]()}
        for account in filter(self.strategies.__contains__, params["accounts"]):
            strategy_id = self.strategies[account].id
            for position in cache.positions_open(strategy_id=strategy_id):
                if "strike" in (fields := self.defined[position.instrument_id]):
                    result["options"].append({"account": account, **fields, "contracts": int(position.signed_qty)})
            for order in cache.orders(strategy_id=strategy_id):
                for fill in (event for event in order.events if hasattr(event, "last_px")):
                    fields, sign = self.defined[fill.instrument_id], 1 if fill.is_buy else -1
                    if "strike" in fields:
                        paid = cache.instrument(fill.instrument_id).notional_value(fill.last_qty, fill.last_px)
                        amount = -sign * paid.as_decimal()
                        result["premiums"].append({"account": account, "currency": paid.currency, "amount": amount})
                    else:
                        booked = {"price": fill.last_px, "contracts": sign * int(fill.last_qty)}
                        result["futures"].append({"account": account, **fields, **booked})
        return result


class Adapter:
    def __init__(self) -> None:
        self.book = NautilusBook(date(2027, 1, 4))

    def call(self, method: str, params: Json) -> Any:
        if method == "describe":
            identity = {"protocol": 1, "name": "NautilusTrader", "version": nautilus_trader.__version__}
            return identity | {"products": dict.fromkeys(CHAPTERS, METHODS), "options": []}
        if method == "book_reset":
            self.book.engine.dispose()
            self.book = NautilusBook(date.fromisoformat(params["date"]))
        if method in ("book_reset", "book_date"):
            return {"date": self.book.today}
        if method == "book_months":
            return {"months": self.book.months(params["product"])}
        return getattr(self.book, method)(params)


def main() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr
    adapter = Adapter()
    for request in map(json.loads, sys.stdin):
        try:
            reply = {"result": adapter.call(request["method"], request.get("params", {}))}
        except Unsupported as error:
            reply = {"error": {"code": -32001, "message": str(error)}}
        except Exception as error:
            reply = {"error": {"code": -32603, "message": repr(error)}}
        print(json.dumps({"jsonrpc": "2.0", "id": request["id"], **reply}, default=str), file=replies, flush=True)


if __name__ == "__main__":
    main()
