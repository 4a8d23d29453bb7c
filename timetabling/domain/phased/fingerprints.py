"""A digest of what each step reads, so that a result is outdated only by what bears on it.

Importing the real students, for one, leaves the first two steps as they are.
"""

import hashlib
from collections.abc import Iterable
from dataclasses import asdict, replace
from zlib import crc32

from solver.model import Time
from solver.phased.model import Pass
from timetabling.domain.subjects.dataset import TermDataset
from timetabling.models import PhasedJob, PhasedSettings

Step = PhasedJob.Step


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def fingerprints_of(data: TermDataset, settings: PhasedSettings) -> dict[str, str]:
    programme, ids = data.programme, data.built.offering_ids
    problem, listings, parameters = programme.problem, programme.listings, programme.parameters

    def weekly(times: Iterable[Time]) -> list[tuple[int, int, int]]:
        return [(time.days, time.start, time.length) for time in times]

    def freedom(c: int) -> object:
        item = problem.classes[c]
        staff = [problem.instructors[i] for i in item.instructors]
        away = [(one.key, weekly(one.unavailable)) for one in staff]
        return data.built.class_ids[c], weekly(option.time for option in item.times), away

    def pin(c: int) -> object:
        pinned = problem.classes[c].pinned
        return pinned and weekly([pinned.time])

    def records(passes: Iterable[Pass]) -> object:
        """The same in any order: a sum, as sorting so many takes long."""
        return sum(crc32(f"{student} {ids[c]} {term}".encode()) ** 2 for student, c, term in passes)

    mains = [
        (one.term, one.former, freedom(c), pin(c))
        for course, one in listings.items()
        if one.main
        for c in programme.sections(course)
    ]
    offer = digest(
        [
            (ids[course], replace(one, former=None, prerequisites=()))
            for course, one in listings.items()
        ],
        [[ids[other] for other in one.prerequisites] for one in listings.values()],
        [[problem.classes[c].limit for c in programme.sections(course)] for course in listings],
    )
    sections = [freedom(c) for course in listings for c in programme.sections(course)]
    rules = [
        (rule.kind, [data.built.class_ids[c] for c in rule.classes], rule.parameters)
        for rule in problem.rules
        if rule.penalty is None
    ]
    wishes = {name: float(value) for name, value in asdict(parameters).items()}
    credits = wishes["target_credits"], wishes["term_credits"], wishes.pop("degree_credits")
    expected = data.forecast, records(data.history), settings.dropped_pairs
    return {
        Step.ALIGN: digest(mains),
        Step.PLAN: digest(offer, sections, rules, wishes, expected),
        Step.ALLOCATE: digest(offer, credits, data.students, records(data.passes)),
    }
