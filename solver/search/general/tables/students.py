"""The course structure, the requests and their seats."""

from collections import Counter
from itertools import chain

import numpy as np

from solver.model import Config, Problem, Student, Subpart
from solver.model.problem import TOLERANCE
from solver.model.seating import config_capacity, extra_seats
from solver.native.ragged import flatten, starts, starts_by_owner, starts_of
from solver.search.general.state import INFINITE, NO_REQUEST, State


def fill_students(s: State, problem: Problem) -> None:
    weights = problem.weights
    s.student_weight = weights.student
    s.avoidable_factor, s.distance_factor = weights.avoidable_conflict, weights.distance_conflict
    _fill_structure(s, problem)
    _fill_seats(s, problem)
    _fill_capacities(s, problem)
    s.prohibited_start, s.prohibited = flatten([sorted(x.prohibited) for x in problem.students])
    s.request_order = _similar_together(problem)


def _parents_first(problem: Problem, config: Config) -> list[Subpart]:
    part_of = {c: k for k, part in enumerate(config.subparts) for c in part.classes}
    above = [
        {part_of.get(p, k) for c in part.classes if (p := problem.classes[c].parent) is not None}
        for k, part in enumerate(config.subparts)
    ]
    order: list[int] = []
    while len(order) < len(above):
        waiting = [k for k in range(len(above)) if k not in order]
        order += [k for k in waiting if above[k].issubset(order)] or waiting
    return [config.subparts[k] for k in order]


def _fill_structure(s: State, problem: Problem) -> None:
    configs = [_parents_first(problem, k) for course in problem.courses for k in course.configs]
    s.config_start = starts_of(course.configs for course in problem.courses)
    s.part_start = starts_of(configs)
    part_class_start, s.part_class = flatten([p.classes for parts in configs for p in parts])
    s.part_class_start = np.append(part_class_start, part_class_start[-1])
    widths = ([len(config.subparts) for config in course.configs] for course in problem.courses)
    s.course_width = [max([1, *counts]) for counts in widths]
    config_of, position_of = [-1] * (s.classes + 1), [0] * (s.classes + 1)
    for config, parts in enumerate(configs):
        for position, part in enumerate(parts):
            for c in part.classes:
                config_of[c], position_of[c] = config, position
    s.class_config, s.class_position = config_of, position_of
    s.parent = [*(-1 if item.parent is None else item.parent for item in problem.classes), -1]
    s.has_alternative = [c in problem.has_alternative for c in range(s.classes + 1)]


def _fill_seats(s: State, problem: Problem) -> None:
    """A student's seats are those of each request in turn, then one per class attended."""
    students = problem.students
    requests = np.fromiter(chain.from_iterable(r for x in students for r in x.requests), float)
    course, weight, importance = requests.reshape(-1, 3).T
    s.requests, s.request_course = len(course), course
    numbers = np.arange(len(students))
    asking = np.repeat(numbers, [len(x.requests) for x in students])
    attending = np.repeat(numbers, [len(x.attends) for x in students])
    request = np.repeat(np.arange(s.requests), s.course_width[s.request_course])
    student = np.concatenate([asking[request], attending])
    order = np.argsort(student, kind="stable")
    s.seats, s.seat_student = len(order), student[order]
    s.seat_start = starts_by_owner(student, len(students))
    s.seat_request = np.concatenate([request, np.full(len(attending), -1)])[order]
    s.seat_weight = np.append(weight, NO_REQUEST)[s.seat_request]
    s.seat_importance = np.append(importance, INFINITE)[s.seat_request]
    s.request_seat = np.flatnonzero(
        (s.seat_request >= 0) & (np.diff(s.seat_request, prepend=-1) != 0)
    )
    can_move = [not problem.has_alternative.isdisjoint(k.classes) for k in problem.courses]
    s.flexible = np.flatnonzero(np.array(can_move, bool)[s.request_course])
    kinds = [(frozenset(r.course for r in x.requests), x.attends) for x in students]
    alike = Counter(kinds)
    s.flexible_heat = 1 / np.array([alike[kind] for kind in kinds], float)[asking[s.flexible]]
    s.flexible_count = len(s.flexible) if problem.weights.student else 0


def _fill_capacities(s: State, problem: Problem) -> None:
    courses, weight = len(problem.courses), s.seat_weight[s.request_seat]
    s.extra_seats = np.array(extra_seats(problem)) + TOLERANCE / 2
    best_room = np.maximum.reduceat(np.append(s.choice_seats, 0), s.choice_start[:-1])
    seats = np.where(np.diff(s.choice_start) > 0, best_room, s.limit) + s.extra_seats
    s.most_seats = np.append(seats, INFINITE)

    demand = np.bincount(s.request_course, weight, courses)
    share, usable = np.zeros(s.classes), s.limit * (np.diff(s.option_start) > 0)
    for course, wanted in zip(problem.courses, demand, strict=True):
        capacity = sum(config_capacity(problem, config) for config in course.configs)
        for config in course.configs if capacity else ():
            in_config = wanted * config_capacity(problem, config) / capacity
            for part in config.subparts:
                limits = usable[list(part.classes)]
                share[list(part.classes)] = in_config * limits / max(1, limits.sum())
    s.fair_share = share

    course_of = np.array([problem.course_of.get(c, courses) for c in range(s.classes)])
    asking = np.bincount(s.request_course, minlength=courses + 1)[course_of]
    attended = np.fromiter(chain.from_iterable(x.attends for x in problem.students), np.int64)
    attending = np.bincount(attended, minlength=s.classes)
    s.roster_start = starts(asking + attending + 1)
    lightest = weight.min(initial=1)
    at_most = (np.minimum(asking, seats // lightest + 2) if lightest else asking) + attending
    longest = np.diff(s.seat_start).max(initial=0)
    s.neighbour_start = starts(np.minimum(at_most * longest, s.classes).astype(np.int64) + 1)


def _similar_together(problem: Problem) -> np.ndarray:
    """Requests in order of their students' courses, the most popular deciding first.

    Students who are kept out of some classes come first, while there is still room for them.
    """
    demand = Counter(r.course for student in problem.students for r in student.requests)
    rank = {course: k for k, (course, _) in enumerate(demand.most_common())}

    def likeness(student: Student) -> tuple[object, ...]:
        courses = sorted(rank[request.course] for request in student.requests)
        return -len(student.prohibited), courses, student.attends

    keys = list(map(likeness, problem.students))
    position = np.argsort(sorted(range(len(keys)), key=keys.__getitem__))
    return np.argsort(
        np.repeat(position, [len(x.requests) for x in problem.students]), kind="stable"
    )
