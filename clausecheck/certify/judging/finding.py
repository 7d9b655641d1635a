"""This module compares one answer with those that are permitted."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from clausecheck.parts.setup import Choices
from clausecheck.protocol.transport.connection import Answer
from clausecheck.protocol.values import Json, Message

# The fields that an answer must have, under one way of settling the open points.
Expected = tuple[Choices, dict[str, Any]]


class Finding(NamedTuple):
    clause: str
    method: str
    params: Json
    answer: Answer
    expected: Sequence[Expected] = ()
    why: str = ""  # where the oracle's reasoning would not say it
    scenario: str = ""  # the closing step, where it is not the expected fields
    symptom: str = ""  # where the expected fields do not show it

    def wrong_fields(self) -> set[str]:
        fields = self.expected[0][1] if self.expected else {}
        return {name for name, value in fields.items() if getattr(self.answer, name, None) != value}


def required(result: Message, only: Collection[str] | None = None) -> dict[str, Any]:
    """A field that the oracle leaves out is not judged."""
    names = only or result.__struct_fields__
    return {name: value for name in names if (value := getattr(result, name)) is not None}


def fitting(answer: Answer, expected: Sequence[Expected]) -> list[Choices]:
    if not isinstance(answer, Message):
        return []
    return [choices for choices, fields in expected if all(getattr(answer, k) == v for k, v in fields.items())]
