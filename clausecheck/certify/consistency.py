"""This module holds the whole run's answers to one reading of each open point."""

from collections.abc import Sequence

from clausecheck.certify.tally import Tally, Witness
from clausecheck.reference.readings import ReadingLog
from clausecheck.reference.rulebook import Rulebook
from clausecheck.report.failure_text import subject
from clausecheck.report.model import Failure

CHECK_NAME = "Each open reading is held consistently"


def settle_readings(rulebook: Rulebook, tallies: Sequence[Tally]) -> tuple[dict[str, tuple[str, ...]], list[Failure]]:
    """Return the values held for each reading, and a failure for each clause that mixes them."""
    broken = {clause for tally in tallies for clause, part in tally.clauses.items() if part.counts.failed}
    ledger: ReadingLog[Witness] = ReadingLog(rulebook)
    for tally in tallies:
        for witness in tally.witnesses.values():
            ledger.add(witness.reading, witness.clause, witness.values, witness)
    held, conflicts = ledger.settle()
    broken |= {conflict.clause for conflict in conflicts}
    failures: dict[tuple[str, str], Failure] = {}
    for conflict in conflicts:
        home, witness, earlier = rulebook.readings[conflict.reading].clause, conflict.witness, conflict.earlier
        if conflict.clause != home and home in broken:
            continue  # answers that lean on a broken clause show nothing about its reading
        failures.setdefault(
            (conflict.reading, conflict.clause),
            Failure(
                case=f"{conflict.clause}/reading/{conflict.reading}",
                clause=conflict.clause,
                check=CHECK_NAME,
                cause=f"{witness.method}/mixed-readings",
                method=witness.method,
                params=witness.params,
                actual=witness.actual,
                reasoning=conflict.explanation(f"its answer for {subject(earlier.method, earlier.params)}"),
            ),
        )
    return held, list(failures.values())
