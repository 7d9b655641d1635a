"""The suite keeps to the protocol's ground rules, and passes a system that takes every liberty that they allow."""

from datetime import date, datetime, time
from decimal import Decimal
from random import Random

import pytest

from oracle import Month
from tests.faults.lifecycle.offices import CHICAGO, Aluminum, Copper, Crude, PaysPremiumLater, add_months
from tests.faults.lifecycle.systems import adapter_for, play


class Capricious:
    """The clearing house may end a series either way."""

    def in_the_money(self, right, strike, price):
        return Random(f"{right} {strike} {price}").random() < 0.5


class OddCrude(Capricious, Crude):
    def takes_notice(self, month, at):
        return at.day % 2 == 0

    def strikes_due(self, month, day, prices, listed):
        return super().strikes_due(month, day, prices, listed) | {Decimal(0), Decimal("-2.5"), Decimal(400)}


class TakesEveryLiberty(PaysPremiumLater):
    def __init__(self, today):
        super().__init__(":memory:", today, overnight=True)
        either_way = {kind.__name__.lower(): type("Odd", (Capricious, kind), {})() for kind in (Aluminum, Copper)}
        self.contracts |= either_way | {"crude": OddCrude()}

    def months(self, product):
        near = super().months(product)
        december = near[-1][:5] + "12"
        return sorted({*near, december, add_months(december, 12)})

    def instruct(self, series, at, account, exercise):
        if series.product == "gsci" and at.astimezone(CHICAGO).time() <= time(19):
            super().instruct(series, at, account, exercise)

    def statement(self, table, accounts):
        rows = super().statement(table, accounts)
        if table == "cash":
            return rows
        return [row | {"quantity": part} for row in reversed(rows) for part in (row["quantity"] + 2, 0, -2)]


class Monitor:
    """Passes requests on to a back office, and asserts what the protocol promises of each."""

    def __init__(self, office, without):
        self.office, self.adapter, self.timed = office, adapter_for(office, without), "time_of_day" not in without
        self.refs, self.closed, self.instructed, self.latest = set(), set(), set(), None

    def call(self, method, params):
        if "ref" in params:
            assert params["ref"] not in self.refs and (self.refs or method == "book_end_of_day")
            self.refs.add(params["ref"])
            self.check_prices(params["prices"]) if "prices" in params else self.check_step(method, params)
        return self.adapter.call(method, params)

    def check_prices(self, prices):
        wanted, fixed = set(), set()
        for product, contract in self.office.contracts.items():
            months = self.office.months(product)
            wanted |= {
                (product, contract.future(each)) for each in months + [add_months(months[-1], n + 1) for n in range(12)]
            }
            if product == "audjpy" and contract.expiry(months[0]) == self.office.today():
                fixed.add(contract.future(months[0]))
        assert sorted((row["product"], row["month"]) for row in prices) == sorted(wanted)
        assert {row["month"] for row in prices if "fixing" in row} == fixed
        assert all(row["product"] == "gsci" for row in prices if "high" in row)
        for row in (row for row in prices if "fixing" in row):
            assert abs(Decimal(row["aud_usd"]) / Decimal(row["jpy_usd"]) - Decimal(row["fixing"])) < Decimal("0.005")

    def check_step(self, method, params):
        at, product = datetime.fromisoformat(params["at"]).astimezone(CHICAGO), params["product"]
        contract, series = (
            self.office.contracts[product],
            (at.date(), product, params["month"], params["right"], Decimal(params["strike"])),
        )
        expires_today = contract.expiry(params["month"]) == at.date()
        assert at.date() == self.office.today() and (self.latest or at) <= at and at.time() <= time(20)
        self.latest, at_opening = at, at.time() == time(8, 30)
        assert at_opening or (self.timed and product not in ("crude", "copper"))
        if method == "book_trade":
            assert series not in self.closed and params["buyer"] != params["seller"] and params["contracts"] >= 1
            assert at_opening or (expires_today and contract.trading_ends not in (None, at.time()))
            return
        self.closed.add(series)
        assert (series, params["account"]) not in self.instructed
        if method == "book_instruct":
            self.instructed.add((series, params["account"]))
            assert expires_today and (product == "audjpy" or (product == "gsci" and not params["exercise"]))
        else:
            assert params["contracts"] >= 1 and not (product == "audjpy" and expires_today)


def test_a_history_stays_within_the_declared_months():
    office = TakesEveryLiberty(date(2027, 12, 1))
    assert play(adapter_for(office).call, ["copper"], last_month=Month(2027, 12)).findings == []
    assert office.today() == date(2027, 12, 27)


@pytest.mark.parametrize(
    ("start", "without"),
    [
        (date(2027, 10, 22), ()),
        pytest.param(date(2028, 2, 23), ("book_strikes", "time_of_day"), marks=pytest.mark.catalogue),
    ],
)
def test_a_system_that_takes_every_liberty_passes_and_is_sent_only_what_is_promised(start, without):
    monitor = Monitor(TakesEveryLiberty(start), without)
    assert play(monitor.call, days=45).findings == []
    assert monitor.instructed and len(monitor.refs) > 400
