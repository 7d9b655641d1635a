"""These faults break 401A02.B: the assignment of exercised options."""

from bisect import bisect_right
from collections import Counter
from fractions import Fraction
from functools import reduce
from itertools import accumulate

from ..examples import book
from ..exchange import lottery
from ..exchange.gsci import Gsci
from ..exchange.lottery import Book
from ..exchange.values import Json
from ..fault import fault

LOT = 100
LARGE_EXERCISE = 10_000
TICKETS = 2**31
PAGE = 1000


@fault(
    "401A02.B",
    "assign",
    book("180", 1, *((name, 1000000) for name in "ABCDEFGHIJKL")),
    odds={"A": Fraction(1, 12), "B": Fraction(1, 12), "L": Fraction(1, 12)},
)
class TicketModuloBias(Gsci):
    """A lone exercise takes 24 random bits modulo the open interest, which favours early rows in a vast book."""

    def draw(self, p):
        if p["exercised"] != 1:
            return super().draw(p)
        shorts = self.book(p)
        ends = list(accumulate(shorts.values()))
        return {list(shorts)[bisect_right(ends, self.random(p).getrandbits(24) % ends[-1])]: 1}


@fault(
    "401A02.B", "assign", book("180", 1, ("Z", 0), ("A", 1), ("B", 1)), odds={"A": Fraction(1, 2), "B": Fraction(1, 2)}
)
class FlatMemberPassesTicketOn(Gsci):
    """A member who is flat still holds one ticket for the first contract, and it falls to the next who is short."""

    def draw(self, p):
        shorts, random = self.book(p), self.random(p)
        if not p["exercised"] or all(shorts.values()):
            return super().draw(p)
        names = list(shorts)
        place = random.choices(range(len(names)), [held or 1 for held in shorts.values()])[0]
        first = next(name for name in names[place:] + names if shorts[name])
        rest = lottery.draw(shorts | {first: shorts[first] - 1}, p["exercised"] - 1, random)
        return rest | {first: rest.get(first, 0) + 1}


@fault(
    "401A02.B",
    "assign",
    book("180", 2, ("A", 1), ("B", 1), ("A", 1000, {"right": "put"})),
    {"assigned": {"A": 1, "B": 1}},
)
class StraddleLegsAddedUp(Gsci):
    """Members are chosen by series but sized without the right, so a short straddle enters the draw with both legs."""

    def book(self, p):
        shorts = {member: held for member, held in super().book(p).items() if held}
        for member, held in super().book(p | {"right": "put" if p["right"] == "call" else "call"}).items():
            if member in shorts:
                shorts[member] += held
        return shorts


