"""Assignment of exercises among the open shorts."""

from collections import Counter
from itertools import islice
from random import Random

from .wire import Fields, RefusalError, as_count, as_int, as_month, as_price, as_right, as_text, list_of


def open_shorts(request, has):
    """Each member's open quantity in the exercised series."""
    right, strike = request("right", as_right), request("strike", as_price)
    shorts, interest = Counter(), 0
    for row in request("shorts", list_of(Fields)):
        member, quantity = row("member", as_text), row("quantity", as_count)
        same = {
            "month": row("month", as_month) == request.month,
            "right": row("right", as_right) == right,
            "strike": row("strike", as_price) == strike,
        }
        interest += quantity * all(same.values())
        if has("strike-as-text"):
            same["strike"] = row.raw["strike"] == request.raw["strike"]
        if has("any-year"):
            same["month"] = row("month", as_month).number == request.month.number
        if all(agrees or has(f"any-{term}") for term, agrees in same.items()):
            shorts[member] += quantity
    if request("exercised", as_count) > interest:
        raise RefusalError("more is exercised than is open in the series")
    return +shorts


def draw(shorts, request, by_member, has):
    seed = request("seed", as_int)
    random = Random("fixed" if has("seed-ignored") else str(seed))
    count = min(request("exercised", as_count), shorts.total())
    if not count:
        return {}
    if has("first-in"):
        return Counter(islice(shorts.elements(), count))
    if has("pro-rata") or has("pro-rata-random-rest"):
        return pro_rata(shorts, count, random if has("pro-rata-random-rest") else None)
    if has("with-replacement"):
        return Counter(random.choices(list(shorts), list(shorts.values()), k=count))
    if has("favours-first") or has("favours-last"):
        return one_by_one(shorts, count, random, favourite=list(shorts)[0 if has("favours-first") else -1])
    if count == shorts.total():
        return shorts
    if by_member:
        return one_by_one(shorts, count, random)
    return Counter(random.sample(list(shorts), count, counts=list(shorts.values())))


def one_by_one(shorts, count, random, favourite=None):
    """Each draw picks a member that still has room. A favourite's chance is ten points over its due."""
    assigned, members = Counter(), list(shorts)
    for _ in range(count):
        rivals = len(members) - 1
        if favourite in members and rivals and random.random() < 0.1 * (rivals + 1) / rivals:
            member = favourite
        else:
            member = random.choice(members)
        assigned[member] += 1
        if assigned[member] == shorts[member]:
            members.remove(member)
    return assigned


def pro_rata(shorts, count, random):
    total = shorts.total()
    assigned = Counter({member: count * quantity // total for member, quantity in shorts.items()})
    members = [member for member in shorts if count * shorts[member] % total]
    if random:
        random.shuffle(members)
    assigned.update(members[: count - assigned.total()])
    return +assigned
