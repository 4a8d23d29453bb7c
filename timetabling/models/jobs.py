"""Jobs, which a worker runs and pages watch."""

from typing import ClassVar, Self

from django.conf import settings
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.terms import Term
from timetabling.models.workers import Queue

LONGEST_SOLVE = 24 * 60 * 60


class Job(models.Model):
    """`TASK` names the Celery task that runs a job of this kind."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        STOPPED = "stopped", _("Stopped")
        FAILED = "failed", _("Failed")

    ACTIVE = (State.QUEUED, State.RUNNING)
    TASK: str
    QUEUE = Queue.LONG

    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    phase = models.CharField(max_length=10, blank=True)
    stop_requested = models.BooleanField(default=False)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    missed_at = models.DateTimeField(null=True, blank=True)  # when its silence was first noticed
    attempt = models.PositiveIntegerField(default=0)  # only the latest may write
    losses = models.PositiveSmallIntegerField(default=0)  # of a worker, while it ran
    finished_at = models.DateTimeField(null=True, blank=True)
    error = models.TextField(blank=True)

    objects: ClassVar[models.Manager[Self]] = models.Manager()

    class Meta:
        abstract = True
        ordering = ["-id"]

    @property
    def active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def queue(self) -> Queue:
        return self.QUEUE


class EnrollJob(Job):
    """Generates students from a term's curricula: the stale classifications, or `everything`."""

    TASK = "termplan.enroll"
    QUEUE = Queue.SHORT

    class Algorithm(models.TextChoices):
        AUTO = "auto", _("Automatic (recommended)")
        GREAT_DELUGE = "great-deluge", _("Great deluge, as published")

    term = models.ForeignKey(Term, models.CASCADE, related_name="enroll_jobs")
    everything = models.BooleanField(_("regenerate what is up to date too"), default=False)
    algorithm = models.CharField(
        _("algorithm"), max_length=30, choices=Algorithm, default=Algorithm.AUTO
    )
    seed = models.PositiveIntegerField(
        _("seed"), default=0, validators=[MaxValueValidator(2**31 - 1)]
    )
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    students = models.PositiveIntegerField(null=True, blank=True)
    distance = models.PositiveIntegerField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.term}: {self.get_state_display()}"
