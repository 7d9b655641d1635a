"""This module finds what changed between two reports. A failure that was not looked for is never called fixed."""

import re
from collections.abc import Iterator

import msgspec

from clausecheck.base.exit_status import CONFORMS, FINDING, NOT_CHECKED, exit_status
from clausecheck.base.text import counted, one_line
from clausecheck.protocol.methods import OPTIONS
from clausecheck.report.model import ClauseResult, Counts, Report
from clausecheck.report.verdict_text import edition

CASES_SHOWN = 5
_SWEPT = re.compile(r"/[0-9]{4}-[0-9]{2}(-[0-9]{2})?$")  # a bare month or date, which every seed asks
_ALWAYS_ASKED = re.compile(r"/(business_day|expiry|futures_expiry|underlying)/[0-9-]{7,10}$")
_BOOK_DAY = re.compile(r"/on-[0-9-]{10}$")
_VERDICTS = {
    CONFORMS: "NO WORSE: no new failure, and no lost coverage",
    FINDING: "WORSE: a new failure, or lost coverage",
    NOT_CHECKED: "NOTHING CHECKED in either report",
}


class Cases(msgspec.Struct, omit_defaults=True):
    clause: str
    old: str  # a status, or "absent"
    new: str
    cases: list[str]
    beyond_market: list[str] = []  # those of them that show only a lack of robustness


class Loss(msgspec.Struct):
    clause: str | None  # none where the whole run lost it
    what: str


class ChangedFact(msgspec.Struct):
    what: str
    old: str
    new: str


class Diff(msgspec.Struct):
    new_failures: list[Cases] = []
    lost_coverage: list[Loss] = []
    fixes: list[Cases] = []
    unconfirmed: list[Cases] = []  # no longer reported, but perhaps not asked again on the same terms
    changes: list[ChangedFact] = []
    exit_status: int = 0


def compare(old: Report, new: Report) -> Diff:
    run_losses = list(_run_losses(old, new))
    diff = Diff(lost_coverage=[Loss(None, what) for what in run_losses], changes=list(_changes(old, new)))
    before, after = ({clause.id: clause for clause in report.clauses} for report in (old, new))
    for name in before | after:
        _compare_clause(diff, name, (old, new), before.get(name), after.get(name), bool(run_losses))
    worse = bool(diff.new_failures or diff.lost_coverage)
    diff.exit_status = exit_status(checked=old.counts.judged + new.counts.judged, findings=worse)
    return diff


def _compare_clause(
    diff: Diff,
    name: str,
    reports: tuple[Report, Report],
    was: ClauseResult | None,
    now: ClauseResult | None,
    run_is_smaller: bool,
) -> None:
    old, new = reports
    statuses = (was.status if was else "absent", now.status if now else "absent")
    fresh = _new_cases(old, new, was, now) if now else set()
    if now and (fresh or statuses[0] != statuses[1] == "failed"):
        diff.new_failures.append(
            Cases(name, *statuses, sorted(fresh), sorted(fresh.intersection(now.beyond_market_cases)))
        )
    elif statuses == ("failed", "waived"):
        diff.changes.append(ChangedFact(f"status of {name}", *statuses))
    # A run of selected clauses also lists any other that it blames for a failure, until that is fixed.
    only_blamed = was and not now and not was.counts.passed and old.selection == new.selection
    if loss := "" if only_blamed else _clause_loss(was, now, old.suite_version == new.suite_version):
        diff.lost_coverage.append(Loss(name, loss))
    if was:
        gone = _not_among(was.failed_cases, now.failed_cases if now else [])
        fixed = _fixed(old, new, was, now, gone) if now and not (loss or run_is_smaller) else set()
        for kind, cases in ((diff.fixes, fixed), (diff.unconfirmed, gone - fixed)):
            kind += [Cases(name, *statuses, sorted(cases))] if cases else []


def _not_among(cases: list[str], others: list[str]) -> set[str]:
    """Lifecycle cases are matched by their cause alone, since their days move with the system's own date."""
    known = {_BOOK_DAY.sub("", case) for case in others}
    return {case for case in cases if _BOOK_DAY.sub("", case) not in known}


def _new_cases(old: Report, new: Report, was: ClauseResult | None, now: ClauseResult) -> set[str]:
    """Another release generates other cases, so against one only those count that both runs are sure to have asked."""
    cases = _not_among(now.failed_cases, was.failed_cases if was else [])
    if not (was and was.failed_cases) or old.suite_version == new.suite_version:
        return cases
    stated = {
        c.name for c in was.checks if c.kind in ("scenario", "fixture") and c.counts.passed and not c.counts.failed
    }
    was_swept = was.counts.passed and not (old.quick or was.counts.blocked)
    swept = {case for case in cases if was_swept and _ALWAYS_ASKED.search(case)}
    return swept | {failure.case for failure in now.failures if failure.check in stated and failure.case in cases}


def _fixed(old: Report, new: Report, was: ClauseResult, now: ClauseResult, gone: set[str]) -> set[str]:
    if not (_asked_again(was, now) and _same_terms(old, new, was, now)):
        return set()
    # Some tests stop at their first failure, so while any is left they may not have reached the old ones.
    same_cases = old.suite_version == new.suite_version and _sample(old) == _sample(new) and not now.failed_cases
    return {case for case in gone if same_cases or (_SWEPT.search(case) and not new.quick)}


def _sample(report: Report) -> object:
    """Return what decides which cases are asked. A quick run shares its questions among the selected clauses."""
    return report.seed, report.months, report.quick and tuple(report.selection)


