"""Repairs of a school's week."""

from dataclasses import replace

import pytest

import solver
from solver import Instructor, Placement, Rule, Timetable
from solver.model.time import dates_of_weeks
from solver.repair import InstructorAway, When, curve, full_weeks, repair
from tests.solver.problems import MON, TUE, at, make_class, make_problem
from tests.solver.repair.cases import repaired

TEACHERS = [Instructor("Ames", "Ames")]
PERIODS = [at(hour).start for hour in (8, 9, 10)]


def tuesday_is_the_way_out(rule, *weeks):
    """Monday's lesson can come only two periods before Tuesday's."""
    lessons = [
        make_class("A", [at(9), at(8, TUE)], instructors=(0,)),
        make_class("B", [at(10, TUE)]),
    ]
    problem = make_problem(lessons, instructors=TEACHERS, rules=[rule], periods=PERIODS)
    away = InstructorAway(0, When(days=MON, dates=dates_of_weeks(weeks)))
    return repaired(problem, Timetable((Placement(at(9)), Placement(at(10, TUE)))), away)


@pytest.mark.parametrize(
    ("kind", "parameters"),
    [("NoIdlePeriods", ()), ("StartFromPeriod", (2,)), ("PeriodsEveryDay", (1, 1, 2))],
)
def test_a_repair_of_one_date_keeps_a_required_rule_on_periods(kind, parameters):
    assert tuesday_is_the_way_out(Rule(kind, (0, 1), parameters), 1).impossible
    assert tuesday_is_the_way_out(Rule(kind, (0, 1), parameters, 1), 1).front


def test_a_repair_of_one_date_may_leave_a_day_empty():
    assert tuesday_is_the_way_out(Rule("PeriodsEveryDay", (0, 1), (1, 2, 2)), 1).front


def test_a_full_week_is_repaired_by_the_ordinary_search(monkeypatch):
    """The chains and CP-SAT are kept from helping. Two lessons must swap, and no more move."""
    monkeypatch.setattr(curve.ChainSearch, "round", lambda *_, **__: None)
    monkeypatch.setattr(curve, "settle_fewest", lambda *_: False)
    monkeypatch.setattr(curve, "find_contradiction", lambda *_: None)
    monkeypatch.setattr(curve, "find_grid", lambda _: None)
    monkeypatch.setattr(full_weeks, "Stop", lambda **_: solver.Stop(iterations=20_000))
    week, count = [at(8), at(8, TUE)], full_weeks.LARGE + 2
    lessons = [make_class(f"L{c}", week) for c in range(count)]
    lessons[0] = replace(lessons[0], instructors=(0,))
    groups = [solver.Cohort(f"G{c}", f"G{c}", classes=(c, c + 1)) for c in range(0, count, 2)]
    problem = make_problem(lessons, instructors=TEACHERS, cohorts=groups, periods=PERIODS)
    old = Timetable(tuple(Placement(week[c % 2]) for c in range(count)))
    away = InstructorAway(0, When(days=MON))
    found = repair(problem, old, [away], solver.Stop(iterations=1), extra_changes=0)
    swapped = (old.placements[1], old.placements[0], *old.placements[2:])
    assert found.front[0].timetable.placements == swapped
