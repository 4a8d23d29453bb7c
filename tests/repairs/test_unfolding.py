"""Rules bind the meetings that an earlier repair has listed."""

from dataclasses import replace

import pytest

import solver
from solver import Placement, Rule
from solver.repair import PeriodLost, When, repair
from tests.repairs.conftest import ANNEX, CLASSES, HALL, MON, PROBLEM, STUDIO, THU, TUE, WED, at
from timetabling.domain.dated.faults import dated_faults
from timetabling.domain.dated.meetings import Dated, Meeting
from timetabling.domain.repairs.unfolding import Unfolded

MATHS, ART = Placement(at(MON | WED, 9), (HALL,)), Placement(at(TUE, 9), (STUDIO,))


def meeting(date, hour, room, nth):
    return Meeting(date, 12 * hour, 12, 0, (room,), nth)


SECOND_WEEK = {1: [meeting(7, 9, ANNEX, 1), meeting(9, 9, HALL, 2)]}


def unfolded(rules, places=(MATHS, ART), weeks=None, since=0):
    classes = tuple(replace(item, instructors=()) for item in CLASSES)
    problem = replace(PROBLEM, classes=classes, rules=tuple(rules))
    dated = Dated(weeks or {0: SECOND_WEEK})
    return Unfolded(problem, solver.Timetable(places, ((0,),)), dated, since)


def front(case, when, since=0):
    lost, stop = [PeriodLost(when)], solver.Stop(seconds=30)
    return repair(case.problem, case.timetable, lost, stop, since=since, extra_changes=0).front


def test_a_rule_that_a_past_meeting_breaks_still_binds():
    places = Placement(at(TUE | THU, 14), (HALL,)), ART
    weeks = {0: {1: [meeting(8, 9, HALL, 1), meeting(10, 14, HALL, 2)]}}
    case = unfolded([Rule("NotOverlap", (0, 1))], places, weeks, since=9)
    (point,) = front(case, When(days=TUE, end=144), since=9)
    assert [case.regular(point, c).time for c in (0, 1)] == [at(MON | WED, 9), at(TUE, 14)]


def test_a_meeting_does_not_move_onto_another_of_its_class():
    case = unfolded([], (MATHS, ART), {0: SECOND_WEEK, 1: {1: []}})
    assert front(case, When(dates=1 << 7 | 1 << 8))
    assert not front(case, When(dates=1 << 7 | 1 << 8 | 1 << 10))


@pytest.mark.parametrize(
    ("kind", "parameters"), [("MinGap", (100,)), ("MaxDayLoad", (12,)), ("DifferentDays", ())]
)
def test_hard_rules_keep_a_listed_meeting_off_a_day(kind, parameters):
    only_tuesday_is_free = When(dates=1 << 7 | 1 << 10)
    assert front(unfolded([]), only_tuesday_is_free)
    assert not front(unfolded([Rule(kind, (0, 1), parameters)]), only_tuesday_is_free)


def test_listed_meetings_that_are_held_together_stay_together():
    weeks = {0: SECOND_WEEK, 1: SECOND_WEEK}
    case = unfolded([Rule("MeetTogether", (0, 1))], (MATHS, MATHS), weeks)
    together = [rule.classes for rule in case.problem.rules if rule.kind == "MeetTogether"]
    assert together == [(0, 1), *zip(case.extras[0], case.extras[1], strict=True)]


def test_two_meetings_of_a_class_at_once_are_a_fault():
    dated = Dated({0: {1: [meeting(9, 9, ANNEX, 1), meeting(9, 9, HALL, 2)]}})
    (fault,) = dated_faults(PROBLEM, {0: MATHS, 1: ART}, dated)
    assert fault.message == "Maths has two meetings at once (Wed 9:00-10:00, in week 2)"
