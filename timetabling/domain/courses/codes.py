"""A course's code, by which curricula refer to it."""

from django.core.exceptions import ValidationError
from django.db.models import F
from django.utils.translation import gettext as _

from timetabling.models import Class, CrossListing, CurriculumCourse, Offering, PastEnrollment
from timetabling.models.base import NAME_LENGTH


def check_course_code(row: Offering | CrossListing) -> None:
    """Courses and cross-listings share one set of codes."""
    for model in (Offering, CrossListing):
        same = model.objects.filter(term=row.term, code=row.code)
        if other := same.exclude(
            pk__in=[row.pk] if row.pk and isinstance(row, model) else []
        ).first():
            course = other.offering if isinstance(other, CrossListing) else other
            message = _("The course “%(course)s” already has the code %(code)s. Choose another.")
            raise ValidationError({"code": message % {"course": course, "code": row.code}})


def follow_code(row: Offering | CrossListing, old: str) -> None:
    """After a change of code, keep the course in its curricula and in its classes' names."""
    term = row.term
    curricula = term.curricula.filter(courses__code=old).exclude(courses__code=row.code)
    ids = list(curricula.values_list("pk", flat=True))
    term.curricula.filter(pk__in=ids).update(revision=F("revision") + 1)
    CurriculumCourse.objects.filter(curriculum__in=ids, code=old).update(code=row.code)
    past = PastEnrollment.objects.filter(classification__curriculum__in=ids, course=old)
    past.update(course=row.code)
    if isinstance(row, Offering):
        own = Class.objects.filter(subpart__configuration__offering=row)
        named = [klass for klass in own if klass.name.startswith(f"{old} ")]
        for klass in named:
            klass.name = (row.code + klass.name.removeprefix(old))[-NAME_LENGTH:]
        Class.objects.bulk_update(named, ["name"])
