"""Dates, pins, new classes and explanations, on terms small enough to read."""

from dataclasses import replace

import pytest

from solver import (
    InputError,
    Instructor,
    Placement,
    Request,
    Room,
    Rule,
    Stop,
    Student,
    TimeOption,
    Timetable,
    score,
)
from solver.model.time import dates_of_weeks
from solver.repair import (
    ClassAdded,
    ClassGrown,
    InstructorAway,
    NoOverlap,
    PeriodLost,
    PlacementForbidden,
    RoomClosed,
    When,
    repair,
)
from tests.solver.problems import MON, TUE, WED, at, make_class, make_course, make_problem
from tests.solver.repair.cases import at_once, meetings_of, repaired

TWICE = MON | WED
SECOND_MONDAY, SECOND_WEDNESDAY = 7, 9
TIMES = [at(8, TWICE), at(9, TWICE), TimeOption(at(8, TUE | 8), 4)]


def term(**changes):
    """A and B meet at 8:00 in rooms 0 and 1; C at 9:00 in room 1. A student takes A and C."""
    classes = [
        make_class(key, TIMES, [0, 1], limit=9, instructors=(i,)) for i, key in enumerate("ABC")
    ]
    for c, fields in changes.pop("edits", {}).items():
        classes[c] = replace(classes[c], **fields)
    problem = make_problem(
        classes,
        [Room("R0", "R0", capacity=10), Room("R1", "R1", capacity=30)],
        courses=[make_course(key, [[c]]) for c, key in enumerate("ABC")],
        instructors=[Instructor(name, name) for name in ("Ann", "Bo", "Cy")],
        students=[Student("S", "S", requests=(Request(0), Request(2)))],
        **changes,
    )
    places = (TIMES[0], (0,)), (TIMES[0], (1,)), (TIMES[1], (1,))
    return problem, Timetable(tuple(Placement(*place) for place in places), ((0, 2),))


def on(*dates, **more):
    return When(dates=sum(1 << date for date in dates), **more)


def usual(problem, timetable):
    return meetings_of(repaired(problem, timetable, extra_changes=0).front[0])


def assert_sound(point, before):
    after = meetings_of(point)
    assert sorted(m[0] for m in after) == sorted(m[0] for m in before)
    assert not [(a, b) for a, b in at_once(after) if a[4] == b[4] or a[0] == b[0]]
    return after


@pytest.mark.parametrize(
    "disruption",
    [
        RoomClosed(0, on(SECOND_MONDAY)),
        InstructorAway(0, on(SECOND_MONDAY)),
        PlacementForbidden((0,), 0, on(SECOND_MONDAY, start=96, end=97)),
        PlacementForbidden((0,), None, on(SECOND_MONDAY)),
        ClassGrown(0, 20, dates=1 << SECOND_MONDAY),
    ],
    ids=["room", "instructor", "placement", "time", "growth"],
)
def test_a_disruption_on_one_date_moves_one_meeting(disruption):
    problem, timetable = term(rules=[Rule("SameRoom", (1, 2))])
    first, before = repaired(problem, timetable, disruption).front[0], usual(problem, timetable)
    after = assert_sound(first, before)
    assert before - after == {(0, SECOND_MONDAY, 96, 108, (0,))}
    ((_, date, *_),) = after - before
    assert date // 7 == 1
    assert (first.changes, first.fewest_proven, first.moves[0].lasting) == (1, True, False)
    assert first.timetable == timetable


def test_weeks_that_are_hit_alike_are_one_change_and_cost_their_share():
    problem, timetable = term()
    lost = {"days": MON, "start": 96, "end": 120}
    one, two = (repaired(problem, timetable, PeriodLost(on(*d, **lost))) for d in ([7], [7, 14]))
    assert one.front[0].changes == two.front[0].changes == 3
    assert two.front[0].total == pytest.approx(2 * one.front[0].total) and one.front[0].total > 0
    after = assert_sound(two.front[0], usual(problem, timetable))
    assert {date for _, date, *_ in after} & {0, 7, 14} == {0}


def test_courses_kept_apart_on_one_date():
    problem, timetable = term()
    first = repaired(problem, timetable, NoOverlap((0, 1), dates=1 << SECOND_MONDAY)).front[0]
    after = assert_sound(first, usual(problem, timetable))
    together = {a[1] for a, b in at_once(after) if (a[0], b[0]) == (0, 1)}
    assert (first.changes, together) == (1, {0, 2, 9, 14, 16})
    assert first.fewest_proven


@pytest.mark.parametrize("days", [MON, MON | TUE], ids=["one day", "both days"])
def test_courses_kept_apart_on_some_days_are_not_said_to_have_no_repair(days):
    """A must leave Tuesday, and could meet on Monday after B."""
    classes = [make_class("A", [at(8, TUE), at(9)], [0]), make_class("B", [at(8)], [0])]
    problem = make_problem(classes, courses=[make_course("K", [[0]]), make_course("L", [[1]])])
    timetable = Timetable((Placement(at(8, TUE), (0,)), Placement(at(8), (0,))))
    both = RoomClosed(0, on(SECOND_MONDAY + 1)), NoOverlap((0, 1), dates=days << SECOND_MONDAY)
    result = repaired(problem, timetable, *both)
    assert not result.impossible
    assert [point.cost_proven for point in result.front] == ([] if days == MON else [True])


