"""The programme's size at each scale: the paper's study at 1, and its whole programme at 2."""

from collections.abc import Sequence
from heapq import heapify, heapreplace
from typing import NamedTuple

from solver.errors import InputError
from timetabling.synthetic.vocabulary import SUBJECTS, Subject

TERMS = range(1, 9)
POPULAR = ("ENG", "HIS", "GER", "GEO", "MAT", "BIO", "PHY", "CHE")
MAINS_BY_TERM = (18, 10, 18, 10, 18, 9, 17, 9)  # 71 in winter and 38 in summer
MOST_MAINS = 30  # in one term, of 35 periods
ALL_SUBJECTS, COURSES, SECTIONS, STUDENTS, ALL_STUDENTS = 28, 767, 1454, 2240, 4200
RARE_COURSES = 5  # of a rare subject in one term; also the fewest of a popular one
SMALLEST, LARGEST = 0.05, 10


class Shape(NamedTuple):
    popular: list[Subject]
    rare: list[Subject]
    mains: list[int]  # of the popular subjects and of all subjects, by term
    courses: int  # the popular subjects' others
    sections: int
    students: int
    rare_students: int  # of these, with at least one rare subject


def shape_at(scale: float) -> Shape:
    if not SMALLEST <= scale <= LARGEST:
        raise InputError("The scale is not valid", f"Use {SMALLEST} to {LARGEST}.")
    part, beyond = min(scale, 1), max(scale - 1, 0)
    by_code = {subject.code: subject for subject in SUBJECTS}
    popular = [by_code[code] for code in POPULAR[: max(2, round(len(POPULAR) * part**0.5))]]
    others = [subject for subject in SUBJECTS if subject.code not in POPULAR]
    rare = others[: round(min(beyond, 1) * (ALL_SUBJECTS - len(POPULAR)))]
    mains = [round(count * len(popular) / len(POPULAR)) for count in MAINS_BY_TERM]
    courses = max(round(COURSES * part) - sum(mains), RARE_COURSES * len(popular) * len(TERMS))
    sections = max(round(SECTIONS * scale), sum(mains) + round(1.5 * courses))
    students = round(STUDENTS * part + (ALL_STUDENTS - STUDENTS) * beyond)
    share = 1 - STUDENTS / min(students, ALL_STUDENTS) if rare else 0
    return Shape(popular, rare, mains, courses, sections, students, round(share * students))


def shared_out(total: int, weights: Sequence[float], least: int) -> list[int]:
    """Exactly `total`, if that covers the least: each next one goes where it is most needed."""
    counts = [least] * len(weights)
    needs = [(-weight / least, at) for at, weight in enumerate(weights)]
    heapify(needs)
    for _ in range(total - sum(counts)):
        at = needs[0][1]
        counts[at] += 1
        heapreplace(needs, (-weights[at] / counts[at], at))
    return counts
