"""Small programmes, written out by hand."""

from dataclasses import replace

from solver.model import Placement, Timetable
from solver.phased.folder.dataset import Entry, Section, programme_of
from solver.phased.grid import TimeGrid
from solver.phased.model import Learner, Listing, Parameters

PAIR = ("Art", "Maths")


def course(subject="Maths", term=1, credits=5, seats=(10,), lecturer=None, **listing):
    staff = (lecturer,) if lecturer else ()
    sections = [Section(str(n), staff, size) for n, size in enumerate(seats, 1)]
    return Entry("", "", Listing(subject=subject, term=term, credits=credits, **listing), sections)


def programme(*courses, grid=None, **parameters):
    catalogue = [entry._replace(code=f"C{index}") for index, entry in enumerate(courses)]
    return programme_of("Test", catalogue, grid or TimeGrid(), Parameters(**parameters))


def with_problem(found, **changes):
    return replace(found, problem=replace(found.problem, **changes))


def learners(*credits, subjects=PAIR):
    return [Learner(key=f"s{n}", subjects=subjects, credits=c) for n, c in enumerate(credits)]


def timetable(found, periods, *enrollments):
    placements = (None if p is None else Placement(found.grid.times[p]) for p in periods)
    return Timetable(tuple(placements), enrollments)
