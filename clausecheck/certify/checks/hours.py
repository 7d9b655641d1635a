"""These checks test when an option may trade, and whether its expiry was announced in time."""

from datetime import datetime, timedelta

from clausecheck.certify.checks.generated import generated
from clausecheck.certify.checks.values import MICROSECOND, Values
from clausecheck.protocol.values import Json
from oracle.calendar import ONE_DAY

ROUND = 60  # periods of whole hours, days and weeks


def _periods(v: Values, edges: list[datetime]) -> list[Json]:
    kind = v.pick(
        "apart",
        "apart",
        "one",
        "touching",
        "nested",
        "nested",
        "overlapping",
        "any",
        "one end",
        "no time",
        "many",
        "crowded",
        "none",
    )
    shapes = {
        "apart": [(0, 1), (2, 3), (4, 5)],
        "one": [(1, 4)],
        "touching": [(0, 2), (2, 3), (3, 5)],
        "nested": [(0, 5), (1, 2)],
        "overlapping": [(0, 3), (2, 4), (0, 1)],
        "one end": [(0, 3), (2, 3)],
        "no time": [(2, 2), (4, 5)],
        "none": [],
    }
    if kind == "crowded":  # many that start inside a long one, and end at once
        return [{"start": edges[0], "end": edges[5]}] + [
            dict.fromkeys(("start", "end"), edges[0] + MICROSECOND * n) for n in range(1, 40)
        ]
    pairs = shapes[kind] if kind in shapes else [sorted((v.between(0, 5), v.between(0, 5))) for _ in range(3)]
    periods = [{"start": edges[start], "end": edges[end]} for start, end in pairs]
    before = range(v.affordable(v.any_of((12, 300, 1100)), 12), 0, -1) if kind == "many" else ()
    return [{"start": edges[0] - ONE_DAY * n, "end": edges[0] - ONE_DAY * (n - 0.25)} for n in before] + periods


@generated("any-hours", "may_trade", weight=96)
def any_hours(v: Values) -> Json:
    """A trade comes at or near an opening, a close, a halt or a resumption, in periods that touch, nest or overlap."""
    edges, minutes = [v.instant()], v.pick(90, 300, 25, 25, 3000, 3000, 40_000, 0, ROUND)
    if v.pick(*[False] * 7, True):  # so that they straddle the change
        edges, minutes = [v.as_the_clocks_change() - timedelta(minutes=40)], 40
    for _ in range(5):
        brief = not minutes or v.pick(False, False, False, True)
        gap = v.span() if brief else timedelta(minutes=v.between(1, minutes))
        edges.append(edges[-1] + (timedelta(hours=v.pick(1, 12, 24, 24, 168)) if minutes == ROUND else gap))
    v.within(edges[-1].date())
    place = v.between(0, 4) if v.one_in(2) else min(range(5), key=lambda n: edges[n + 1] - edges[n])
    inside = edges[place] + (edges[place + 1] - edges[place]) // 2
    at = (
        v.near(v.any_of(edges))
        if v.pick(True, True, True, False, False)
        else inside + ONE_DAY * v.pick(*[0] * 8, 1, -7)
    )
    if not v.chapter.takes("may_trade", "futures_halts"):
        return {
            "at": at,
            "futures_hours": _periods(v, edges),
            "venue": v.pick("floor", "floor", None, None, "electronic"),
        }
    case: Json = {"at": at, "venue": None}
    # The chapter sets no hours, so the futures are open at that instant, in a long session or a very short one.
    day = {"start": min(at, edges[0]) - timedelta(hours=6), "end": max(at, edges[-1]) + timedelta(hours=6)}
    instant, halts = {"start": at - MICROSECOND, "end": at + MICROSECOND}, _periods(v, edges)
    after_a_break = [
        day | {"end": at - (at - day["start"]) // 2},
        day | {"start": at - min(v.span(), timedelta(hours=1))},
    ]
    hours = v.any_of(
        ([day], [day], after_a_break, after_a_break, [*_periods(v, edges), day], [*halts[:2], day], [instant])
    )
    return case | {"futures_hours": hours, "futures_halts": None if v.one_in(6) else halts}


@generated("any-announcement", "announcement", weight=52)
def any_announcement(v: Values) -> Json:
    """An expiry is announced from a microsecond to years before or after listing, in the repeated hour too."""
    listed, kind = v.instant(), v.pick(*["near"] * 5, "hour", "hour", "hours", "hours", "far")
    if kind == "hour":
        listed = v.clock_change() + timedelta(minutes=v.between(-25, 25))
    listed = listed.replace(microsecond=v.pick(0, 0, 1, 500_000, 999_999, 123_456))
    gap = ONE_DAY * v.any_of((1, 25, 50, 365, 4000))
    if kind in ("hour", "hours"):
        gap = timedelta(minutes=v.between(26, 59 if kind == "hour" else 900))
    announced = listed + v.span() * v.pick(-1, -1, -1, 1, 1, 0) if kind == "near" else listed + gap * v.sign()
    v.within(announced.date())
    return {"announced_at": announced, "listed_at": listed}