@pytest.mark.parametrize(
    "when", [When(), on(0, SECOND_MONDAY, SECOND_WEDNESDAY)], ids=["term", "dates"]
)
def test_earlier_meetings_stay(when):
    problem, timetable = term(rules=[Rule("Precedence", (0, 2))])
    before = usual(problem, timetable)
    result = repaired(problem, timetable, RoomClosed(0, when), since=SECOND_WEDNESDAY)
    for point in result.front:
        after = meetings_of(point)
        assert {m for m in after if m[1] < 9} == {m for m in before if m[1] < 9}
        assert not [m for m in after if m[1] == 9 and m[4] == (0,)]
        assert not score(problem, point.timetable).broken
    assert result.front[0].changes == (1 if when.dates else 2)  # for the term, A must precede C


def test_a_disruption_that_is_past_changes_nothing():
    (point,) = repaired(*term(), RoomClosed(0, on(0)), since=SECOND_MONDAY).front
    assert (point.changes, point.parts, point.fewest_proven) == (0, {}, True)


def test_a_class_that_is_over_neither_moves_nor_holds_its_room():
    early, late = (at(8, dates=dates_of_weeks(weeks)) for weeks in ([0], [0, 1, 2]))
    problem = make_problem([make_class("A", [early], [0, 1]), make_class("B", [late], [0, 1])])
    timetable = Timetable((Placement(early, (0,)), Placement(late, (1,))))
    (point,) = repaired(problem, timetable, RoomClosed(1), since=7).front
    assert [(move.klass, move.after.rooms) for move in point.moves] == [(1, (0,))]
    assert not at_once({m for m in meetings_of(point) if m[4] == (0,)})


def test_disruptions_for_the_term_and_for_a_date_together():
    problem, timetable = term()
    both = InstructorAway(2, When(days=WED)), RoomClosed(0, on(SECOND_MONDAY))
    first = repaired(problem, timetable, *both).front[0]
    assert [(move.klass, move.lasting) for move in first.moves] == [(2, True), (0, False)]
    after = assert_sound(first, usual(problem, timetable))
    assert not [m for m in after if (m[1], m[4]) == (7, (0,)) or (m[0], m[1] % 7) == (2, 2)]


def test_pins_hold_unless_they_are_hit():
    grown = ClassGrown(0, 20)
    problem, timetable = term(edits={0: {"times": (TimeOption(TIMES[0]),)}})
    assert [move.klass for move in repaired(problem, timetable, grown).front[0].moves] == [0, 1]
    pinned = [
        replace(item, pinned=timetable.placements[c]) for c, item in enumerate(problem.classes)
    ]
    problem = replace(problem, classes=tuple(pinned))
    blocked = repaired(problem, timetable, grown)
    assert (blocked.front, blocked.impossible) == ((), True)
    assert ("B is pinned to Mon/Wed 8:00-9:00 in room R1", (1,)) in blocked.obstacles
    assert ("A needs a room for 20 students", (0,)) in blocked.obstacles
    (point,) = repaired(problem, timetable, InstructorAway(1, When(start=96, end=108))).front
    assert [move.klass for move in point.moves] == [1]


def test_what_blocks_a_repair_is_said_of_the_terms_own_classes():
    problem, timetable = term()
    result = repaired(problem, timetable, InstructorAway(2, When(dates=dates_of_weeks([1]))))
    assert result.impossible
    assert {obstacle.classes for obstacle in result.obstacles} == {(2,)}
    assert any("Cy is away" in obstacle.message for obstacle in result.obstacles)


def test_an_edited_problem_needs_no_disruption():
    problem, timetable = term(rules=[Rule("NotOverlap", (0, 1))])
    newcomer = Student("T", "T", requests=(Request(1),))
    problem = replace(problem, students=(*problem.students, newcomer))
    first = repaired(problem, replace(timetable, enrollments=((0, 2), ()))).front[0]
    assert (first.changes, first.fewest_proven) == (1, True)
    assert not score(problem, first.timetable).broken


def test_a_new_section_takes_a_share_of_the_students():
    problem, timetable = term()
    students = tuple(Student(f"S{n}", f"S{n}", requests=(Request(0),)) for n in range(8))
    problem, timetable = (
        replace(problem, students=students),
        replace(timetable, enrollments=((0,),) * 8),
    )
    result = repaired(
        problem, timetable, ClassAdded(replace(problem.classes[0], key="A2"), beside=0)
    )
    first = result.front[0]
    assert [(move.klass, move.before) for move in first.moves] == [(3, None)]
    assert sorted(first.timetable.enrollments) == [(0,)] * 4 + [(3,)] * 4
    assert not score(result.problem, first.timetable).broken


def test_an_unplaced_class_can_be_left_out():
    problem, timetable = term(edits={1: {"times": ()}})
    timetable = replace(
        timetable, placements=(timetable.placements[0], None, timetable.placements[2])
    )
    assert repaired(problem, timetable, RoomClosed(0)).impossible
    first = repaired(problem, timetable, RoomClosed(0), leave=[1]).front[0]
    assert (first.changes, first.timetable.unplaced) == (1, [1])


def test_the_first_repair_is_reported_at_once_and_survives_cancelling():
    problem, timetable, seen = *term(), []
    stop = Stop(seconds=600, requested=lambda: bool(seen))
    result = repair(problem, timetable, [RoomClosed(0)], stop, on_progress=seen.append)
    assert seen[0].front[0].changes == 1
    assert result.front == seen[0].front


@pytest.mark.parametrize(
    ("disruptions", "options", "words"),
    [
        ([RoomClosed(2)], {}, "room that is not there"),
        ([NoOverlap((1, 1))], {}, "two or more"),
        ([ClassGrown(-1, 5)], {}, "class that is not there"),
        ([], {"since": 21}, "outside the term"),
        ([], {"leave": [0]}, "is placed"),
    ],
)
def test_bad_requests(disruptions, options, words):
    with pytest.raises(InputError, match=words):
        repaired(*term(), *disruptions, **options)
