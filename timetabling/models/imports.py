"""Imports of files, from the upload to the preview to the change."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import NAME_LENGTH
from timetabling.models.jobs import Job
from timetabling.models.terms import Term
from timetabling.models.workers import Queue


class ImportJob(Job):
    """Runs for each preview, and once more when `confirmed`. Without a term, it makes `name`."""

    TASK = "termplan.import"
    QUEUE = Queue.SHORT

    class Kind(models.TextChoices):
        SPREADSHEETS = "spreadsheets", _("Spreadsheets")
        UNITIME = "unitime", _("UniTime's files")
        PROBLEM = "problem", _("A problem file")

    class DateOrder(models.TextChoices):
        DAY_FIRST = "day-first", _("The day comes first")
        MONTH_FIRST = "month-first", _("The month comes first")

    term = models.ForeignKey(Term, models.CASCADE, null=True, blank=True, related_name="imports")
    name = models.CharField(max_length=NAME_LENGTH, blank=True)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.SPREADSHEETS)
    file_names = models.JSONField(default=list)
    is_long = models.BooleanField(default=False)
    date_order = models.CharField(max_length=20, choices=DateOrder, blank=True)
    remove_missing = models.BooleanField(default=False)
    formulation = models.CharField(max_length=3, default="UD2")
    confirmed = models.BooleanField(default=False)
    applied = models.BooleanField(default=False)

    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    changes = models.JSONField(default=list)
    report = models.JSONField(null=True, blank=True)  # in place of `changes`, for the other kinds
    digest = models.CharField(max_length=64, blank=True)  # of the changes that were previewed
    mistakes = models.JSONField(default=list)
    mistake_count = models.PositiveIntegerField(default=0)
    notes = models.JSONField(default=list)
    question = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{', '.join(self.file_names)}: {self.get_state_display()}"

    @property
    def is_ready(self) -> bool:
        """Whether it has a preview that can be applied."""
        return self.state == self.State.DONE and bool(self.digest) and not self.applied


class ImportFile(models.Model):
    """Kept in the database, which is all that the server and a worker share."""

    job = models.ForeignKey(ImportJob, models.CASCADE, related_name="files")
    name = models.CharField(max_length=NAME_LENGTH)
    data = models.BinaryField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name
