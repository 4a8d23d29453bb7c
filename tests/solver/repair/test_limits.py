"""Repairs that differ from week to week, and classes that no repair may move."""

from dataclasses import replace

import pytest

from solver import Closure, Placement, Room, Timetable
from solver.model.time import dates_of_weeks
from solver.repair import InstructorAway, PeriodLost, RoomClosed, When
from tests.solver.problems import MON, TUE, WED, at, make_class, make_problem
from tests.solver.repair.cases import meetings_of, repaired
from tests.solver.repair.test_repairs import on, term

LAST_TWO_WEEKS = RoomClosed(0, When(dates=dates_of_weeks([1, 2])))


def with_a_spare_room(*free_dates):
    taken = at(8, MON | TUE | WED, dates=dates_of_weeks(range(3)) & ~on(*free_dates).dates)
    rooms = [Room("R0", "R0", capacity=9), Room("R1", "R1", capacity=9, closures=(Closure(taken),))]
    problem = make_problem([make_class("A", [at(8, d) for d in (MON, TUE, WED)], [0, 1])], rooms)
    return problem, Timetable((Placement(at(8, TUE), (0,)),))


@pytest.mark.parametrize("since", [0, 7])
@pytest.mark.parametrize("more", [(), (PeriodLost(When(start=0, end=12)),)], ids=["alone", "both"])
def test_weeks_that_cannot_move_alike_move_each_on_its_own(since, more):
    result = repaired(*with_a_spare_room(7, 16), LAST_TWO_WEEKS, *more, since=since)
    assert not result.impossible
    met = {(date, rooms) for _, date, _, _, rooms in meetings_of(result.front[0])}
    assert met == {(1, (0,)), (7, (1,)), (16, (1,))}


def test_one_week_without_a_place_is_impossible():
    result = repaired(*with_a_spare_room(7), LAST_TWO_WEEKS)
    assert (result.front, result.impossible) == ((), True)
    assert "week 3" in result.obstacles[0].message


@pytest.mark.parametrize(
    ("disruption", "words"),
    [
        (RoomClosed(0), "room R0 is closed"),
        (RoomClosed(0, on(9)), "room R0 is closed"),
        (InstructorAway(0), "Ann is away"),
        (PeriodLost(When(start=96, end=97, days=MON)), "period is lost"),
        (RoomClosed(0, When(days=TUE)), None),
        (RoomClosed(0, on(0)), None),
        (InstructorAway(1, on(9)), None),
    ],
    ids=["room", "date", "instructor", "period", "other-day", "past", "other-instructor"],
)
def test_another_departments_class_that_is_hit_is_named(disruption, words):
    problem, timetable = term()
    theirs = replace(problem.classes[0], pinned=timetable.placements[0], committed=True)
    problem = replace(problem, classes=(theirs, *problem.classes[1:]))
    result = repaired(problem, timetable, disruption, since=1, extra_changes=0)
    assert result.front[0].timetable.placements[0] == theirs.pinned
    named = [(one.classes, words in one.message) for one in result.obstacles]
    assert named == ([((0,), True)] if words else [])
