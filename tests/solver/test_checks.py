"""The quick checks find what they promise, and never an error where a timetable exists."""

import random
from dataclasses import replace

import pytest

from solver import (
    Closure,
    Cohort,
    Instructor,
    Placement,
    Request,
    Room,
    Rule,
    Student,
    Timetable,
    score,
)
from solver.checks import check_problem
from solver.model.time import dates_of_weeks
from tests.solver.checkers import read
from tests.solver.problems import ALL_DATES, TUE, at, make_class, make_course, make_problem
from tests.solver.tiny import HARD_KINDS, tiny_problem, valid_timetables
from timetabling.snapshot.problem import problem_of
from timetabling.synthetic.generator import generate_term
from timetabling.synthetic.shapes import FACULTY, UNIVERSITY

MORNING = [at(8), at(9)]
ADA = Instructor("A", "Ada")


def errors(problem):
    return [fault for fault in check_problem(problem) if fault.error]


def only(problem):
    (fault,) = check_problem(problem)
    assert fault.remedy
    return fault


def asking(count, **more):
    return [Student(f"S{n}", f"S{n}", requests=(Request(0),), **more) for n in range(count)]


def test_a_class_without_options():
    assert only(make_problem([make_class("A", [], [0])])).message == "A has no allowed time"
    fault = only(make_problem([make_class("A", MORNING, [0], room_count=2)]))
    assert (fault.check, fault.classes) == ("rooms", (0,))
    avoided = make_problem([make_class("A", MORNING, [1])], rules=[Rule("AvoidRooms", (0,), (1,))])
    assert only(avoided).message == "A has no suitable room: a rule keeps it out of R1"


def test_an_absence_and_a_closure_take_the_last_times():
    room = Room("R", "Aula", capacity=9, closures=(Closure(at(9)),))
    item = make_class("A", MORNING, [0], instructors=(0,))
    problem = make_problem([item], [room], instructors=[replace(ADA, unavailable=(at(8),))])
    assert "Ada cannot teach, or its rooms (Aula) are closed" in only(problem).message
    kept_for_it = replace(room, closures=(Closure(at(9), ""),))
    assert not check_problem(replace(problem, rooms=(kept_for_it,)))


def test_more_hours_than_an_instructor_a_cohort_or_a_room_has():
    three = [make_class(key, MORNING) for key in "ABC"]
    taught = [replace(c, instructors=(0,)) for c in (*three, make_class("D", [at(8, TUE, 9)]))]
    fault = only(make_problem(taught, instructors=[ADA]))
    assert fault.classes == (0, 1, 2)
    assert fault.message == (
        "Ada has too few hours to teach in: "
        "A, B and C need 3 h a week, and their allowed times leave 2 h"
    )
    cohort = Cohort("Y", "Year 1", classes=(0, 1, 2))
    assert only(make_problem(three, cohorts=[cohort])).message.startswith("Year 1 has too few")
    housed = [make_class(key, MORNING, [0]) for key in "ABC"]
    assert only(make_problem(housed)).message.startswith("Room R0 has too few")
    assert not check_problem(make_problem(housed, rules=[Rule("CanShareRoom", (0, 1))]))
    five = [make_class(key, MORNING, [0, 1]) for key in "ABCDE"]
    assert only(make_problem(five)).message.startswith("Rooms R0 and R1 have too few")


def test_hours_are_counted_by_week_and_over_the_term():
    weeks = [at(8, dates=dates_of_weeks([week])) for week in range(3)]
    once = [make_class(key, weeks, [0]) for key in "ABCD"]
    assert not check_problem(make_problem(once[:3]))
    assert "need 4 h over the term" in only(make_problem(once)).message
    crowded = [make_class("A", [at(8)], [0]), make_class("B", weeks[1:2], [0])]
    assert "in week 2" in only(make_problem(crowded)).message


def test_demand_over_capacity_names_the_narrowest_subpart():
    classes = [make_class(key, MORNING, limit=n) for key, n in (("Lec", 9), ("S1", 2), ("S2", 2))]
    problem = make_problem(classes, courses=[make_course("K", [[0], [1, 2]])], students=asking(5))
    fault = only(problem)
    assert (fault.message, fault.classes) == ("K has 5 students and 4 seats in S1 and S2", (1, 2))
    assert not only(replace(problem, overbooking=True)).error
    assert not check_problem(replace(problem, students=tuple(asking(4))))
    barred = tuple(asking(3, prohibited=frozenset([1])))
    assert "may not be in S1" in only(replace(problem, students=barred)).message


