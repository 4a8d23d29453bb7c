"""A grid as chapter 8 scores it, and as the fast annealer takes it."""

from bisect import bisect_left
from dataclasses import replace
from functools import cache

from solver.capacity.changes import prices_missing_seats
from solver.model import Problem, RoomOption
from solver.search.grid.shape import find_grid


def with_hard_capacity(problem: Problem) -> Problem:
    """Missing seats that had a price are forbidden, and room stability does not count.

    Where they have none, a room that is allowed though too small was chosen on purpose.
    """
    rules = tuple(rule for rule in problem.rules if rule.hard or rule.kind != "MaxRooms")
    if not prices_missing_seats(problem):
        return replace(problem, rules=rules)
    classes = []
    for c, item in enumerate(problem.classes):
        need = problem.space_needed(c)
        fitting = tuple(o for o in item.rooms if problem.rooms[o.room].capacity >= need)
        classes.append(item if item.pinned else replace(item, rooms=fitting))
    return replace(problem, classes=tuple(classes), rules=rules)


def with_priced_capacity(problem: Problem, price: float) -> Problem | None:
    """The same timetables at the same cost, and others that pay `price` for each size too small.

    The grid engine then anneals the periods alone, counting rooms by size, which is far quicker
    than moving rooms too. None if anything but size decides a class's rooms.
    """
    sizes = sorted({room.capacity for room in problem.rooms})
    ranks = [1 + sizes.index(room.capacity) for room in problem.rooms]

    @cache
    def options(rank: int) -> tuple[RoomOption, ...]:
        return tuple(RoomOption(r, max(0, rank - own)) for r, own in enumerate(ranks))

    if not find_grid(problem):
        return None
    classes = []
    for c, item in enumerate(problem.classes):
        rank = 1 + bisect_left(sizes, problem.space_needed(c))
        if item.pinned or set(item.rooms) != {o for o in options(rank) if not o.penalty}:
            return None
        classes.append(replace(item, limit=rank, min_limit=None, rooms=options(rank)))
    return replace(
        problem,
        classes=tuple(classes),
        rooms=tuple(
            replace(room, capacity=n) for room, n in zip(problem.rooms, ranks, strict=True)
        ),
        weights=replace(problem.weights, room=price),
    )
