"""Lecture construction: a course's periods become a fixed set of lessons."""

from solver.school.curricula import Lectures
from solver.school.model import Cell, Week


def split(periods: int, lessons: int) -> tuple[int, ...]:
    """As evenly as possible, the longest first."""
    lessons = max(1, min(lessons, periods))
    length, longer = divmod(periods, lessons)
    return (length + 1,) * longer + (length,) * (lessons - longer)


def construct_lessons(course: Lectures, week: Week) -> tuple[int, ...]:
    """One lesson for each of the least number of days; without such a rule, for each day."""
    periods = len(course.classes)
    if any(rule.kind == "DifferentDays" for rule in course.rules):
        return split(periods, periods)
    wanted = (rule.parameters[0] for rule in course.rules if rule.kind == "MinDays")
    return split(periods, max(wanted, default=week.days))


def fitted(lessons: tuple[int, ...], week: Week, closed: frozenset[Cell]) -> tuple[int, ...]:
    """Split further, one lesson at a time, while counting shows that they cannot all fit."""
    while lessons[0] > 1 and any(
        _most_that_fit(length, week, closed) < sum(other >= length for other in lessons)
        for length in set(lessons) - {1}
    ):
        lessons = split(sum(lessons), len(lessons) + 1)
    return lessons


def _most_that_fit(length: int, week: Week, closed: frozenset[Cell]) -> int:
    count, free_from = 0, (0, 0)
    for day, period in week.starts(length, closed):
        if (day, period) >= free_from:
            count, free_from = count + 1, (day, period + length)
    return count
