"""A programme's courses by role, and what to say of its classes."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from timetabling.domain.students.handbook import Handbook
from timetabling.domain.students.sections import configurations_of
from timetabling.models import CurriculumCourse, Entry, Subject

Role = CurriculumCourse.Role
COMPULSORY = Role.COMPULSORY.value


class Listed(NamedTuple):
    course: Subject
    role: str
    one_of: list[str]
    entries: list[Entry]

    @property
    def refs(self) -> tuple[int, ...]:
        return tuple(entry.ref for entry in self.entries)


def _rows(subject: Subject) -> list[dict[str, Any]]:
    return (subject.details or {}).get("courses", [])


def roles_of(subject: Subject) -> dict[int, str]:
    return {row["id"]: row["role"] for row in _rows(subject)}


def courses_of(handbook: Handbook, programme: Subject) -> list[Listed]:
    """The most binding first. A cohort lists no courses, and takes those of its classes."""
    return handbook.once(("courses", programme.kind, programme.ref), _listed, handbook, programme)


def _listed(handbook: Handbook, programme: Subject) -> list[Listed]:
    rows = _rows(programme) or [
        {"id": course["id"], "role": COMPULSORY, "one_of": []}
        for entry in handbook.classes(programme.classes)
        for course in entry.courses
    ]
    barred = set((programme.details or {}).get("barred", ()))
    listed = [
        Listed(course, row["role"], row["one_of"], handbook.classes(set(course.classes) - barred))
        for row in {row["id"]: row for row in rows}.values()
        if (course := handbook.course(row["id"]))
    ]
    binding = Role.values
    return sorted(listed, key=lambda one: (binding.index(one.role), one.one_of, one.course.pk))


def section_counts(handbook: Handbook, courses: Iterable[int]) -> dict[int, int]:
    """For each class that has parallel sections, how many there are."""
    parts = (p for ref in courses for one in configurations_of(handbook, ref) for p in one.parts)
    return {ref: len(p.parents) for p in parts if len(p.parents) > 1 for ref in p.parents}


def notes_on(
    entries: Iterable[Entry], roles: Mapping[int, str], sections: Mapping[int, int]
) -> dict[int, list[str]]:
    """For each class, why not every student of the programme attends it."""
    labels = {role: str(Role(role).label) for role in set(roles.values()) - {COMPULSORY}}
    one_of, notes = _("One of %d sections"), {}
    for entry in entries:
        own = (roles.get(course["id"]) for course in entry.courses)
        notes[entry.ref] = [labels[role] for role in own if role in labels]
        if entry.ref in sections:
            notes[entry.ref].append(one_of % sections[entry.ref])
    return notes
