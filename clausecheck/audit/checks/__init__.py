"""This package holds the checks, and chooses those that a table's columns allow."""

from collections.abc import Collection
from functools import partial

from clausecheck.audit.checks import exercise, late, listing, strikes, terms, trades
from clausecheck.audit.checks.context import SERIES, Context, RowCheck
from clausecheck.audit.contracts import CLAIMED, Contract
from clausecheck.audit.dates import in_calendar, year_in
from clausecheck.audit.formats.sheet import NoTable
from clausecheck.audit.headers import NAMING, TERMS, base, holds, is_of_another
from clausecheck.audit.outcome import RowOutcome
from oracle.calendar import FIRST_DAY, LAST_DAY

_AT_EXPIRY = ("exercised", "strike", SERIES, "settlement", "contrary_at", "expiry", "date")

_of_options = partial(RowCheck, reads_futures=False)

# Each check with the columns that it cannot do without. It judges the first of its roles, and the first that can does.
_CHECKS = (
    ({"expiry"}, RowCheck(listing.expiry, ("expiry", "expiry_time", "time_zone"), needs_month=True)),
    (
        {"underlying"},
        RowCheck(listing.underlying, ("underlying", "underlying_code", "expiry", "date"), needs_month=True),
    ),
    ({"underlying_expiry"}, RowCheck(listing.underlying_expiry, ("underlying_expiry", "expiry"), needs_month=True)),
    ({"style"}, RowCheck(listing.style, ("style",))),
    ({"cfi"}, RowCheck(listing.coded_style, ("cfi",))),
    ({"multiplier"}, RowCheck(terms.multiplier, ("multiplier",))),
    ({"tick"}, RowCheck(terms.tick, ("tick", "tick_factor"))),
    ({"tick_value"}, RowCheck(terms.tick_value, ("tick_value",))),
    ({"currency"}, RowCheck(terms.currency, ("currency",))),
    ({"price", "averages"}, _of_options(trades.price, ("price", "both_liquidate", "quantity"))),
    ({"price"}, _of_options(trades.price, ("price", "both_liquidate"))),
    ({"average_price"}, RowCheck(trades.average_price, ("average_price", "quantity"))),
    ({"quote"}, RowCheck(trades.quote, ("quote",))),
    ({"premium", "price"}, _of_options(trades.premium, ("premium", "price"))),
    ({"premium"}, RowCheck(trades.premium_alone, ("premium",))),
    ({"total_premium", "price", "quantity"}, _of_options(trades.premium, ("total_premium", "price", "quantity"))),
    (
        {"total_premium", "premium", "quantity"},
        _of_options(trades.total_of_premiums, ("total_premium", "premium", "quantity")),
    ),
    ({"total_premium", "quantity"}, _of_options(trades.total_alone, ("total_premium", "quantity"))),
    ({SERIES}, _of_options(strikes.grid, ("strike", SERIES))),
    ({"exercised", "settlement"}, RowCheck(exercise.outcome, _AT_EXPIRY, needs_month=True)),
    ({"settlement", "aud_usd", "jpy_usd"}, RowCheck(exercise.fixing, ("settlement", "aud_usd", "jpy_usd"))),
)
CLAIMS = {check.roles[0]: check for _, check in _CHECKS if check.roles[0] in CLAIMED}


def plan(context: Context, mapped: Collection[str], product_given: bool, ladders: bool) -> list[RowCheck]:
    """Return a table's checks. Settle what `price` and `premium` mean, and keep only the columns that will be read."""
    table, columns = context.table, context.table.columns
    _settle_prices(context, mapped)
    dates_matter = ladders or bool(late.dated_by(context))
    present = {*columns, *([SERIES] if context.has("symbol", "description", "strike") else [])}
    present |= {"averages"} if "average" in table.layout.rows else set()
    chosen: dict[str, RowCheck] = {}
    for needs, check in _CHECKS:
        if needs <= present:
            chosen.setdefault(check.roles[0], check)
    if "expiry" in columns:
        # The expiry places a one-digit year, and time stamps would defeat the caches.
        chosen = {role: check._replace(roles=_without_date(check.roles)) for role, check in chosen.items()}
    if context.judge.rulebook.amendments:
        chosen = {role: check if check.needs_month else _dated(check) for role, check in chosen.items()}
    further = [role for role in columns if role != base(role) and base(role) in chosen]
    checks = [*chosen.values(), *(_for_column(chosen[base(role)], role) for role in further)]
    if not checks:
        raise NoTable(
            "has no column to check, such as expiry, underlying, style, price, strike or exercised; "
            f"{table.listing()}. Name one with --column, as in --column expiry=HEADER"
        )
    if not (product_given or context.has("product", "symbol", "description", "underlying")):
        raise NoTable(
            f"has no product or symbol column; {table.listing()}. "
            "Name the product with --product, or its column with --column product=HEADER"
        )
    if "exercised" in columns and "settlement" not in columns:
        raise NoTable(
            "has outcomes but no settlement or fixing price to check them against; name that column with "
            "--column settlement=HEADER, or leave the outcomes out with --column exercised="
        )
    read = {*NAMING, *(role for check in checks for role in check.roles)}
    read |= {"quantity"} if "premium" in read else set()
    read -= set() if "expiry_time" in columns else {"time_zone"}
    read |= {"date", "quantity"} if dates_matter else set()
    for role in sorted(columns.keys() - read):
        if role in mapped and role != "date":
            raise NoTable(f"lacks the other columns that a check of the {role} needs; {table.listing()}")
        if role in (*TERMS, "total_premium", "settlement", "expiry_time") and table.sampled(columns[role]):
            table.left_unchecked.append(
                f"the column {table.name_of(role)!r}, since the others that its check needs are missing"
            )
        del columns[role]
    return checks


def _settle_prices(context: Context, mapped: Collection[str]) -> None:
    table, columns = context.table, context.table.columns
    at_expiry = context.has("exercised") or {"aud_usd", "jpy_usd"} <= columns.keys()
    if at_expiry and "price" in columns and "settlement" not in columns:
        columns["settlement"] = columns.pop("price")
    name = table.name_of("settlement")
    if (
        name
        and not at_expiry
        and "settlement" not in mapped
        and not (is_of_another(name) or holds("fixing|final", name))
    ):
        quotes = sum(base(role) == "quote" for role in columns)
        columns[f"quote {quotes + 1}" if quotes else "quote"] = columns.pop("settlement")  # the option's own


def _dated(check: RowCheck) -> RowCheck:
    """Wrap a check so that it gets the row's month and day, on which an amendment's terms depend."""

    def judge(context: Context, contract: Contract, *texts: str) -> RowOutcome:
        *own, expiry, day = texts
        month = context.month(contract, expiry, day) if contract.period else None
        when = [("contract_month", str(month))] if in_calendar(month) else []
        if year_in(day):
            days = {moment.day_in(contract.chapter.zone) for moment in context.conventions.moments("date", day)}
            when += [("trade_date", str(each)) for each in days if len(days) == 1 and FIRST_DAY < each < LAST_DAY]
        return check.judge(context, contract._replace(when=tuple(when)), *own)

    return RowCheck(judge, (*check.roles, "expiry", "date"), needs_month=True)


def _without_date(roles: tuple[str, ...]) -> tuple[str, ...]:
    return tuple("" if role == "date" else role for role in roles)


def _for_column(check: RowCheck, role: str) -> RowCheck:
    return check._replace(roles=(role, *check.roles[1:]))
