"""Writing a school's lessons as courses, classes, preferences and rules."""

import re
from collections.abc import Collection, Iterable, Sequence
from copy import copy
from dataclasses import fields
from itertools import count

from timetabling.snapshot import records as r
from timetabling.snapshot.lessons import Lessons, classes_by_course, lessons_of, ordering_rules
from timetabling.snapshot.levels import Level
from timetabling.snapshot.term import Snapshot

LONGEST_TITLE = 160


def with_lessons(term: Snapshot, wanted: Iterable[Lessons], gone: Collection[int] = ()) -> Snapshot:
    """A copy that has these, and not the `gone` courses. What hung from those is still to prune.

    Lessons replace those with their id, or else with their groups and subject. Classes keep
    their ids, and whatever was set on one alone stays until that detail changes.
    """
    term = copy(term)
    for field in fields(term):
        if isinstance(rows := getattr(term, field.name), list):
            setattr(term, field.name, list(rows))
    writer, present = _Writer(term), lessons_of(term)
    by_id, by_key = {one.id: one for one in present}, {one.key: one for one in present}
    for new in wanted:
        writer.write(new, by_id.get(new.id) or by_key.get(new.key))
    for course in gone:
        writer.drop(writer.classes[course])
    term.offerings = [row for row in term.offerings if row.id not in gone]
    return term


class _Writer:
    def __init__(self, term: Snapshot) -> None:
        self.term, self.classes = term, classes_by_course(term)
        tables = (term.offerings, term.configurations, term.subparts, term.classes, term.rules)
        self.ids = count(min([0, *(row.id for rows in tables for row in rows)]) - 1, -1)

    def write(self, new: Lessons, old: Lessons | None) -> None:
        term, title = self.term, self._title(new)
        if old is None or old.id is None:
            course, code = next(self.ids), _unused(title, term.offerings)
            term.offerings.append(r.Offering(course, code, code))
            term.configurations.append(r.Configuration(next(self.ids), "1", new.subject, course))
            old = new._replace(in_order=False)
        else:
            course = old.id
            if (title, new.subject) != (self._title(old), old.subject):
                self._rename(course, title, new.subject)
        before = self.classes[course]
        if old.in_order and (not new.in_order or len(before) != len(new.lengths)):
            self._drop_rules([ordering_rules(term)[tuple(before)]])
        kept = before[: len(new.lengths)]
        self.drop(before[len(kept) :])
        added = [self._add(course, at + 1) for at in range(len(kept), len(new.lengths))]
        self.classes[course] = own = kept + added
        lengths = dict(zip(own, new.lengths, strict=True))
        term.classes = [
            row._replace(periods=lengths[row.id]) if row.id in lengths else row
            for row in term.classes
        ]
        self._attend(own if {*old.groups} != {*new.groups} else added, new.groups)
        self._teach(own if {*old.teachers} != {*new.teachers} else added, new.teachers)
        moves = ({*old.rooms}, old.room_group) != ({*new.rooms}, new.room_group)
        self._house(own if moves else added, new)
        if new.in_order and len(own) > 1 and tuple(own) not in ordering_rules(term):
            term.rules.append(rule := r.DistributionRule(next(self.ids), "Precedence"))
            term.rule_members += (r.RuleMember(rule.id, at, c) for at, c in enumerate(own))

    def drop(self, classes: Collection[int]) -> None:
        """With their subparts, and the rules that name nothing else."""
        if not classes:
            return
        term = self.term
        parts = {row.subpart_id for row in term.classes if row.id in classes}
        term.classes = [row for row in term.classes if row.id not in classes]
        parts -= {row.subpart_id for row in term.classes}
        term.subparts = [row for row in term.subparts if row.id not in parts]
        naming = {m.rule_id for m in term.rule_members if m.klass_id in classes}
        self._drop_rules(
            naming - {m.rule_id for m in term.rule_members if m.klass_id not in classes}
        )

    def _drop_rules(self, ids: Collection[int]) -> None:
        self.term.rules = [row for row in self.term.rules if row.id not in ids]

    def _title(self, lessons: Lessons) -> str:
        names = (row.name or row.code for row in self.term.cohorts if row.id in lessons.groups)
        groups = ", ".join(names)
        words = rf"(?<!\w){re.escape(lessons.subject)}(?!\w)"
        named = re.search(words, groups, re.IGNORECASE)  # as in the group French 7
        return (groups if named else f"{lessons.subject} {groups}")[:LONGEST_TITLE]

    def _rename(self, course: int, title: str, subject: str) -> None:
        term, own = self.term, self.classes[course]
        code = _unused(title, [row for row in term.offerings if row.id != course])
        term.offerings = [
            row._replace(code=code, name=code) if row.id == course else row
            for row in term.offerings
        ]
        term.configurations = [
            row._replace(name=subject) if row.offering_id == course else row
            for row in term.configurations
        ]
        term.classes = [
            row._replace(name=f"{code} ({own.index(row.id) + 1})") if row.id in own else row
            for row in term.classes
        ]

    def _add(self, course: int, number: int) -> int:
        term = self.term
        name = next(f"{row.code} ({number})" for row in term.offerings if row.id == course)
        above = next(row.id for row in term.configurations if row.offering_id == course)
        beside = [row for row in term.subparts if row.configuration_id == above]
        part = r.Subpart(next(self.ids), _unused(f"Lesson {number}", beside), "", above)
        term.subparts.append(part)
        term.classes.append(r.Class(next(self.ids), _unused(name, term.classes), name, part.id, 0))
        return term.classes[-1].id

    def _attend(self, classes: Sequence[int], groups: Sequence[int]) -> None:
        others = [link for link in self.term.cohort_classes if link.target not in classes]
        self.term.cohort_classes = others + [r.Link(g, c) for g in groups for c in classes]

    def _teach(self, classes: Sequence[int], teachers: Sequence[int]) -> None:
        others = [link for link in self.term.class_instructors if link.owner not in classes]
        self.term.class_instructors = others + [r.Link(c, t) for c in classes for t in teachers]

    def _house(self, classes: Sequence[int], lessons: Lessons) -> None:
        term, level = self.term, Level.REQUIRED.value
        places = [r.RoomPreference(level, room_id=room) for room in lessons.rooms]
        if lessons.room_group is not None:
            places.append(r.RoomPreference(level, group_id=lessons.room_group))
        term.room_preferences = [
            row
            for row in term.room_preferences
            if row.klass_id not in classes or row.level != level or row.feature_id is not None
        ] + [place._replace(klass_id=c) for c in classes for place in places]
        term.classes = [
            row._replace(room_count=None if places else 0) if row.id in classes else row
            for row in term.classes
        ]


def _unused(code: str, rows: Iterable[r.Offering | r.Subpart | r.Class]) -> str:
    taken = {row.code for row in rows}
    return next(one for n in count(1) if (one := f"{code} #{n}" if n > 1 else code) not in taken)
