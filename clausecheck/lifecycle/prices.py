"""Invents the futures prices of a history, inside the range that a market could bring."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from itertools import chain, count, repeat
from random import Random

from clausecheck.lifecycle.steps import Quote
from clausecheck.protocol.book_messages import PriceRow
from clausecheck.reference.book_rules import BookRules
from oracle import Month
from oracle.prices import floor_to

LOWEST, HIGHEST = Decimal("0.4"), Decimal(2)  # times the chapter's typical strike
# A ladder's market first climbs and then falls, in percent of that strike, so that it crosses the tiers of its grid.
SWEEP = [Decimal(percent) / 100 for percent in (*range(100, 170, 2), *range(170, 40, -2), *[40] * 10)]
MARGIN = Decimal("1.2")
_RATE_STEP = Decimal("0.000001")


def price_step(rules: BookRules) -> Decimal:
    """Return the smallest move of a settlement, which is taken to be the option's tick."""
    return getattr(rules.chapter.rules.TERMS, "tick", rules.strike_step / 100)


class PriceWalk:
    """A seeded walk that mostly drifts, sometimes jumps, and often stops on a strike or midway between two."""

    def __init__(self, rules: BookRules, random: Random) -> None:
        self._rules, self._random, self._step = rules, random, price_step(rules)
        self._level = rules.typical_price
        self._trend = chain(SWEEP if rules.ladder else (), repeat(Decimal(1)))
        self._tie = rules.ladder.prices_for(rules.chapter).unit if rules.ladder else self._step

    def advance(self) -> None:
        percent = self._random.randint(-12, 12) if self._random.random() < 0.08 else self._random.uniform(-1.5, 1.5)
        pull = (self._rules.typical_price * next(self._trend) - self._level) / 6
        self._level = self.within_range(self._level * (1 + round(Decimal(percent), 2) / 100) + pull)

    def within_range(self, price: Decimal) -> Decimal:
        """Return the nearest price on the tick that leaves room in the market range for a day's high and low."""
        typical, market = self._rules.typical_price, self._rules.chapter.bounds
        lowest, highest = max(typical * LOWEST, market.lowest * MARGIN), min(typical * HIGHEST, market.highest / MARGIN)
        return floor_to(min(max(price, lowest), highest), self._step)

    def quote(self, future: Month) -> Quote:
        """Return a future's prices. Each month has its own, so that taking another month's would show."""
        price = self._level * (1 + Decimal(future.number - 6) / 200)
        settlement = floor_to(floor_to(price, self._tie) if self._random.random() < 0.3 else price, self._step)
        if not self._rules.counts_high_and_low or self._random.random() < 0.5:
            return Quote(settlement)
        above, below = (floor_to(settlement * self._random.randint(0, 30) / 1000, self._step) for _ in "hl")
        return Quote(settlement, settlement + above, settlement - below)


def price_rows(rules: BookRules, day: date, wanted: Mapping[Month, Quote]) -> tuple[dict[Month, Quote], list[PriceRow]]:
    """Return the quotes as they are sent, and their rows. Only an expiring month's future has a fixing."""
    near = (Month.of(day).plus(ahead) for ahead in range(3) if "fixing" in rules.chapter.methods)
    fixed = {rules.future(month) for month in near if day in rules.last_days(month)}
    quotes, rows = {}, []
    for future, quote in wanted.items():
        rates, fixing = _rates(rules, quote.fixing or quote.settlement) if future in fixed else ({}, None)
        quotes[future] = quote._replace(fixing=fixing)
        rows.append(PriceRow(product=rules.product, month=str(future), **quotes[future]._asdict(), **rates))
    return quotes, rows


def _rates(rules: BookRules, wanted: Decimal) -> tuple[dict[str, Decimal], Decimal]:
    """Return two dollar rates and the fixing that they give with no tie, which is the one wanted if any can be."""
    (dividend_name, _), (divisor_name, typical) = rules.chapter.methods["fixing"].examples[0].items()
    for attempt in count():
        divisor = Decimal(typical) + attempt * _RATE_STEP
        rates = {dividend_name: round(wanted * divisor, 4), divisor_name: divisor}
        fixings = {answer.price for answer in rules.answers("fixing", **rates)}
        if len(fixings) == 1 and (wanted in fixings or attempt > 200):
            break
    return rates, fixings.pop()
