"""This module checks what must hold between two answers, whichever is right. It needs no oracle."""

from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from clausecheck.certify.judging.case_runner import CaseRunner
from clausecheck.certify.judging.finding import Finding, required
from clausecheck.protocol.transport.connection import Declined
from clausecheck.protocol.values import Json, Message

STAYS = "The same request, asked before in its plainest form, had the answer that is given as expected."
SCALES = "Money is in proportion to the count, and one contract comes to another amount."


class Pair(NamedTuple):
    """The second request is the first in another form, or for so many times the contracts."""

    plain: Json
    again: Json
    times: int = 1


def judge_pairs(
    runner: CaseRunner,
    clause: str,
    method: str,
    pairs: Sequence[Pair],
    only: Collection[str] | None,
    judge: Callable[[list[Json]], None],
) -> None:
    """The second requests go in reverse, so that each follows other requests than the first did.

    Where a pair differs, the oracle is asked to `judge` it, since it can say which is wrong and under what clause.
    """
    earlier = runner.ask(clause, [(method, before) for before, _, _ in pairs])
    later = runner.ask(clause, [(method, after) for _, after, _ in reversed(pairs)])[::-1]
    for (before, after, times), one, other in zip(pairs, earlier, later, strict=True):
        if declined := next((each for each in (one, other) if isinstance(each, Declined)), None):
            runner.set_aside(clause, declined)
            continue
        fields = _scaled(one, only, times) if isinstance(one, Message) else {}
        case = Finding(
            clause, method, after, other, [({}, fields)], why=STAYS if times == 1 else SCALES, symptom="changed"
        )
        if isinstance(one, Message) and isinstance(other, Message) and fields == _scaled(other, only, 1):
            runner.require(True, case)
        elif runner.worth_tracing(clause):
            judge([before, after])
            found = runner.tally.counts()
            if not (found.failed or found.blocked):
                runner.record(case if isinstance(one, Message) else Finding(clause, method, before, one))


def _scaled(answer: Message, only: Collection[str] | None, times: int) -> dict[str, Any]:
    """A draw may differ from one asking to the next, and what comes with a refusal is not judged."""
    fields = required(answer, only)
    if refusal := {name: False for name in ("valid", "notify") if fields.get(name) is False}:
        return refusal
    fields.pop("assigned", None)
    return {name: value * times if times != 1 and type(value) is Decimal else value for name, value in fields.items()}
