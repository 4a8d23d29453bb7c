"""Capacity studies: questions about a term's rooms and hours, and their answers."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.jobs import LONGEST_SOLVE, Job
from timetabling.models.terms import Term


class StudyJob(Job):
    """Its result is held by value, as the term was at `read_at`."""

    TASK = "termplan.study"

    class Question(models.TextChoices):
        GIVE_UP = "give-up", _("Which of our rooms can we give up?")
        CLOSE = "close", _("What does closing a building, or some rooms, cost?")
        END_EARLY = "end-early", _("What if teaching ends earlier?")
        GROWTH = "growth", _("What if enrollment grows?")
        COMBINED = "combined", _("What if several of these happen together?")
        SEATS = "seats", _("How few seats do we need?")
        PERIODS = "periods", _("How few teaching periods do we need?")
        SEATS_QUALITY = "seats-quality", _("How much better is the timetable with more seats?")
        PERIODS_QUALITY = "periods-quality", _("How much better is it with longer days?")
        SEATS_PERIODS = "seats-periods", _("How many seats do longer days save?")

    term = models.ForeignKey(Term, models.CASCADE, related_name="studies")
    question = models.CharField(max_length=20, choices=Question)
    conditions = models.JSONField(default=dict, blank=True)  # see `domain.studies.questions`
    words = models.TextField(blank=True)  # the conditions, by name
    seconds = models.PositiveIntegerField(
        _("time limit in seconds"),
        default=120,
        validators=[MinValueValidator(1), MaxValueValidator(LONGEST_SOLVE)],
    )
    read_at = models.DateTimeField(null=True, blank=True)
    result = models.JSONField(null=True, blank=True)  # see `domain.studies.results`

    def __str__(self) -> str:
        return str(self.get_question_display())


class StudyTimetable(models.Model):
    """The classes of the point with this `number`. See `domain.studies.timetables`."""

    job = models.ForeignKey(StudyJob, models.CASCADE, related_name="timetables")
    number = models.PositiveIntegerField()
    classes = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"{self.job} {self.number}"
