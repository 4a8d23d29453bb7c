"""Phase 2 when the time is up before it has begun."""

import tracemalloc

from solver.phased.demand import estimate
from solver.phased.planning import plan, task_of
from solver.phased.planning.frame import Frame
from solver.phased.planning.proofs import contradictions
from solver.search.control import Stop
from tests.solver.phased.programmes import course, learners, programme, timetable


def task_for(students):
    found = programme(*[course(seats=[students])] * 4)
    demand = estimate(found, learners(*[0] * students), [])
    return task_of(found, timetable(found, [None] * 4), demand)


def test_the_plan_is_not_empty():
    assert all(plan(task_for(20), Stop(seconds=1e-6), method="search").sections)


def test_proofs_do_not_prepare_a_part_for_every_missed_course():
    frame = Frame(task_for(1000))
    missed = [(demand.group, demand.need.course) for demand in frame.demands]
    assert not list(contradictions(frame, missed[:1], 0, lambda: False))  # loads CP-SAT
    tracemalloc.start()
    reasons = list(contradictions(frame, missed, 0, lambda: False))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (reasons, peak < 5_000_000) == ([], True)
