"""From tallies to the report: the one place where a status or a verdict is decided."""

import shlex
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import UTC, datetime
from hashlib import sha256
from itertools import count

import msgspec

from clausecheck import __version__
from clausecheck.base.exit_status import exit_status
from clausecheck.base.text import counted, one_line
from clausecheck.certify.consistency import CHECK_NAME, settle_readings
from clausecheck.certify.edition_notes import edition_notes
from clausecheck.certify.plan import Plan
from clausecheck.certify.settings import Settings
from clausecheck.certify.tally import MAX_NOTES, ClauseTally, Heading, Tally
from clausecheck.protocol.core_messages import Description
from clausecheck.reference.register import Clause
from clausecheck.reference.rulebook import Rulebook
from clausecheck.reference.tables import as_stored
from clausecheck.report import model
from clausecheck.report.waivers import Waivers

MAX_FAILURES_KEPT = 25


def assemble(
    plan: Plan,
    tallies: Sequence[Tally],
    begun: Collection[str],
    waivers: Waivers,
    mishaps: Sequence[str] = (),
    require_all: bool = False,
) -> model.Report:
    settings, rulebook, planned, scope = plan.settings, plan.rulebook, plan.tests, plan.scope
    register = rulebook.register
    order = {heading: position for position, heading in enumerate(planned)}
    # Workers finish in any order, and the report must not show it.
    tallies = sorted(tallies, key=lambda tally: (order[tally.heading], tally.part, _tie_break(tally)))
    not_run = planned - Counter(tally.heading for tally in tallies)
    held, mixed = settle_readings(rulebook, tallies)
    found = _by_clause([*tallies, *(_mixing(failure, plan) for failure in mixed)])

    roots = {root for clause in settings.clauses for part in found[clause].values() for root in part.caused_by}
    steps = {heading: scenario.lines for heading, scenario in plan.scenarios.items()}
    used: set[str] = set()
    unfinished = {clause for heading in not_run for clause in heading.clauses}
    endings: dict[str, model.Status] = {clause: "partial" if clause in begun else "not_run" for clause in unfinished}
    clauses = [
        _clause_result(_as_judged(clause, plan), found[clause.id], steps, endings.get(clause.id), waivers, used)
        for clause in register.clauses
        if clause.id in settings.clauses or clause.id in roots or clause.id in plan.excused
    ]
    counts = model.Counts()
    for clause in clauses:
        counts.add(clause.counts)

    finished, troubles = not (not_run or mishaps), _troubles(tallies)
    complete = finished and not troubles
    problems = [*mishaps, *troubles, *([f"{counted(not_run.total(), 'planned test')} did not run."] if not_run else [])]
    if complete:
        problems += waivers.problems(
            register, used, {c.id: c.counts.judged for c in clauses if c.id in settings.clauses}
        )
    statuses = {clause.status for clause in clauses}
    short = bool(statuses & {"partial", "unsupported", "not_run"})
    if require_all and short:
        problems.append("Some clauses were not checked in full, and --require-all asks for all.")
    findings = "failed" in statuses or bool(problems)
    decided = complete or (finished and "failed" in statuses)  # no answer that is missing could mend a wrong one
    return model.Report(
        format=model.FORMAT,
        verdict=_verdict(decided, counts.judged, findings, short or "waived" in statuses or settings.quick),
        exit_status=exit_status(checked=counts.judged, findings=findings, complete=decided),
        complete=complete,
        created=datetime.now(UTC).replace(microsecond=0),
        suite_version=__version__,
        system=_system(settings, plan.description),
        seed=settings.seed,
        depth=settings.depth,
        quick=settings.quick,
        months=(scope.first, scope.last),
        selection=settings.selection,
        pins=settings.pins,
        rulebook_fingerprints={each.name: register.fingerprint(each.name) for each in plan.chapters},
        calendar_fingerprint=_calendar_fingerprint(rulebook),
        tables_fingerprint=_digest(as_stored(rulebook, settings.tables)) if "--tables" in settings.file_flags else "",
        edition=settings.edition or "held",
        amendments=[proposal.name for proposal in rulebook.amendments],
        edition_notes=list(edition_notes(plan, clauses, tallies)),
        readings=_readings(rulebook, held, settings),
        problems=problems,
        counts=counts,
        clauses=clauses,
    )


def _troubles(tallies: Sequence[Tally]) -> list[str]:
    causes = list(dict.fromkeys(cause for tally in tallies for cause in tally.troubles))
    return [f"Some cases were not judged, because {cause.rstrip('.')}." for cause in causes[:MAX_NOTES]]


def _as_judged(clause: Clause, plan: Plan) -> Clause:
    if why := plan.excused.get(clause.id):
        delisted = any(change.delists for change in plan.rulebook.chapters[clause.product].changes)
        return msgspec.structs.replace(clause, kind="informative" if delisted else "delegated", reason=why)
    return clause


