"""The example back office's static data: its calendar, and the terms of five options. It does not use the oracle."""

import math
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_DOWN, Decimal
from functools import cache
from itertools import count
from zoneinfo import ZoneInfo

CHICAGO, NEW_YORK = ZoneInfo("America/Chicago"), ZoneInfo("America/New_York")
MONDAY, WEDNESDAY, THURSDAY, FRIDAY = 0, 2, 3, 4
DAY = timedelta(days=1)


def weekday_from(day: date, weekday: int) -> date:
    return day + timedelta((weekday - day.weekday()) % 7)


def easter(year: int) -> date:
    golden, century = year % 19, year // 100
    moon = (century - century // 4 - (8 * century + 13) // 25 + 19 * golden + 15) % 30
    moon -= moon == 29 or (moon == 28 and golden > 10)
    return weekday_from(date(year, 3, 22) + timedelta(moon), 6)


@cache
def holidays(year: int) -> set[date]:
    fixed = [(1, 1), (7, 4), (12, 25), *([(6, 19)] if year >= 2022 else [])]
    shifts = {5: -DAY, 6: DAY}
    observed = {(day := date(year, *each)) + shifts.get(day.weekday(), 0 * DAY) for each in fixed}
    mondays = {weekday_from(date(year, *each), MONDAY) for each in ((1, 15), (2, 15), (5, 25), (9, 1))}
    return observed | mondays | {weekday_from(date(year, 11, 22), THURSDAY), easter(year) - 2 * DAY}


def is_open(day: date) -> bool:
    return day.weekday() <= FRIDAY and day not in holidays(day.year)


def business_days(day: date, days: int) -> date:
    """Return the date so many business days later, or earlier if the number is negative."""
    for _ in range(abs(days)):
        day += DAY if days > 0 else -DAY
        while not is_open(day):
            day += DAY if days > 0 else -DAY
    return day


def first_of(month: str) -> date:
    return date.fromisoformat(f"{month}-01")


def add_months(month: str, months: int) -> str:
    year, number = divmod(int(month[:4]) * 12 + int(month[5:]) - 1 + months, 12)
    return f"{year}-{number + 1:02}"


def steps(low: Decimal, high: Decimal, step: Decimal) -> set[Decimal]:
    return {step * n for n in range(max(math.ceil(low / step), 1), math.floor(high / step) + 1)}


@dataclass
class Prices:
    settlement: Decimal
    low: Decimal  # of the whole move from the settlement before
    high: Decimal


class Contract:
    """An American option that is exercised at expiry when it is in the money. Each product overrides the rest."""

    size: int
    tick: Decimal
    strike_step: Decimal
    currency = "USD"
    odd_prices: tuple[Decimal, ...] = ()
    trading_ends: time | None = None  # in Chicago, on expiry day
    abandon_by: time | None = None
    cycle: tuple[int, ...] = tuple(range(1, 13))

    def expiry(self, month: str) -> date:
        return business_days(first_of(month), -4)

    def future(self, month: str) -> str:
        return next(each for n in count() if int((each := add_months(month, n))[5:]) in self.cycle)

    def premium(self, price: str, closes_both: bool) -> Decimal | None:
        if price == "cabinet":
            return None
        quoted = Decimal(price)
        return quoted * self.size if quoted in self.odd_prices or (quoted > 0 and not quoted % self.tick) else None

    def takes_notice(self, month: str, at: datetime) -> bool:
        return True

    def in_the_money(self, right: str, strike: Decimal, price: Decimal) -> bool:
        return price > strike if right == "call" else price < strike

    def strikes_due(self, month: str, day: date, prices: Prices, listed: set[Decimal]) -> set[Decimal]:
        """Return strikes that must be listed on the day, after the prices of the day before."""
        reach = 8 * self.strike_step
        return steps(prices.settlement - reach, prices.settlement + reach, self.strike_step)


class Aluminum(Contract):
    size, tick = 44_000, Decimal("0.0005")
    grid = tuple(Decimal(cents) / 100 for cents in (*range(1, 41), *range(42, 121, 2), *range(125, 10_000, 5)))

    def premium(self, price: str, closes_both: bool) -> Decimal | None:
        return Decimal(1) if price == "cabinet" and closes_both else super().premium(price, closes_both)

    def takes_notice(self, month: str, at: datetime) -> bool:
        local = at.astimezone(NEW_YORK)
        return local.time() <= time(16 if local.date() == self.expiry(month) else 15)

    def strikes_due(self, month: str, day: date, prices: Prices, listed: set[Decimal]) -> set[Decimal]:
        if listed and day > business_days(self.expiry(month), -3):
            return set()
        money = next(n for n in count() if prices.settlement * 2 < self.grid[n] + self.grid[n + 1])
        ends = [self.grid[max(money - 6, 0)], self.grid[money + 6], *listed]
        return set(self.grid[self.grid.index(min(ends)) : self.grid.index(max(ends)) + 1])


class Gsci(Contract):
    size, tick, odd_prices = 250, Decimal("0.05"), (Decimal("0.025"),)
    trading_ends, abandon_by = time(13, 40), time(19)

    def expiry(self, month: str) -> date:
        return business_days(first_of(month) - DAY, 11)

    def takes_notice(self, month: str, at: datetime) -> bool:
        return at.astimezone(CHICAGO).time() <= time(19)

    def strikes_due(self, month: str, day: date, prices: Prices, listed: set[Decimal]) -> set[Decimal]:
        due: set[Decimal] = set()
        is_nearest = day > self.expiry(add_months(month, -1))
        for parity, reach in ((0, 20), (1, 12)) if is_nearest else ((0, 20),):
            centres = [prices.settlement]
            if any(strike % 2 == parity for strike in listed):
                centres = [strike for strike in steps(prices.low, prices.high, Decimal(1)) if strike % 2 == parity]
            around = steps(min(centres) - reach, max(centres) + reach, Decimal(1)) if centres else set()
            due |= {strike for strike in around if strike % 2 == parity}
        return due


class Crude(Contract):
    size, tick, odd_prices = 1_000, Decimal("0.01"), (Decimal("0.001"),)

    def expiry(self, month: str) -> date:
        anchor = first_of(add_months(month, -1)).replace(day=25)
        return business_days(anchor, -6 if is_open(anchor) else -7)

    def premium(self, price: str, closes_both: bool) -> Decimal | None:
        return Decimal(1) if price == "cabinet" else super().premium(price, closes_both)

    def strikes_due(self, month: str, day: date, prices: Prices, listed: set[Decimal]) -> set[Decimal]:
        wing, money = Decimal("2.5"), (prices.settlement * 2).quantize(Decimal(1), ROUND_HALF_DOWN) / 2
        band = [money - 10, money + 10, *(strike for strike in listed if strike % wing)]
        low, high = min(band), max(band)
        wings = steps((math.ceil(low / wing) - 10) * wing, (math.floor(high / wing) + 10) * wing, wing)
        return steps(low, high, Decimal("0.5")) | wings


class Copper(Contract):
    size, tick, strike_step, cycle = 25_000, Decimal("0.0005"), Decimal("0.05"), (3, 5, 7, 9, 12)

    def expiry(self, month: str) -> date:
        day = super().expiry(month)
        while not is_open(day + DAY):  # a Friday, or the eve of a holiday
            day = business_days(day, -1)
        return day


class AudJpy(Contract):
    size, tick, strike_step, currency, cycle = 200_000, Decimal("0.01"), Decimal("0.5"), "JPY", (3, 6, 9, 12)
    odd_prices = tuple(Decimal(n) / 1000 for n in (5, 15, 25, 35, 45))
    trading_ends = time(9)

    def expiry(self, month: str) -> date:
        friday = weekday_from(first_of(month).replace(day=15), WEDNESDAY) - 12 * DAY
        return friday if is_open(friday) else business_days(friday, -1)

    def takes_notice(self, month: str, at: datetime) -> bool:
        return False  # it is European, and on expiry day no notice is needed

    def in_the_money(self, right: str, strike: Decimal, price: Decimal) -> bool:
        return (price >= strike) == (right == "call")


CONTRACTS = {"aluminum": Aluminum(), "gsci": Gsci(), "crude": Crude(), "copper": Copper(), "audjpy": AudJpy()}
