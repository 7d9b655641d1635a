"""This module says what a reader of the verdict must know about the edition that it was reached under."""

from collections.abc import Iterator, Mapping, Sequence

from clausecheck.certify.checks.boundaries import MISTIMED, NOT_READY
from clausecheck.certify.plan import Plan
from clausecheck.certify.tally import Tally
from clausecheck.parts.changes import Change
from clausecheck.reference import editions
from clausecheck.reference.readings import departures
from clausecheck.report.model import ClauseResult


def edition_notes(plan: Plan, clauses: Sequence[ClauseResult], tallies: Sequence[Tally]) -> Iterator[str]:
    yield from _later_changes(plan, clauses)
    notes = (note for tally in tallies for part in tally.clauses.values() for note in part.notes)
    yield from dict.fromkeys(note for note in notes if note.startswith((MISTIMED, NOT_READY)))
    for proposal in plan.rulebook.amendments:
        if proposal.terms and proposal.terms.keys().isdisjoint(clause.product for clause in clauses):
            yield f"{proposal.name} amends no chapter of this run."
    yield from departures(plan.rulebook, plan.settings.pins)


def _later_changes(plan: Plan, clauses: Sequence[ClauseResult]) -> Iterator[str]:
    rulebook = plan.rulebook
    changed = [clause for clause in clauses if editions.known_to_have_changed(rulebook, clause.id, clause.product)]
    products = dict.fromkeys(clause.product for clause in changed)
    changes = [change for name in products for change in rulebook.chapters[name].in_force.changes]
    if rulebook.edition == "in-force":
        yield from dict.fromkeys(filter(None, map(_limit, changes)))
        yield from (f"{name} is not judged. {why}" for name, why in _by_reason(plan.excused))
    elif changed:
        names = dict.fromkeys(name for change in changes for name in change.clauses)
        yield f"Known to have changed since the baseline texts: {', '.join(names)}."
        if failed := [clause.id for clause in changed if clause.status == "failed"]:
            yield f"If the system follows the later rules for {', '.join(failed)}, run it with --edition in-force."


def _by_reason(excused: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    for why in dict.fromkeys(excused.values()):
        first, *rest = (name for name in excused if excused[name] == why)
        yield f"{first} to {rest[-1]}" if rest else first, why


def _limit(change: Change) -> str:
    """Return a sentence on any point of the change that its sources leave undecided."""
    about = f"{change.clauses[0]}: {change.summary}."
    if change.delists:
        return f"{about} Nothing is asked from {change.start}."
    if change.unsure:
        return f"{about} Either answer passes {'before' if change.unsure == 'before' else 'from'} {change.start}."
    return f"{about} That is not the Exchange's own word, so it is not judged." if change.grade != "exchange" else ""
