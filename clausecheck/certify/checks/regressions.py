"""A regression is a few fixed requests that one kind of mistake gets wrong. They are data, and the oracle answers them.

`features/regressions.toml` is for every chapter that has the method, and each chapter's folder may have its own.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cache, partial
from pathlib import Path

import msgspec

from clausecheck.base.files import read_toml, shipped
from clausecheck.certify.checks.context import CheckContext
from clausecheck.certify.checks.declaration import Declaration
from clausecheck.parts import Chapter
from clausecheck.parts.inputs import Aside, InTurn
from clausecheck.protocol.methods import OPTION_OF
from clausecheck.protocol.values import Json
from oracle import Month

FILE = "regressions.toml"
DAYS_BEFORE_EXPIRY = 60  # business days, at which a path ends unless it says otherwise

_YEAR_AND_MONTH = re.compile("[0-9]{4}-[0-9]{2}")


class Regression(msgspec.Struct, forbid_unknown_fields=True, kw_only=True):
    """In `requests`, a path may be given as `settlements`, with `ends` in business days before its expiry."""

    id: str
    finds: str  # the mistake, as a sentence
    method: str
    clauses: tuple[str, ...] = ()
    only: tuple[str, ...] | None = None  # the fields to judge, where the others belong to another clause
    after: tuple[str, Json] | None = None  # a request to send before each, only for what it leaves behind
    requests: list[Json]


@cache
def _regressions(path: Path) -> list[Regression]:
    return read_toml(path, dict[str, list[Regression]])["regression"] if path.exists() else []


def declarations(chapter: Chapter) -> Iterator[Declaration]:
    own = [] if chapter.outside_folder else _regressions(chapter.folder / FILE)
    for each in (*_regressions(shipped("features") / FILE), *own):
        yield Declaration(
            id=each.id,
            title=f"Regression: {each.finds.rstrip('.')}",
            cases=partial(_cases, each),
            methods=(each.method,),
            options=tuple(name for name in OPTION_OF if all(name in request for request in each.requests)),
            clauses=partial(_clauses, each),
            only=each.only,
            weight=12,
        )


def _clauses(regression: Regression, chapter: Chapter) -> object:
    return regression.clauses or chapter.clause(regression.method)


def _cases(regression: Regression, context: CheckContext) -> Iterator[InTurn]:
    before = [Aside(*regression.after)] if regression.after else []
    requests = [_with_path(context, each) for each in regression.requests if _is_in_months(context, each)]
    yield InTurn([each for request in requests for each in (*before, request)])


def _is_in_months(context: CheckContext, request: Json) -> bool:
    dated = request.get("month") or _YEAR_AND_MONTH.search(str({**request, "holidays": None}))
    return not dated or Month.parse(dated if isinstance(dated, str) else dated[0]) in context.months


def _with_path(context: CheckContext, request: Json) -> Json | None:
    if "settlements" not in request:
        return request
    rest, case = dict(request), context.run.oracle.case_of("expiry", {"product": context.product} | request)
    last = case.calendar.before(case.expires, rest.pop("ends", DAYS_BEFORE_EXPIRY))
    path = context.path(case.month, last, list(map(Decimal, rest.pop("settlements"))), case.request.holidays)
    return path and rest | path
