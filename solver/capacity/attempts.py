"""Is there a complete timetable? An answer of no counts only with a proof."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from solver.capacity.counting import on_grid
from solver.capacity.effort import Effort, Found, scored
from solver.checks import Fault, check_problem
from solver.exact import Model, requirements_of
from solver.model import Placement, Problem, Time, Timetable

MOST_CELLS = 20_000  # times by rooms, for a model that assigns the rooms
SMALL_CELLS = 2000  # for one that proves the lowest cost
TINY_CELLS = 500  # for one that is quicker than the search


class Attempt(NamedTuple):
    found: Found | None
    impossible: bool = False


def errors(problem: Problem) -> list[Fault]:
    return [f for f in check_problem(replace(problem, students=())) if f.error]


def cells(problem: Problem) -> int:
    return sum(len(item.times) * max(1, len(item.rooms)) for item in problem.classes)


def attempt(problem: Problem, start: Timetable | None, effort: Effort) -> Attempt:
    if counting := on_grid(problem):
        counting.keep_to_own_rooms()
        times, proven, _ = counting.settle(effort.part(0.8))
        if times is None and proven:
            return Attempt(None, impossible=True)
        start = _seated(problem, times) if times else start
    elif errors(problem):
        return Attempt(None, impossible=True)
    size = cells(problem)
    if size > TINY_CELLS:
        found = completed(problem, start, effort.part(0.5 if size <= MOST_CELLS else 1))
        if found or size > MOST_CELLS:
            return Attempt(found)
    model = Model(problem, range(len(problem.classes)))
    if not model.require(requirements_of(problem), effort.stopped):
        return Attempt(None)
    answer = model.solve(effort.left, effort.stopped)
    if answer.timetable is None:
        return Attempt(None, answer.impossible)
    return Attempt(completed(problem, answer.timetable, effort))


def completed(problem: Problem, start: Timetable | None, effort: Effort) -> Found | None:
    """The start itself if nothing is wrong with it, or else the first complete timetable found."""
    if start and len(start.enrollments) == len(problem.students) and _has_its_rooms(problem, start):
        found = scored(problem, start)
        if not found.faults:
            return found
    found = effort.complete(problem, start)
    return None if found.faults else found


def _has_its_rooms(problem: Problem, start: Timetable) -> bool:
    return all(
        here and {r for r, _ in item.rooms}.issuperset(() if item.pinned else here.rooms)
        for item, here in zip(problem.classes, start.placements, strict=True)
    )


def _seated(problem: Problem, times: Timetable) -> Timetable:
    """On a grid, the class with the fewest rooms chooses first. By size alone, that never fails."""
    placements, taken = list(times.placements), defaultdict[Time, set[int]](set)
    choice = [[*c.pinned.rooms] if c.pinned else [r for r, _ in c.rooms] for c in problem.classes]
    for c in sorted(range(len(choice)), key=lambda c: len(choice[c])):
        if here := placements[c]:
            free = [r for r in choice[c] if r not in taken[here.time]][:1]
            taken[here.time].update(free)
            placements[c] = Placement(here.time, tuple(free))
    return Timetable(tuple(placements))
