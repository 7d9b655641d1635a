"""The book's steps, against values that were worked out from the texts (model-labelled)."""

from decimal import Decimal

import pytest

from oracle import Month, book
from oracle.book import Account, Future
from oracle.clearing import Series

PUT = Series(Month(2027, 10), "put", Decimal("4.50"))
CALL = PUT._replace(right="call")
DECEMBER = Future(Month(2027, 12), Decimal("4.50"))


def test_trades_net_through_zero_and_leave_other_series_alone():
    opened = book.trade(book.trade({}, PUT, 3, "A", "B"), CALL, 1, "A", "B")
    reversed_ = book.trade(opened, PUT, 5, "B", "A")
    assert book.positions(reversed_, PUT) == {"A": -2, "B": 2}
    assert book.positions(reversed_, CALL) == {"A": 1, "B": -1}
    assert book.positions(opened, PUT) == {"A": 3, "B": -3}
    assert book.open_series(book.trade(opened, PUT, 3, "B", "A")) == [CALL]


def test_the_buyer_pays_what_the_seller_receives():
    paid = book.pay_premium({}, Decimal(3750), "USD", "A", "B")
    assert paid == {"A": Account(premiums={"USD": -3750}), "B": Account(premiums={"USD": 3750})}


@pytest.mark.parametrize(("series", "holder_gets"), [(CALL, 2), (PUT, -2)])
def test_an_exercise_gives_both_sides_futures_at_the_strike(series, holder_gets):
    after = book.exercise(book.trade({}, series, 3, "A", "B"), series, {"A": 2}, {"B": 2}, DECEMBER.month)
    assert after == {
        "A": Account({series: 1}, {DECEMBER: holder_gets}),
        "B": Account({series: -1}, {DECEMBER: -holder_gets}),
    }
    assert book.lapse(after, series)["A"] == Account({}, {DECEMBER: holder_gets})


@pytest.mark.parametrize(
    ("contracts", "buyer", "seller", "liquidates"),
    [(2, "B", "A", True), (3, "B", "A", False), (1, "A", "B", False), (1, "D", "A", False), (1, "B", "D", False)],
)
def test_a_trade_liquidates_when_it_reduces_both_positions_and_reverses_neither(contracts, buyer, seller, liquidates):
    held = book.trade(book.trade({}, PUT, 2, "A", "B"), PUT, 1, "A", "C")
    assert book.liquidates(held, PUT, contracts, buyer, seller) is liquidates
