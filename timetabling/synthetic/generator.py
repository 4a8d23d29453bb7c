"""Makes a synthetic term, step by step. Each row's id is its index in its table."""

from dataclasses import replace
from datetime import date
from random import Random
from typing import NamedTuple

from solver.errors import InputError
from solver.model import Class, Placement, Timetable
from timetabling.snapshot.problem import problem_of, teaching_dates_of
from timetabling.snapshot.term import Snapshot
from timetabling.synthetic.calendar import empty_term
from timetabling.synthetic.campus import Campus
from timetabling.synthetic.demand import Classification, Demand
from timetabling.synthetic.enrolling import enroll, reserve_honours
from timetabling.synthetic.planting import Spot, plant
from timetabling.synthetic.programmes import Programmes
from timetabling.synthetic.rules import Rules
from timetabling.synthetic.sections import Sections
from timetabling.synthetic.shapes import Shape
from timetabling.synthetic.wishes import add_room_wishes, add_time_wishes

SMALLEST_SCALE, LARGEST_SCALE = 0.05, 50
ANY_MONDAY = date(2001, 1, 1)  # files hold weeks, not dates


class Synthetic(NamedTuple):
    """`hidden` breaks no hard rule, but makes no attempt to be good."""

    term: Snapshot
    hidden: Timetable
    classifications: list[Classification]


def generate_term(
    shape: Shape, scale: float = 1, seed: int = 0, first_monday: date = ANY_MONDAY
) -> Synthetic:
    if not SMALLEST_SCALE <= scale <= LARGEST_SCALE:
        remedy = f"Use {SMALLEST_SCALE} to {LARGEST_SCALE}."
        raise InputError(f"The scale {scale:g} is out of range", remedy)
    random = Random(f"{shape.name} {seed}")
    term = empty_term(f"synthetic-{shape.name}-x{scale:g}-seed{seed}", first_monday)
    term.weights = shape.weights
    demand = Demand(term, shape, scale, random)
    if shape.from_curricula:
        Programmes(term, shape, demand, random).add_all()
        enroll(term, seed)
        for row in term.demands:
            demand.courses[row.offering_id].students.append(row.student_id)
    sections = Sections(term, demand.courses, random)
    reserve_honours(term, sections)
    campus = Campus(term, shape, demand.units, random)
    spots = plant(term, sections.groups, campus, random)
    add_time_wishes(term, shape, sections.groups, spots, random)
    add_room_wishes(term, shape, sections.groups, campus, spots, random)
    problem = problem_of(replace(term, students=[], demands=[]))
    teaching = teaching_dates_of(term)
    dates = [pattern.dates & teaching for pattern in term.date_patterns]
    placements = [_placement(item, spots[c], dates) for c, item in enumerate(problem.classes)]
    Rules(term, problem, placements, random).add_all(sections.groups, shape.ruled)
    hidden = Timetable(tuple(placements), tuple(map(tuple, sections.enrollments)))
    return Synthetic(term, hidden, demand.classifications)


def _placement(item: Class, spot: Spot, dates: list[int]) -> Placement:
    wanted = (*spot.when[:3], dates[spot.when.dates])
    (time,) = (t for t, _ in item.times if (t.days, t.start, t.length, t.dates) == wanted)
    return Placement(time, (spot.space.id,) if spot.space else ())
