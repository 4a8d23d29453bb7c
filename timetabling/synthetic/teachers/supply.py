"""Sections and their lecturers, as departments would budget them from the forecast."""

import math
from collections import Counter, defaultdict
from random import Random

from solver.phased.folder.dataset import Entry, Section
from timetabling.synthetic.teachers.shape import shared_out
from timetabling.synthetic.vocabulary import COMMON

SIZES = (0.7, 1, 1, 1, 1.3)  # laboratories, seminars and exercise classes
PLACES_PER_STUDENT = 0.75  # of the course's subject and term
MISJUDGED = 0.25
LOADS = (2, 3, 4, 4, 5, 6, 8)
SEAT_STEP, FEWEST_SEATS, HALL_STEP = 5, 10, 50


def add_sections(
    catalogue: list[Entry], total: int, students: Counter[tuple[str | None, int]], random: Random
) -> None:
    def audience(entry: Entry) -> int:
        return students[entry.listing.subject, entry.listing.term]

    courses = [entry for entry in catalogue if not entry.listing.main]
    sizes = [random.choice(SIZES) for _ in courses]
    places = [
        audience(entry) * PLACES_PER_STUDENT * random.uniform(1 - MISJUDGED, 1 + MISJUDGED)
        for entry in courses
    ]
    weights = [wanted / size for wanted, size in zip(places, sizes, strict=True)]
    counts = shared_out(total - len(catalogue) + len(courses), weights, 1)
    staff = _Staff(random)
    for entry in catalogue:
        if entry.listing.main:
            hall = HALL_STEP * (1 + math.ceil(1.5 * audience(entry) / HALL_STEP))
            entry.sections.append(Section("1", (staff.find(entry),), hall))
    for entry, wanted, count in zip(courses, places, counts, strict=True):
        seats = max(FEWEST_SEATS, SEAT_STEP * round(wanted / count / SEAT_STEP))
        for number in range(1, count + 1):
            entry.sections.append(Section(str(number), (staff.find(entry),), seats))


class _Staff:
    """Lecturers keep to one subject, and often take several sections of one course."""

    def __init__(self, random: Random) -> None:
        self._random, self._hired = random, Counter[str]()
        self._spare: dict[str, dict[str, int]] = defaultdict(dict)  # sections, by subject and name

    def find(self, entry: Entry) -> str:
        random, subject = self._random, entry.listing.subject or COMMON.name
        spare = self._spare[subject]
        while len(spare) < len(LOADS):
            self._hired[subject] += 1
            spare[f"{subject} lecturer {self._hired[subject]}"] = random.choice(LOADS)
        name = entry.sections[-1].lecturers[0] if entry.sections else ""
        if name not in spare or random.random() < 0.5:
            name = random.choice(list(spare))
        spare[name] -= 1
        if not spare[name]:
            del spare[name]
        return name
