"""Published timetables."""

from django.conf import settings
from django.db import models

from timetabling.models.base import NAME_LENGTH
from timetabling.models.sheets import Sheet
from timetabling.models.terms import Term
from timetabling.models.timetables import Timetable


class Release(Sheet):
    """A version as it was when published. A term shows the public its one `current` release."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="releases")
    title = models.CharField(max_length=NAME_LENGTH)
    version = models.ForeignKey(Timetable, models.SET_NULL, null=True, related_name="releases")
    version_name = models.CharField(max_length=NAME_LENGTH)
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
