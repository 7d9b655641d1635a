"""A clausecheck adapter for a system that keeps a book: one JSON-RPC request a line on stdin, one reply on stdout.

Put a call to your system in each method of Book, which is a stand-in that knows one crude oil month. Send each
request to your system once, and never retry it. `clausecheck schema` prints every method's parameters and result.
"""

import json
import sys
import traceback
from collections import Counter, defaultdict
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

Json = dict[str, Any]

PRODUCTS = ["crude"]
# These five are needed. You may add book_strikes, book_exercise, book_instruct and book_reset.
METHODS = ["book_date", "book_months", "book_trade", "book_end_of_day", "book_positions"]
OPTIONS: list[str] = []  # add "time_of_day" if your system goes by the `at` of a request

MONTH, EXPIRY = "2027-02", date(2027, 1, 14)
HOLIDAYS = {date(2027, *day) for day in ((1, 18), (2, 15), (3, 26), (5, 31), (6, 18), (7, 5))}


class Unsupported(Exception):
    """Raise this, before anything is booked, for a request that your system does not cover."""


class Book:
    def __init__(self) -> None:
        self.today = date(2027, 1, 4)
        self.options: Counter[tuple[str, str, Decimal]] = Counter()  # by account, right and strike
        self.premiums: defaultdict[str, Decimal] = defaultdict(Decimal)

    def book_date(self, params: Json) -> Json:
        return {"date": self.today}

    def book_months(self, params: Json) -> Json:
        return {"months": [MONTH] if self.today <= EXPIRY else []}

    def book_trade(self, params: Json) -> Json:
        """Prices arrive as text: keep them out of floats. A refusal is a result, and not an error."""
        cabinet, strike = Decimal("0.001"), Decimal(params["strike"])
        price = cabinet if params["price"] == "cabinet" else Decimal(params["price"])
        if params["month"] not in self.book_months(params)["months"] or strike % Decimal("0.50"):
            return {"accepted": False, "reason": "the series is not listed"}
        if price != cabinet and (price <= 0 or price % Decimal("0.01")):
            return {"accepted": False, "reason": "the price is not valid"}
        for account, contracts in ((params["buyer"], params["contracts"]), (params["seller"], -params["contracts"])):
            self.options[account, params["right"], strike] += contracts
            self.premiums[account] -= contracts * price * 1000
        return {"accepted": True}

    def book_end_of_day(self, params: Json) -> Json:
        """`params["prices"]` has the futures' settlements. The stand-in lets every option lapse."""
        if self.today == EXPIRY:
            self.options.clear()
        self.today += timedelta(1)
        while self.today.weekday() > 4 or self.today in HOLIDAYS:
            self.today += timedelta(1)
        return {"date": self.today}

    def book_positions(self, params: Json) -> Json:
        options = [
            {"account": name, "product": "crude", "month": MONTH, "right": right, "strike": strike, "contracts": held}
            for (name, right, strike), held in self.options.items()
            if name in params["accounts"]
        ]
        premiums = [{"account": name, "currency": "USD", "amount": self.premiums[name]} for name in params["accounts"]]
        return {"options": options, "futures": [], "premiums": premiums}


def answer(book: Book, method: str, params: Json) -> Json:
    if method == "describe":
        identity = {"protocol": 1, "name": "my system", "version": "0.1"}
        return {"result": identity | {"products": dict.fromkeys(PRODUCTS, METHODS), "options": OPTIONS}}
    if method not in METHODS:
        return {"error": {"code": -32601, "message": f"no method {method}"}}
    try:
        return {"result": getattr(book, method)(params)}
    except Unsupported as error:
        return {"error": {"code": -32001, "message": str(error)}}
    except Exception as error:
        traceback.print_exc()
        return {"error": {"code": -32603, "message": repr(error)}}


def main() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr  # whatever your system prints is a log, not a reply
    book = Book()
    for line in sys.stdin.buffer:
        request = json.loads(line)
        reply = {"jsonrpc": "2.0", "id": request["id"], **answer(book, request["method"], request.get("params", {}))}
        print(json.dumps(reply, default=str), file=replies, flush=True)


if __name__ == "__main__":
    main()
