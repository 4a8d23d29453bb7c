"""Changes made to a version by hand."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import NAME_LENGTH
from timetabling.models.timetables import Timetable


class Move(models.Model):
    """One entry of a version's log. It holds enough to take it back, or to play it again.

    A place is null, or {"time", "rooms", "by_hand"}: a time's key, and the rooms' ids.
    """

    class Kind(models.TextChoices):
        MOVE = "move", _("Move")
        STUDENT = "student", _("Change of section")
        PIN = "pin", _("Pin")
        UNPIN = "unpin", _("Unpin")
        UNDO = "undo", _("Undo")
        REDO = "redo", _("Redo")

    timetable = models.ForeignKey(Timetable, models.CASCADE, related_name="moves", db_index=False)
    revision = models.PositiveIntegerField()  # the version's, once this is made
    at = models.DateTimeField(auto_now_add=True)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    author = models.CharField(max_length=NAME_LENGTH)
    kind = models.CharField(max_length=10, choices=Kind)
    summary = models.TextField()
    steps = models.JSONField(default=list)  # [class, place before, place after]
    seats = models.JSONField(default=list)  # [student, course, classes before, classes after]
    pins = models.JSONField(default=list)  # [class, place before, place after]
    touched = models.JSONField(default=list)  # the classes whose place or faults changed
    delta = models.JSONField(null=True, blank=True)
    # Hard violations: {key: sentence}. Undo may bring back the mended, and redo the overridden.
    overrode = models.JSONField(default=dict)
    mended = models.JSONField(default=dict)
    lifted = models.JSONField(default=list)  # the overrides of what it mended, for an undo
    undone = models.BooleanField(default=False)
    reversible = models.BooleanField(default=True)  # its author's undo or redo can reach it

    class Meta:
        ordering = ["-revision"]
        constraints = [
            models.UniqueConstraint(fields=["timetable", "revision"], name="one_move_a_revision")
        ]

    def __str__(self) -> str:
        return self.summary


class Override(models.Model):
    """Who chose to break a hard rule. It ends when the rule holds again."""

    timetable = models.ForeignKey(
        Timetable, models.CASCADE, related_name="overrides", db_index=False
    )
    key = models.CharField(max_length=64)
    message = models.TextField()
    author = models.CharField(max_length=NAME_LENGTH)
    at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["timetable", "key"], name="one_override")]

    def __str__(self) -> str:
        return self.message
