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

    Where a term offers more credits than its nominal load, nobody takes all its courses, and
    the demand for each shrinks in proportion. A main lecture needs a larger hall, not a section.
    """
    listings = programme.listings
    wanted: dict[int, float] = defaultdict(float)
    for (pair, term), count in headcounts.items():
        courses = [c for c in programme.courses_for(pair) if listings[c].term == term]
        offered = programme.credits(courses)
        share = min(1, programme.parameters.term_credits / offered) if offered else 1
        for course in courses:
            wanted[course] += count if listings[course].main else count * share
    shortages = []
    for course in sorted(wanted):
        needed, places = math.ceil(wanted[course] - TOLERANCE), programme.places(course)
        if needed > places:
            limits = (programme.problem.classes[s].limit for s in programme.sections(course))
            largest = 0 if listings[course].main else max(limits, default=0)
            extra = math.ceil((needed - places) / largest) if largest else 0
            shortages.append(Shortage(course, needed, places, extra))
    return tuple(shortages)
