"""Invitations and reset links that wait to be mailed."""

from django.conf import settings
from django.db import models


class Letter(models.Model):
    """Deleted just before it is sent, so that one worker sends it. Its link is made only then."""

    class Kind(models.TextChoices):
        INVITATION = "invitation"
        RESET = "reset"

    kind = models.CharField(max_length=10, choices=Kind)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    failures = models.PositiveSmallIntegerField(default=0)
    retry_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-kind", "id"]  # somebody is waiting for a reset

    def __str__(self) -> str:
        return f"{self.user}: {self.kind}"
