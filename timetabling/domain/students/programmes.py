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


def _rows(subject: Subject) -> list[dict[str, Any]]:
    return (subject.details or {}).get("courses", [])


def roles_of(subject: Subject) -> dict[int, str]:
    return {row["id"]: row["role"] for row in _rows(subject)}


def courses_of(handbook: Handbook, programme: Subject) -> list[Listed]:
    """The most binding first. A cohort lists no courses, and takes those of its classes."""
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
    return sorted(listed, key=lambda one: (Role.values.index(one.role), one.one_of, one.course.pk))


def section_counts(handbook: Handbook, courses: Iterable[int]) -> dict[int, int]:
    """For each class that has parallel sections, how many there are."""
    parts = (p for ref in courses for one in configurations_of(handbook, ref) for p in one.parts)
    return {ref: len(p.parents) for p in parts if len(p.parents) > 1 for ref in p.parents}


def notes_of(entry: Entry, roles: Mapping[int, str], sections: Mapping[int, int]) -> list[str]:
    """Why not every student of the programme attends a class."""
    own = (roles.get(course["id"], COMPULSORY) for course in entry.courses)
    notes = [str(Role(role).label) for role in own if role != COMPULSORY]
    if entry.ref in sections:
        notes.append(_("One of %d sections") % sections[entry.ref])
    return notes
