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


def notes_of(
    handbook: Handbook, entries: Iterable[Entry], roles: Mapping[int, str]
) -> dict[int, list[str]]:
    """Why not every student of the programme attends a class."""
    notes: dict[int, list[str]] = {entry.ref: [] for entry in entries}
    for ref, role in roles.items():
        for configuration in configurations_of(handbook, ref):
            for part in configuration.parts:
                for section in notes.keys() & part.parents:
                    if role != COMPULSORY:
                        notes[section].append(str(Role(role).label))
                    if len(part.parents) > 1:
                        notes[section].append(_("One of %d sections") % len(part.parents))
    return notes