def _tie_break(tally: Tally) -> str:
    """Orders the examples of one outline, wherever the order could show."""
    return repr([(sorted(part.failed_cases), part.notes) for part in tally.clauses.values()]) + repr(tally.witnesses)


def _mixing(failure: model.Failure, plan: Plan) -> Tally:
    home = plan.rulebook.readings[failure.case.rpartition("/")[2]].clause
    failure.again = plan.settings.command(list(dict.fromkeys((failure.clause, home))))
    part = ClauseTally(model.Counts(failed=1), [failure], {failure.case})
    return Tally(Heading(CHECK_NAME, "property", "oracle", (failure.clause,)), {failure.clause: part})


def _by_clause(tallies: Sequence[Tally]) -> defaultdict[str, dict[Heading, ClauseTally]]:
    found: defaultdict[str, dict[Heading, ClauseTally]] = defaultdict(dict)
    for tally in tallies:
        for clause, part in tally.clauses.items():
            if part.counts != model.Counts():
                found[clause].setdefault(tally.heading, ClauseTally()).add(part)
    return found


def _clause_result(
    clause: Clause,
    parts: dict[Heading, ClauseTally],
    steps: dict[Heading, list[str]],
    cut_short: model.Status | None,
    waivers: Waivers,
    used: set[str],
) -> model.ClauseResult:
    whole = ClauseTally()
    for heading in sorted(parts, key=lambda heading: clause.id not in heading.clauses):  # its own checks first
        whole.add(parts[heading])
    whole.counts.failed = len(whole.failed_cases)  # several checks may meet the same case
    covers = {case: waivers.covering(clause.id, case) for case in sorted(whole.failed_cases)}
    applied = {waiver.target: waiver for each in covers.values() for waiver in each}
    used.update(applied)
    for failure in whole.failures:
        failure.waived = bool(covers[failure.case])
    whole.notes.sort(key=lambda note: not note.startswith("Not judged"))  # short formats show the first alone
    notes = whole.notes + list(dict.fromkeys(f"Waived: {one_line(waiver.reason)}" for waiver in applied.values()))
    if cut_short:
        notes.append("The run ended before all of this clause's tests had run.")
    return model.ClauseResult(
        id=clause.id,
        product=clause.product,
        status=_status(clause, whole.counts, all(covers.values()), cut_short),
        kind=clause.kind,
        summary=clause.summary,
        reason=clause.reason,
        grade=clause.grade,
        fingerprint=clause.fingerprint,
        counts=whole.counts,
        caused_by=sorted(whole.caused_by),
        notes=notes,
        checks=[
            model.CheckResult(
                name=h.name, kind=h.kind, grade=h.grade, source=h.source, steps=steps.get(h, []), counts=part.counts
            )
            for h, part in parts.items()
        ],
        failures=_most_telling(whole.failures),
        failed_cases=list(covers),
    )


def _most_telling(failures: list[model.Failure]) -> list[model.Failure]:
    """The first of each check before the second of any, so that a sweep cannot crowd out a shrunk case."""
    seen: defaultdict[str, Iterator[int]] = defaultdict(count)
    return sorted(failures, key=lambda failure: (failure.waived, next(seen[failure.check])))[:MAX_FAILURES_KEPT]


def _status(clause: Clause, counts: model.Counts, all_waived: bool, cut_short: model.Status | None) -> model.Status:
    if counts.failed:
        return "waived" if all_waived else "failed"
    if counts.not_judged:
        return "partial" if counts.passed else "not_run"
    if counts.passed:
        return "partial" if counts.unsupported or counts.blocked or cut_short else "passed"
    if cut_short:
        return cut_short
    if clause.testable or counts.unsupported:
        return "unsupported"
    return "not_testable"


def _verdict(decided: bool, checked: int, findings: bool, short: bool) -> model.Verdict:
    if not decided:
        return "incomplete"
    if not checked:
        return "nothing_checked"
    return "fails" if findings else "partial" if short else "conforms"


def _system(settings: Settings, description: Description) -> model.System:
    return model.System(
        name=description.name,
        version=description.version,
        target=shlex.join(settings.target.flags()),
        products=description.products,
        options=description.options,
        months=description.months,
    )


def _readings(rulebook: Rulebook, held: dict[str, tuple[str, ...]], settings: Settings) -> list[model.HeldReading]:
    known = {name: values for name, values in held.items() if not rulebook.readings[name].settled_by}
    known |= {name: (value,) for name, value in settings.pins.items()}
    return [
        model.HeldReading(id=name, clause=reading.clause, held=list(known[name]), pinned=name in settings.pins)
        for name, reading in rulebook.readings.items()
        if name in known and reading.clause in settings.clauses
    ]


def _calendar_fingerprint(rulebook: Rulebook) -> str:
    return _digest(
        [
            (sorted(each.business_days.holidays), sorted(each.disputed))
            for each in rulebook.chapters.values()
            if not each.specification
        ]
    )


def _digest(value: object) -> str:
    return sha256(msgspec.json.encode(value)).hexdigest()[:16]
