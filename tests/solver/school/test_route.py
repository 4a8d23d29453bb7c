"""Converting, easing, solving in two phases, and coming back."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from solver import (
    Breach,
    Closure,
    InputError,
    Placement,
    RoomOption,
    Rule,
    Stop,
    Timetable,
    score,
    solve,
)
from solver.native import chance
from solver.school import as_problem, from_school, to_school
from solver.school.search.chains import anneal
from solver.school.search.phases import Phases
from solver.school.search.tables import Tables, new_state
from solver.search.pacing import Pace
from tests.solver.checkers import FIXTURES, read
from tests.solver.problems import at
from tests.solver.school.cases import ctt, random_curricular

SMALL = read(FIXTURES / "small.ctt").problem


def via_school(problem, iterations=20_000, **options):
    return solve(problem, Stop(iterations=iterations), algorithm="via-school", **options)


@pytest.mark.parametrize("seed", range(8))
def test_the_kernel_agrees_with_the_scorer(seed):
    school = as_problem(to_school(random_curricular(seed))[0])
    tables, seen = Tables(school), set()
    phases = Phases(tables, seed, 0, Pace(None, 1, threading.Event()))
    s = new_state(phases.full, phases.starts, chance.seeded(seed, 0))
    for turn in range(40):
        s.temperature, s.clash_cost = 3, (2, 40)[turn % 2]
        anneal(s, 400)
        scored = score(school, tables.timetable(s.start))
        assert {violation.breach for violation in scored.broken} <= {Breach.UNPLACED}
        assert bool(scored.hard) == bool(s.clashes)
        assert s.clashes or scored.total == pytest.approx(s.cost)
        seen.add(bool(s.clashes))
    assert seen == {True, False}


def test_the_first_phase_weighs_only_what_its_level_allows():
    tables = Tables(as_problem(to_school(SMALL)[0]))
    full, difficult = tables.weighted(), tables.weighted({"MinDays": 1 / 5})
    assert (full.days_cost[0, :4].tolist(), full.day_cost[0, 0b101]) == ([15, 10, 5, 0], 1)
    assert (difficult.days_cost[0, :4].tolist(), np.size(difficult.day_cost)) == ([3, 2, 1, 0], 0)


@pytest.mark.parametrize("seed", range(8))
def test_the_result_is_a_timetable_of_the_school(seed):
    problem = random_curricular(seed)
    result, (school, conversion) = via_school(problem), to_school(problem)
    assert (result.score.hard, result.conversion) == (0, conversion)
    assert via_school(problem).timetable == result.timetable
    for course, lessons in zip(problem.courses, school.courses, strict=True):
        placed = [result.timetable.placements[c] for c in course.classes]
        assert {room for _, (room,) in placed} <= set(lessons.rooms)
        joined = sum(a.days == b.days and a.end == b.start for a, _ in placed for b, _ in placed)
        assert joined >= len(placed) - len(lessons.lessons)


@pytest.mark.parametrize(("name", "paper"), [("comp01", 12), ("comp02", 173), ("comp05", np.inf)])
def test_competition_instances(shared, name, paper):
    result = via_school(read(shared / f"data/cbctt/{name}.ctt").problem, 400_000)
    assert result.score.hard == 0
    assert result.score.total <= paper


def test_a_lesson_longer_than_the_day_is_split():
    school, conversion = to_school(ctt({"A": (7, 1, 10)}, [20], days=2, periods=5))
    ((easing,), (course,)) = conversion.easings, school.courses
    assert (course.lessons, easing.kind, easing.proven) == ((4, 3), "lessons", True)


def test_a_lesson_that_the_others_leave_no_room_for_is_split_with_a_proof():
    courses = {"A": (2, 1, 10), "B": (1, 1, 10), "C": (2, 1, 10)}
    problem = ctt(courses, [20, 20], ["AB"], periods=3, only={"B": {1}})
    school, conversion = to_school(problem)
    assert [course.lessons for course in school.courses] == [(1, 1), (1,), (2,)]
    (easing,) = conversion.easings
    assert easing.proven
    assert "A has lessons of 1 + 1 periods, not 2. CP-SAT proved" in easing.message
    assert via_school(problem).score.hard == 0


def test_a_room_that_is_taken_at_the_only_time_is_changed_with_a_proof():
    courses = {"A": (1, 1, 30), "B": (1, 1, 24), "C": (1, 1, 5)}
    result = via_school(ctt(courses, [30, 20], only={"A": {0}, "B": {0}}))
    (easing,) = result.conversion.easings
    assert (result.score.hard, result.score.total, easing.proven) == (0, 4, True)
    assert "B has room R2, not room R1, and 20 seats for 24 students" in easing.message


def test_an_impossible_problem_gives_a_partial_timetable():
    result = via_school(ctt({"A": (2, 2, 10), "B": (2, 2, 10)}, [20], days=3, periods=1))
    assert [violation.breach for violation in result.score.broken] == [Breach.UNPLACED]
    assert not result.conversion.feasible
    assert list(result.blockers) == result.timetable.unplaced


def test_required_different_days_hold():
    problem = ctt({"A": (3, 1, 10)}, [20], ["A"], days=3, periods=3)
    apart = replace(problem, rules=(*problem.rules, Rule("DifferentDays", (0, 1, 2))))
    assert (via_school(problem).score.total, via_school(apart).score.total) == (0, 6)
    assert via_school(apart).score.hard == 0


def with_first_class(**changes):
    return replace(SMALL, classes=(replace(SMALL.classes[0], **changes), *SMALL.classes[1:]))


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (read(FIXTURES / "small.xml").problem, "students who choose their own courses"),
        (with_first_class(pinned=Placement(at(10), (0,))), "Algebra lecture 1 is pinned"),
        (with_first_class(room_count=2), "Algebra lecture 1 needs 2 rooms"),
        (with_first_class(times=((at(8, hours=2), 0),)), "differ in length"),
        (with_first_class(limit=3), "Algebra lecture 1 and others use at least 3 days"),
        (replace(SMALL, rules=(Rule("SameStart", (0, 4)),)), "must start at the same time"),
        (replace(SMALL, travel={(0, 1): 20}), "Hall and Studio are too far apart"),
    ],
)
def test_what_does_not_fit_is_named(problem, words):
    with pytest.raises(InputError, match=words):
        to_school(problem)


def test_it_cannot_start_from_a_timetable():
    with pytest.raises(InputError, match="cannot start from a timetable"):
        via_school(SMALL, start=Timetable((None,) * len(SMALL.classes)))


def test_the_way_back_keeps_unplaced_lessons_unplaced_and_refuses_a_stranger():
    school = as_problem(to_school(SMALL)[0])
    placements = solve(school, Stop(iterations=3000)).timetable.placements
    without_drawing = [
        None if "Drawing" in c.key else here
        for c, here in zip(school.classes, placements, strict=True)
    ]
    back = from_school(SMALL, school, Timetable(tuple(without_drawing)))
    broken = [violation.message for violation in score(SMALL, back).broken]
    assert broken == [f"Drawing lecture {n} is not placed" for n in (1, 2)]
    with pytest.raises(InputError, match="only one of the two has the course A"):
        from_school(ctt({"A": (1, 1, 1)}, [5]), school, Timetable(placements))


def test_without_cp_sat_a_course_still_leaves_a_room_that_is_taken(monkeypatch):
    monkeypatch.setattr("solver.school.easing.MOST_VARIABLES", 0)
    courses = {"A": (1, 1, 30), "B": (1, 1, 24), "C": (1, 1, 5)}
    result = via_school(ctt(courses, [30, 20], only={"A": {0}, "B": {0}}))
    (easing,) = result.conversion.easings
    assert (result.score.hard, easing.kind, easing.proven) == (0, "room", False)


def test_counting_proves_only_the_easings_of_the_courses_that_it_counted():
    """A and B outnumber the hall's periods. C loses its best room for another reason."""
    problem = ctt({"A": (3, 3, 90), "B": (2, 2, 80), "C": (2, 2, 5)}, [90, 70, 9], periods=4)
    times = [time for time, _ in problem.classes[0].times]
    closed = replace(problem.rooms[2], closures=tuple(map(Closure, times[1:])))
    keen = [replace(c, rooms=(RoomOption(1, 1), RoomOption(2))) for c in problem.classes[5:]]
    problem = replace(problem, rooms=(*problem.rooms[:2], closed))
    _, conversion = to_school(replace(problem, classes=(*problem.classes[:5], *keen)))
    assert {e.course: e.proven for e in conversion.easings} == {"B": True, "C": False}
