"""This module judges a batch of rows by look-up.

A big export repeats few values in each column, so each check is worked out once for each distinct set of the cells that
it reads.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from itertools import product
from operator import attrgetter, call

from clausecheck.audit.cells import Unreadable
from clausecheck.audit.checks import CLAIMS, late
from clausecheck.audit.checks.context import SERIES, Context, RowCheck
from clausecheck.audit.checks.listing import placed, underlying_expiry
from clausecheck.audit.contracts import Contract, Identifier
from clausecheck.audit.formats.column import Column
from clausecheck.audit.formats.sheet import Batch
from clausecheck.audit.headers import NAMING, OF_THE_CONTRACT, base
from clausecheck.audit.judge import Unjudged
from clausecheck.audit.marks import markers
from clausecheck.audit.memo import Budget, Memo
from clausecheck.audit.outcome import NOTHING, RowOutcome, not_checked, unreadable
from clausecheck.audit.products import series_in
from clausecheck.audit.sections import is_subtotal
from clausecheck.audit.series import MIN_ROWS, Cells, Strike, halved, with_strikes, without_strikes
from clausecheck.base.errors import InvalidParams

_FAULT_BYTES, _LISTING_BYTES = 1_200, 600
_SEVERAL_STRIKES = re.compile(r"[CP]?[0-9.]+[CP]?( ?/ ?[CP]?[0-9.]+[CP]?){1,3}")
_LATE = RowCheck(late.traded_in_time, ("date",), needs_month=True)

# One look-up can find a row's contract and judge these too.
_OF_THE_CONTRACT = {*OF_THE_CONTRACT, "underlying_code", "tick_factor", "expiry_time", "time_zone"}

Judging = Callable[..., RowOutcome]  # one check of one contract, which takes the cells that the table has for it


@dataclass(frozen=True, eq=False, slots=True)
class Listing:
    """A listing is what a row's contract alone decides. Most contracts share one, which keeps look-ups quick."""

    outcomes: tuple[RowOutcome, ...]
    further: tuple[Judging, ...]  # the checks that go beyond the contract
    contract: Contract  # only as far as it is asked for


@dataclass(frozen=True, eq=False, slots=True)
class _Settled:
    """This check reads no cell, so that the prices of futures and other products cost nothing."""

    outcome: RowOutcome

    def __call__(self, *_: str) -> RowOutcome:
        return self.outcome


