"""A school's lessons, such as "7A, Maths, 4 periods as 2+1+1", read from a term's ordinary rows.

They are a course whose configuration is named after the subject, with a class for each meeting.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from solver.errors import InputError
from timetabling.snapshot.bells import MOST_BELLS, lesson_spans
from timetabling.snapshot.levels import Level
from timetabling.snapshot.term import Snapshot, grouped, targets

MOST_IN_A_WEEK = 40
SUBJECT_LENGTH = 80


class Lessons(NamedTuple):
    """What some groups have of one subject. `id` is the course's, and the rest are ids too."""

    id: int | None
    groups: tuple[int, ...]
    subject: str
    lengths: tuple[int, ...]  # of each lesson, in periods
    teachers: tuple[int, ...] = ()
    rooms: tuple[int, ...] = ()
    room_group: int | None = None
    in_order: bool = False

    @property
    def key(self) -> tuple[frozenset[int], str]:
        return frozenset(self.groups), self.subject.casefold()

    @property
    def split(self) -> str:
        return "+".join(map(str, self.lengths))


def lengths_of(periods: int, split: str) -> tuple[int, ...]:
    """Without a split, each period is a lesson of its own."""
    if not split.strip():
        return (1,) * periods
    parts = re.split(r"\s*[+,;\s]\s*", split.strip())
    if not all(re.fullmatch("[0-9]{1,2}", part) and 0 < int(part) <= MOST_BELLS for part in parts):
        remedy = "Write each lesson's periods, like 2+1+1."
        raise InputError(f"“{split[:40]}” does not split the periods into lessons", remedy)
    if (total := sum(map(int, parts))) != periods:
        raise InputError(f"{split} makes {total} periods, not {periods}", "Correct one of them.")
    return tuple(map(int, parts))


def check_lessons(lessons: Lessons, term: Snapshot) -> None:
    if not term.bells:
        remedy = "Give them first: on the school's pages, or in the sheet Term."
        raise InputError("The term has no bell times", remedy)
    longest = max(lessons.lengths)
    if not any(lesson_spans(term.bells, term.long_break, longest)):
        cause = f"The day has no {longest} periods without a long break between them"
        raise InputError(cause, "Split the lesson, or change the bell times.")


def classes_by_course(term: Snapshot) -> dict[int | None, list[int]]:
    course = {row.id: row.offering_id for row in term.configurations}
    above = {row.id: course[row.configuration_id] for row in term.subparts}
    return targets((above[c.subpart_id], c.id) for c in term.classes if c.subpart_id is not None)


def ordering_rules(term: Snapshot) -> dict[Sequence[int | None], int]:
    """The id of each hard rule of order, by its classes."""
    members = grouped(sorted(term.rule_members, key=lambda m: m.position), lambda m: m.rule_id)
    return {
        tuple(member.klass_id for member in members[rule.id]): rule.id
        for rule in term.rules
        if (rule.kind, rule.level) == ("Precedence", Level.REQUIRED)
    }


def lessons_of(term: Snapshot) -> list[Lessons]:
    """Where a course's classes were given different teachers or rooms, the first one speaks."""
    periods = {row.id: row.periods for row in term.classes if row.periods}
    if not periods:
        return []
    classes, ordered = classes_by_course(term), ordering_rules(term)
    configurations = grouped(term.configurations, lambda row: row.offering_id)
    groups = targets((klass, cohort) for cohort, klass in term.cohort_classes)
    teachers = targets(term.class_instructors)
    required = (row for row in term.room_preferences if row.level == Level.REQUIRED)
    places, found = grouped(required, lambda row: row.klass_id), []
    for course in term.offerings:
        own, above = classes[course.id], configurations[course.id]
        if not own or above[1:] or not periods.keys() >= set(own) or not groups[own[0]]:
            continue
        where = places[own[0]]
        found.append(
            Lessons(
                course.id,
                tuple(sorted(groups[own[0]])),
                above[0].name or course.name or course.code,
                tuple(periods[c] for c in own),
                tuple(sorted(teachers[own[0]])),
                tuple(sorted(row.room_id for row in where if row.room_id is not None)),
                next((row.group_id for row in where if row.group_id is not None), None),
                tuple(own) in ordered,
            )
        )
    return found
