"""The queues, and the workers that take jobs from them."""

from django.db import models


class Queue(models.TextChoices):
    SHORT = "short"  # what a person waits for
    LONG = "long"


class LiveWorker(models.Model):
    """Renewed by its worker every few seconds. One that was killed leaves a stale row."""

    host = models.CharField(max_length=255)
    pid = models.PositiveIntegerField()
    queue = models.CharField(max_length=10, choices=Queue)
    slots = models.PositiveSmallIntegerField()
    busy = models.PositiveSmallIntegerField(default=0)
    seen_at = models.DateTimeField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.host}:{self.pid} ({self.queue})"
