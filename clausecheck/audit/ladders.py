"""Whole strike ladders against a settlement history. A ladder is judged once every row has been read."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple, cast

from clausecheck import clause_map
from clausecheck.audit.cells import Unreadable, shown
from clausecheck.audit.checks.base import SERIES, Context
from clausecheck.audit.checks.strikes import strike_of
from clausecheck.audit.contracts import Contract
from clausecheck.audit.history import History
from clausecheck.audit.judge import Judge, fitted
from clausecheck.audit.outcome import Fault, Outcome, failed, not_checked, unreadable
from clausecheck.audit.tally import Place, Tally
from clausecheck.errors import InvalidParams, UserError
from clausecheck.exam.ladder_rules import on_grid, surplus_is_orderly
from clausecheck.protocol.core import Strikes
from clausecheck.protocol.values import Json
from clausecheck.readings import Choices
from clausecheck.text import counted
from clausecheck.waivers import case_id
from oracle import Day, Month, aluminum, exchange_calendar
from oracle.calendar import FIRST_DAY, LAST_DAY, ONE_DAY
from oracle.holidays import disputed_days

MAX_SERIES = 200_000
MAX_MISSING_LISTED = 20
_ABSENT = "not listed"

Listed = dict[Decimal, Place]
Minimums = list[tuple[Choices, list[Decimal]]]


class Chain(NamedTuple):
    product: str
    month: Month
    right: str
    on: date | None

    def __str__(self) -> str:
        return f"{self.product} {self.month}{self.right and f' {self.right}s'}{f' on {self.on}' if self.on else ''}"


class Ladders:
    def __init__(self, history: History, judge: Judge, tally: Tally) -> None:
        self._history, self._judge, self._tally = history, judge, tally
        self._chains: dict[Chain, Listed] = {}
        self._series = 0
        self._last_day = max(max(days) for days in history.values())

    def add(self, context: Context, contract: Contract, cells: dict[str, str], place: Place) -> None:
        if contract.product not in clause_map.GRID:
            return
        try:
            strike = strike_of(context, contract, cells.get("strike", ""), cells.get(SERIES, ""))
        except Unreadable:
            return  # the check of the grid reports it
        if strike is None:
            return
        try:
            on = context.habits.moment("date", cells["date"]).day if "date" in cells else None
            if on and not FIRST_DAY < on < LAST_DAY:
                raise Unreadable("date", cells["date"], f"a date from {FIRST_DAY.year} to {LAST_DAY.year}")
            month = context.month(contract, cells.get("expiry", ""), str(on or self._last_day))
        except Unreadable as error:
            self._tally.record(unreadable(error), place, late=True)
            return
        assert month is not None  # there is always a date to place a one-digit year by
        chain = Chain(contract.product, month, contract.right or "", on)
        self._chains.setdefault(chain, {}).setdefault(strike, place)
        self._series += 1
        if self._series > MAX_SERIES:
            raise UserError(f"has more than the limit of {MAX_SERIES:,} strikes for --settlements; split it by month")

    def judge(self) -> None:
        if not self._chains:
            raise UserError("has no aluminum, gsci or crude strikes to hold against --settlements")
        for chain, listed in self._chains.items():
            days = self._days_before(chain)
            if not days:
                self._tally.count(
                    not_checked(f"the ladder of {chain}, which has no settlements before it"), len(listed)
                )
                continue
            try:
                outcomes = list(self._outcomes(chain, listed, days))
            except InvalidParams as error:
                raise UserError(f"cannot work out the ladder of {chain}: {error}") from None
            for outcome, place in outcomes:
                self._tally.count(outcome)
                self._tally.record(outcome, place, late=True)

    def _days_before(self, chain: Chain) -> list[Day]:
        """A row on a holiday repeats the day before, and is left out."""
        for product, month in ((chain.product, chain.month), ("", chain.month), (chain.product, None), ("", None)):
            if days := self._history.get((product, month)):
                break
        else:
            return []
        sharing = {
            (other.product, other.month)
            for other in self._chains
            if product in ("", other.product) and month in (None, other.month)
        }
        if len(sharing) > 1:
            raise UserError(
                f"has the strikes of {len(sharing)} contracts, but the settlements do not say whose they are; "
                "give them product and month columns"
            )
        calendar, disputed = exchange_calendar(chain.product), disputed_days(chain.product)
        return [
            days[day]
            for day in sorted(days)
            if (chain.on is None or day < chain.on) and (calendar.is_open(day) or day in disputed)
        ]

    def _minimums(self, params: Json) -> Minimums:
        answers = self._judge.permitted.answers("strikes", params)
        return [(choices, cast(Strikes, answer).strikes) for choices, answer in answers]

    def _outcomes(self, chain: Chain, listed: Listed, days: list[Day]) -> Iterator[tuple[Outcome, Place]]:
        product, terms = chain.product, self._judge.own.terms[chain.product]
        params = {"product": product, "month": str(chain.month), "days": [_on_the_wire(day) for day in days]}
        minimums = self._minimums(params)
        opening = self._minimums(params | {"days": params["days"][:1]})
        first_lists = [strikes for _, strikes in opening]
        # A strike that is off the grid is already a finding.
        actual = sorted(strike for strike in listed if on_grid(product, strike, terms))
        first_place = next(iter(listed.values()))

        def fault(strike: Decimal, expected: str, got: str, why: str) -> Fault:
            clause = _clause(product, strike, days, opening[0][1], unwanted=expected == _ABSENT)
            case = case_id(clause, "strikes", {"month": str(chain.month), "strike": shown(strike)})
            return Fault(clause, case, "strike", expected, got, why)

        fitting = [choices for choices, minimum in minimums if minimum == actual]
        surplus = [
            choices
            for choices, minimum in minimums
            if minimum not in first_lists and surplus_is_orderly(product, actual, minimum, terms)
        ]
        own, own_minimum = minimums[0]
        if fitting or surplus:
            if not fitting:
                self._tally.notes.append(f"{chain}: further consecutive strikes are listed where additions were due.")
            # The clause of the newest strikes is the one that this ladder shows to hold.
            newest = max(set(own_minimum) - set(opening[0][1]) or own_minimum or actual or listed)
            witness = fault(newest, "one reading throughout", f"{counted(len(actual), 'strike')} of {chain}", "")
            yield fitted(witness, fitting or surplus, own), first_place
            return

        _, nearest = min(minimums, key=lambda each: len(set(each[1]) ^ set(actual)))
        why = self._judge.reasoning("strikes", params)
        missing = sorted(set(nearest) - set(actual))
        for strike in missing[:MAX_MISSING_LISTED]:
            beside = listed[min(listed, key=lambda other: abs(other - strike))]
            more = f" In all, {len(missing)} are missing." if len(missing) > MAX_MISSING_LISTED else ""
            yield failed(fault(strike, shown(strike), _ABSENT, f"It is due for {chain}.{more} {why}")), beside
        extra = sorted(set(actual) - set(nearest))
        whole = sorted({*actual, *nearest})
        if not extra or (nearest not in first_lists and surplus_is_orderly(product, whole, nearest, terms)):
            return
        if gap := _first_gap(chain, days):
            yield not_checked(f"strikes beyond the ladder of {chain}, since the settlements lack {gap}"), first_place
        else:
            for strike in extra:
                yield (
                    failed(fault(strike, _ABSENT, shown(strike), f"It is not due for {chain}. {why}")),
                    listed[strike],
                )


def _on_the_wire(day: Day) -> Json:
    return {name: str(value) for name, value in day._asdict().items() if value is not None}


def _first_gap(chain: Chain, days: list[Day]) -> date | None:
    """A business day without a settlement, which might have brought further strikes."""
    calendar, known = exchange_calendar(chain.product), {day.date for day in days} | set(disputed_days(chain.product))
    span = ((chain.on or days[-1].date) - days[0].date).days
    between = (days[0].date + ONE_DAY * n for n in range(span))
    return next((day for day in between if calendar.is_open(day) and day not in known), None)


def _clause(product: str, strike: Decimal, days: list[Day], opening: list[Decimal], unwanted: bool) -> str:
    if len(days) == 1 or strike in opening or product == "gsci":
        return clause_map.FIRST_DAY[product]
    if product == "crude":
        return "310.05(C)"
    settlements = [day.settlement for day in days]
    reached = aluminum.first_day_strikes(min(settlements))[0], aluminum.first_day_strikes(max(settlements))[-1]
    if unwanted and reached[0] <= strike <= reached[1]:
        return "XX.02(E)"  # a settlement called for it, but too close to expiry
    return "XX.02(C)" if strike > opening[-1] else "XX.02(D)"
