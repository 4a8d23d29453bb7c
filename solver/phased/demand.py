"""The first half of phase 2: what the forecast students will need, and whether it is on offer."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

from solver.model.problem import TOLERANCE
from solver.phased import progress
from solver.phased.model import Learner, Pass, Programme
from solver.phased.quanta import Headcounts, form_quanta, with_course_lists
from solver.phased.results import Demand, Shortage


def estimate(programme: Programme, forecast: Sequence[Learner], passes: Sequence[Pass]) -> Demand:
    records = progress.records_of(programme, passes)
    delays = progress.delay_factors(programme, records.values())
    displaced = progress.displaced_sections(programme, delays)
    headcounts = Counter[tuple[tuple[str, str], int]]()
    for learner in forecast:
        credits = progress.credits_earned(programme, learner, records[learner.key])
        headcounts[learner.pair, programme.term_from(progress.terms_begun(programme, credits))] += 1
    quanta = form_quanta(headcounts, programme.parameters.quantum_size)
    return Demand(
        delays={course: float(delay) for course, delay in delays.items()},
        displaced=displaced,
        quanta=with_course_lists(programme, quanta, displaced),
        shortages=check_capacity(programme, headcounts),
    )


def check_capacity(programme: Programme, headcounts: Headcounts) -> tuple[Shortage, ...]:
    """Each course's places against the students of its term and subject.

    A main lecture needs a larger hall, not a section.
    """
    listings = programme.listings
    wanted: dict[int, float] = defaultdict(float)
    for (pair, term), count in headcounts.items():
        courses = [c for c in programme.courses_for(pair) if listings[c].term == term]
        shares = _shares_taken(programme, pair, courses)
        for course in courses:
            subject = None if listings[course].main else listings[course].subject
            wanted[course] += count * shares[subject]
    shortages = []
    for course in sorted(wanted):
        needed, places = math.ceil(wanted[course] - TOLERANCE), programme.places(course)
        if needed > places:
            limits = (programme.problem.classes[s].limit for s in programme.sections(course))
            largest = 0 if listings[course].main else max(limits, default=0)
            extra = math.ceil((needed - places) / largest) if largest else 0
            shortages.append(Shortage(course, needed, places, extra))
    return tuple(shortages)


def _shares_taken(
    programme: Programme, pair: tuple[str, str], courses: list[int]
) -> dict[str | None, float]:
    """Nobody takes more than a term's load. Each subject has half, and what the other leaves.

    Only a subject that offers more than that has courses to choose from, and less demand for each.
    """
    listings, parameters = programme.listings, programme.parameters
    offered = [
        programme.credits(c for c in courses if listings[c].subject == s and not listings[c].main)
        for s in pair
    ]
    compulsory = programme.credits(courses) - sum(offered)  # main lectures, and common courses
    load = max(parameters.term_credits - compulsory, parameters.target_credits)
    shares: dict[str | None, float] = {None: 1}
    for subject, own, other in zip(pair, offered, offered[::-1], strict=True):
        shares[subject] = min(1, max(load / 2, load - other) / own) if own else 1
    return shares
