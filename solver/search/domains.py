"""The times and rooms that each class may take, with every cost that depends on them alone."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, islice

from solver.model import Class, Placement, Problem, Rule, Time, Timetable
from solver.scoring.placements import option_penalties

MOST_ROOM_SETS = 120  # for a class that needs several rooms


@dataclass(frozen=True, slots=True)
class Domain:
    """Weighted costs. A pinned class has its pin alone."""

    times: dict[Time, float]
    spaces: dict[tuple[int, ...], float]


def domains(problem: Problem, start: Timetable | None = None) -> list[Domain]:
    room_rules: dict[int, list[Rule]] = defaultdict(list)
    for rule in problem.rules:
        if rule.kind == "AvoidRooms":
            for c in rule.classes:
                room_rules[c].append(rule)
    given = start.placements if start else [None] * len(problem.classes)
    return [_domain(problem, c, room_rules[c], here) for c, here in enumerate(given)]


def _domain(problem: Problem, c: int, room_rules: list[Rule], start: Placement | None) -> Domain:
    item, weights = problem.classes[c], problem.weights
    if item.pinned:
        time, room = option_penalties(problem, c, item.pinned)
        times = {item.pinned.time: weights.time * time}
        spaces = {item.pinned.rooms: weights.room * room}
    else:
        away = [time for i in item.instructors for time in problem.instructors[i].unavailable]
        times = {t: weights.time * penalty for t, penalty in reversed(item.times)}
        if away:
            times = {t: cost for t, cost in times.items() if not any(map(t.overlaps, away))}
        forbidden = {r for rule in room_rules if rule.hard for r in rule.parameters}
        spaces = _room_sets(problem, item, forbidden, start)
    for rule in room_rules if not item.committed else ():
        avoided = set(rule.parameters)
        for space in spaces:
            if rule.penalty and not avoided.isdisjoint(space):
                spaces[space] += weights.distribution * rule.penalty
    return Domain(times, spaces)


def _room_sets(
    problem: Problem, item: Class, forbidden: set[int], start: Placement | None
) -> dict[tuple[int, ...], float]:
    costs = {r: problem.weights.room * penalty for r, penalty in item.rooms if r not in forbidden}
    if item.room_count == 1:
        return {(r,): cost for r, cost in costs.items()}
    rooms, count = sorted(costs, key=costs.__getitem__), item.room_count
    cheapest = len(rooms)
    while math.comb(cheapest, count) > MOST_ROOM_SETS:
        cheapest -= 1
    sets: list[Sequence[int]] = list(combinations(rooms[:cheapest], count))
    if cheapest < len(rooms):
        # Runs of neighbours put every room in some set, and every time gets rooms that are open.
        sets += (rooms[k : k + count] for k in range(len(rooms) - count + 1))
        for time, _ in item.times:
            open_rooms = (r for r in rooms if not problem.rooms[r].is_closed(time, item.department))
            sets.append(list(islice(open_rooms, count)))
        if start and costs.keys() >= set(start.rooms):
            sets.append(start.rooms)
    return {tuple(sorted(s)): sum(costs[r] for r in s) for s in sets if len(set(s)) == count}
