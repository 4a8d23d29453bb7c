"""The paper's difficulty (formula 3), its levels (table 10), and their use (table 11)."""

from bisect import bisect_right

from solver.school.curricula import Curricular
from solver.school.groups import Groups

THRESHOLDS = (1.4, 2.2, 3.0, 3.8)
LEVELS = {1: "very easy", 2: "easy", 3: "moderate", 4: "difficult", 5: "hard"}
# The share of its weight that each kind of soft rule has until a feasible timetable is found.
_ALL = {"MinDays": 1.0, "NoIdlePeriods": 1.0, "PeriodsADay": 1.0}
FIRST_PHASE: dict[int, dict[str, float]] = {
    1: _ALL,
    2: _ALL,
    3: {"MinDays": 1, "NoIdlePeriods": 1},
    4: {"MinDays": 1 / 5},
    5: {},
}


def degree_of_difficulty(found: Curricular, groups: Groups) -> float:
    """Groups created less curricula is the number of shared courses: emptied groups count."""
    problem, week = found.problem, len(found.week.cells)
    occupancy = len(problem.classes) / (week * len(problem.rooms))
    unavailable = sum(week - len(course.times) for course in found.courses)
    teachers = len({teacher for course in found.courses for teacher in course.teachers})
    return occupancy * unavailable / max(1, teachers) * groups.shared / len(found.courses)


def level_of(degree: float) -> int:
    return 1 + bisect_right(THRESHOLDS, degree)


def uses_room_groups(level: int) -> bool:
    return level > 1
