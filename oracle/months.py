"""This module has contract months."""

import re
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

_SPELLING = re.compile(r"([0-9]{4})-(0[1-9]|1[0-2])")


class Month(NamedTuple):
    """This is a contract month, ordered in time and printed as 2027-12."""

    year: int
    number: int

    @classmethod
    def parse(cls, text: str) -> "Month":
        match = _SPELLING.fullmatch(text)
        if not match:
            raise ValueError(f"{text!r} is not a month written like 2027-12")
        return cls(int(match[1]), int(match[2]))

    @classmethod
    def of(cls, day: date) -> "Month":
        return cls(day.year, day.month)

    def plus(self, months: int) -> "Month":
        count = self.year * 12 + self.number - 1 + months
        return Month(count // 12, count % 12 + 1)

    def day(self, number: int) -> date:
        return date(self.year, self.number, number)

    def day_of_month_before(self, number: int) -> date:
        year, month = self
        return date(year, month - 1, number) if month > 1 else date(year - 1, 12, number)

    def first_in(self, cycle: Collection[int]) -> "Month":
        """Return the first month of the cycle that is not before this one."""
        return self.plus(min((number - self.number) % 12 for number in cycle))

    def __str__(self) -> str:
        return f"{self.year:04}-{self.number:02}"
