"""Published timetables, what each one changed, and who was told."""

from uuid import uuid4

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import CODE_LENGTH, NAME_LENGTH
from timetabling.models.sheets import Sheet
from timetabling.models.terms import Term
from timetabling.models.timetables import Timetable

NOTE_LENGTH = 1000


class Release(Sheet):
    """A version as it was when published. A term shows the public its one `current` release."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="releases")
    number = models.PositiveIntegerField(default=1)
    # The same in all releases of a term. It keeps calendar events apart from all other terms'.
    series = models.UUIDField(default=uuid4)
    title = models.CharField(max_length=NAME_LENGTH)
    note = models.TextField(_("note"), max_length=NOTE_LENGTH, blank=True)
    holidays = models.JSONField(default=list)  # {"name", "starts_on", "ends_on"}
    version = models.ForeignKey(Timetable, models.SET_NULL, null=True, related_name="releases")
    version_name = models.CharField(max_length=NAME_LENGTH)
    restores = models.PositiveIntegerField(null=True)  # the number of the release that it copies
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    current = models.BooleanField(default=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["term"], condition=models.Q(current=True), name="one_current_release"
            )
        ]

    def __str__(self) -> str:
        return self.title


class Schedule(models.Model):
    """A real student's classes. It is no `Subject`, so that nothing public can list it."""

    release = models.ForeignKey(Release, models.CASCADE, related_name="schedules", db_index=False)
    code = models.CharField(max_length=CODE_LENGTH)
    classes = models.JSONField()  # the `ref` of each entry
    years = models.JSONField(default=list)  # the `ref` of each classification

    class Meta:
        constraints = [models.UniqueConstraint(fields=["release", "code"], name="one_schedule")]

    def __str__(self) -> str:
        return self.code


class Change(models.Model):
    """How a class differs from the release before. `ref` is that of its entry."""

    class Kind(models.TextChoices):
        TIME = "time", _("Time")
        ROOM = "room", _("Room")
        DATES = "dates", _("Dates")
        INSTRUCTOR = "instructor", _("Instructor")
        ADDED = "added", _("Added")
        CANCELLED = "cancelled", _("Cancelled")

    release = models.ForeignKey(Release, models.CASCADE, related_name="changes")
    ref = models.BigIntegerField()
    name = models.TextField()
    parts = models.JSONField()  # {"kind", "before", "after"}, in words
    subjects = models.TextField()  # " room:3 course:7 ": whose weeks it was or is in

    class Meta:
        ordering = ["-release_id", "id"]

    def __str__(self) -> str:
        return self.name

    @property
    def subject_keys(self) -> list[str]:
        return self.subjects.split()

    @property
    def lines(self) -> list[dict[str, str]]:
        """The parts, each with the `label` of its kind."""
        return [part | {"label": str(self.Kind(part["kind"]).label)} for part in self.parts]


class Notice(models.Model):
    """The message that tells one person what a release changes for them."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        SENDING = "sending", _("Not confirmed")
        SENT = "sent", _("Sent")
        FAILED = "failed", _("Failed")

    release = models.ForeignKey(Release, models.CASCADE, related_name="notices", db_index=False)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    changes = models.JSONField()  # {"name", "lines"}, for each class
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    error = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["release", "user"], name="one_notice")]

    def __str__(self) -> str:
        return f"{self.user}: {self.get_state_display()}"
