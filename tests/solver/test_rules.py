"""What the rules outside the competitions mean, by example."""

import pytest

from solver import (
    Breach,
    Closure,
    Instructor,
    Placement,
    Request,
    Room,
    Rule,
    Student,
    Timetable,
    Weights,
    score,
)
from solver.rules import KINDS
from tests.solver.problems import ALL_DATES, MON, TUE, at, make_class, make_course, make_problem


def scored(times, rooms=None, problem_rooms=3, classes=None, enrollments=(), **parts):
    """Score classes that are placed at the given times; None leaves an hour-long one unplaced."""
    rooms = rooms or range(len(times))
    items = [
        make_class(f"C{n}", [t or at(8)], range(3), **(classes or {})) for n, t in enumerate(times)
    ]
    placements = tuple(t and Placement(t, (r,)) for t, r in zip(times, rooms, strict=True))
    return score(make_problem(items, problem_rooms, **parts), Timetable(placements, enrollments))


def rooms_apart(metres):
    return [Room(f"R{r}", f"R{r}", capacity=30, location=(r * metres, 0)) for r in range(3)]


@pytest.mark.parametrize(
    ("kind", "parameters", "times", "broken"),
    [
        ("BackToBack", (), [at(9), at(8), at(10)], 0),
        ("BackToBack", (), [at(8), at(9), at(11)], 1),
        ("BackToBack", (), [at(8), at(9, TUE)], 1),
        ("BackToBack", (), [at(8), None, at(10)], 0),
        ("BackToBack", (), [at(8), None, at(11)], 1),
        ("BackToBack", (), [at(8), None, at(9.5)], 1),
        ("BackToBackInRoom", (), [at(8), at(9)], 1),
        ("NotBackToBack", (), [at(8), at(9.5)], 0),
        ("NotBackToBack", (), [at(8), at(9)], 1),
        ("NotBackToBack", (), [at(8), at(11, TUE)], 1),
        ("ExactGap", (12,), [at(8), at(10), at(12)], 0),
        ("ExactGap", (12,), [at(8), at(11)], 1),
        ("OtherGap", (12,), [at(8), at(10)], 1),
        ("OtherGap", (12,), [at(8), at(9)], 0),
        ("GapAtLeast", (12,), [at(8), at(9.5)], 1),
        ("GapUnder", (12,), [at(8), at(9.5)], 0),
        ("GapUnder", (12,), [at(8), at(10)], 1),
        ("SameHalfHour", (), [at(8), at(8.25, TUE)], 0),
        ("DifferentHalfHour", (), [at(8), at(8.25, TUE)], 1),
        ("ReversePrecedence", (), [at(8, TUE), at(9, MON)], 0),
        ("ReversePrecedence", (), [at(8), at(9)], 1),
        ("Spread", (), [at(8), at(8), at(8)], 3),
        ("MinSeats", (25,), [at(8), at(9)], 5),
    ],
)
def test_soft_rules_count_what_is_broken(kind, parameters, times, broken):
    rule = Rule(kind, tuple(range(len(times))), parameters, penalty=4)
    assert scored(times, rules=[rule], classes={"limit": 10}).total == 4 * broken


def test_soft_rules_count_pairs():
    rule = Rule("DifferentRoom", (0, 1, 2, 3), penalty=1)
    assert scored([at(8), at(9), at(10), at(11)], [0, 0, 1, 2], rules=[rule]).total == 1


def test_opposites_are_mutual():
    for name, kind in KINDS.items():
        assert kind.opposite is None or KINDS[kind.opposite].opposite == name


@pytest.mark.parametrize(("limit", "hard"), [(15, 0), (16, 1)])
@pytest.mark.parametrize("kind", ["CanShareRoom", "MeetTogether"])
def test_a_shared_room_must_hold_everyone(kind, limit, hard):
    found = scored(
        [at(8), at(8)],
        [0, 0],
        rules=[Rule(kind, (0, 1))],
        instructors=[Instructor("I", "I")],
        classes={"limit": limit, "instructors": (0,)},
    )
    assert found.hard == hard


@pytest.mark.parametrize(
    ("metres", "hard", "cost"), [(0, 0, 0), (50, 0, 1), (51, 0, 4), (200, 0, 4), (201, 1, 0)]
)
def test_instructor_distance_limits(metres, hard, cost):
    found = scored(
        [at(8, break_minutes=10), at(9)],
        problem_rooms=rooms_apart(metres),
        instructors=[Instructor("I", "I")],
        classes={"instructors": (0,)},
    )
    assert (found.hard, found.costs["instructor"]) == (hard, cost)


@pytest.mark.parametrize(
    ("metres", "start", "total"), [(1000, 9, 0), (1001, 9, 1), (1001, 9.25, 0), (0, 8.5, 4)]
)
def test_student_conflicts_by_distance_and_overlap(metres, start, total):
    found = scored(
        [at(8, break_minutes=15), at(start)],
        problem_rooms=rooms_apart(metres),
        classes={"limit": 9},
        courses=[make_course("A", [[0]]), make_course("B", [[1]])],
        students=[Student("S", "S", requests=(Request(0, 3), Request(1, 5)))],
        enrollments=((0, 1),),
        weights=Weights(distance_conflict=0.25),
    )
    assert (found.hard, found.total) == (0, total)


@pytest.mark.parametrize(("department", "hard"), [("Physics", 0), ("History", 1)])
def test_a_room_kept_for_a_department(department, hard):
    rooms = [Room("R", "R", capacity=9, closures=(Closure(at(8), "Physics"),))] * 3
    found = scored([at(8.5)], problem_rooms=rooms, classes={"department": department})
    assert [v.breach for v in found.broken] == [Breach.ROOM_CLOSED] * hard


def test_classes_that_share_no_real_date_do_not_clash():
    only_first_monday, other_dates = 1, ALL_DATES & ~1
    assert scored([at(8, dates=only_first_monday), at(8, dates=other_dates)], [0, 0]).hard == 0


def test_a_violation_is_a_sentence():
    found = scored([at(8), at(14)], rules=[Rule("WorkDay", (0, 1), (66,))])
    assert found.broken[0].message == "C0 and C1 must span at most 5 h 30 min on any day"
