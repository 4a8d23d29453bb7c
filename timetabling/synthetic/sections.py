"""Configurations, subparts and classes with enough seats, and a way to seat every student."""

import math
from dataclasses import dataclass, field
from random import Random

from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot
from timetabling.snapshot.times import pattern_length
from timetabling.synthetic.agenda import When
from timetabling.synthetic.calendar import EVEN_WEEKS, EVERY_WEEK, ODD_WEEKS, TIME_PATTERNS
from timetabling.synthetic.demand import Course
from timetabling.synthetic.shapes import DOUBLE, Part

SMALLEST_LIMIT, COHORT_SIZE = 10, 20
HONOURS = Part("Honours", 20, DOUBLE)
HONOURS_SHARE, HONOURS_FROM = 0.1, 80


@dataclass
class Group:
    """A subpart, with what the later steps need to know of it."""

    id: int
    course: Course
    part: Part
    limit: int
    above: "Group | None"
    classes: list[int] = field(default_factory=list)

    @property
    def date_patterns(self) -> list[r.DatePattern]:
        return [ODD_WEEKS, EVEN_WEEKS] if self.part.fortnightly else [EVERY_WEEK]

    def times(self) -> list[When]:
        return [
            When(days, start, pattern_length(pattern), dates.id)
            for pattern in map(TIME_PATTERNS.__getitem__, self.part.patterns)
            for dates in self.date_patterns
            for days in pattern.day_sets
            for start in pattern.starts
        ]


class Sections:
    def __init__(self, term: Snapshot, courses: list[Course], random: Random) -> None:
        self.groups: list[Group] = []
        self.enrollments: list[list[int]] = [[] for _ in term.students]
        self._term, self._random = term, random
        for course in courses:
            students = course.students
            if len(students) >= HONOURS_FROM and random.random() < HONOURS_SHARE:
                self._add_configuration(course, "Standard", course.layout.parts, students[15:])
                self._add_configuration(course, "Honours", (HONOURS,), students[:15])
            else:
                self._add_configuration(course, "Standard", course.layout.parts, students)

    def _add_configuration(
        self, course: Course, name: str, parts: tuple[Part, ...], students: list[int]
    ) -> None:
        term, id_ = self._term, len(self._term.configurations)
        wanted = len(students) if course.cohort is None else COHORT_SIZE
        seats = max(SMALLEST_LIMIT, math.ceil(wanted * self._random.uniform(1.02, 1.12)))
        term.configurations.append(r.Configuration(id_, name, name, course.id, seats))
        group = None
        for part in parts:
            # Each parent gets the same number of children, so students can be dealt out in turn.
            parents = len(group.classes) if group else 1
            count = parents * math.ceil(seats / parents / part.size)
            group = Group(len(self.groups), course, part, math.ceil(seats / count), group)
            self._add_subpart(group, id_, count)
            for turn, student in enumerate(students):
                self.enrollments[student].append(group.classes[turn % count])

    def _add_subpart(self, group: Group, configuration: int, count: int) -> None:
        term, part, above = self._term, group.part, group.above
        self.groups.append(group)
        term.subparts.append(
            r.Subpart(
                group.id,
                part.name,
                part.name,
                configuration,
                parent_id=above.id if above else None,
                room_count=None if part.space else 0,
            )
        )
        term.subpart_time_patterns += (r.Link(group.id, TIME_PATTERNS[p].id) for p in part.patterns)
        term.subpart_date_patterns += (r.Link(group.id, p.id) for p in group.date_patterns)
        for n in range(count):
            name = f"{term.offerings[group.course.id].code} {part.name}"
            name += f" {n + 1}" if count > 1 else ""
            id_, parent = (
                len(term.classes),
                above.classes[n % len(above.classes)] if above else None,
            )
            code = name.replace(" ", "-")
            term.classes.append(r.Class(id_, code, name, group.id, group.limit, parent_id=parent))
            group.classes.append(id_)
            if group.course.cohort is not None:
                term.cohort_classes.append(r.Link(group.course.cohort, id_))
