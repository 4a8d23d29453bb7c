"""Repairs of a version after a disruption, and the drafts made from them."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.jobs import Job
from timetabling.models.terms import Term
from timetabling.models.timetables import Timetable
from timetabling.models.workers import Queue

LONGEST_REPAIR = 60 * 60
MOST_EXTRA_CHANGES = 30


class RepairJob(Job):
    """Its result is held by value, as the term was at `read_at`."""

    TASK = "termplan.repair"
    QUEUE = Queue.SHORT

    class Phase(models.TextChoices):
        LOADING = "loading", _("Loading the term")
        FEWEST = "fewest", _("Looking for the fewest changes")
        CURVE = "curve", _("Finding out what more changes would buy")

    term = models.ForeignKey(Term, models.CASCADE, related_name="repairs")
    version = models.ForeignKey(Timetable, models.SET_NULL, null=True, related_name="repairs")
    happenings = models.JSONField(default=list, blank=True)  # see `domain.repairs.happenings`
    since = models.DateField(_("keep the meetings before"), null=True, blank=True)
    extra_changes = models.PositiveSmallIntegerField(
        _("extra changes to explore"), default=5, validators=[MaxValueValidator(MOST_EXTRA_CHANGES)]
    )
    seconds = models.PositiveIntegerField(
        _("time limit in seconds"),
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(LONGEST_REPAIR)],
    )
    phase = models.CharField(max_length=10, choices=Phase, blank=True)
    read_at = models.DateTimeField(null=True, blank=True)
    cost_before = models.FloatField(null=True, blank=True)
    points = models.JSONField(default=list, blank=True)  # see `domain.repairs.points`
    obstacles = models.JSONField(default=list, blank=True)  # {"message", "classes"}
    impossible = models.BooleanField(default=False)
    own_edits = models.JSONField(default=list, blank=True)  # the history entries that it wrote

    def __str__(self) -> str:
        return "; ".join(one["words"] for one in self.happenings) or str(_("The term has changed"))


class RepairDraft(models.Model):
    """`key` names the point that was applied."""

    job = models.ForeignKey(RepairJob, models.CASCADE, related_name="drafts")
    key = models.CharField(max_length=16)
    version = models.OneToOneField(Timetable, models.CASCADE, related_name="repair")

    def __str__(self) -> str:
        return str(self.version)
