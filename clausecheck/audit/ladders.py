"""This module gathers whole strike ladders, to check against a settlement history once every row has been read."""

from datetime import date
from itertools import takewhile

from clausecheck.audit.cells import Unreadable
from clausecheck.audit.checks.context import SERIES, Context
from clausecheck.audit.checks.ladder import Chain, Listed, ladder
from clausecheck.audit.checks.strikes import strike_of
from clausecheck.audit.contracts import Contract
from clausecheck.audit.formats.sheet import refuse_over
from clausecheck.audit.history import Future, History
from clausecheck.audit.judge import Judge
from clausecheck.audit.outcome import not_checked, unreadable
from clausecheck.audit.score import Place, Score
from clausecheck.base.errors import InvalidParams, UserError
from clausecheck.parts import Strikes
from oracle import Day, Month

MAX_SERIES = 200_000


class Ladders:
    def __init__(self, history: History, judge: Judge, score: Score) -> None:
        self._history, self._judge, self._score = history, judge, score
        self._chains: dict[Chain, Listed] = {}
        self._series = 0
        self._last_day = max(max(days) for days in history.values())

    def add(self, context: Context, contract: Contract, cells: dict[str, str], place: Place) -> None:
        if not contract.chapter.find(Strikes):
            return
        try:
            strike = strike_of(context, contract, cells.get("strike", ""), cells.get(SERIES, ""))
        except Unreadable:
            return  # the check of the grid reports it
        if strike is None:
            return
        self._series += 1
        refuse_over(self._series, MAX_SERIES, "strikes for --settlements; split it by month")
        try:
            on = context.conventions.day(cells["date"]) if "date" in cells else None
            month = context.month(contract, cells.get("expiry", ""), str(on or self._last_day))
        except Unreadable as error:
            self._score.record(unreadable(error), place, late=True)
            return
        assert month is not None  # there is always a date to place a one-digit year by
        chain = Chain(contract.product, month, contract.right or "", on)
        self._chains.setdefault(chain, {}).setdefault(strike, place)

    def judge(self) -> None:
        if not self._chains:
            products = ", ".join(self._judge.rulebook.answering("strikes"))
            raise UserError(f"has no strikes of {products} to check against --settlements")
        owners: dict[Future, tuple[str, Month]] = {}
        for chain, listed in self._chains.items():
            futures = ((chain.product, chain.month), ("", chain.month), (chain.product, None), ("", None))
            future = next((each for each in futures if each in self._history), futures[0])
            if owners.setdefault(future, futures[0]) != futures[0]:
                raise UserError(
                    "has the strikes of several contracts, but the settlements do not say whose they are; "
                    "give them product and month columns"
                )
            days, missing = self._days_before(chain, future)
            if missing or not days:
                lack = f"whose settlement of {missing} is missing" if missing else "which has no settlements before it"
                extent = "later additions to the ladder" if days else "the ladder"
                self._score.count(not_checked(f"{extent} of {chain.product} {chain.month}, {lack}"), len(listed))
            if not days:
                continue
            try:
                outcomes = list(ladder(self._judge, chain, listed, days, cut_short=bool(missing)))
            except (InvalidParams, ValueError) as error:
                raise UserError(f"cannot work out the ladder of {chain}: {error}") from None
            for outcome, place in outcomes:
                self._score.count(outcome, 1 if outcome.clause else len(listed))
                self._score.record(outcome, place, late=True)

    def _days_before(self, chain: Chain, future: Future) -> tuple[list[Day], date | None]:
        """Return the days before the first missing settlement, and its date. Holidays are left out."""
        chapter = self._judge.rulebook.chapters[chain.product]
        calendar, disputed = chapter.business_days, chapter.disputed
        rows = [
            (on, day)
            for on, day in sorted(self._history.get(future, {}).items())
            if (chain.on is None or on < chain.on) and (calendar.is_open(on) or (day and on in disputed))
        ]
        days = [day for _, day in takewhile(lambda row: row[1], rows) if day]
        return days, rows[len(days)][0] if len(days) < len(rows) else None
