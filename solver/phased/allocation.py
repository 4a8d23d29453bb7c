"""Phase 3: real students get their sections in a timetable that no longer moves."""

import heapq
from collections.abc import Callable, Sequence
from random import Random

from solver.model import Timetable
from solver.phased.enrolling import Enrollee, Seats
from solver.phased.exchanges import Exchanges
from solver.phased.matching import match, offers_of
from solver.phased.model import Learner, Pass, Programme
from solver.phased.progress import records_of
from solver.phased.results import Allocation, Quantum, Shortfall


def allocate(
    programme: Programme,
    quanta: Sequence[Quantum],
    planned: Timetable,
    students: Sequence[Learner],
    passes: Sequence[Pass],
    seed: int = 0,
) -> Allocation:
    """Their term's main lectures, their quantum's sections, and then the places left."""
    random, records = Random(seed), records_of(programme, passes)
    seats = Seats(programme, planned)
    people = [Enrollee(programme, seats, learner, records[learner.key]) for learner in students]
    # A lot breaks ties, so that a place in the file is no advantage.
    queue = sorted(random.sample(people, len(people)), key=_priority)
    for student in queue:
        for course in student.own_mains:
            student.join_any(course)
    offers = offers_of(programme, quanta, planned)
    matched, overlap = match(people, quanta, offers)
    quantum_of = dict(zip(people, matched, strict=True))
    for student in queue:
        if (quantum := quantum_of[student]) is not None:
            for course, section in offers[quantum].items():
                if section in student.options(course):
                    student.join(course, section)
    for student in queue:
        for course in student.earlier_mains + student.later_mains * student.near_graduation:
            student.join_any(course)
    exchanges = Exchanges(round_robin(queue, _earliest_possible, random))
    round_robin(queue, lambda s: _earliest_possible(s) or exchanges.make_room_for(s), random)
    for student in queue:
        _join_later_mains(student)
    enrollments = tuple(tuple(sorted(student.sections.values())) for student in people)
    return Allocation(
        timetable=Timetable(planned.placements, enrollments),
        quanta=tuple(matched),
        credits=tuple(student.credits for student in people),
        overlap=overlap,
        shortfalls=tuple(filter(None, map(_shortfall, range(len(people)), people))),
    )


def _join_later_mains(student: Enrollee) -> None:
    """Whoever was given courses of the next term gets its main lectures too, where they fit."""
    listings = student.programme.listings
    terms = {listings[course].term for course in student.sections}
    for course in student.later_mains:
        if listings[course].term in terms:
            student.join_any(course)


def _priority(student: Enrollee) -> tuple[int, float]:
    return (0, student.missing) if student.near_graduation else (1, student.credits)


def round_robin(
    students: Sequence[Enrollee], choices: Callable[[Enrollee], list[int]], random: Random
) -> list[tuple[Enrollee, int]]:
    """The first in line gets one of their choices, and queues again. Returns who got what."""
    line = [(_priority(student), lot) for lot, student in enumerate(students)]
    heapq.heapify(line)
    given = []
    while line:
        _, lot = heapq.heappop(line)
        student = students[lot]
        if student.credits < student.goal and (courses := choices(student)):
            student.join_any(course := random.choice(courses))
            given.append((student, course))
            heapq.heappush(line, (_priority(student), lot))
    return given


def _earliest_possible(student: Enrollee) -> list[int]:
    listings = student.programme.listings
    possible = [c for c in student.pending if not listings[c].main and student.options(c)]
    earliest = min((listings[course].term for course in possible), default=0)
    return [course for course in possible if listings[course].term == earliest]


def _shortfall(index: int, student: Enrollee) -> Shortfall | None:
    programme = student.programme
    courses = [course for course in student.pending if not programme.listings[course].main]
    due = max(0, min(student.goal, programme.credits(courses)))
    wanted = [course for course in student.own_mains if course in student.open]
    if student.credits < due:
        wanted = student.own_mains + courses
    refusals = tuple(student.refusal(c) for c in wanted if c not in student.sections)
    return Shortfall(index, student.credits, due, refusals) if refusals else None