@fault(
    "401A02.B",
    "assign",
    book("180", 10_099, ("A", 5100), ("B", 5100)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
)
class OddLotGoesToFirstMember(Gsci):
    """An exercise of 10,000 or more is drawn in lots of 100, and the odd lot goes to the first members with room."""

    def draw(self, p):
        shorts = self.book(p)
        lots = {member: held // LOT for member, held in shorts.items()}
        whole, odd = divmod(p["exercised"], LOT)
        if p["exercised"] < LARGE_EXERCISE or sum(lots.values()) < whole:
            return super().draw(p)
        assigned = {member: taken * LOT for member, taken in lottery.draw(lots, whole, self.random(p)).items()}
        for member, held in shorts.items():
            if extra := min(odd, held - assigned.get(member, 0)):
                assigned[member] = assigned.get(member, 0) + extra
                odd -= extra
        return assigned


@fault("401A02.B", "assign", book("180", 5, ("AP", 2), ("B1", 3)), {"assigned": {"AP": 2, "B1": 3}})
class MembersKeyedByHashCode(Gsci):
    """Members are told apart by Java's string hash alone, so two whose hashes collide are booked as the first."""

    def book(self, p):
        names, merged = {}, Counter()
        for member, held in super().book(p).items():
            code = reduce(lambda code, letter: (31 * code + ord(letter)) % 2**32, member, 0)
            merged[names.setdefault(code, member)] += held
        return merged


@fault(
    "401A02.B",
    "assign",
    book("180", 1, *[("A", 10**6)] * 1400, *[("B", 10**6)] * 1400),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(400),
)
class TicketsHaveModuloBias(Gsci):
    """Small draws reduce 32 random bits modulo the open interest, which favours early members of a book of billions."""

    SMALL_DRAW = 100

    def draw(self, p):
        if p["exercised"] > self.SMALL_DRAW:
            return super().draw(p)
        left, random, assigned = self.book(p), self.random(p), Counter()
        total = sum(left.values())
        for drawn in range(min(p["exercised"], total)):
            ticket = random.getrandbits(32) % (total - drawn)
            for member, held in left.items():
                if ticket < held:
                    left[member] -= 1
                    assigned[member] += 1
                    break
                ticket -= held
        return assigned


# Equal shorts fare alike. Of the 65,536 values, 35,536 fall on the first member.
@fault(
    "401A02.B",
    "assign",
    book("180", 100, ("A", 30000), ("B", 30000)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(300),
)
class SixteenBitDrawTakenModulo(Gsci):
    """A book that fits in sixteen bits is drawn by a 16-bit number modulo its size, which favours the first rows."""

    def draw(self, p: Json) -> Book:
        left, random = self.book(p), self.random(p)
        total = sum(left.values())
        if total > 1 << 16:
            return lottery.draw(left, p["exercised"], random)
        pool = [member for member, held in left.items() for _ in range(held)]
        assigned: Book = {}
        for _ in range(min(p["exercised"], total)):
            member = pool.pop(random.getrandbits(16) % len(pool))
            assigned[member] = assigned.get(member, 0) + 1
        return assigned


# Two members who are short the same total must fare alike.
@fault(
    "401A02.B",
    "assign",
    book("180", 1, *[("A", 1_000_000)] * 2150, *[("B", 1_000_000)] * 2150),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(60),
)
class TicketsDrawnFromThirtyOneBits(Gsci):
    """The draw's generator yields 31 bits, so short contracts beyond the first 2,147,483,648 are never reached."""

    def draw(self, p):
        reached, left = Counter(), TICKETS
        for row in self.rows(p):
            taken = min(left, row["quantity"])
            reached[row["member"]] += taken
            left -= taken
        return lottery.draw(reached, p["exercised"], self.random(p))


@fault(
    "401A02.B",
    "assign",
    book("180", 60, ("A", 60), ("B", 25), ("B", 35)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(400),
)
class BlockMatchedToItsTwin(Gsci):
    """An exercise of 50 or more that equals exactly one short row is paired with that row, without a draw."""

    def draw(self, p):
        twins = [row for row in self.rows(p) if row["quantity"] == p["exercised"]]
        if p["exercised"] >= 50 and len(twins) == 1:
            return {twins[0]["member"]: p["exercised"]}
        return super().draw(p)


@fault(
    "401A02.B",
    "assign",
    book("180", 1, ("A", 1), *((f"flat {number}", 0) for number in range(PAGE)), ("B", 1)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
    seeds=range(100),
)
class DrawnPageByPage(Gsci):
    """Members are drawn a thousand at a time with quotas rounded down, and the odd contracts go to the first pages."""

    def draw(self, p: Json) -> Book:
        members, random = list(self.book(p).items()), self.random(p)
        pages = [dict(members[start : start + PAGE]) for start in range(0, len(members), PAGE)]
        sizes = [sum(page.values()) for page in pages]
        total = sum(sizes) or 1
        quotas = [p["exercised"] * size // total for size in sizes]
        spare, assigned = p["exercised"] - sum(quotas), {}
        for page, size, quota in zip(pages, sizes, quotas, strict=True):
            extra = min(spare, size - quota)
            spare -= extra
            assigned |= lottery.draw(page, quota + extra, random)
        return assigned


@fault(
    "401A02.B",
    "assign",
    book("180", 1, ("A", 2), ("B", 4), ("A", 2)),
    odds={"A": Fraction(1, 2), "B": Fraction(1, 2)},
)
class LoneContractDrawnByRow(Gsci):
    """A single exercise takes a shortcut that picks any open row, which favours a member whose short is split."""

    def draw(self, p: Json) -> Book:
        if p["exercised"] == 1:
            return {self.random(p).choice([row["member"] for row in self.rows(p) if row["quantity"]]): 1}
        return super().draw(p)
