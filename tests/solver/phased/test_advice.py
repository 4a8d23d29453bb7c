import pytest

from solver.phased.advice import Adviser
from solver.phased.demand import estimate
from solver.phased.folder import Dataset
from solver.phased.grid import TimeGrid
from solver.phased.planning import Change, Remedy, plan, task_of
from solver.phased.planning.changes import changed
from solver.search.control import Stop
from tests.solver.phased.programmes import PAIR, course, learners, programme, timetable


@pytest.mark.parametrize(("seats", "holds"), [(0, True), (1, False)])
def test_a_remedy_is_not_confirmed_if_the_seats_that_it_frees_make_a_new_clash(seats, holds):
    """Art and Music inherit the seat in Art. With one in Music too, they need two periods."""
    courses = course("Art", seats=[1]), course("Maths"), course("Music", seats=[seats])
    found = programme(*courses, grid=TimeGrid(days=(0,), starts=(99,)))
    people = (*learners(0), *learners(0, subjects=("Art", "Music")))
    dataset = Dataset(programme=found, forecast=people, history=(), students=(), passes=())
    aligned, demand = timetable(found, [None] * 3), estimate(found, people, ())

    def search(task, share=1, start=None):
        return plan(task, Stop(iterations=2000), method="search", start=start)

    task = task_of(found, aligned, demand)
    changes = (Change(kind="pair", words="", subjects=PAIR),)
    without = changed(task, changes)
    remedy = Remedy(changes, without, search(without))
    assert remedy.plan.conflict_free
    adviser = Adviser(dataset, aligned, search, lambda *_: (remedy,), lambda: True)
    assert [a.confirmed for a in adviser.advise(found, demand, search(task))] == [holds]
