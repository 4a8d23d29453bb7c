"""Real students take over the quanta's seats, so that as many of their courses fit as can."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from solver.model import Timetable
from solver.phased.enrolling import Enrollee
from solver.phased.model import Programme
from solver.phased.results import Quantum

Offer = dict[int, int]  # a quantum's section of each course, main lectures aside


def offers_of(programme: Programme, quanta: Sequence[Quantum], planned: Timetable) -> list[Offer]:
    """What the plan really gave each quantum, which may be less than its list."""
    course_of = programme.problem.course_of
    offers: list[Offer] = [{} for _ in quanta]
    for offer, quantum, sections in zip(offers, quanta, planned.enrollments, strict=False):
        for section in sections:
            course = course_of.get(section, -1)
            if planned.placements[section] and course in quantum.courses:
                offer[course] = section
    return offers


def overlap(student: Enrollee, offer: Offer) -> int:
    """The courses that the student needs, may take, and can attend beside their main lectures."""
    return sum(c in student.open and student.is_free_for(s) for c, s in offer.items())


def match(
    students: Sequence[Enrollee], quanta: Sequence[Quantum], offers: Sequence[Offer]
) -> tuple[list[int | None], int]:
    """Each student's quantum, if one has a seat and anything to give, and the total overlap."""
    people, groups = defaultdict(list), defaultdict(list)
    for index, student in enumerate(students):
        people[student.pair].append(index)
    for index, quantum in enumerate(quanta):
        groups[quantum.subjects].append(index)
    matched: list[int | None] = [None] * len(students)
    total = 0
    for pair in people.keys() & groups.keys():
        rows, columns = people[pair], groups[pair]
        fit = np.array([[overlap(students[s], offers[q]) for q in columns] for s in rows])
        # Among equal overlaps, a quantum of the student's own term is better. All such bonuses
        # together are worth less than one course.
        alike = np.equal.outer([students[s].term for s in rows], [quanta[q].term for q in columns])
        weights = fit * (len(rows) + 1) + (alike & (fit > 0))
        seats = np.repeat(np.arange(len(columns)), [quanta[q].size for q in columns])
        for row, seat in zip(*linear_sum_assignment(weights[:, seats], maximize=True), strict=True):
            if gain := int(fit[row, seats[seat]]):
                matched[rows[row]] = columns[seats[seat]]
                total += gain
    return matched, total
