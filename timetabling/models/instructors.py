"""Who teaches, and when they cannot."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import Blocked, TermItem
from timetabling.models.terms import Department, Term


class Instructor(TermItem):
    term = models.ForeignKey(Term, models.CASCADE, related_name="instructors")
    department = models.ForeignKey(
        Department, models.SET_NULL, null=True, blank=True, related_name="instructors"
    )
    ignores_distance = models.BooleanField(_("has no limit on walks"), default=False)


class Absence(Blocked):
    """A time at which an instructor cannot teach. No preference overrides it."""

    instructor = models.ForeignKey(Instructor, models.CASCADE, related_name="absences")

    def __str__(self) -> str:
        return f"{self.instructor}: {self.reason or _('away')}"