def test_rooms_too_small_for_a_class_whose_size_follows_them():
    item = make_class("A", MORNING, [0], limit=50, min_limit=10)
    problem = make_problem([item], courses=[make_course("K", [[0]])], students=asking(31))
    assert "larger rooms" in only(problem).remedy
    assert "at most 30" in only(make_problem([item], rules=[Rule("MinSeats", (0,), (31,))])).message


def test_pins_that_clash():
    pinned = [make_class(key, MORNING, [0], pinned=Placement(at(8), (0,))) for key in "AB"]
    fault = only(make_problem(pinned))
    assert (fault.check, fault.classes) == ("pins", (0, 1))
    assert "A to Mon 8:00-9:00 in room R0" in fault.message


def test_a_break_between_pins_is_an_error_only_if_nothing_can_fill_it():
    classes = [make_class(f"P{h}", [at(h)], pinned=Placement(at(h))) for h in (8, 10)]
    classes.append(make_class("Free", MORNING))
    assert only(make_problem(classes, rules=[Rule("NoIdle", (0, 1), (12,))])).check == "pins"
    assert not check_problem(make_problem(classes, rules=[Rule("NoIdle", (0, 1, 2), (12,))]))


def test_circular_precedence():
    classes = [make_class(key, [at(8), at(9), at(10), at(11)]) for key in "ABCD"]
    rules = [Rule("Precedence", (3, 0, 1)), Rule("Precedence", (1, 2))]
    fault = only(make_problem(classes, rules=[*rules, Rule("ReversePrecedence", (0, 2))]))
    assert sorted(fault.classes) == [0, 1, 2]
    assert "A must come before B" in fault.message.replace(", which", "")
    assert not check_problem(
        make_problem(classes, rules=[*rules, Rule("Precedence", (2, 0), (), 1)])
    )


def test_no_error_on_a_tiny_problem_that_has_a_timetable():
    outcomes = set()
    for seed in range(300):
        kinds = tuple(random.Random(seed).sample(HARD_KINDS, seed % 3))
        problem = tiny_problem(seed, kinds)
        if found := errors(problem):
            assert next(valid_timetables(problem), None) is None, seed
            outcomes.update(fault.check for fault in found)
    assert outcomes >= {"times", "pins", "hours"}


@pytest.mark.parametrize("seed", range(20))
def test_no_error_on_a_week_that_is_exactly_full(seed):
    rng = random.Random(seed)
    halves = [dates_of_weeks([0, 2]), dates_of_weeks([1])]
    turns = ((h, rng.choice([[ALL_DATES & ~(1 << 7)], halves])) for h in (8, 9, 10))
    times = [at(hour, dates=dates) for hour, patterns in turns for dates in patterns]
    planted = [Placement(time, (room,)) for room in (0, 1) for time in times]
    classes = [
        make_class(f"C{c}", {t, *rng.sample(times, 2)}, {*r, rng.randrange(2)}, instructors=r)
        for c, (t, r) in enumerate(planted)
    ]
    problem = make_problem(classes, instructors=[ADA, replace(ADA, key="B")])
    assert score(problem, Timetable(tuple(planted))).hard == 0
    assert not errors(problem)


@pytest.mark.parametrize(("shape", "scale"), [(FACULTY, 0.1), (UNIVERSITY, 0.1)])
def test_no_error_on_a_generated_term(shape, scale):
    assert not errors(problem_of(generate_term(shape, scale).term))


def test_no_error_on_public_files_that_have_a_solution(shared):
    names = ("itc2019/wbg-fal10.xml", "itc2019/muni-fi-spr17.xml", "purdue/pu-spr07-sa.xml")
    files = [*shared.glob("data/cbctt/comp*.ctt"), *(shared / "data" / name for name in names)]
    assert len(files) == 24
    for path in files:
        assert not errors(read(path).problem), path.name


@pytest.mark.parametrize("committed", [True, False])
def test_periods_a_day_are_no_error_where_the_scorer_accepts_a_timetable(committed):
    """Another department's class is not judged, and half an hour between bells fills no period."""
    place = Placement(at(8) if committed else at(8.5, hours=0.5))
    item = make_class("A", [at(8), place.time], pinned=place, committed=committed)
    problem = make_problem([item], rules=[Rule("PeriodsADay", (0,), (2, 4))])
    assert not score(problem, Timetable((place,))).broken
    assert not [fault for fault in check_problem(problem) if fault.error]
