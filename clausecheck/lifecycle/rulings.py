"""What a system with a book must do, and which clause of a chapter requires each thing."""

from datetime import date
from decimal import Decimal
from enum import Enum
from typing import NamedTuple

from clausecheck.parts import Chapter, Notice, Strikes
from oracle import Month


class Requirement(Enum):
    """The names are part of stored case ids, so they must not change."""

    NEXT_DATE = "An end of day moves to the next business day"
    MONTH_STAYS = "A listed month stays through its expiry day"
    MONTH_GOES = "A month is gone on the day after its expiry"
    STRIKES_MATCH = "Puts and calls have the same strikes"
    STRIKES_ON_GRID = "Every listed strike is on the grid"
    STRIKES_STAY = "No strike is removed"
    STRIKES_REQUIRED = "Every strike that the chapter calls for is listed"
    STRIKES_NEAREST = "The strikes of the nearest month are listed in no other"
    STRIKES_FROZEN = "No strike is added in a month's last days"
    TRADE_PRICE = "A trade is accepted at a valid price and refused at any other"
    TRADE_STRIKE = "A trade in an unlisted strike is refused"
    TRADE_MONTH = "A trade in an expired or unlisted month is refused"
    LAST_DAY = "A month trades on its expiry day, until any hour that the chapter sets"
    NETTING = "Positions are the net of the accepted trades, by account and series"
    PREMIUM = "The buyer pays the seller the whole premium by the end of the next day"
    NOTICE_TIME = "A notice of exercise is accepted when the chapter allows it, and refused otherwise"
    NOTICE_SIZE = "A notice for more than the account is long is refused"
    NOTICE_EXPIRED = "A notice after expiry day is refused"
    EXERCISE = "An accepted exercise takes the options from their holder"
    ASSIGNMENT = "Each exercised option is assigned to a writer, and gives both sides a future at the strike"
    UNDERLYING = "Exercise books futures of the underlying month"
    EXPIRY_CLEARS = "Nobody holds a month after its expiry"
    EXPIRY_OUTCOME = "An open option is exercised or abandoned at expiry as the chapter says"
    INSTRUCTION = "A contrary instruction has the effect that the chapter gives it, and no other"
    STATED = "The book is as the scenario states"

    @property
    def slug(self) -> str:
        return self.name.lower().replace("_", "-")


# The clause is that of the first of these methods that the chapter answers. Every chapter answers `expiry`.
_METHODS = {
    Requirement.NEXT_DATE: ("business_day",),
    Requirement.TRADE_PRICE: ("check_price",),
    Requirement.TRADE_STRIKE: ("strike_eligible", "check_price"),
    Requirement.NETTING: ("contract_terms", "option_form", "check_price"),
    Requirement.PREMIUM: ("premium_due", "check_price"),
    Requirement.NOTICE_TIME: ("exercise_notice", "assign"),
    Requirement.NOTICE_SIZE: ("exercise_notice", "assign"),
    Requirement.NOTICE_EXPIRED: ("exercise_notice",),
    Requirement.EXERCISE: ("exercise_notice", "assign"),
    Requirement.ASSIGNMENT: ("assign", "exercise_notice", "underlying"),
    Requirement.UNDERLYING: ("underlying",),
    Requirement.EXPIRY_OUTCOME: ("at_expiry", "expiry_outcome", "assign"),
    Requirement.INSTRUCTION: ("at_expiry",),
}


def clause_of(requirement: Requirement, chapter: Chapter) -> str:
    """Return the clause of the chapter that the requirement comes from."""
    if ladder := chapter.find(Strikes):
        grid, additions = ladder.grid or ladder.clause, ladder.adding(upward=True)
        by_ladder = {
            Requirement.STRIKES_MATCH: ladder.clause,
            Requirement.STRIKES_REQUIRED: ladder.clause,
            Requirement.STRIKES_ON_GRID: grid,
            Requirement.STRIKES_NEAREST: grid,
            Requirement.TRADE_STRIKE: grid,
            Requirement.STRIKES_STAY: additions,
            Requirement.STRIKES_FROZEN: ladder.freeze,
        }
        if requirement in by_ladder:
            return by_ladder[requirement]
    if requirement is Requirement.INSTRUCTION and (notice := chapter.find(Notice)) and notice.european:
        return notice.clause
    return next(filter(None, map(chapter.clause, (*_METHODS.get(requirement, ()), "expiry"))))


class PositionRow(NamedTuple):
    account: str
    holding: str
    expected: str
    actual: str


class Ruling(NamedTuple):
    """One requirement was met, or it was not and `fault` says what the system did."""

    requirement: Requirement
    fault: str = ""
    month: Month | None = None
    strike: Decimal | None = None
    since: date | None = None  # the first day that bears on it, where it is about no single strike
    clause: str = ""  # where that is not the requirement's usual one
    rows: tuple[PositionRow, ...] = ()
