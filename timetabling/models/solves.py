"""Solves, and what their workers share while they run."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.threads import usual_threads
from timetabling.models.base import NAME_LENGTH
from timetabling.models.jobs import LONGEST_SOLVE, Job
from timetabling.models.terms import Department, Term
from timetabling.models.timetables import Timetable

MOST_THREADS = 64
MOST_WORKERS = 32


class SolveJob(Job):
    TASK = "termplan.solve"
    JOIN_TASK = "termplan.join-solve"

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
    workers = models.PositiveSmallIntegerField(
        _("workers"), default=1, validators=[MinValueValidator(1), MaxValueValidator(MOST_WORKERS)]
    )
    seed = models.PositiveIntegerField(
        _("seed"), default=0, validators=[MaxValueValidator(2**31 - 1)]
    )
    start = models.ForeignKey(
        Timetable, models.SET_NULL, null=True, blank=True, related_name="later_solves"
    )
    department = models.ForeignKey(
        Department, models.SET_NULL, null=True, blank=True, related_name="solves"
    )
    department_name = models.TextField(blank=True)  # outlasts the department
    phase = models.CharField(max_length=10, choices=Phase, blank=True)

    read_at = models.DateTimeField(null=True, blank=True)  # when it first read the term
    settled_before = models.DateField(null=True, blank=True)  # for its version
    # When the search would have begun, had it never been interrupted.
    clock_started_at = models.DateTimeField(null=True, blank=True)
    resumed_at_seconds = models.JSONField(default=list, blank=True)
    workers_used = models.PositiveSmallIntegerField(default=0)  # the most at one time
    # The best timetable over time: {"seconds", "unplaced", "total"}.
    progress = models.JSONField(default=list, blank=True)

    lower_bound = models.FloatField(null=True, blank=True)
    proven_optimal = models.BooleanField(default=False)
    school = models.JSONField(null=True, blank=True)  # of `via-school`: the conversion's summary
    version = models.OneToOneField(
        Timetable, models.SET_NULL, null=True, blank=True, related_name="solve"
    )

    class Meta(Job.Meta):
        verbose_name = _("solve")

    def __str__(self) -> str:
        return f"{self.name}: {self.get_state_display()}"

    @property
    def latest(self) -> dict[str, float] | None:
        return self.progress[-1] if self.progress else None

    @property
    def seconds_searched(self) -> float:
        return self.progress[-1]["seconds"] if self.progress else 0


class Searcher(models.Model):
    """A worker that is searching. Its number gives it random choices of its own."""

    job = models.ForeignKey(SolveJob, models.CASCADE, related_name="searchers")
    number = models.PositiveSmallIntegerField()
    heartbeat_at = models.DateTimeField()
    unplaced = models.PositiveIntegerField(null=True)  # of its best so far
    total = models.FloatField(null=True)

    def __str__(self) -> str:
        return f"{self.job}, worker {self.number}"


class Checkpoint(models.Model):
    """What a solve saves as it goes, as compressed JSON. It is deleted when the solve ends."""

    class Kind(models.TextChoices):
        PROBLEM = "problem"  # what every worker searches
        BEST = "best"
        ROUND = "round"  # where the best search stood at the end of the latest round

    job = models.ForeignKey(SolveJob, models.CASCADE, related_name="checkpoints", db_index=False)
    kind = models.CharField(max_length=10, choices=Kind)
    attempt = models.PositiveIntegerField()  # each reads the term anew, so costs do not compare
    unplaced = models.PositiveIntegerField(default=0)
    total = models.FloatField(default=0)
    round = models.PositiveSmallIntegerField(default=0)
    stage = models.CharField(max_length=20, blank=True)
    along = models.FloatField(default=0)
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["job", "kind"], name="one_checkpoint")]

    def __str__(self) -> str:
        return f"{self.job}: {self.kind}"
