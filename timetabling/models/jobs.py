"""Solves, which a worker runs and pages watch."""

import os

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import NAME_LENGTH
from timetabling.models.terms import Department, Term
from timetabling.models.timetables import Timetable

LONGEST_SOLVE = 24 * 60 * 60
MOST_THREADS = 64


def usual_threads() -> int:
    return min(os.cpu_count() or 1, 8)


class SolveJob(models.Model):
    class State(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        STOPPED = "stopped", _("Stopped")
        FAILED = "failed", _("Failed")

    class Phase(models.TextChoices):
        COMPILING = "compiling", _("Compiling the solver. This happens once.")
        LOADING = "loading", _("Loading the term")
        SEARCHING = "searching", _("Searching")
        SAVING = "saving", _("Saving the best timetable")

    class Algorithm(models.TextChoices):
        AUTO = "auto", _("Automatic (recommended)")
        IFS = "ifs", _("Iterative forward search")
        GREAT_DELUGE = "great-deluge", _("Great deluge")
        ANNEALING = "annealing", _("Simulated annealing")

    ACTIVE = (State.QUEUED, State.RUNNING)

    term = models.ForeignKey(Term, models.CASCADE, related_name="solves")
    name = models.CharField(_("name of the new version"), max_length=NAME_LENGTH, blank=True)
    seconds = models.PositiveIntegerField(
        _("time limit in seconds"),
        default=60,
        validators=[MinValueValidator(1), MaxValueValidator(LONGEST_SOLVE)],
    )
    algorithm = models.CharField(
        _("algorithm"), max_length=30, choices=Algorithm, default=Algorithm.AUTO
    )
    threads = models.PositiveSmallIntegerField(
        _("threads"),
        default=usual_threads,
        validators=[MinValueValidator(1), MaxValueValidator(MOST_THREADS)],
    )
    seed = models.PositiveIntegerField(
        _("seed"), default=0, validators=[MaxValueValidator(2**31 - 1)]
    )
    start = models.ForeignKey(
        Timetable, models.SET_NULL, null=True, blank=True, related_name="later_solves"
    )
    department = models.ForeignKey(
        Department, models.CASCADE, null=True, blank=True, related_name="solves"
    )
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    phase = models.CharField(max_length=10, choices=Phase, blank=True)
    stop_requested = models.BooleanField(default=False)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)
    # The best timetable over time: {"seconds", "unplaced", "total"}.
    progress = models.JSONField(default=list, blank=True)
    error = models.TextField(blank=True)
    version = models.OneToOneField(
        Timetable, models.SET_NULL, null=True, blank=True, related_name="solve"
    )

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.name}: {self.get_state_display()}"

    @property
    def active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def latest(self) -> dict[str, float] | None:
        return self.progress[-1] if self.progress else None
