"""Recognising, from its structure, a problem that the school kernel holds exactly."""

from collections import defaultdict
from itertools import combinations

from solver.model import Class, Problem
from solver.school.misfits import MOST_PERIODS
from solver.search.domains import domains

DAY_KINDS = ("NoIdlePeriods", "PeriodsADay")
MOST_LESSONS = 4000  # the tables have a cell for each pair


def is_school(problem: Problem) -> bool:
    """Without a wish on a day's periods, the kernel has no edge over the general one."""
    return (
        any(rule.kind in DAY_KINDS for rule in problem.rules)
        and 0 < len(problem.periods) <= MOST_PERIODS
        and list(problem.periods) == sorted(set(problem.periods))
        and len(problem.course_of) == len(problem.classes) <= MOST_LESSONS
        and not any(student.requests or student.attends for student in problem.students)
        and _has_school_rules(problem)
        and _has_room_groups(problem)
        and len({time.dates for item in problem.classes for time, _ in item.times}) == 1
        and all(_is_a_lesson(problem, item) for item in problem.classes)
        and _has_open_times(problem)
    )


def _is_a_lesson(problem: Problem, item: Class) -> bool:
    times = [time for time, _ in item.times]
    return (
        not item.pinned
        and all(t.days.bit_count() == 1 and t.days.bit_length() <= problem.days for t in times)
        and all(t.start in problem.periods and t.length for t in times)
        and all(t.meetings.bit_count() == problem.weeks for t in times)
        and len({(t.days, t.start) for t in times}) == len(times)
        and len({problem.periods_of(t).bit_count() for t in times}) == 1
    )


def _has_room_groups(problem: Problem) -> bool:
    """Any two lessons have the same rooms or none in common, and a group's rooms are alike."""
    groups = {tuple(item.rooms) for item in problem.classes if item.room_count}
    options = [option for group in groups for option in group]
    return (
        all(item.room_count <= min(1, len(item.rooms)) for item in problem.classes)
        and len({room for room, _ in options}) == len(options)
        and not any(penalty for _, penalty in options)
        and all(len({problem.rooms[r].closures for r, _ in group}) == 1 for group in groups)
        and not any(problem.travel.values())
        and all(room.exclusive and not room.location for room in problem.rooms)
        and all(c.open_to is None for room in problem.rooms for c in room.closures)
    )


def _has_school_rules(problem: Problem) -> bool:
    courses = {frozenset(course.classes) for course in problem.courses}
    attended = defaultdict(set)
    for k, members in enumerate((*problem.taught_by, *(c.classes for c in problem.cohorts))):
        for c in members:
            attended[c].add(k)
    for rule in problem.rules:
        if rule.kind in DAY_KINDS and not rule.hard:
            fits = all(attended[a] & attended[b] for a, b in combinations(rule.classes, 2))
        else:
            is_known = rule.kind == ("DifferentDays" if rule.hard else "MinDays")
            fits = is_known and frozenset(rule.classes) in courses
        if not (fits and rule.classes):
            return False
    return True


def _has_open_times(problem: Problem) -> bool:
    return all(
        any(not any(problem.rooms[r].is_closed(time, "") for r in rooms) for time in domain.times)
        for domain in domains(problem)
        for rooms in list(domain.spaces)[:1]
    )
