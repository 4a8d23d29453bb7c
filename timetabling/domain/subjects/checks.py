"""What the rows of a programme must satisfy, beyond their own fields."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from timetabling.models import Class, ExamRecord, Offering, Registration, SubjectCourse
from timetabling.snapshot.programme import circle_in


def _is_second(row: Any, *keys: str) -> bool:
    same = type(row).objects.filter(**{key: getattr(row, key) for key in keys})
    return same.exclude(pk=row.pk).exists()


def check_subject_course(row: SubjectCourse) -> None:
    if _is_second(row, "offering_id"):
        raise ValidationError({"offering": _("This course has its subject and term already.")})
    sections = Class.objects.filter(subpart__configuration__offering=row.offering_id)
    if row.main and sections.count() > 1:
        raise ValidationError({"main": _("A main lecture has one section. Delete the others.")})


def check_prerequisites(row: SubjectCourse) -> None:
    links = SubjectCourse.prerequisites.through.objects.filter(offering__term=row.offering.term_id)
    if circle := circle_in(links.values_list("subjectcourse__offering", "offering")):
        courses = Offering.objects.in_bulk(circle)
        message = _("The prerequisites go round in a circle: %s. Take one out.")
        codes = ", ".join(courses[pk].code for pk in circle)
        raise ValidationError({"prerequisites": message % codes})


def check_registration(row: Registration) -> None:
    if row.student.generated:
        raise ValidationError({"student": _("This is a generated student. Choose a real one.")})
    if _is_second(row, "student_id"):
        raise ValidationError({"student": _("This student is registered already.")})


def check_exam_record(row: ExamRecord) -> None:
    if _is_second(row, "student", "offering_id"):
        raise ValidationError({"offering": _("The student has a record of this course already.")})
