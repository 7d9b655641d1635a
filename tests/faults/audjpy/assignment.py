"""These faults break 309A02.B: the assignment of exercised options."""

from collections import Counter
from fractions import Fraction
from random import Random
from struct import pack, unpack
from unicodedata import normalize

from ..examples import book, dates
from ..exchange import lottery
from ..exchange.audjpy import AudJpy
from ..exchange.lottery import Book
from ..exchange.values import Json
from ..fault import fault

EVEN = {"A": Fraction(1, 2), "B": Fraction(1, 2)}
CODE = 16


@fault(
    "309A02.B",
    "assign",
    book("98.50", 300000, ("A", 200000), ("B", 100000)),
    {"assigned": {"A": 200000, "B": 100000}},
)
class BatchesDrawOnOpeningBook(AudJpy):
    """A vast exercise is drawn in batches, each against the opening shorts, so a member may get more than it holds."""

    batch = 100000

    def draw(self, p):
        shorts, random, assigned = self.book(p), self.random(p), Counter()
        for done in range(0, p["exercised"], self.batch):
            assigned.update(lottery.draw(shorts, min(self.batch, p["exercised"] - done), random))
        return assigned


@fault(
    "309A02.B",
    "assign",
    book("98.50", 7, ("A", 3), ("B", 3), ("C", 3)),
    odds=dict.fromkeys("ABC", Fraction(1, 3)),
)
class RedrawnTicketSlidesOn(AudJpy):
    """A ticket drawn again slides to the next free contract and never wraps, so a near-full exercise spares the top."""

    def draw(self, p):
        if not p["exercised"]:
            return {}
        shorts = self.book(p)
        tickets = Counter(self.random(p).choices(list(shorts), list(shorts.values()), k=p["exercised"]))
        assigned, sliding = Counter(), 0
        # Down the book, and then back up it with whatever slid off the end.
        for member in [*shorts, *reversed(shorts)]:
            sliding += tickets.pop(member, 0)
            taken = min(sliding, shorts[member] - assigned[member])
            assigned[member] += taken
            sliding -= taken
        return dict(+assigned)


