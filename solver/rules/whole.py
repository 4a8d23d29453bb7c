"""Rules on a whole set of classes."""

from itertools import combinations, pairwise

from solver.model import Placement, Problem, Rule
from solver.model.time import bits
from solver.rules.kind import Kind, Members
from solver.rules.pairs import same_days, same_room


def _days_used(members: Members) -> int:
    return len({day for p in members if p for day in bits(p.time.days)})


def _too_many_days(_problem: Problem, rule: Rule, members: Members) -> int:
    return max(0, _days_used(members) - rule.parameters[0])


def _too_few_days(_problem: Problem, rule: Rule, members: Members) -> int:
    if rule.hard and None in members:  # the unplaced classes may yet make up for it
        return 0
    return max(0, rule.parameters[0] - _days_used(members))


def _too_many_rooms(_problem: Problem, rule: Rule, members: Members) -> int:
    return max(0, len({r for p in members if p for r in p.rooms}) - rule.parameters[0])


def _seats_short(problem: Problem, rule: Rule, members: Members) -> int:
    rooms = (p.rooms if p else () for p in members)
    return max(0, rule.parameters[0] - sum(map(problem.seats, rule.classes, rooms)))


def gap_range(rule: Rule) -> tuple[int, int]:
    """The least and most slots between neighbours in a sequence."""
    if rule.kind == "ExactGap":
        return rule.parameters[0], rule.parameters[0]
    return (0, rule.parameters[0] - 1) if rule.kind == "GapUnder" else (0, 0)


def _broken_links(problem: Problem, rule: Rule, members: Members) -> int:
    """Count pairs that cannot be in one sequence, and neighbours with the wrong gap.

    A wider gap is right as long as some of the unplaced classes could fill it.
    """
    least, most = gap_range(rule)

    def compatible(a: Placement, b: Placement) -> bool:
        in_room = rule.kind != "BackToBackInRoom" or same_room(problem, a, b)
        return in_room and same_days(a.time, b.time) and a.time.gap(b.time) >= least

    spare = [
        [option.time.length for option in problem.classes[c].times] or [0]
        for c, placement in zip(rule.classes, members, strict=True)
        if placement is None
    ]
    narrowest = min((min(lengths) for lengths in spare), default=0) + 2 * least
    room_to_fill = sum(max(lengths) + most for lengths in spare)
    placed = sorted((p for p in members if p), key=lambda p: p.time.start)
    broken = sum(not compatible(a, b) for a, b in combinations(placed, 2))
    for a, b in pairwise(placed):
        gap = a.time.gap(b.time)
        if compatible(a, b) and gap > most:
            if narrowest <= gap <= room_to_fill + most:
                room_to_fill -= gap - most
            else:
                broken += 1
    return broken


SEQUENCE_KINDS = {
    "BackToBack": Kind(
        sentence="meet on the same days, one straight after another",
        whole=_broken_links,
        opposite="NotBackToBack",
    ),
    "BackToBackInRoom": Kind(
        sentence="meet on the same days and in one room, one straight after another",
        whole=_broken_links,
        opposite="NotBackToBackInRoom",
    ),
    "ExactGap": Kind(
        sentence="meet on the same days, each exactly {} after the last",
        units=("slots",),
        whole=_broken_links,
        opposite="OtherGap",
    ),
    "GapUnder": Kind(
        sentence="meet on the same days, each less than {} after the last",
        units=("slots",),
        whole=_broken_links,
        opposite="GapAtLeast",
    ),
}

WHOLE_KINDS = {
    **SEQUENCE_KINDS,
    "MaxDays": Kind(
        sentence="use at most {} day(s) of the week", units=("count",), whole=_too_many_days
    ),
    "MinDays": Kind(
        sentence="use at least {} day(s) of the week", units=("count",), whole=_too_few_days
    ),
    "MaxRooms": Kind(sentence="use at most {} room(s)", units=("count",), whole=_too_many_rooms),
    "MinSeats": Kind(
        sentence="have rooms that seat {} students in all", units=("count",), whole=_seats_short
    ),
}
