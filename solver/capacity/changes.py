"""The term as a scenario leaves it. Classes, rooms and students keep their indexes."""

import math
from collections.abc import Collection
from dataclasses import replace

from solver.capacity.hours import finish
from solver.capacity.profiles import held_to_its_time
from solver.capacity.questions import Scenario
from solver.model import Class, Problem, RoomOption
from solver.model.problem import TOLERANCE


def changed(problem: Problem, scenario: Scenario) -> Problem:
    """Other departments' classes stay as they are. A pin gives way where it must."""
    if scenario.growth:
        problem = grown(problem, 1 + scenario.growth)
    if scenario.ends_at:
        problem = ending_at(problem, scenario.ends_at)
    return without_rooms(problem, scenario.closed)


def without_rooms(problem: Problem, gone: Collection[int]) -> Problem:
    def moved_out(item: Class) -> Class:
        if item.committed:
            return item
        if item.pinned and any(r in gone for r in item.pinned.rooms):
            item = held_to_its_time(item)
        rooms = tuple(option for option in item.rooms if option.room not in gone)
        return item if len(rooms) == len(item.rooms) else replace(item, rooms=rooms)

    return replace(problem, classes=tuple(map(moved_out, problem.classes)))


def ending_at(problem: Problem, minutes: int) -> Problem:
    def earlier(item: Class) -> Class:
        if item.committed:
            return item
        pin = item.pinned if item.pinned and finish(item.pinned.time) <= minutes else None
        times = tuple(option for option in item.times if finish(option.time) <= minutes)
        return replace(item, times=times, pinned=pin)

    return replace(problem, classes=tuple(map(earlier, problem.classes)))


def grown(problem: Problem, factor: float) -> Problem:
    """Each request weighs more, each limit is higher, and a class leaves the rooms it outgrows."""

    def more(count: int) -> int:
        return math.ceil(count * factor - TOLERANCE)

    def larger(item: Class) -> Class:
        least = item.min_limit and more(item.min_limit)
        return item if item.committed else replace(item, limit=more(item.limit), min_limit=least)

    after = replace(problem, classes=tuple(map(larger, problem.classes)))
    priced = prices_missing_seats(problem)

    def refitted(c: int, item: Class) -> Class:
        old, new = problem.space_needed(c), after.space_needed(c)
        seats = {r: problem.rooms[r].capacity for r, _ in item.rooms}
        if priced:
            return replace(
                item, rooms=tuple(RoomOption(r, max(0, new - n)) for r, n in seats.items())
            )
        # A room that was allowed though too small was chosen on purpose.
        outgrown = {r for r, n in seats.items() if old <= n < new and problem.rooms[r].exclusive}
        if item.pinned and not outgrown.isdisjoint(item.pinned.rooms):
            item = held_to_its_time(item)
        return replace(item, rooms=tuple(o for o in item.rooms if o.room not in outgrown))

    students = (
        replace(s, requests=tuple(r._replace(weight=r.weight * factor) for r in s.requests))
        for s in problem.students
    )
    rules = (
        replace(r, parameters=(int(r.parameters[0] * factor),)) if r.kind == "MinSeats" else r
        for r in problem.rules
    )
    classes = tuple(refitted(c, item) for c, item in enumerate(after.classes))
    return replace(after, classes=classes, students=tuple(students), rules=tuple(rules))


def prices_missing_seats(problem: Problem) -> bool:
    """As in the 2007 competition, where a small room costs one for each student left standing."""
    options = [
        (penalty, max(0, problem.space_needed(c) - problem.rooms[r].capacity))
        for c, item in enumerate(problem.classes)
        for r, penalty in item.rooms
    ]
    return any(lack for _, lack in options) and all(cost == lack for cost, lack in options)
