"""Students with their demands for courses, and cohorts with their fixed classes."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import TermItem
from timetabling.models.courses import Class, Offering
from timetabling.models.terms import NOT_NEGATIVE, Term


class Cohort(TermItem):
    """A group that attends all of its classes, so that none of them may clash."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="cohorts")
    classes = models.ManyToManyField(Class, blank=True, related_name="cohorts")
    optional = models.BooleanField(_("optional group"), default=False)
    # Two groups that share pupils are linked once, in either direction.
    overlaps = models.ManyToManyField(
        "self", symmetrical=False, blank=True, related_name="overlapped_by"
    )


class Student(TermItem):
    """`fixed_classes` are attended in every timetable, outside the courses demanded."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="students")
    generated = models.BooleanField(_("generated from a curriculum"), db_default=False)
    # Replaced by a later generation, and kept because saved versions seat it.
    retired = models.BooleanField(db_default=False)
    fixed_classes = models.ManyToManyField(Class, blank=True, related_name="fixed_students")
    prohibited_classes = models.ManyToManyField(Class, blank=True, related_name="barred_students")


class Demand(models.Model):
    """A student needs an offering. `weight` is seats taken; `importance` scales its conflicts."""

    student = models.ForeignKey(Student, models.CASCADE, related_name="demands", db_index=False)
    offering = models.ForeignKey(Offering, models.CASCADE, related_name="demands")
    weight = models.FloatField(_("weight"), default=1, validators=NOT_NEGATIVE)
    importance = models.FloatField(_("importance"), default=1, validators=NOT_NEGATIVE)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["student", "offering"], name="one_demand")]

    def __str__(self) -> str:
        return f"{self.student}: {self.offering}"
