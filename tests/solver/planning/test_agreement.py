"""The definition, the kernel, CP-SAT and brute force give one number."""

from itertools import combinations, product

import pytest

from solver import Placement, Stop, Timetable
from solver.native.chance import seeded
from solver.phased.planning import plan
from solver.phased.planning.cost import cost_of, missed_courses
from solver.phased.planning.exact import ExactModel
from solver.phased.planning.finishing import broken_rules
from solver.phased.planning.frame import Frame, Layout
from solver.phased.planning.loops import anneal
from solver.phased.planning.proofs import fixed_faults
from solver.phased.planning.tables import build_tables, new_state
from solver.scoring.students import is_whole_course
from tests.solver.planning.tasks import faults, random_task


def brute_force(task):
    problem, costs = task.problem, []

    def ways(need):
        course = problem.courses[need.course]
        every = product(*(part.classes for part in course.configs[0].subparts))
        return [way for way in every if is_whole_course(problem, course, way)]

    def is_free(timetable, classes):
        times = [timetable.placements[c].time for c in classes]
        return not any(a.overlaps(b) for a, b in combinations(times, 2))

    choices = [[sum(own, ()) for own in product(*map(ways, g.needs))] for g in task.groups]
    places = [
        [c.pinned] if c.pinned else [Placement(t) for t, _ in c.times] for c in problem.classes
    ]
    for timetable in map(Timetable, product(*places)):
        if not broken_rules(task, timetable):
            free = [[own for own in each if is_free(timetable, own)] for each in choices]
            costs += [(cost_of(task, timetable, k).total, timetable, k) for k in product(*free)]
    costs.sort(key=lambda entry: entry[0])
    return next((total for total, *found in costs if not faults(task, *found)), None)


@pytest.mark.parametrize("seed", range(25))
def test_the_kernel_counts_what_the_definition_does(seed):
    task = random_task(seed, courses=6, groups=5, days=2, most_sections=3)
    frame = Frame(task)
    s = new_state(build_tables(frame), seeded(seed, 0), None)
    s.price[:] = s.least_price[:] = s.most_price[:] = 1
    s.miss_factor = 2
    for temperature in (5, 2, 1, 0.5, 0.2, 0.1):
        s.temperature = temperature
        anneal(s, 500)
        layout = Layout(s.time.tolist(), s.way.tolist())
        timetable, sections = frame.timetable(layout), frame.sections(layout)
        assert (s.isolated, s.mix) == cost_of(task, timetable, sections)[:2]
        missed = [(task.groups[g], course) for g, course in missed_courses(task, sections)]
        assert s.missed == sum(
            g.size * n.stake for g, k in missed for n in g.needs if n.course == k
        )
        found = faults(task, timetable, sections)
        clashes = [fault for fault in found if hasattr(fault, "students")]
        assert s.clashes == sum(conflict.weight for conflict in clashes)
        assert bool(s.excess or list(fixed_faults(frame))) == (len(found) > len(clashes))


def test_search_and_exact_model_reach_what_brute_force_does():
    optima = []
    for seed in range(16):
        task = random_task(seed, periods=3)
        optima.append(best := brute_force(task))
        frame = Frame(task)
        model = ExactModel(frame, range(len(frame.demands)), range(len(frame.penalties)))
        model.minimise_cost()
        answer = model.solve(60, lambda: False)
        found = plan(task, Stop(iterations=100_000), seed=seed, method="search")
        assert answer.proven, seed
        if best is None:
            assert not found.conflict_free, seed
            assert answer.layout is None or found.broken, seed
            continue
        exact = frame.timetable(answer.layout), frame.sections(answer.layout)
        assert not faults(task, *exact) and not faults(task, found.timetable, found.sections), seed
        assert cost_of(task, *exact).total == answer.bound == found.total == best, seed
    assert 2 <= optima.count(None) <= 12