@fault("309A02.B", "assign", book("98.50", 20001, ("A", 30000), ("B", 30000)), odds=EVEN, seeds=range(100))
class LargeExerciseSharedProRata(AudJpy):
    """To save time, an exercise of over ten thousand contracts is shared pro rata, odd lots to the first rows."""

    def draw(self, p: Json) -> Book:
        if p["exercised"] <= 10000:
            return super().draw(p)
        shorts = self.book(p)
        total = sum(shorts.values())
        assigned = {member: held * p["exercised"] // total for member, held in shorts.items()}
        spare = [member for member, held in shorts.items() if assigned[member] < held]
        for member in spare[: p["exercised"] - sum(assigned.values())]:
            assigned[member] += 1
        return assigned


@fault(
    "309A02.B",
    "assign",
    book("98.50", 1, ("A", 5), ("B", 5)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(2**40, 2**40 + 200),
)
class SeedPassedAsSingleFloat(AudJpy):
    """The seed passes through a single-precision float, so large seeds that lie close together give one draw."""

    def random(self, p):
        return super().random({"seed": int(unpack("f", pack("f", p["seed"]))[0])})


# The names differ in how the accent is encoded, and every short is exercised.
@fault(
    "309A02.B",
    "assign",
    book("98.50", 3, ("Cr\u00e9dit", 1), ("Cre\u0301dit", 2)),
    {"assigned": {"Cr\u00e9dit": 1, "Cre\u0301dit": 2}},
)
class MembersMergedByUnicodeForm(AudJpy):
    """Members are looked up by their names in normal form, so two that differ only in composition become one."""

    def rows(self, p):
        names = {}
        return [
            row | {"member": names.setdefault(normalize("NFC", row["member"]), row["member"])}
            for row in super().rows(p)
        ]


@fault(
    "309A02.B",
    "assign",
    book("98.50", 10, ("A", 20), ("B", 20), ("A", 20, {"right": "put"})),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(400),
)
class StraddleDrawnLast(AudJpy):
    """A member short the same ten or more calls and puts at the strike counts as flat, and is drawn only at the end."""

    def draw(self, p):
        shorts = self.book(p)
        opposite = self.book(p | {"right": "put" if p["right"] == "call" else "call"})
        flat = {member: held for member, held in shorts.items() if held >= 10 and opposite.get(member) == held}
        rest = {member: held for member, held in shorts.items() if member not in flat}
        random = self.random(p)
        first = lottery.draw(rest, p["exercised"], random)
        return first | lottery.draw(flat, p["exercised"] - sum(first.values()), random)


@fault(
    "309A02.B",
    "assign",
    book("98.50", 1, ("Harbour Clearing East", 5), ("Harbour Clearing West", 5)),
    odds=dict.fromkeys(("Harbour Clearing East", "Harbour Clearing West"), Fraction(1, 2)),
)
class LotsDrawnByShortName(AudJpy):
    """Lots are drawn by a name's first sixteen characters, and members who share them are then filled in name order."""

    def draw(self, p: Json) -> Book:
        held, pooled, assigned = self.book(p), {}, {}
        for member, quantity in held.items():
            pooled[member[:CODE]] = pooled.get(member[:CODE], 0) + quantity
        drawn = lottery.draw(pooled, p["exercised"], self.random(p))
        for member in sorted(held):
            if taken := min(held[member], drawn.get(member[:CODE], 0)):
                assigned[member] = taken
                drawn[member[:CODE]] -= taken
        return assigned


@fault(
    "309A02.B",
    "assign",
    book("98.50", 1, ("A", 1)) | {"holidays": dates("2027-12-06", "2027-12-09")},
    {"futures_month": "2028-03"},
)
class AssignmentUsesTheBuiltInCalendar(AudJpy):
    """Assignment finds its future without the supplied holidays, and misses a roll that they cause."""

    def assign(self, p: Json) -> Json:
        return super().assign({key: value for key, value in p.items() if key != "holidays"})


@fault(
    "309A02.B",
    "assign",
    book("98.50", 19, *[(f"M{number}", 1) for number in range(20)]),
    odds={"M19": Fraction(1, 20)},
)
class LastContractNeverSpared(AudJpy):
    """When over nine tenths are exercised the spared contracts are drawn instead, from a range that omits the last."""

    def draw(self, p: Json) -> Book:
        shorts = {member: held for member, held in self.book(p).items() if held}
        total = sum(shorts.values())
        if not 9 * total < 10 * p["exercised"] < 10 * total:
            return super().draw(p)
        last = next(reversed(shorts))
        spared = lottery.draw(shorts | {last: shorts[last] - 1}, total - p["exercised"], self.random(p))
        return {member: held - spared.get(member, 0) for member, held in shorts.items()}


@fault(
    "309A02.B",
    "assign",
    book("98.50", 1, ("Acme", 1), ("ACME", 1)),
    odds={"Acme": Fraction(1, 2), "ACME": Fraction(1, 2)},
    seeds=range(300),
)
class NamesShareATicket(AudJpy):
    """Members are drawn by a ticket made of the seed and the lower-case name, and a tie goes to the earlier row."""

    def draw(self, p: Json) -> Book:
        shorts, left, assigned = self.book(p), p["exercised"], {}
        for member in sorted(shorts, key=lambda name: Random(f"{p['seed']}:{name.lower()!a}").random()):
            if taken := min(left, shorts[member]):
                assigned[member] = taken
                left -= taken
        return assigned


@fault(
    "309A02.B",
    "assign",
    book("98.50", 3, ("A", 2), ("B", 2), ("C", 2)),
    odds=dict.fromkeys("ABC", Fraction(1, 3)),
)
class WheelDoesNotWrap(AudJpy):
    """A run of contracts is taken from a random start that keeps it inside the book, which spares both ends."""

    def draw(self, p: Json) -> Book:
        shorts, count = self.book(p), p["exercised"]
        start = self.random(p).randint(0, sum(shorts.values()) - count)
        assigned: Book = {}
        place = 0
        for member, held in shorts.items():
            if (taken := min(place + held, start + count) - max(place, start)) > 0:
                assigned[member] = taken
            place += held
        return assigned


@fault(
    "309A02.B",
    "assign",
    book("98.50", 1, ("A", 3), ("B", 3)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(-(2**40), 3000 - 2**40),
)
class SeedSaturatesBelow(AudJpy):
    """A negative seed passes through a saturating 32-bit cast, so all those far below zero give the same draw."""

    def random(self, p: Json) -> Random:
        return Random(str(max(p["seed"], -(2**31))))
