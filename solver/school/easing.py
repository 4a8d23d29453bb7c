"""The least easing that gives a school a feasible timetable, by CP-SAT.

A course may have more and shorter lessons, or other rooms. Each extra lesson counts 1, and a
change of rooms counts 1 and what they cost the course. A bound above 0 proves that some is needed.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from solver.exact.engine import run
from solver.school.building import Choice
from solver.school.curricula import Curricular, Lectures
from solver.school.lessons import split
from solver.school.model import Cell, covered

MOST_VARIABLES = 200_000
SETTINGS = {"max_deterministic_time": 15, "cp_model_presolve": True, "linearization_level": 1}


class Eased(NamedTuple):
    choices: list[Choice]
    starts: list[Cell]  # a feasible timetable: of each lesson, course by course
    proven: bool


def ease(
    found: Curricular,
    choices: Sequence[Choice],
    places: Sequence[tuple[int, ...]],
    known: Sequence[Choice] | None,
    stopped: Callable[[], bool],
) -> Eased | None:
    """`places` are the room groups and single rooms. None if nothing is as good as `known`."""
    if stopped() or sum(len(c.times) for c in found.courses) * len(places) > MOST_VARIABLES:
        return None
    model = _Model(found, choices, places)
    if known is not None:
        model.cp.add(sum(model.costs) <= sum(map(_price, found.courses, choices, known)))
    engine, is_found, _ = run(model.cp, math.inf, stopped, SETTINGS)
    if not is_found:
        return None
    eased, starts = [], []
    for lessons, rooms, placed in zip(model.lessons, model.rooms, model.placed, strict=True):
        chosen = (
            [key for key, on in part.items() if engine.value(on)] for part in (lessons, rooms)
        )
        eased.append(Choice(*(keys[0] for keys in chosen)))
        starts += [at for (_, at), on in sorted(placed.items(), reverse=True) if engine.value(on)]
    return Eased(eased, starts, engine.best_objective_bound > 0)


def _price(course: Lectures, before: Choice, after: Choice) -> int:
    old, new = (max(course.rooms[r] for r in choice.rooms) for choice in (before, after))
    moving = 1 + math.ceil(len(course.classes) * max(0, new - old))
    return len(after.lessons) - len(before.lessons) + moving * (after.rooms != before.rooms)


class _Model:
    def __init__(
        self, found: Curricular, choices: Sequence[Choice], places: Sequence[tuple[int, ...]]
    ):
        self.found, self.cp, self.places = found, cp_model.CpModel(), places
        self.lessons: list[dict[tuple[int, ...], Any]] = []
        self.rooms: list[dict[tuple[int, ...], Any]] = []
        self.placed: list[dict[tuple[int, Cell], Any]] = []  # by length and start
        self.costs: list[Any] = []
        self.in_place: dict[tuple[tuple[int, ...], Cell], list[Any]] = defaultdict(list)
        meets = [self._add_course(k, choice) for k, choice in enumerate(choices)]
        taught = defaultdict(list)
        for k, course in enumerate(found.courses):
            for teacher in course.teachers:
                taught[teacher].append(k)
        for clique in {*map(tuple, taught.values()), *(c.courses for c in found.curricula)}:
            for cell in found.week.cells:
                self.cp.add_at_most_one(on for k in clique for on in meets[k][cell])
        for (rooms, _), occupants in self.in_place.items():
            self.cp.add(sum(occupants) <= len(rooms))
        self.cp.minimize(sum(self.costs))

    def _add_course(self, k: int, choice: Choice) -> dict[Cell, list[Any]]:
        cp, course, week = self.cp, self.found.courses[k], self.found.week
        periods, least = len(course.classes), len(choice.lessons)
        lessons = {split(periods, n): cp.new_bool_var("") for n in range(least, periods + 1)}
        cp.add_exactly_one(lessons.values())
        self.costs += [(len(lengths) - least) * on for lengths, on in lessons.items()]
        placed, meets = {}, defaultdict(list)
        for length in sorted({length for lengths in lessons for length in lengths}):
            starts = week.starts(length, frozenset(week.cells) - course.times.keys())
            for start in starts:
                placed[length, start] = cp.new_bool_var("")
                for cell in covered(start, length):
                    meets[cell].append(placed[length, start])
            wanted = sum(lengths.count(length) * on for lengths, on in lessons.items())
            cp.add(sum(placed[length, start] for start in starts) == wanted)
        if any(rule.kind == "DifferentDays" for rule in course.rules):
            for day in range(week.days):
                cp.add_at_most_one(on for (_, start), on in placed.items() if start[0] == day)
        self.lessons.append(lessons)
        self.placed.append(placed)
        self._add_rooms(k, choice, meets)
        return meets

    def _add_rooms(self, k: int, choice: Choice, meets: dict[Cell, list[Any]]) -> None:
        cp, course = self.cp, self.found.courses[k]
        allowed = (rooms for rooms in self.places if course.rooms.keys() >= set(rooms))
        given = {rooms: cp.new_bool_var("") for rooms in allowed}
        cp.add_exactly_one(given.values())
        for rooms, on in given.items():
            self.costs.append(_price(course, choice, choice._replace(rooms=rooms)) * on)
        for cell, lessons in meets.items():
            here = {r: cp.new_bool_var("") for r in given if cell not in self.found.closed[r[0]]}
            cp.add(sum(here.values()) == sum(lessons))
            for rooms, on in here.items():
                cp.add_implication(on, given[rooms])
                self.in_place[rooms, cell].append(on)
        self.rooms.append(given)
