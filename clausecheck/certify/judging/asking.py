"""Puts requests to a system, through its breakdowns, and records what failed."""

from collections import Counter
from collections.abc import Sequence

from clausecheck.certify.judging.finding import Finding
from clausecheck.certify.judging.write_up import write_up
from clausecheck.certify.scope import Scope
from clausecheck.certify.settings import QUICK_QUESTIONS, Settings
from clausecheck.certify.tally import MAX_DETAILED, MAX_NOTES, Heading, Tally
from clausecheck.protocol.transport.connection import Answer, Connection, Declined
from clausecheck.protocol.transport.replies import Breakdown, Request
from clausecheck.protocol.values import Json
from clausecheck.reference import editions
from clausecheck.reference.answers import Oracle
from clausecheck.reference.permitted import Permitted
from clausecheck.reference.rulebook import Rulebook
from clausecheck.report.waivers import case_id

MAX_BREAKDOWNS = 3
# Each hang costs a time-out and a restart. Past this many, a clause is given up at its first.
PATIENT_HANGS = 4

GIVEN_UP = Declined("the remaining cases were not asked, after the system broke down on this clause")
SPENT = Declined(f"a quick run's {QUICK_QUESTIONS:,} questions were spent")


class Undecided(Declined):
    """No rule decides the case, so it is not asked, and counts for nothing."""


class Asker:
    def __init__(self, connection: Connection, rulebook: Rulebook, settings: Settings) -> None:
        self.connection, self.rulebook, self.settings = connection, rulebook, settings
        self.scope = Scope(connection.description)
        self.permitted = Permitted(rulebook, settings.pins, settings.tables)
        self.oracle = Oracle(rulebook, settings.pins, settings.tables)
        self.breakdowns: Counter[str] = Counter()
        self._waived = set(settings.waived_cases)
        self.begin(Heading("", "sweep", "oracle", ()))

    def begin(self, heading: Heading) -> None:
        self.tally = Tally(heading)
        self.probed: dict[str, Finding | None] = {}
        self._unanswered: Counter[str] = Counter()
        self._troubles: dict[str, None] = {}
        self._last: tuple[str, Request] | None = None

    def finish(self) -> Tally:
        if self._last and (breakdown := self.connection.late_breakdown()):
            clause, (method, params) = self._last
            self.breakdowns[clause] += 1
            self.record(Finding(clause, method, params, breakdown._replace(what=f"answered, then {breakdown.what}")))
        if self._troubles:
            self._own_up_to_trouble()
        return self.tally

    def _own_up_to_trouble(self) -> None:
        """Whatever a check made of an unanswered request, even nothing, its clauses are not checked in full."""
        self.tally.troubles = list(self._troubles)[:MAX_NOTES]
        for clause in self.tally.heading.clauses:
            part = self.tally.of(clause)
            part.counts.not_judged = max(part.counts.not_judged, self._unanswered[clause], 1)
            part.note(_not_judged(self.tally.troubles[0]))

    def ask(self, clause: str, requests: Sequence[Request], governing: Sequence[str] = ()) -> list[Answer]:
        """`governing` gives each request's own clause, where they are not all the one that asks."""
        answers, waiting = self._send(clause, requests)
        self._collect(clause, requests, answers, waiting, governing)
        return [answer or GIVEN_UP for answer in answers]

    def given_up(self, clause: str) -> bool:
        return self.breakdowns[clause] >= (MAX_BREAKDOWNS if self.connection.hangs < PATIENT_HANGS else 1)

    def _withheld(self, method: str, params: Json) -> Declined | None:
        if self.tally.heading.grade != "user" and (why := editions.unjudged(self.rulebook, method, params)):
            return Undecided(why)
        return Declined(why) if (why := self.scope.obstacle(method, params)) else None

    def _send(self, clause: str, requests: Sequence[Request]) -> tuple[list[Answer | None], list[int]]:
        stopped = GIVEN_UP if self.given_up(clause) else None
        answers: list[Answer | None] = [self._withheld(*each) or stopped for each in requests]
        waiting = [n for n, answer in enumerate(answers) if answer is None]
        if self.settings.quick:
            left = max(QUICK_QUESTIONS - self.connection.asked, 0)
            for n in waiting[left:]:
                answers[n] = SPENT
            del waiting[left:]
        if waiting:
            self.connection.send([requests[n] for n in waiting])
            self._last = clause, requests[waiting[-1]]
        return answers, waiting

    def _collect(
        self,
        clause: str,
        requests: Sequence[Request],
        into: list[Answer | None],
        waiting: list[int],
        governing: Sequence[str] = (),
    ) -> None:
        """A breakdown is recorded here, so that none is lost with an answer that a check leaves unread."""
        while waiting:
            answers = self.connection.receive()
            for position, answer in zip(waiting, answers, strict=True):
                into[position] = answer
                if type(answer) is Declined and answer.trouble:
                    self._unanswered[governing[position] if governing else clause] += 1
                    self._troubles[answer.reason] = None
            if Breakdown not in map(type, answers):
                return
            n, breakdown = next((n, answer) for n in waiting if isinstance(answer := into[n], Breakdown))
            self.record(Finding(governing[n] if governing else clause, *requests[n], breakdown))
            self.breakdowns[clause] += 1
            waiting = [] if self.given_up(clause) else [n for n in waiting if into[n] is None]
            if waiting:
                self.connection.send([requests[n] for n in waiting])

    def set_aside(self, clause: str, answer: Declined, cases: int = 1) -> None:
        if isinstance(answer, Undecided):
            return
        part = self.tally.of(clause)
        if answer.trouble:
            part.counts.not_judged += cases
        elif answer is GIVEN_UP:
            part.counts.blocked += cases
        else:
            part.counts.unsupported += cases
        part.note(_not_judged(answer.reason) if answer.trouble else f"Not checked: {answer.reason}.")

    def record(self, finding: Finding, caused_by: str = "") -> None:
        part, case = self.tally.of(finding.clause), case_id(finding.clause, finding.method, finding.params)
        if case in part.failed_cases:
            return
        part.failed_cases.add(case)
        part.counts.failed += 1
        waived = case in self._waived
        if sum(failure.waived == waived for failure in part.failures) < MAX_DETAILED:
            failure = write_up(self.rulebook, finding, self.tally.heading, self.settings)
            failure.caused_by, failure.waived = caused_by, waived
            part.failures.append(failure)


def _not_judged(reason: str) -> str:
    return f"Not judged: {reason.rstrip('.')}."
