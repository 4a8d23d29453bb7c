"""Compact days, lunch breaks, daily load and spread lessons: the term's settings as rules."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from solver.model import Class, Course, Rule
from solver.model.cohorts import pupil_shares
from solver.model.time import SLOT_MINUTES, SLOTS_PER_HOUR
from timetabling.snapshot.curricula import Curricula
from timetabling.snapshot.groups import cohorts_of
from timetabling.snapshot.levels import Level
from timetabling.snapshot.term import Snapshot, targets

# Lunch is worth more than the idle hour that it leaves, or compact days would squeeze it out.
IDLE_HOUR_PENALTY = 1
MISSED_LUNCH_PENALTY = 3
EXTRA_HOUR_PENALTY = 3
IDLE_PERIOD_PENALTY = 1


def good_day_rules(
    term: Snapshot, classes: Sequence[Class], courses: Sequence[Course]
) -> Iterator[Rule]:
    students = (term.student_compact, term.student_lunch, term.student_load)
    instructors = (term.instructor_compact, term.instructor_lunch, term.instructor_load)
    if any(students):
        shares = pupil_shares(cohorts_of(term))
        for group in _distinct([*shares, *_of_years(term, courses)]):
            for rule in _rules(term, group, *students, term.student_hours):
                yield replace(rule, penalty=rule.penalty and rule.penalty * shares.get(group, 1))
    if any(instructors):
        taught = targets((i, c) for c, item in enumerate(classes) for i in item.instructors)
        for group in _distinct(taught.values()):
            yield from _rules(term, group, *instructors, term.instructor_hours)
    if term.bells and term.spread_lessons:
        yield from _spread_lessons(term, courses)


def _spread_lessons(term: Snapshot, courses: Sequence[Course]) -> Iterator[Rule]:
    """With more lessons than days it cannot be required, and is strongly preferred."""
    for course in courses:
        lessons = tuple(c for c in course.classes if term.classes[c].periods)
        fits = len(lessons) <= term.teaching_days.bit_count()
        penalty = abs(max(term.spread_lessons, Level.STRONGLY_PREFERRED.value))
        if len(lessons) > 1:
            hard = fits and term.spread_lessons == Level.REQUIRED
            yield Rule("DifferentDays", lessons, penalty=None if hard else penalty)


def _distinct(groups: Iterable[Iterable[int]]) -> list[tuple[int, ...]]:
    return list(dict.fromkeys(group for classes in groups if (group := tuple(sorted(classes)))))


def _of_years(term: Snapshot, courses: Sequence[Course]) -> Iterator[list[int]]:
    """Of each year of a curriculum, the classes that all its students attend."""
    curricula = Curricula(term)
    configs = {row.id: course.configs for row, course in zip(term.offerings, courses, strict=True)}
    for year in term.classifications:
        sole = (configs[pk][0] for pk in curricula.taken_by_all(year.id) if len(configs[pk]) == 1)
        yield [part.classes[0] for one in sole for part in one.subparts if len(part.classes) == 1]


def _rules(
    term: Snapshot, group: tuple[int, ...], compact: int, lunch: int, load: int, hours: int
) -> Iterator[Rule]:
    def penalty(level: int, each: float) -> float | None:
        return None if level == Level.REQUIRED else abs(level) * each

    if compact and len(group) > 1 and term.bells:
        yield Rule("NoIdlePeriods", group, (), penalty(compact, IDLE_PERIOD_PENALTY))
    elif compact and len(group) > 1:
        yield Rule("NoIdle", group, (SLOTS_PER_HOUR,), penalty(compact, IDLE_HOUR_PENALTY))
    if lunch:
        window = (math.ceil(term.lunch_minutes / SLOT_MINUTES), term.lunch_starts, term.lunch_ends)
        yield Rule("LunchBreak", group, window, penalty(lunch, MISSED_LUNCH_PENALTY))
    if load:
        per_slot = penalty(load, EXTRA_HOUR_PENALTY / SLOTS_PER_HOUR)
        yield Rule("MaxDayLoad", group, (hours * SLOTS_PER_HOUR,), per_slot)