class Lookups:
    def __init__(self, context: Context, checks: list[RowCheck], identifier: Identifier, keep_contracts: bool) -> None:
        self._keep_contracts, self._dates_matter = keep_contracts, bool(late.dated_by(context))
        self._context, self._identifier, columns = context, identifier, context.table.columns
        self._text = context.conventions.text
        present = {*columns, *([SERIES] if "symbol" in columns else [])}
        roles = {check: tuple(role for role in check.roles if role in present) for check in checks}
        self._contract_checks = {c: r for c, r in roles.items() if r and _OF_THE_CONTRACT.issuperset(map(base, r))}
        self._row_checks = {c: r for c, r in roles.items() if c not in self._contract_checks}
        self._listing_roles = [role for role in columns if role in NAMING or base(role) in _OF_THE_CONTRACT]
        self._listing_roles += [role for role in ("strike", SERIES) if role in present]
        budget = Budget()
        self._markers = markers(context.table, context.codes, budget)
        self._gists = {
            "description": Memo(self._description, budget),
            "strike": Memo(self._reduced_strike, budget),
            SERIES: Memo(_reduced_series, budget),
        }
        self._listings = Memo(self._listing, budget, lambda _: _LISTING_BYTES)
        self._shared = Memo(Listing, budget, lambda _: _LISTING_BYTES)
        self._judgings: Memo[Judging] = Memo(self._judging, budget, lambda _: _LISTING_BYTES)
        self._judgings_with_strikes = Memo(self._judging_with_strikes, budget)
        self._outcomes: Memo[RowOutcome] = Memo(call, budget, lambda it: _FAULT_BYTES if it.fault or it.witness else 0)
        self._days = Memo(late.latest_day, budget)
        self._risky_days = Memo(lambda listing, year: late.first_risky_day(context, listing.contract, year), budget)

    def judge(self, batch: Batch, whole: Cells) -> tuple[Column[Listing], list[Column[RowOutcome]]]:
        """Return each row's listing, and a column of outcomes for each check that goes beyond the contract."""
        may_share = len(batch.rows) >= MIN_ROWS and not self._keep_contracts
        cells, strikes = without_strikes(self._context.codes, whole, len(batch.rows)) if may_share else (whole, [])
        cells, marks = halved(cells), [marker(batch.column(index)) for index, marker in self._markers.items()]
        listings = self._listings_of(cells, marks)
        if strikes:
            listings = self._as_written(listings, whole, marks)
            if SERIES in cells:
                cells[SERIES] = cells[SERIES].mapped(lambda row: row[0] if series_in(row[0]) else "")
        further, words = [], self._context.table.layout.words
        for number, (check, roles) in enumerate(self._row_checks.items()):
            judgings = listings.mapped(partial(_further, number))
            if strikes and check.needs_series:
                judgings = self._judgings_with_strikes.each(judgings, *strikes)
            settled: dict[Judging, RowOutcome] = {it: it.outcome for it in judgings.tally() if isinstance(it, _Settled)}
            is_total = roles[::2] == ("total_premium", "quantity") and words.keys().isdisjoint(roles)
            compute = self._totals if is_total else self._outcomes.each
            further.append(judgings.except_for(settled, compute, *(cells[role] for role in roles)))
        return listings, further

    def _listings_of(self, cells: Cells, marks: Sequence[Column[str]]) -> Column[Listing]:
        gists = self._gists
        named = (gists[role].each(cells[role]) if role in gists else cells[role] for role in self._listing_roles)
        return self._listings.each(*(*named, *marks) or [next(iter(cells.values())).starts(0)])

    def _as_written(self, listings: Column[Listing], whole: Cells, marks: Sequence[Column[str]]) -> Column[Listing]:
        """Read each self-contradicting row again with its strikes, since its finding quotes them."""

        def again(_: Column[Listing], *columns: Column[str]) -> Column[Listing]:
            return self._listings_of(halved(dict(zip(whole, columns, strict=False))), columns[len(whole) :])

        sound = {listing: listing for listing in listings.tally() if not listing.outcomes[0].fault}
        return listings.except_for(sound, again, *whole.values(), *marks)

    def _totals(self, judgings: Column[Judging], *columns: Column[str]) -> Column[RowOutcome]:
        return judgings.in_proportion(self._outcomes.__getitem__, attrgetter("fault"), *columns)

    def late_trades(self, listings: Column[Listing], cells: Cells) -> dict[int, RowOutcome]:
        """Return the late trades by row. Only time stamps near or after a contract's last day are read in full."""
        if not self._dates_matter:
            return {}
        stamps = cells["date"]
        length = late.day_length(stamps.at([0])[0])
        days = stamps.starts(length).mapped(lambda row: self._days[length, row[0]])
        latest = {day and day.year: day for day in sorted(days.tally(), key=str)}
        if not any(map(self._is_risky, product(listings.tally(), latest.values()))):
            return {}
        places = listings.mapped(self._is_risky, days).places({True})
        outcomes = {
            place: self._outcomes[self._judging_of(_LATE, _LATE.roles, listing.contract), stamp]
            for place, listing, stamp in zip(places, listings.at(places), stamps.at(places), strict=True)
        }
        return {place: outcome for place, outcome in outcomes.items() if outcome is not NOTHING}

    def _is_risky(self, row: tuple[Listing, date | None]) -> bool:
        listing, day = row
        return day >= self._risky_days[listing, day.year] if day else bool(listing.contract.product)

    def _description(self, text: str) -> str:
        """Return a description only if it may be a symbol. Most are prose, which would defeat the caches."""
        return text if self._context.codes.name(text).specific or text[:5].count(":") or "-" in text[:9] else ""

    def _reduced_strike(self, cell: str) -> str:
        """Reduce a strike to whether there is one, or to "total" or "spread"."""
        text = self._text("strike", cell)
        if is_subtotal(text) or _SEVERAL_STRIKES.fullmatch(text):
            return "total" if is_subtotal(text) else "spread"
        return "some" if text.strip("0.,") else ""  # a future's is often zero

    def _listing(self, *texts: str) -> Listing:
        cells = dict(zip(self._listing_roles, texts, strict=False))
        marks = "".join(texts[len(cells) :]).split()
        strike, series = cells.pop("strike", ""), cells.pop(SERIES, " ")
        marks += [gist for gist in (strike, series) if gist in ("total", "spread")]
        cells["symbol"] = f"{cells.get('symbol', '')} {series[1:]}"
        contract = self._identifier.identify(cells, series[0].strip(), bool(strike), marks)
        if "\0" in "".join(cells.values()):
            contract = Contract(outcome=unreadable(Unreadable("", "a NUL character", "text")))
        if contract.product:
            expiries = [
                self._text(role, text) for role, text in (*cells.items(), *contract.claims) if base(role) == "expiry"
            ]
            contract = placed(self._context, contract, next(filter(None, expiries), ""))
        outcomes = self._of_the_contract(contract, cells) if contract.product else []
        further = tuple(self._judging_of(*each, contract) for each in self._row_checks.items())
        kept = contract if self._keep_contracts else contract.as_seen(self._dates_matter, False)
        return self._shared[(contract.outcome, *outcomes), further, kept]

    def _of_the_contract(self, contract: Contract, cells: dict[str, str]) -> list[RowOutcome]:
        """Judge the contract's own terms. A blank is ignored if another column or the symbol gives the term."""
        filled = [roles[0] for roles in self._contract_checks.values() if self._text(roles[0], cells[roles[0]])]
        claims = dict(contract.claims)
        said = {*map(base, filled), *claims}
        outcomes = [
            self._outcomes[self._judging_of(check, roles, contract), *map(cells.__getitem__, roles)]
            for check, roles in self._contract_checks.items()
            if roles[0] in filled or base(roles[0]) not in said
        ]
        for role, text in contract.claims:
            texts = {"expiry": claims.get("expiry", cells.get("expiry", "")), role: text}
            outcome = self._outcomes[self._judging_of(CLAIMS[role], tuple(texts), contract), *texts.values()]
            outcomes.append(_in_column(outcome, role, "symbol"))
        return outcomes

    def _judging_of(self, check: RowCheck, roles: Sequence[str], contract: Contract) -> Judging:
        """Return a check bound to a contract. Contracts share it if they differ only in what it does not read."""
        return self._judgings[check, roles, contract.as_seen(check.needs_month, check.needs_series)]

    def _judging(self, check: RowCheck, roles: Sequence[str], contract: Contract) -> Judging:
        if contract.future and not check.reads_futures:
            return _Settled(self._judge(check, roles, contract, *[""] * len(roles)))
        return partial(self._judge, check, roles, contract) if contract.product else _Settled(NOTHING)

    def _judging_with_strikes(self, judging: Judging, *strikes: Strike) -> Judging:
        if not isinstance(judging, partial):
            return judging
        check, roles, contract = judging.args
        return self._judgings[check, roles, with_strikes(contract, strikes)]

    def _judge(self, check: RowCheck, roles: Sequence[str], contract: Contract, *cells: str) -> RowOutcome:
        texts = list(map(self._text, roles, cells))
        if roles != check.roles:
            texts = [texts[roles.index(role)] if role in roles else "" for role in check.roles]
        try:
            outcome = check.judge(self._context, contract, *texts)
        except Unreadable as error:
            outcome = unreadable(error)
        except Unjudged as why:
            outcome = not_checked(str(why))
        except (InvalidParams, ArithmeticError):
            outcome = unreadable(Unreadable(base(check.roles[0]), texts[0], "a value small enough to work with"))
        if outcome.fault:
            outcome = _in_column(outcome, base(check.roles[0]), check.roles[0])
            borrowed = "expiry" if check.judge is underlying_expiry else "price"
            return outcome if "price" in roles[1:] else _in_column(outcome, borrowed, check.roles[0])
        return outcome


def _reduced_series(tail: str) -> str:
    """Reduce a symbol's tail to its right or "spread". Any other tail is kept, after a space."""
    series = series_in(tail)
    return "spread" if _SEVERAL_STRIKES.fullmatch(tail) else series[0] if series else f" {tail}"


def _further(number: int, row: tuple[Listing]) -> Judging:
    return row[0].further[number]


def _in_column(outcome: RowOutcome, role: str, column: str) -> RowOutcome:
    """Return the outcome with its fault under the role of the column that the value came from."""
    fault = outcome.fault
    return replace(outcome, fault=fault._replace(role=column)) if fault and fault.role == role != column else outcome
