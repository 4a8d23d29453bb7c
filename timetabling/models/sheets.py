"""Timetables laid out for reading. A sheet holds names and times by value."""

from collections.abc import Iterable
from copy import copy
from datetime import date, timedelta
from functools import reduce
from operator import or_
from typing import Any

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
    # If some weeks differ from its regular time and rooms: the fields of each of its `sittings`.
    parts = models.JSONField(null=True)

    nth: int | None = None
    exceptional = False

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["sheet", "ref"], name="one_entry")]

    def __str__(self) -> str:
        return self.name

    @property
    def sittings(self) -> list["Entry"]:
        """Its real meetings, as entries that each keep to one time and the same rooms."""
        if self.parts is None:
            return [self]
        return [self.but(**p | {"dates": int(p["dates"], 16)}, parts=None) for p in self.parts]

    @property
    def real_dates(self) -> int:
        return reduce(or_, (one.time.meetings for one in self.sittings), 0)

    def in_room(self, ref: int) -> "Entry":
        """With only the meetings that are held there."""
        if self.parts is None:
            return self
        return self.but(parts=[p for p in self.parts if any(r["id"] == ref for r in p["rooms"])])

    def but(self, **fields: Any) -> "Entry":
        other = copy(self)
        vars(other).update(fields)
        return other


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

    def share_of(self, entries: Iterable[Entry]) -> list[Entry]:
        """A room has only some meetings of a class that moves in or out on certain dates."""
        return [e.in_room(self.ref) if self.kind == self.Kind.ROOM else e for e in entries]
