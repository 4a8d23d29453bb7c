"""Instructors, hired as the hidden timetable comes to need them."""

from collections import defaultdict
from random import Random
from typing import NamedTuple

from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot
from timetabling.synthetic.agenda import Agenda, When, fortnight_slots
from timetabling.synthetic.calendar import WEEKDAYS, at
from timetabling.synthetic.demand import Course
from timetabling.synthetic.vocabulary import person

LOADS = (2, 3, 4, 4, 5, 6)
ABSENCES = ((at(8), at(12), "Research day"), (at(8), at(4), "Other duties"))
OFTEN_AWAY = 0.35


class Teacher(NamedTuple):
    id: int
    load: int
    agenda: Agenda


class Staff:
    def __init__(self, term: Snapshot, random: Random) -> None:
        self._term, self._random = term, random
        self._available: dict[int, list[Teacher]] = defaultdict(list)  # by department
        self._latest: dict[int, Teacher] = {}  # by course

    def assign(self, class_id: int, course: Course, when: When, building: int | None) -> None:
        """Prefer someone who already teaches the course."""
        available = self._available[course.unit.id]
        free = [teacher for teacher in available if teacher.agenda.allows(when, building)]
        if (teacher := self._latest.get(course.id)) is None or teacher not in free:
            teacher = self._random.choice(free) if free else self._hire(course.unit.id, when)
        self._latest[course.id] = teacher
        teacher.agenda.add(when, building)
        if teacher.agenda.count == teacher.load:
            available.remove(teacher)
        self._term.class_instructors.append(r.Link(class_id, teacher.id))

    def _hire(self, department: int, free_at: When) -> Teacher:
        term, random, id_ = self._term, self._random, len(self._term.instructors)
        term.instructors.append(r.Instructor(id_, f"T{id_ + 1:04d}", person(random), department))
        day, (start, length, reason) = random.choice(WEEKDAYS), random.choice(ABSENCES)
        away = fortnight_slots(day, start, length)
        if away & free_at.slots or random.random() > OFTEN_AWAY:
            away = 0
        else:
            term.absences.append(r.Absence(id_, day, start, length, None, reason))
        teacher = Teacher(id_, random.choice(LOADS), Agenda(away))
        self._available[department].append(teacher)
        return teacher
