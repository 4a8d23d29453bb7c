"""A contradiction is real and has nothing to spare, and a timetable is found when there is none."""

import random
from dataclasses import replace

from solver import Instructor, Placement, Rule, Timetable, score
from solver.exact import Diagnosis, diagnose
from solver.exact.wording import describe
from tests.solver.problems import at, make_class, make_problem
from tests.solver.tiny import HARD_KINDS, tiny_problem, valid_timetables

DAY = [at(hour) for hour in range(8, 18)]


def crowd():
    """Forty classes that fit, with a timetable that leaves out only the first."""
    classes = [make_class(f"C{c}", DAY, range(5), instructors=(c // 4,)) for c in range(40)]
    instructors = [Instructor(f"I{i}", f"I{i}") for i in range(10)]
    placements = [Placement(DAY[c % 10], (c // 10,)) for c in range(1, 40)]
    return make_problem(classes, 5, instructors=instructors), Timetable((None, *placements))


def test_the_verdict_agrees_with_trying_every_timetable():
    verdicts = set()
    for seed in range(80):
        problem = tiny_problem(seed, tuple(random.Random(seed).sample(HARD_KINDS, seed % 3)))
        found, possible = diagnose(problem, 60), any(True for _ in valid_timetables(problem))
        verdicts.add(possible)
        if possible:
            assert score(problem, found.timetable).hard == 0, seed
        else:
            assert found.contradiction.minimal, seed
            assert all(describe(problem, r) for r in found.contradiction.requirements)
    assert verdicts == {True, False}


def test_only_the_rules_to_blame_are_named():
    problem, start = crowd()
    rules = [Rule("SameStart", (0, 20)), Rule("SameRoom", (5, 6)), Rule("SameStart", (20, 1))]
    problem = replace(problem, rules=tuple(rules))
    found = diagnose(problem, 60, start=start).contradiction
    assert (found.classes, found.minimal) == ((0, 1, 20), True)
    assert [describe(problem, requirement) for requirement in found.requirements] == [
        "I0 teaches one class at a time, and needs time to walk between two",
        "C0 and C20 must start at the same time of day",
        "C20 and C1 must start at the same time of day",
    ]


def test_a_shortage_of_rooms_is_proven():
    classes = [make_class(f"C{c}", DAY[:5], [0, 1]) for c in range(12)]
    found = diagnose(make_problem(classes), 60).contradiction
    assert len(found.classes) == 11
    assert [requirement[:2] for requirement in found.requirements] == [("room", 0), ("room", 1)]


def test_a_start_is_completed_by_moving_others():
    problem, start = crowd()
    first = make_class("C0", DAY[1:2], [0], instructors=(0,))
    problem = replace(problem, classes=(first, *problem.classes[1:]))
    assert score(problem, diagnose(problem, 60, start=start).timetable).hard == 0


def test_cancelling_gives_no_verdict():
    assert diagnose(crowd()[0], 60, cancelled=lambda: True) == Diagnosis()
