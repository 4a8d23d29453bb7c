"""Timetables: named versions of a term, held by value so that they outlive edits to it."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import NAME_LENGTH, Timed
from timetabling.models.courses import Class
from timetabling.models.rooms import Room
from timetabling.models.students import Student
from timetabling.models.terms import Term


class Timetable(models.Model):
    term = models.ForeignKey(Term, models.CASCADE, related_name="timetables")
    name = models.CharField(_("name"), max_length=NAME_LENGTH)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)
    revision = models.PositiveIntegerField(default=0, editable=False)  # counts its changes
    settled_before = models.DateField(null=True, editable=False)  # where a repair left the past
    # The allocation that replaced the demands which this version was made for, and keeps them.
    superseded_by = models.ForeignKey(
        "PhasedJob", models.SET_NULL, null=True, editable=False, related_name="+"
    )

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class Placement(Timed):
    """Where and when a class meets. An unplaced class has none."""

    timetable = models.ForeignKey(
        Timetable, models.CASCADE, related_name="placements", db_index=False
    )
    klass = models.ForeignKey(Class, models.CASCADE, related_name="placements")
    rooms = models.ManyToManyField(Room, blank=True, related_name="placements")
    by_hand = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["timetable", "klass"], name="one_placement")]

    def __str__(self) -> str:
        return f"{self.klass}: {self.time}"


class DatedWeek(models.Model):
    """All of a class's meetings in a week in which it does not keep to its placement."""

    timetable = models.ForeignKey(
        Timetable, models.CASCADE, related_name="dated_weeks", db_index=False
    )
    klass = models.ForeignKey(Class, models.CASCADE, related_name="dated_weeks")
    monday = models.DateField()
    meetings = models.JSONField()  # [weekday, start, length, break, rooms, nth] for each

    class Meta:
        verbose_name = _("week with moved meetings")
        verbose_name_plural = _("weeks with moved meetings")
        constraints = [
            models.UniqueConstraint(fields=["timetable", "klass", "monday"], name="one_dated_week")
        ]

    def __str__(self) -> str:
        return f"{self.klass}: {self.monday}"


class Enrollment(models.Model):
    """A class given to a student for one of the courses they demand."""

    timetable = models.ForeignKey(
        Timetable, models.CASCADE, related_name="enrollments", db_index=False
    )
    student = models.ForeignKey(Student, models.CASCADE, related_name="enrollments")
    klass = models.ForeignKey(Class, models.CASCADE, related_name="enrollments")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["timetable", "student", "klass"], name="one_enrollment")
        ]

    def __str__(self) -> str:
        return f"{self.student}: {self.klass}"
