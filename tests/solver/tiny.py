"""Problems small enough to try every timetable against the scorer."""

import random
from dataclasses import replace
from itertools import combinations, product

from solver import Cohort, Placement, Request, Rule, Student, Time, TimeOption, Timetable, score
from solver.rules import KINDS
from tests.solver.problems import (
    ALL_DATES,
    MON,
    make_course,
    random_problem,
    random_rule,
    random_time,
)

HARD_KINDS = sorted(name for name, kind in KINDS.items() if kind.only != "soft")


def _crowded_time(rng):
    if rng.random() < 0.3:
        return random_time(rng)
    return Time(MON, 96 + 6 * rng.randrange(8), rng.choice([6, 12]), ALL_DATES, rng.choice([0, 10]))


def tiny_problem(seed, kinds=(), bare=False, size=3):
    """With `bare`, only the rules of these kinds can be broken."""
    rng, whole = random.Random(f"{seed} {kinds}"), random_problem(seed)
    classes = []
    for item in whole.classes[:size]:
        times = list(dict.fromkeys(_crowded_time(rng) for _ in range(3)))
        rooms = tuple(sorted(rng.sample(item.rooms, min(len(item.rooms), item.room_count + 1))))
        rooms = rooms if item.room_count == 2 or rng.random() < 0.7 else rooms[:1]
        pin = Placement(times[0], tuple(r for r, _ in rooms[: item.room_count]))
        pinned = rng.random() < 0.15
        classes.append(
            replace(
                item,
                times=tuple(map(TimeOption, times)),
                rooms=rooms,
                min_limit=rng.choice([None, 2]),
                room_ratio=rng.choice([1, 3]) if "MinSeats" in kinds else 1,
                instructors=() if bare else tuple(rng.sample(range(4), rng.choice([0, 1, 2]))),
                parent=None,
                pinned=pin if pinned else None,
                committed=pinned and rng.random() < 0.6,
            )
        )
    rules = [replace(random_rule(rng, kind, size, 4), penalty=None) for kind in kinds]
    rules = [_tightened(rule, rng) for rule in rules]
    rooms = [replace(r, closures=(), exclusive=False) if bare else r for r in whole.rooms]
    cohort = Cohort("Y", "Y", classes=tuple(rng.sample(range(size), rng.choice([0, 2, 3]))))
    return replace(
        whole,
        classes=tuple(classes),
        rooms=tuple(rooms),
        courses=(),
        students=(),
        cohorts=() if bare else (cohort,),
        rules=tuple(rules),
    )


def _tightened(rule: Rule, rng):
    if rule.kind == "MaxBreaks":
        return replace(rule, parameters=(rng.choice([0, 0, 1]), rng.choice([0, 6])))
    return rule


def placements_of(item):
    if item.committed:
        return [item.pinned]
    spaces = list(combinations(sorted(r for r, _ in item.rooms), item.room_count))
    return [Placement(time, rooms) for time, _ in item.times for rooms in spaces]


def all_timetables(problem):
    return [Timetable(chosen) for chosen in product(*map(placements_of, problem.classes))]


def valid_timetables(problem):
    return (one for one in all_timetables(problem) if not score(problem, one).broken)


def with_students(problem, seed):
    """Class 0 is a course, and the others are two sections of one course, or a course each."""
    rng, others = random.Random(seed), list(range(1, len(problem.classes)))
    groups = [[0], others] if seed % 2 else [[0], *([c] for c in others)]
    courses = tuple(make_course(f"K{k}", [group]) for k, group in enumerate(groups))
    students, enrollments = [], []
    for key in "STU":
        asked = sorted(rng.sample(range(len(groups)), 2))
        requests = tuple(Request(k, rng.choice([1, 0.5]), rng.choice([1, 2])) for k in asked)
        students.append(Student(key, key, requests=requests))
        enrollments.append(tuple(rng.choice(groups[k]) for k in asked))
    classes = tuple(
        replace(
            item,
            times=tuple(TimeOption(time, rng.choice([-1, 0, 2])) for time, _ in item.times),
            limit=10,
            min_limit=None,
        )
        for item in problem.classes
    )
    problem = replace(problem, classes=classes, courses=courses, students=tuple(students))
    return problem, tuple(enrollments)
