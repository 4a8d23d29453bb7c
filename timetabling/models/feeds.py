"""Personal timetables that someone has picked, and secret links to calendars."""

import secrets

from django.conf import settings
from django.db import models

from timetabling.models.terms import Term


def new_secret() -> str:
    return secrets.token_urlsafe(18)


class Selection(models.Model):
    """Courses and classes, by their `ref`, which outlast releases. `key` is the link to keep."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="selections")
    key = models.CharField(max_length=32, unique=True, default=new_secret)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="selections"
    )
    year_kind = models.CharField(max_length=20, blank=True)  # the subject that it started from
    year_ref = models.BigIntegerField(null=True)
    courses = models.JSONField(default=list)
    classes = models.JSONField(default=list)
    updated_at = models.DateTimeField(auto_now=True)
    # Without an account: a keyed digest of the day and of the network that it was saved from.
    origin = models.CharField(max_length=16, blank=True, db_index=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{len(self.classes)} classes"


class FeedLink(models.Model):
    """The calendar of a subject, of a selection, or of its user's own timetable."""

    OWN = "own"
    SELECTION = "selection"

    term = models.ForeignKey(Term, models.CASCADE, related_name="feed_links")
    secret = models.CharField(max_length=32, unique=True, default=new_secret)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="feed_links"
    )
    kind = models.CharField(max_length=20)  # one of the above, or a subject's
    ref = models.BigIntegerField(default=0)  # the subject's, or the selection's id
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["term", "user", "kind", "ref"], name="one_feed_link"),
            models.UniqueConstraint(
                fields=["term", "kind", "ref"],
                condition=models.Q(user=None),
                name="one_anonymous_feed_link",
            ),
        ]

    def __str__(self) -> str:
        return self.kind
