"""The times that each class may take, and the ways in which a group can take a course."""

from collections.abc import Collection, Iterator
from itertools import islice

from solver.model import Problem, Subpart, Time
from solver.search.domains import domains

MOST_WAYS = 2000  # of taking one course

Way = tuple[int, ...]  # a class of each subpart of a configuration


def allowed_times(problem: Problem) -> list[dict[Time, float]]:
    """With their penalties. A time needs its lecturers, and rooms that are open."""
    allowed = []
    for item, domain in zip(problem.classes, domains(problem), strict=True):
        times = domain.times
        if item.room_count and not item.pinned:
            rooms = [problem.rooms[r] for r in {r for space in domain.spaces for r in space}]
            if sum(not room.closures for room in rooms) < item.room_count:
                times = {
                    time: penalty
                    for time, penalty in times.items()
                    if sum(not r.is_closed(time, item.department) for r in rooms) >= item.room_count
                }
        allowed.append(times)
    return allowed


def most_seats(problem: Problem, c: int) -> int:
    item = problem.classes[c]
    if item.pinned:
        return problem.seats(c, item.pinned.rooms)
    if item.min_limit is None or not item.room_count:
        return item.limit
    return max((problem.seats(c, (r,)) for r, _ in item.rooms), default=item.limit)


def ways_to_take(problem: Problem, course: int, usable: Collection[int]) -> list[Way]:
    def depth(c: int) -> int:
        parent = problem.classes[c].parent
        return 0 if parent is None else 1 + depth(parent)

    def extend(way: Way, parts: list[Subpart]) -> Iterator[Way]:
        if not parts:
            if all(problem.classes[c].parent in (None, *way) for c in way):
                yield tuple(sorted(way))
            return
        later = {c for part in parts for c in part.classes}
        for c in parts[0].classes:
            parent = problem.classes[c].parent
            if c in usable and (parent is None or parent in way or parent in later):
                yield from extend((*way, c), parts[1:])

    ways = (
        way
        for config in problem.courses[course].configs
        for way in extend(
            (), sorted(config.subparts, key=lambda p: max(map(depth, p.classes), default=0))
        )
        if way
    )
    return list(islice(ways, MOST_WAYS))
