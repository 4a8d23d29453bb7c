"""What ties each class to others, whatever the timetable."""

import math
from collections import defaultdict

from solver.model import Problem, Request
from solver.model.seating import extra_seats
from solver.scoring.students import Verdicts


class Links:
    def __init__(self, problem: Problem) -> None:
        classes = range(len(problem.classes))
        self.rules: list[list[int]] = [[] for _ in classes]
        for index, rule in enumerate(problem.rules):
            for c in set(rule.classes):
                self.rules[c].append(index)
        self.cohorts: list[list[int]] = [[] for _ in classes]
        for index, cohort in enumerate(problem.cohorts):
            for c in set(cohort.classes):
                self.cohorts[c].append(index)
        self.requests: list[dict[int, Request]] = [
            {request.course: request for request in student.requests}
            for student in problem.students
        ]
        self.askers: list[list[int]] = [[] for _ in problem.courses]
        for student, requests in enumerate(self.requests):
            for course in requests:
                self.askers[course].append(student)
        self.sharers = _sharing_groups(problem)
        self.extra = extra_seats(problem, tolerated=True)
        self.longest_walk = _longest_walk(problem)
        self.whole: Verdicts = {}
        self._problem = problem

    def cohort_mates(self, c: int) -> dict[int, int]:
        """The other classes of its cohorts, each with the first cohort that attends both."""
        cohorts = self._problem.cohorts
        return {o: k for k in reversed(self.cohorts[c]) for o in cohorts[k].classes if o != c}

    def request(self, student: int, c: int) -> Request | None:
        return self.requests[student].get(self._problem.course_of.get(c, -1))

    def seats_taken(self, student: int, c: int) -> float:
        request = self.request(student, c)
        return request.weight if request else 1


def _sharing_groups(problem: Problem) -> dict[int, frozenset[int]]:
    """For a class that may share a room: all that it is linked to by sharing, itself included."""
    groups: dict[int, frozenset[int]] = defaultdict(frozenset)
    for a, b in problem.may_share_room:
        if b not in groups[a]:
            joined = groups[a] | groups[b] | {a, b}
            groups.update(dict.fromkeys(joined, joined))
    return dict(groups)


def _longest_walk(problem: Problem) -> float:
    """No two rooms are more minutes apart."""
    points = [room.location for room in problem.rooms if room.location] or [(0, 0)]
    span = math.hypot(*(max(axis) - min(axis) for axis in zip(*points, strict=True)))
    return max([math.ceil(span / problem.distances.metres_per_minute), *problem.travel.values()])
