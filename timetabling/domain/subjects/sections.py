"""A subject course's sections, which are the classes of its one subpart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import count, cycle
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.courses.codes import check_course_code
from timetabling.domain.courses.naming import free_code
from timetabling.domain.editing.saving import save_row
from timetabling.domain.editing.scope import lock
from timetabling.domain.editing.validation import NOT_IN_TERM
from timetabling.domain.history import record
from timetabling.domain.subjects.entities import SUBJECT_COURSES
from timetabling.domain.subjects.grid import needed_grid
from timetabling.models import (
    Class,
    Instructor,
    Offering,
    StudySubject,
    SubjectCourse,
    Subpart,
    Term,
)
from timetabling.models.base import CODE_LENGTH, NAME_LENGTH

MOST_SECTIONS, MOST_SEATS = 200, 100_000


@dataclass(frozen=True)
class Sections:
    """The lecturers take them in turn. A name that no instructor has makes a new one."""

    number: int
    seats: int
    lecturers: Sequence[str] = ()


@transaction.atomic
def add_subject_course(
    user: Visitor, course: Offering, listing: Mapping[str, Any], sections: Sections
) -> SubjectCourse:
    """`course` is unsaved. If the term has one of its code, that joins and keeps its classes."""
    term, subject = course.term, listing.get("subject")
    lock(term)
    if subject and subject.term_id != term.pk:
        raise ValidationError({"subject": NOT_IN_TERM})
    if len(sections.lecturers) > sections.number:
        raise ValidationError({"lecturers": _("There are more lecturers than sections.")})
    if listing.get("main") and sections.number > 1:
        raise ValidationError({"sections": _("A main lecture has one section.")})
    known = term.offerings.filter(code=course.code, subject_courses=None).first()
    course = known or _saved(user, course, subject)
    row = save_row(SUBJECT_COURSES, term, user, {**listing, "offering": course})
    if course.configurations.filter(subparts__classes__isnull=False).exists():
        return row
    lecturers = [_lecturer(user, course, name) for name in sections.lecturers]
    made = add_sections(user, course, sections.number, sections.seats)
    for section, lecturer in zip(made, cycle(lecturers)):
        section.instructors.add(lecturer)
    return row


def _saved(user: Visitor, course: Offering, subject: StudySubject | None) -> Offering:
    course.department = subject.department if subject else None
    require_edit(user, course)
    check_course_code(course)
    course.save()
    record(course.term, user, "added", course)
    return course


@transaction.atomic
def add_sections(
    user: Visitor, course: Offering, number: int, seats: int | None = None
) -> list[Class]:
    """Without lecturers. Unless `seats` are given, they are as large as the largest."""
    term = course.term
    lock(term)
    require_edit(user, course)
    if not number:
        return []
    own = Class.objects.filter(subpart__configuration__offering=course)
    if course.subject_courses.filter(main=True).exists() and own.count() + number > 1:
        raise ValidationError(_("A main lecture has one section."))
    largest = own.order_by("-limit").first()
    if seats is None:
        if not largest:
            raise ValidationError(_("%s has no section yet. Say how many seats one has.") % course)
        seats = largest.limit
    part = largest.subpart if largest else _subpart(user, course)
    taken = set(term.classes.values_list("code", flat=True))
    names = (f"{course.code} {n}" for n in count(own.count() + 1))
    made = []
    for _at, name in zip(range(number), (n for n in names if n not in taken), strict=False):
        taken.add(code := free_code(name, taken))
        section = term.classes.create(
            code=code,
            name=name[-NAME_LENGTH:],
            subpart=part,
            limit=seats,
            room_count=largest.room_count if largest else None,
        )
        section.time_patterns.set(largest.time_patterns.all() if largest else ())
        made.append(section)
    words = _("%(number)d of %(seats)d seats") % {"number": number, "seats": seats}
    record(term, user, "changed", course, changes=[(_("Sections, added"), "", words)])
    return made


def _subpart(user: Visitor, course: Offering) -> Subpart:
    """Three-phase planning leaves rooms out."""
    configuration = course.configurations.first() or course.configurations.create(code="Standard")
    part = configuration.subparts.first()
    part = part or configuration.subparts.create(code="Section", room_count=0)
    if not part.time_patterns.exists():
        part.time_patterns.add(needed_grid(user, course.term))
    return part


def _lecturer(user: Visitor, course: Offering, name: str) -> Instructor:
    term: Term = course.term
    known = term.instructors.filter(code=name) or term.instructors.filter(name__iexact=name)
    if len(known) > 1:
        codes = {"name": name, "codes": ", ".join(one.code for one in known)}
        message = _("Several instructors are called %(name)s. Write one of these codes: %(codes)s.")
        raise ValidationError({"lecturers": message % codes})
    if known:
        return known[0]
    if len(name) > CODE_LENGTH:
        raise ValidationError({"lecturers": _("A name is too long. Put ; between the names.")})
    code = free_code(name, set(term.instructors.values_list("code", flat=True)))
    lecturer = Instructor(term=term, code=code, name=name, department=course.department)
    require_edit(user, lecturer)
    lecturer.save()
    record(term, user, "added", lecturer)
    return lecturer
