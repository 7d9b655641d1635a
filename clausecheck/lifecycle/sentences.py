"""The Gherkin sentences that tell a book's history. Each is written and read by the same pattern."""

import re
from datetime import date, time
from decimal import Decimal
from typing import Any

from clausecheck.lifecycle.steps import OPENING, BookStep, DayEnd, Exercise, Instruction, Quote, Trade
from clausecheck.protocol.values import MAX_CONTRACTS, parse_decimal
from oracle import Month
from oracle.book import Future
from oracle.clearing import Series

TAG = "lifecycle"

_NUMBER, _NAME = r"-?[0-9]+(?:\.[0-9]+)?", r"[A-Za-z0-9]{1,12}"
_SERIES = rf"(?P<month>\S+) (?P<strike>{_NUMBER}) (?P<right>call|put)"
_CLOCK = r"(?:, at (?P<clock>[0-9:]+) in Chicago)?"
_PRICES = rf"a settlement of (?P<settlement>{_NUMBER})" + "".join(
    rf"(?:, a {name} of (?P<{name}>{_NUMBER}))?" for name in Quote._fields[1:]
)
_STEPS: dict[Any, str] = {
    Trade: rf"(?P<buyer>{_NAME}) buys (?P<contracts>[0-9]+) of the {_SERIES} from (?P<seller>{_NAME}) "
    rf"at (?P<price>{_NUMBER}|cabinet){_CLOCK}",
    Exercise: rf"(?P<account>{_NAME}) exercises (?P<contracts>[0-9]+) of the {_SERIES}{_CLOCK}",
    Instruction: rf"(?P<account>{_NAME}) gives an instruction to (?P<exercise>abandon|exercise) the {_SERIES}{_CLOCK}",
    DayEnd: rf"the business date moves to (?P<until>\S+), after {_PRICES}",
}
OPENS = re.compile(r"an empty (?P<product>\S+) book on (?P<date>\S+)")
REPLY = re.compile(r"it is (?P<reply>accepted|refused)")
POSITIONS = "the positions are:"
RULES_HOLD = "the book follows the chapter"


def holding_text(holding: Series | Future | str) -> str:
    if isinstance(holding, Series):
        return f"{holding.month} {holding.strike:f} {holding.right}"
    return f"{holding} premium" if isinstance(holding, str) else f"{holding.month} future at {holding.price:f}"


def parse_holding(text: str) -> Series | Future | str:
    if found := re.fullmatch(_SERIES, text):
        return _series(found.groupdict())
    if found := re.fullmatch(rf"(\S+) future at ({_NUMBER})", text):
        return Future(Month.parse(found[1]), Decimal(found[2]))
    if found := re.fullmatch(r"([A-Z]{3}) premium", text):
        return found[1]
    raise ValueError(f"{text!r} is not a holding such as 2027-08 72 call, 2027-08 future at 72 or USD premium")


def step_text(step: BookStep) -> str:
    if isinstance(step, DayEnd):
        prices = ", ".join(
            f"a {name} of {price:f}" for name, price in step.quote._asdict().items() if price is not None
        )
        return f"the business date moves to {step.until}, after {prices}"
    series, clock = holding_text(step.series), "" if step.clock == OPENING else f", at {step.clock} in Chicago"
    if isinstance(step, Trade):
        return f"{step.buyer} buys {step.contracts} of the {series} from {step.seller} at {step.price}{clock}"
    if isinstance(step, Exercise):
        return f"{step.account} exercises {step.contracts} of the {series}{clock}"
    return f"{step.account} gives an instruction to {'exercise' if step.exercise else 'abandon'} the {series}{clock}"


def parse_step(sentence: str) -> BookStep:
    """Return the step that a sentence tells, or raise ValueError."""
    matches = ((kind, found) for kind, pattern in _STEPS.items() if (found := re.fullmatch(pattern, sentence)))
    kind, found = next(matches, (None, None))
    if not (kind and found):
        raise ValueError(f"{sentence!r} is no step of a lifecycle scenario; docs/lifecycle.md lists them")
    words: dict[str, Any] = {name: text for name, text in found.groupdict().items() if text}
    if kind is DayEnd:
        until = date.fromisoformat(words.pop("until"))
        return DayEnd(until, Quote(**{name: parse_decimal(name, text) for name, text in words.items()}))
    if not 1 <= (contracts := int(words.get("contracts", 1))) <= MAX_CONTRACTS:
        raise ValueError(f"a step is for 1 to {MAX_CONTRACTS:,} contracts, not {contracts}")
    clock = time.fromisoformat(words["clock"]) if "clock" in words else OPENING
    words |= {"series": _series(words), "contracts": contracts, "clock": clock}
    words["exercise"] = words.get("exercise") == "exercise"
    step: BookStep = kind(**{name: words[name] for name in kind._fields})
    return step


def _series(words: dict[str, Any]) -> Series:
    return Series(Month.parse(words["month"]), words["right"], parse_decimal("a strike", words["strike"]))
