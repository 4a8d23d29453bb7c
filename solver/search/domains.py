"""The times and rooms that each class may take, with every cost that depends on them alone."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations

from solver.model import Class, Problem, Rule, Time
from solver.scoring.placements import option_penalties

MOST_ROOM_SETS = 120  # for a class that needs several rooms


@dataclass(frozen=True, slots=True)
class Domain:
    """Weighted costs. A pinned class has its pin alone."""

    times: dict[Time, float]
    spaces: dict[tuple[int, ...], float]


def domains(problem: Problem) -> list[Domain]:
    room_rules: dict[int, list[Rule]] = defaultdict(list)
    for rule in problem.rules:
        if rule.kind == "AvoidRooms":
            for c in rule.classes:
                room_rules[c].append(rule)
    return [_domain(problem, c, room_rules[c]) for c in range(len(problem.classes))]


def _domain(problem: Problem, c: int, room_rules: list[Rule]) -> Domain:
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
        spaces = _room_sets(item, weights.room, forbidden)
    for rule in room_rules if not item.committed else ():
        avoided = set(rule.parameters)
        for space in spaces:
            if rule.penalty and not avoided.isdisjoint(space):
                spaces[space] += weights.distribution * rule.penalty
    return Domain(times, spaces)


def _room_sets(item: Class, weight: float, forbidden: set[int]) -> dict[tuple[int, ...], float]:
    costs = {r: weight * penalty for r, penalty in item.rooms if r not in forbidden}
    if item.room_count == 1:
        return {(r,): cost for r, cost in costs.items()}
    rooms, count = sorted(costs, key=costs.__getitem__), item.room_count
    # All sets of the cheapest rooms, and runs of neighbours so that every room is in some set.
    cheapest = len(rooms)
    while math.comb(cheapest, count) > MOST_ROOM_SETS:
        cheapest -= 1
    runs = (rooms[k : k + count] for k in range(len(rooms) - count + 1))
    sets = (*combinations(rooms[:cheapest], count), *runs)
    return {tuple(sorted(chosen)): sum(costs[r] for r in chosen) for chosen in sets}
