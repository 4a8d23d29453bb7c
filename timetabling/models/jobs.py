"""Jobs, which a worker runs and pages watch."""

from typing import ClassVar, Self

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.threads import usual_threads
from timetabling.models.base import NAME_LENGTH
from timetabling.models.terms import Department, Term
from timetabling.models.timetables import Timetable

LONGEST_SOLVE = 24 * 60 * 60
MOST_THREADS = 64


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

    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    phase = models.CharField(max_length=10, blank=True)
    stop_requested = models.BooleanField(default=False)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)
    error = models.TextField(blank=True)

    objects: ClassVar[models.Manager[Self]] = models.Manager()

    class Meta:
        abstract = True
        ordering = ["-id"]

    @property
    def active(self) -> bool:
        return self.state in self.ACTIVE


class SolveJob(Job):
    TASK = "termplan.solve"

    class Phase(models.TextChoices):
        COMPILING = "compiling", _("Compiling the solver. This happens once.")
        ENROLLING = "enrolling", _("Bringing the enrollments up to date")
        LOADING = "loading", _("Loading the term")
        SEARCHING = "searching", _("Searching")
        SAVING = "saving", _("Saving the best timetable")

    class Algorithm(models.TextChoices):
        AUTO = "auto", _("Automatic (recommended)")
        IFS = "ifs", _("Iterative forward search")
        GREAT_DELUGE = "great-deluge", _("Great deluge")
        ANNEALING = "annealing", _("Simulated annealing")
        FIX_AND_OPTIMIZE = "fix-and-optimize", _("Fix and optimize")
        VIA_SCHOOL = "via-school", _("Convert to a school and back")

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
    phase = models.CharField(max_length=10, choices=Phase, blank=True)
    # The best timetable over time: {"seconds", "unplaced", "total"}.
    progress = models.JSONField(default=list, blank=True)
    lower_bound = models.FloatField(null=True, blank=True)
    proven_optimal = models.BooleanField(default=False)
    school = models.JSONField(null=True, blank=True)  # of `via-school`: the conversion's summary
    version = models.OneToOneField(
        Timetable, models.SET_NULL, null=True, blank=True, related_name="solve"
    )

    def __str__(self) -> str:
        return f"{self.name}: {self.get_state_display()}"

    @property
    def latest(self) -> dict[str, float] | None:
        return self.progress[-1] if self.progress else None


class EnrollJob(Job):
    """Generates students from a term's curricula: the stale classifications, or `everything`."""

    TASK = "termplan.enroll"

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
