"""The search for hard rules that contradict one another."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.jobs import Job
from timetabling.models.terms import Term
from timetabling.models.workers import Queue

LONGEST_DIAGNOSIS = 60 * 60


class Diagnosis(Job):
    """Its result is held by value, as the term was when it ran."""

    TASK = "termplan.diagnose"
    QUEUE = Queue.SHORT

    class Phase(models.TextChoices):
        LOADING = "loading", _("Loading the term")
        PLACING = "placing", _("Placing as many classes as possible")
        PROVING = "proving", _("Finding out why the rest do not fit")

    class Verdict(models.TextChoices):
        POSSIBLE = "possible", _("Every class can be placed")
        CONTRADICTION = "contradiction", _("Some hard rules contradict each other")
        UNDECIDED = "undecided", _("No answer yet")

    term = models.ForeignKey(Term, models.CASCADE, related_name="diagnoses")
    seconds = models.PositiveIntegerField(
        _("time limit in seconds"),
        default=60,
        validators=[MinValueValidator(1), MaxValueValidator(LONGEST_DIAGNOSIS)],
    )
    phase = models.CharField(max_length=10, choices=Phase, blank=True)
    verdict = models.CharField(max_length=15, choices=Verdict, blank=True)
    minimal = models.BooleanField(default=False)
    classes = models.JSONField(default=list, blank=True)  # {"id", "name", "options"}
    rules = models.JSONField(default=list, blank=True)  # {"message", "remedy", "classes"}

    def __str__(self) -> str:
        return f"{self.term}: {self.get_state_display()}"
