"""Timetables laid out for reading. A sheet holds names and times by value."""

from datetime import date, timedelta

from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import DatesField, Timed


class Sheet(models.Model):
    """What the week views read: of a version (`Report`), or of a publication (`Release`)."""

    first_monday = models.DateField()
    weeks = models.PositiveSmallIntegerField()
    teaching_dates = DatesField()  # all but the holidays
    time_zone = models.CharField(max_length=64)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.weeks} weeks from {self.first_monday}"

    def date_of(self, day: int) -> date:
        return self.first_monday + timedelta(days=day)


class Entry(Timed):
    """A class on a sheet, in order of name. `ref` is the id that the class has in its term."""

    sheet = models.ForeignKey(Sheet, models.CASCADE, related_name="entries", db_index=False)
    ref = models.BigIntegerField()
    name = models.TextField()
    placed = models.BooleanField()
    committed = models.BooleanField()
    # Each of these lists {"id", "name"}.
    courses = models.JSONField()
    rooms = models.JSONField()
    instructors = models.JSONField()
    cohorts = models.JSONField()
    students = models.PositiveIntegerField()
    limit = models.PositiveIntegerField()
    time_penalty = models.FloatField()
    room_penalty = models.FloatField()
    search = models.TextField()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["sheet", "ref"], name="one_entry")]

    def __str__(self) -> str:
        return self.name


class Subject(models.Model):
    """Someone or something with a week of its own, in order of name."""

    class Kind(models.TextChoices):
        CLASSIFICATION = "classification", _("Curriculum")
        COMBINATION = "combination", _("Double major")
        COHORT = "cohort", _("Cohort")
        ROOM = "room", _("Room")
        INSTRUCTOR = "instructor", _("Instructor")
        COURSE = "course", _("Course")
        STUDENT = "student", _("Student")

    sheet = models.ForeignKey(Sheet, models.CASCADE, related_name="subjects", db_index=False)
    kind = models.CharField(max_length=20, choices=Kind)
    ref = models.BigIntegerField()
    name = models.TextField()
    code = models.TextField(default="")
    details = models.JSONField(null=True)  # in a release: see `domain.releases.outlines`
    seats = models.PositiveIntegerField(null=True)
    classes = models.JSONField()  # the `ref` of each entry
    conflicts = models.JSONField(null=True)  # of a curriculum: its own, as pairs of `ref`
    troubled = models.BooleanField()  # its week shows a conflict or a broken rule
    search = models.TextField()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["sheet", "kind", "ref"], name="one_subject")]

    def __str__(self) -> str:
        return self.name
