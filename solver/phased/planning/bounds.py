"""A lower bound that counting gives, for tasks of any size."""

import math
from collections import Counter, defaultdict

from solver.phased.planning.frame import Frame
from solver.scoring.scorer import tidy


def least_cost(frame: Frame) -> float:
    """Each second subject is in as many of a course's sections as its students fill.

    Groups that can share no section, as displaced and regular ones, are counted apart.
    """
    task, mix = frame.task, 0
    asking: dict[int, dict[frozenset[int], Counter[str]]] = defaultdict(dict)
    for g, need, ways in frame.demands:
        pools = asking[need.course]
        classes = frozenset(c for w in ways for c in frame.ways[w])
        students = Counter(dict.fromkeys(task.groups[g].second_subjects(need), task.groups[g].size))
        for other in [pool for pool in pools if pool & classes]:
            classes |= other
            students += pools.pop(other)
        if classes:
            pools[classes] = students
    for pools in asking.values():
        for classes, students in pools.items():
            seats = max(1, *(frame.seats[c] for c in classes))
            mix += sum(math.ceil(count / seats) for count in students.values())
    lone = Counter(demand.group for demand in frame.demands)
    isolated = sum(
        lone[g] == 1 and all(len(frame.ways[w]) == 1 for w in ways) for g, _, ways in frame.demands
    )
    return tidy(task.alpha * isolated + task.beta * mix)
