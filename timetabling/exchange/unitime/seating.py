"""Seats for the students whom an imported timetable does not enroll. A solve improves on them."""

from collections import defaultdict
from functools import cache

from solver import Config, Problem, Student, Timetable


def seat_the_rest(problem: Problem, timetable: Timetable) -> tuple[Timetable, int]:
    """Also count the requests seated: those for courses with a placed class and no seat yet."""
    seater, seated = _Seater(problem, timetable), 0
    placed = (c for c, here in enumerate(timetable.placements) if here)
    begun = {problem.course_of.get(c) for c in placed}
    enrollments = []
    for student, given in zip(problem.students, timetable.enrollments, strict=True):
        taken, has = list(given), {problem.course_of[c] for c in given}
        for course, weight, _ in student.requests:
            if course in begun and course not in has:
                classes = seater.seat(student, problem.courses[course].configs, taken, weight)
                taken += classes
                seated += bool(classes)
        enrollments.append(tuple(sorted(taken)))
    return Timetable(timetable.placements, tuple(enrollments)), seated


class _Seater:
    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.placements = problem, timetable.placements
        self.line, self.clash = cache(self._line), cache(self._clash)
        self.load: dict[int, float] = defaultdict(float)
        for student, given in zip(problem.students, timetable.enrollments, strict=True):
            weights = {course: weight for course, weight, _ in student.requests}
            for c in given:
                self.load[c] += weights[problem.course_of[c]]

    def _line(self, c: int) -> frozenset[int]:
        parent = self.problem.classes[c].parent
        return frozenset([c]) if parent is None else self.line(parent) | {c}

    def _clash(self, a: int, b: int) -> bool:
        here, there = self.placements[a], self.placements[b]
        return bool(here and there and not self.problem.can_attend_both(here, there))

    def seat(
        self, student: Student, configs: tuple[Config, ...], taken: list[int], weight: float
    ) -> set[int]:
        others = [*taken, *student.attends]

        def drawbacks(classes: set[int] | frozenset[int]) -> tuple[float, int, float]:
            limits = {c: self.problem.classes[c].limit or 1e-3 for c in classes}
            fullest = max((self.load[c] + weight) / limit for c, limit in limits.items())
            return max(1, fullest), sum(self.clash(c, d) for c in classes for d in others), fullest

        def choose(config: Config) -> set[int]:
            chosen: set[int] = set()
            barred = set(student.prohibited)
            for part in sorted(config.subparts, key=lambda p: -len(self.line(p.classes[0]))):
                if chosen.isdisjoint(part.classes):
                    lines = [self.line(c) for c in part.classes if barred.isdisjoint(self.line(c))]
                    if not lines:
                        return set()
                    chosen |= min(lines, key=lambda line: drawbacks(line | chosen))
                    settled = (
                        p.classes for p in config.subparts if not chosen.isdisjoint(p.classes)
                    )
                    barred |= {c for classes in settled for c in classes} - chosen
            return chosen

        best = min(filter(None, map(choose, configs)), key=drawbacks, default=set[int]())
        for c in best:
            self.load[c] += weight
        return best
