"""Recognising a grid from a problem's structure."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from solver.model import Problem, Rule, Time
from solver.model.time import bits

MOST_PERIODS = 16  # a day's periods index a look-up table
DAY_KINDS = ("NoIsolated", "NoIdle", "DailyRange")
COURSE_KINDS = ("MinDays", "MaxRooms")
EXCLUSIVE_KINDS = ("NotOverlap", "SameAttendees")


@dataclass(frozen=True)
class Grid:
    """A *course* here is the classes that every rule treats alike. No two may overlap."""

    days: list[int]
    starts: list[int]
    times: dict[Time, int]  # each time's period of the week
    course_of: list[int]
    cliques: list[set[int]]  # courses that may not overlap
    day_rules: dict[frozenset[int], list[Rule]]  # on the classes of a clique
    course_rules: list[Rule]


def find_grid(problem: Problem) -> Grid | None:
    if not _has_plain_classes_and_rooms(problem):
        return None
    used = {
        time
        for times in {id(c.times): c.times for c in problem.classes}.values()
        for time, _ in times
    }
    used |= {item.pinned.time for item in problem.classes if item.pinned}
    days, starts = sorted({t.days for t in used}), sorted({t.start for t in used})
    regular = len({(t.length, t.dates, t.break_minutes) for t in used}) == 1 and all(
        t.days.bit_count() == 1 and t.meetings.bit_count() == problem.weeks and t.length
        for t in used
    )
    if not regular:
        return None
    length = next(iter(used)).length
    if any((b - a) % length for a, b in pairwise(starts)):
        return None
    starts = list(range(starts[0], starts[-1] + 1, length))
    if len(starts) > MOST_PERIODS:
        return None
    times = {t: days.index(t.days) * len(starts) + starts.index(t.start) for t in used}
    return _with_rules(problem, [next(bits(day)) for day in days], starts, times)


def _has_plain_classes_and_rooms(problem: Problem) -> bool:
    return (
        not any(student.requests or student.attends for student in problem.students)
        and not any(problem.travel.values())
        and bool(problem.rooms)
        and all(room.exclusive and not room.location for room in problem.rooms)
        and all(c.room_count == 1 and not c.committed for c in problem.classes)
        and all(len(c.pinned.rooms) == 1 for c in problem.classes if c.pinned)
    )


def _with_rules(
    problem: Problem, days: list[int], starts: list[int], times: dict[Time, int]
) -> Grid | None:
    cliques = [*problem.taught_by, *(cohort.classes for cohort in problem.cohorts)]
    day_rules, course_rules = defaultdict(list), []
    for rule in problem.rules:
        if rule.hard and rule.kind in EXCLUSIVE_KINDS:
            cliques.append(rule.classes)
        elif not rule.hard and rule.kind in DAY_KINDS:
            day_rules[frozenset(rule.classes)].append(rule)
        elif not rule.hard and rule.kind in COURSE_KINDS:
            course_rules.append(rule)
        elif rule.kind != "AvoidRooms":
            return None
    distinct = list(dict.fromkeys(map(frozenset, cliques)))
    if not day_rules.keys() <= set(distinct):
        return None
    memberships: list[list[int]] = [[] for _ in problem.classes]
    for k, members in enumerate([*distinct, *(rule.classes for rule in course_rules)]):
        for c in members:
            memberships[c].append(k)
    courses: dict[tuple[int, ...], int] = {}
    course_of = [
        courses.setdefault((*ks,) if ks and ks[0] < len(distinct) else (-1, c), len(courses))
        for c, ks in enumerate(memberships)
    ]
    ruled = [(rule.kind, *{course_of[c] for c in rule.classes}) for rule in course_rules]
    if any(len(key) != 2 for key in ruled) or len(set(ruled)) < len(ruled):
        return None
    of_courses = [{course_of[c] for c in members} for members in distinct]
    return Grid(days, starts, times, course_of, of_courses, dict(day_rules), course_rules)
