"""The CP-SAT model allows exactly the timetables that the scorer accepts."""

import random
from dataclasses import replace

import pytest
from ortools.sat.python import cp_model

from solver import Placement, TimeOption, Timetable, score
from solver.exact import Model, requirements_of
from tests.solver.problems import at, make_class, make_problem
from tests.solver.tiny import HARD_KINDS, all_timetables, tiny_problem, valid_timetables

SHARING = ("CanShareRoom", "MeetTogether")


def allowed(problem, free=None, around=None):
    model = Model(problem, range(len(problem.classes)) if free is None else free, around)
    model.require(requirements_of(problem))
    model.count_rooms({r for r, room in enumerate(problem.rooms) if room.exclusive})
    found = set()

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found.add(model.timetable(self.boolean_value))

    engine = cp_model.CpSolver()
    engine.parameters.enumerate_all_solutions = True
    engine.parameters.num_workers = 1
    assert engine.solve(model.cp, Collector()) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return found


@pytest.mark.parametrize("kind", [kind for kind in HARD_KINDS if kind != "CanShareRoom"])
def test_each_kind_of_rule_agrees_with_the_scorer(kind):
    """Seeds are drawn until the rule has both kept and ruled out timetables in four problems."""
    telling = 0
    for seed in range(200):
        problem = tiny_problem(seed, (kind,), bare=True)
        valid = set(valid_timetables(problem))
        assert allowed(problem) == valid, seed
        telling += 0 < len(valid) < len(list(valid_timetables(replace(problem, rules=()))))
        if telling == 4:
            return
    pytest.fail("The problems do not exercise the rule")


@pytest.mark.parametrize("kinds", [(), ("CanShareRoom",), ("CanShareRoom", *SHARING)])
def test_rooms_people_and_pins_agree_with_the_scorer(kinds):
    for seed in range(30):
        problem = tiny_problem(seed, kinds)
        assert allowed(problem) == set(valid_timetables(problem)), seed


def test_freed_classes_move_around_the_others_and_absent_ones_rule_nothing_out():
    tried = 0
    for seed, kind in enumerate(HARD_KINDS * 2):
        problem, rng = tiny_problem(seed, (kind,), bare=seed % 2), random.Random(seed)
        if not (valid := list(valid_timetables(problem))):
            continue
        tried += 1
        around, (stays, *free) = rng.choice(valid), rng.sample(range(3), 3)
        expected = {t for t in valid if t.placements[stays] == around.placements[stays]}
        assert allowed(problem, free, around) == expected, seed
        parts = (tuple(p if c in free else None for c, p in enumerate(t.placements)) for t in valid)
        assert allowed(problem, free) >= set(map(Timetable, parts)), seed
    assert tried > 30


def test_costs_can_be_added():
    times = [TimeOption(at(hour), hour) for hour in (8, 9, 10)]
    problem = make_problem([make_class(key, times, [0]) for key in "AB"])
    model = Model(problem, [0, 1])
    model.require(requirements_of(problem))
    model.cp.minimize(sum(cost * model.times[c][time] for c in (0, 1) for time, cost in times))
    timetable, proven = model.solve(10)
    scores = (score(problem, one) for one in all_timetables(problem))
    assert proven
    assert score(problem, timetable).total == min(s.total for s in scores if not s.broken) == 17


def test_a_class_of_no_length_clashes_only_strictly_within_another():
    times = [at(8), at(8, hours=0), at(8.5, hours=0), at(9, hours=0)]
    problem = make_problem([make_class(key, times, [0]) for key in "ABC"])
    valid = set(valid_timetables(problem))
    assert allowed(problem) == valid
    around = Timetable((Placement(times[2], (0,)),) * 3)
    expected = {one for one in valid if one.placements[0] == around.placements[0]}
    assert allowed(problem, [1, 2], around) == expected
