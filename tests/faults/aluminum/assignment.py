"""These faults break XX.07(G): the assignment of exercised options."""

from ..examples import book
from ..exchange.aluminum import Aluminum
from ..exchange.values import Json
from ..fault import fault


@fault("XX.07(G)", "assign", book("0.58", 2, ("Société", 2)), {"assigned": {"Société": 2}})
class EntriesWrittenInAscii(Aluminum):
    """Futures are entered through an ASCII file, so a member with any other character is booked under a wrong name."""

    def draw(self, p):
        entries = {}
        for member, count in super().draw(p).items():
            name = member.encode("ascii", "replace").decode()
            entries[name] = entries.get(name, 0) + count
        return entries


@fault(
    "XX.07(G)",
    "assign",
    book("0.60", 5, ("007", 2), ("7", 3)),
    {"assigned": {"007": 2, "7": 3}},
)
class FirmNumbersMerge(Aluminum):
    """Member names of digits alone are matched as firm numbers, so two that differ in leading zeros share a line."""

    def rows(self, p: Json) -> list[Json]:
        names: dict[str, str] = {}

        def name(member: str) -> str:
            return names.setdefault(member.lstrip("0") if member.isdecimal() else member, member)

        return [row | {"member": name(row["member"])} for row in super().rows(p)]
