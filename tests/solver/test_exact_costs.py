"""CP-SAT's objective is the scorer's total."""

import random
from dataclasses import replace

import pytest
from ortools.sat.python import cp_model

from solver import Distances, Rule, Timetable, Weights, score
from solver.exact import Costs, Model, requirements_of
from solver.rules import KINDS
from tests.solver.problems import at, make_class, make_problem, random_problem
from tests.solver.tiny import tiny_problem, with_students

SOFT_KINDS = sorted(name for name, kind in KINDS.items() if kind.only != "hard")


def priced(problem, free=None, around=None, enrollments=()):
    """Every timetable that the model allows, with its objective and the scorer's verdict."""
    model = Model(problem, range(len(problem.classes)) if free is None else free, around)
    model.require(requirements_of(problem))
    objective, found = Costs(problem, enrollments).objective(model), []
    assert objective.exact

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            timetable = replace(model.timetable(self.boolean_value), enrollments=enrollments)
            cost = objective.cost(self.value(objective.steps))
            found.append((timetable, cost, score(problem, timetable)))

    engine = cp_model.CpSolver()
    engine.parameters.enumerate_all_solutions = True
    engine.parameters.num_workers = 1
    engine.solve(model.cp, Collector())
    return found


def agrees_whole_and_in_part(problem, seed, enrollments=()):
    found, rng = priced(problem, enrollments=enrollments), random.Random(seed)
    for _, cost, scored in found:
        assert cost == pytest.approx(scored.total, abs=1e-5), seed
    if found:
        free = rng.sample(range(len(problem.classes)), rng.choice([1, 2]))
        part = priced(problem, free, rng.choice(found)[0], enrollments)
        left_out = [scored.total - cost for _, cost, scored in part]
        assert max(left_out) - min(left_out) < 1e-5, seed
    return [scored for _, _, scored in found]


@pytest.mark.parametrize("kind", SOFT_KINDS)
def test_each_kind_of_soft_rule_costs_what_the_scorer_says(kind):
    """Seeds are drawn until the rule's cost has differed among the timetables of three problems."""
    telling = 0
    for seed in range(200):
        problem = tiny_problem(seed, (kind,), bare=True)
        rules = tuple(replace(rule, penalty=(3, 2.5, 7)[seed % 3]) for rule in problem.rules)
        scores = agrees_whole_and_in_part(replace(problem, rules=rules), seed)
        telling += len({scored.costs[KINDS[kind].criterion] for scored in scores}) > 1
        if telling == 3:
            return
    pytest.fail("The problems do not exercise the rule")


def test_options_walks_and_students_cost_what_the_scorer_says():
    weights = Weights(time=2, room=0.5, student=3, instructor=1.5, distance_conflict=0.2)
    seen = set()
    for seed in range(100):
        problem, enrollments = with_students(tiny_problem(seed), seed)
        problem = replace(
            problem,
            cohorts=(),
            weights=replace(weights, avoidable_conflict=0.7),
            distances=Distances(strongly_discouraged_over=100, prohibited_over=5000),
        )
        for scored in agrees_whole_and_in_part(problem, seed, enrollments):
            seen |= {name for name, cost in scored.costs.items() if cost}
            seen |= {"distance" for conflict in scored.conflicts if conflict.by_distance}
    assert seen >= {"time", "room", "student", "instructor", "distance"}


def test_weights_that_must_be_rounded_are_owned_up_to():
    classes = [make_class(key, [at(8), at(9)]) for key in "AB"]
    problem = make_problem(classes, rules=[Rule("SameStart", (0, 1), penalty=2**0.5)])
    problem = replace(problem, rules=(*problem.rules, Rule("NotOverlap", (0, 1), penalty=3**0.5)))
    objective = Costs(problem).objective(Model(problem, [0, 1]))
    assert 0 < objective.error < 1e-4


def test_pricing_can_be_stopped():
    problem = random_problem(0)
    model = Model(problem, range(len(problem.classes)), Timetable((None,) * len(problem.classes)))
    assert Costs(problem).objective(model, lambda: True) is None
