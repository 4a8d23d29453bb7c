"""What the exam records say: how far each student is, and which courses are passed late."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction

import numpy as np

from solver.model.problem import TOLERANCE
from solver.phased.model import Learner, Pass, Programme

Record = Mapping[int, int]  # the term in which each course was passed
TERMS_A_YEAR = 2


def records_of(programme: Programme, passes: Iterable[Pass]) -> defaultdict[str, dict[int, int]]:
    """By student. Of two passes of one course, the first counts."""
    records: defaultdict[str, dict[int, int]] = defaultdict(dict)
    for student, course, term in passes:
        if course in programme.listings:
            records[student][course] = min(term, records[student].get(course, term))
    return records


def credits_earned(programme: Programme, learner: Learner, record: Record) -> float:
    return programme.credits(record) if learner.credits is None else learner.credits


def terms_begun(programme: Programme, credits: float) -> int:
    """The paper's term of a student. It is 0 for a beginner, whom `term_from` puts in the first."""
    return math.ceil(credits / programme.parameters.term_credits - TOLERANCE)


def lateness(programme: Programme, record: Record) -> dict[int, float]:
    """For each course passed, the credits that the student brought forward past it."""
    listings = [programme.listings[course] for course in record]
    due, passed = np.array([item.term for item in listings]), np.array(list(record.values()))
    later_but_not_after = (due > due[:, None]) & (passed <= passed[:, None])
    alike_but_before = (due == due[:, None]) & (passed < passed[:, None])
    sums = (later_but_not_after | alike_but_before) @ np.array([i.credits for i in listings], float)
    return dict(zip(record, sums.tolist(), strict=True))


def delay_factors(programme: Programme, records: Iterable[Record]) -> dict[int, Fraction]:
    """Of those who passed each course, the share who passed it late."""
    threshold = programme.parameters.late_threshold + TOLERANCE
    passed, late = Counter[int](), Counter[int]()
    for record in filter(None, records):
        passed.update(record.keys())
        late.update(c for c, value in lateness(programme, record).items() if value > threshold)
    return {course: Fraction(late[course], passed[course]) for course in sorted(passed)}


def displaced_sections(programme: Programme, delays: Mapping[int, Fraction]) -> frozenset[int]:
    """A course's last sections. The final year has no later one to give them to."""
    displaced: list[int] = []
    for course, delay in delays.items():
        listing, sections = programme.listings[course], programme.sections(course)
        if not listing.main and listing.term + TERMS_A_YEAR in programme.terms:
            displaced += sections[len(sections) - math.floor(len(sections) * delay) :]
    return frozenset(displaced)