def _asked_again(was: ClauseResult, now: ClauseResult) -> bool:
    """A report does not say which cases were declined, so a sweep that failed must now decline none."""
    failing = {check.name for check in was.checks if check.kind == "sweep" and check.counts.failed}
    return not (now.counts.blocked or any(check.counts.unsupported for check in now.checks if check.name in failing))


def _same_terms(old: Report, new: Report, was: ClauseResult, now: ClauseResult) -> bool:
    """Return whether an answer that was wrong would still be wrong."""
    return (
        old.pins.items() <= new.pins.items()
        and edition(old) == edition(new)
        and (old.calendar_fingerprint, was.fingerprint) == (new.calendar_fingerprint, now.fingerprint)
        and (now.kind != "delegated" or old.tables_fingerprint == new.tables_fingerprint)
    )


def _run_losses(old: Report, new: Report) -> Iterator[str]:
    if not new.complete:
        yield "the new run is incomplete"
    if new.months[0] > old.months[0] or new.months[1] < old.months[1]:
        yield f"the months were {' to '.join(old.months)}, and are {' to '.join(new.months)}"
    if new.quick and not old.quick:
        yield "the old run was a full one, and the new one is --quick"
    elif new.depth < old.depth:
        yield "the old run was --thorough, and the new one is not"
    if old.strict and not new.strict:
        yield "the old run was --strict, and the new one is not"
    if old.lifecycle and not new.lifecycle:
        yield "the old run was --lifecycle, and the new one is not"
    elif old.lifecycle and new.lifecycle and (lost := sorted({*new.lifecycle.lacking} - {*old.lifecycle.lacking})):
        yield f"the system no longer declares {', '.join(lost)}"
    if dropped := [option for option in old.system.options if option in OPTIONS and option not in new.system.options]:
        yield f"the system no longer declares {', '.join(dropped)}"


def _clause_loss(was: ClauseResult | None, now: ClauseResult | None, same_suite: bool) -> str:
    """Totals alone say little, because they move with the seed and with each failure."""
    if was is None or not was.counts.judged:
        return ""
    if now is None:
        return f"was {was.status}, and is not in the new report"
    if not now.counts.judged or (was.status, now.status) == ("passed", "partial"):
        return f"was {was.status}, and is {now.status.replace('_', ' ')}"
    before, after, thinner = _by_check(was), _by_check(now), []
    for (name, grade), counts in before.items():
        if (later := after.get((name, grade))) is None:
            # Another clause's check is listed here only while it lays a failure here. A release may rename one.
            lost = bool(counts.judged) if grade == "user" else bool(counts.passed) and same_suite
        else:
            # Over wider months, a check that already set cases aside sets more aside, and loses nothing.
            lost = (
                (same_suite or grade != "oracle")
                and _unjudged(later) > _unjudged(counts)
                and (later.judged < counts.judged or not _unjudged(counts))
            )
        thinner += [name] if lost else []
    return f'more went unjudged in {counted(len(thinner), "check")}, such as "{thinner[0]}"' if thinner else ""


def _by_check(clause: ClauseResult) -> dict[tuple[str, str], Counts]:
    totals: dict[tuple[str, str], Counts] = {}
    for check in clause.checks:
        totals.setdefault((check.name, check.grade), Counts()).add(check.counts)
    return totals


def _unjudged(counts: Counts) -> int:
    return counts.unsupported + counts.blocked + counts.not_judged


def _changes(old: Report, new: Report) -> Iterator[ChangedFact]:
    before, after = _facts(old), _facts(new)
    for what in before | after:
        pair = before.get(what, "none"), after.get(what, "none")
        # A chapter that one run left out has not been amended.
        if pair[0] != pair[1] and not (what.startswith("rulebook") and "none" in pair):
            yield ChangedFact(what, *pair)


def _facts(report: Report) -> dict[str, str]:
    return {
        "system": f"{report.system.name} {report.system.version}",
        **{f"reading {reading.id}": " or ".join(reading.held) or "mixed" for reading in report.readings},
        **{f"pin {name}": value for name, value in report.pins.items()},
        "suite version": report.suite_version,
        **{f"rulebook fingerprint of {product}": value for product, value in report.rulebook_fingerprints.items()},
        "calendar fingerprint": report.calendar_fingerprint,
        "tables fingerprint": report.tables_fingerprint or "none",
        "edition": edition(report),
        "seed": str(report.seed),
        "run": ("quick" if report.quick else "full") + (", strict" if report.strict else ""),
        "months": " to ".join(report.months),
    }


def diff_lines(diff: Diff) -> Iterator[str]:
    sections = {
        "New failures": list(map(_cases_line, diff.new_failures)),
        "Lost coverage": [f"{loss.clause or 'whole run'}: {loss.what}" for loss in diff.lost_coverage],
        "Fixes": list(map(_cases_line, diff.fixes)),
        "No longer reported, but not shown to be fixed": list(map(_cases_line, diff.unconfirmed)),
        "Changes": [f"{change.what}: {change.old} -> {change.new}" for change in diff.changes],
    }
    for heading, lines in sections.items():
        if lines:
            yield from (heading, *(f"  {one_line(line, 500)}" for line in lines), "")
    yield _VERDICTS[diff.exit_status]


def _cases_line(entry: Cases) -> str:
    line = f"{entry.clause}: {entry.old} -> {entry.new}"
    shown = [case.removeprefix(f"{entry.clause}/") for case in entry.cases[:CASES_SHOWN]]
    more = ", ..." if len(entry.cases) > CASES_SHOWN else ""
    more += f" ({len(entry.beyond_market):,} beyond the market range)" if entry.beyond_market else ""
    return f"{line}, {counted(len(entry.cases), 'case')}: {', '.join(shown)}{more}" if shown else line
