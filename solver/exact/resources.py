"""Rooms, instructors and cohorts: one class at a time, with time to walk between two."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import permutations, product

from solver.exact.choices import Choices
from solver.exact.logic import Limit, Lit, negated, never
from solver.exact.moments import moments
from solver.model import Time
from solver.model.problem import TOLERANCE


def one_at_a_time(
    choices: Choices, uses: Mapping[int, Mapping[Time, Lit]], sharers: set[int]
) -> Iterator[Limit]:
    """Fixed classes and `sharers` count as one, so clashes among them are left to the caller."""
    alone: dict[Time, list[Lit]] = defaultdict(list)
    together: dict[Time, list[Lit]] = defaultdict(list)
    for c, times in uses.items():
        for time, literal in times.items():
            (together if c in choices.fixed or c in sharers else alone)[time].append(literal)
    every = [*alone, *together]
    for pair in product([time for time in every if not time.length], every):
        for one, other in permutations(pair) if Time.overlaps(*pair) else ():
            yield never(choices.any_of(alone[one]), choices.any_of(alone[other] + together[other]))
    for moment in moments(every):
        if literals := [literal for time in moment for literal in alone[time]]:
            others = choices.any_of(literal for time in moment for literal in together[time])
            yield Limit([*literals, others], 1)


def _may_share(choices: Choices, a: int, b: int) -> bool:
    return (min(a, b), max(a, b)) in choices.problem.may_share_room


def _sharers(choices: Choices, classes: Sequence[int]) -> set[int]:
    here = set(classes)
    return {c for pair in choices.problem.may_share_room if here.issuperset(pair) for c in pair}


def _left_over(
    choices: Choices, classes: Sequence[int], sharers: set[int]
) -> Iterator[tuple[int, int]]:
    return choices.pairs(c for c in classes if sharers and (c in sharers or c in choices.fixed))


def room_limits(choices: Choices, r: int, classes: Sequence[int]) -> Iterator[Limit]:
    problem = choices.problem
    inside = {c: choices.rooms[c][r] for c in classes if r in choices.rooms[c]}
    sharers = _sharers(choices, list(inside))
    uses = {c: {time: choices.both(c)[time, r] for time in choices.times[c]} for c in inside}
    yield from one_at_a_time(choices, uses, sharers)
    for a, b in _left_over(choices, list(inside), sharers):
        if not _may_share(choices, a, b):
            yield never(inside[a], inside[b], choices.overlap(a, b))
    for c in sorted(sharers):
        others = [
            other
            for other in sorted(sharers)
            if _may_share(choices, c, other)
            and not (problem.classes[c].committed and problem.classes[other].committed)
        ]
        joined = [choices.all_of((inside[c], inside[o], choices.overlap(c, o))) for o in others]
        seats = [problem.space_needed(one) for one in (c, *others)]
        yield Limit([choices.any_of(joined), *joined], problem.rooms[r].capacity, seats)


def room_count_limits(choices: Choices, rooms: set[int]) -> Iterator[Limit]:
    """At any moment, the classes that are kept to a set of these rooms fit in that set."""
    sharers, confined = _sharers(choices, list(choices.times)), defaultdict(list)
    for c, own in choices.rooms.items():
        if own and rooms.issuperset(own) and c not in choices.fixed and c not in sharers:
            confined[frozenset(own)].append(c)
    for space in confined:
        classes = [c for own, members in confined.items() if own <= space for c in members]
        uses = defaultdict(list)
        for c in classes:
            for time, literal in choices.times[c].items():
                uses[time].append((literal, choices.room_count[c]))
        for moment in moments(uses):
            literals, counts = zip(*(use for time in moment for use in uses[time]), strict=True)
            yield Limit(literals, len(space), counts)


def apart_limits(choices: Choices, classes: Sequence[int]) -> Iterator[Limit]:
    return one_at_a_time(choices, {c: choices.times[c] for c in classes}, set())


def attendee_limits(choices: Choices, classes: Sequence[int]) -> Iterator[Limit]:
    yield from apart_limits(choices, classes)
    for a, b in choices.pairs(classes):
        yield from _walk_limits(choices, a, b)


def instructor_limits(choices: Choices, i: int, classes: Sequence[int]) -> Iterator[Limit]:
    problem, sharers = choices.problem, _sharers(choices, classes)
    yield from one_at_a_time(choices, {c: choices.times[c] for c in classes}, sharers)
    for a, b in _left_over(choices, classes, sharers):
        joint = _may_share(choices, a, b) and choices.room_count[a] == choices.room_count[b]
        yield never(choices.overlap(a, b), negated(joint and choices.same_room(a, b)))
    if problem.instructors[i].ignores_distance:
        return

    def too_far(r: int, s: int) -> bool:
        return problem.metres((r,), (s,)) - TOLERANCE > problem.distances.prohibited_over

    for a, b in choices.pairs(classes):
        yield from _walk_limits(choices, a, b)
        if (far := choices.in_rooms(a, b, too_far)) is not False:
            yield from (never(*case, far) for case in choices.cases(a, b, back_to_back))


def back_to_back(a: Time, b: Time) -> bool:
    return a.shares_a_date(b) and a.gap(b) == 0


def _walk_limits(choices: Choices, a: int, b: int) -> Iterator[Limit]:
    return (never(*case) for case in late_cases(choices, a, b))


def late_cases(choices: Choices, a: int, b: int) -> Iterator[tuple[Lit, Lit, Lit]]:
    """The ways in which two classes that do not overlap are too far apart to attend both."""
    travel = choices.problem.travel_minutes
    minutes = {(r, s): travel((r,), (s,)) for r in choices.rooms[a] for s in choices.rooms[b]}
    longest = max(minutes.values(), default=0)

    @cache
    def longer_than(spare: int) -> Lit:
        return spare < longest and choices.in_rooms(a, b, lambda r, s: minutes[r, s] > spare)

    def late(one: Time, other: Time) -> Lit:
        in_turn = one.shares_a_date(other) and one.gap(other) >= 0
        return in_turn and longer_than(one.minutes_to_walk(other))

    if longest:
        yield from choices.cases(a, b, late)
