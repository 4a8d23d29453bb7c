"""Students who pass their courses at their own pace, seen twice: when planning, and a term on."""

import math
from collections import Counter, defaultdict
from random import Random
from typing import NamedTuple

from solver.phased.folder.dataset import Dataset, Entry
from solver.phased.model import Learner, Parameters, Pass, Programme
from timetabling.synthetic.teachers.shape import TERMS, Shape

LOAD = Parameters().term_credits
GRADUATES = 0.1  # former students with exam records, for each present one
LEAVING = 0.06
OFTEN_LATE = 0.5  # of the courses


class Career(NamedTuple):
    key: str
    subjects: tuple[str, str]
    passes: list[Pass]  # up to graduation
    terms: int  # completed when the timetable is planned

    def until(self, term: int) -> list[Pass]:
        return [item for item in self.passes if item.term <= term]


class Population:
    def __init__(self, shape: Shape, catalogue: list[Entry], random: Random) -> None:
        self._shape, self._random, self._count = shape, random, 0
        self._listings = [entry.listing for entry in catalogue]
        self._offer: dict[tuple[str | None, int], list[int]] = defaultdict(list)
        for course, listing in enumerate(self._listings):
            self._offer[listing.subject, listing.term].append(course)
        self._needed = {course for item in self._listings for course in item.prerequisites}
        self._put_off = [
            random.uniform(0.4, 0.95) if random.random() < OFTEN_LATE else 0.1 for _ in catalogue
        ]
        self._present = [self._career(n < shape.rare_students) for n in range(shape.students)]

    def headcounts(self) -> Counter[tuple[str | None, int]]:
        """The forecast, by subject and term; None counts everybody."""
        counts = Counter[tuple[str | None, int]]()
        for career in self._present:
            term = math.ceil(self._credits(career.until(career.terms)) / LOAD)
            term = min(max(term, TERMS[0]), TERMS[-1])
            counts.update((subject, term) for subject in (None, *career.subjects))
        return counts

    def dataset(self, programme: Programme) -> Dataset:
        """A term later, beginners have replaced those who graduated or gave up."""
        history = [item for career in self._present for item in career.until(career.terms)]
        for _ in range(round(GRADUATES * len(self._present))):
            history += self._career(self._is_rare()).passes
        since, students = [], []
        for career in self._present:
            since += [item for item in career.passes if item.term == career.terms + 1]
            if career.terms + 1 >= career.passes[-1].term or self._random.random() < LEAVING:
                students.append(self._learner(self._career(self._is_rare()), 0))
            else:
                students.append(self._learner(career, career.terms + 1))
        return Dataset(
            programme=programme,
            forecast=tuple(self._learner(career, career.terms) for career in self._present),
            history=tuple(history),
            students=tuple(sorted(students, key=lambda learner: learner.key)),
            passes=(*history, *since),
        )

    def _is_rare(self) -> bool:
        return self._random.random() < self._shape.rare_students / self._shape.students

    def _credits(self, passes: list[Pass]) -> float:
        return sum(self._listings[item.course].credits for item in passes)

    def _learner(self, career: Career, terms: int) -> Learner:
        credits = self._credits(career.until(terms))
        return Learner(key=career.key, subjects=career.subjects, credits=credits)

    def _subjects(self, is_rare: bool) -> tuple[str, str]:
        """Popularity falls with rank, so pairs range from hundreds of students to one."""
        popular, rare = self._shape.popular, self._shape.rare
        names = [subject.name for subject in popular + rare]
        pull = [1 / (3 + rank) for rank in range(len(popular))]
        pull += [is_rare * 0.15 / (4 + rank) for rank in range(len(rare))]
        skipped = len(popular) if is_rare else 0
        (first,) = (second,) = self._random.choices(names[skipped:], pull[skipped:])
        while second == first:
            (second,) = self._random.choices(names, pull)
        return first, second

    def _career(self, is_rare: bool) -> Career:
        random, subjects = self._random, self._subjects(is_rare)
        self._count += 1
        key, due = f"synthetic-{self._count:05d}", dict[int, float]()
        for term in TERMS:
            courses = [c for subject in (None, *subjects) for c in self._offer[subject, term]]
            random.shuffle(courses)
            courses.sort(key=lambda c: (not self._listings[c].main, c not in self._needed))
            credits = 0.0
            for course in courses:
                needs = self._listings[course].prerequisites
                if credits < LOAD and all(c in due for c in needs):
                    credits += self._listings[course].credits
                    delay = random.uniform(2, 3) * (random.random() < self._put_off[course])
                    due[course] = max(
                        [term + random.random() + delay, *(due[c] + 1 for c in needs)]
                    )
        pace, earned, passes = LOAD * random.triangular(0.55, 1.1, 0.95), 0.0, []
        for course in sorted(due, key=due.__getitem__):
            if earned < LOAD * len(TERMS):
                passes.append(Pass(key, course, 1 + int(earned / pace)))
                earned += self._listings[course].credits
        return Career(key, subjects, passes, random.randrange(passes[-1].term))
