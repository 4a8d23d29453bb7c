"""What the scorer found in a version, stored so that no page has to score it again."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from timetabling.models.sheets import Entry, Sheet, Subject
from timetabling.models.timetables import Timetable


class Report(Sheet):
    """`hard` counts broken hard rules and unplaced classes."""

    version = models.OneToOneField(Timetable, models.CASCADE, related_name="report")
    total = models.FloatField()
    lower_bound = models.FloatField(null=True)  # from the solve; the next report goes without
    hard = models.PositiveIntegerField()
    classes = models.PositiveIntegerField()
    unplaced = models.PositiveIntegerField()
    criteria = models.JSONField()  # {"name", "cost", "weight"}
    # Weighted students: "all", "overlap", "distance", "hard" and "avoidable".
    conflicts = models.JSONField()
    figures = models.JSONField(default=dict)  # the fields of `domain.figures.Figures`
    read_at = models.DateTimeField(default=timezone.now)  # when the term was read, to score it
    version_at = models.DateTimeField(null=True)  # the version's `updated_at` then
    # Each report of a version hands these on to the next.
    made_at = models.DateTimeField(default=timezone.now)  # when the term was read, to make it
    evictions = models.JSONField(default=dict)  # see `domain.findings.Evictions`
    before_edits = models.JSONField(null=True)  # see `domain.rescoring.summary_of`

    unscorable = ""  # why the term as it is now gave no newer report

    def __str__(self) -> str:
        return str(self.version)

    @property
    def broken(self) -> int:
        return self.hard - self.unplaced

    @property
    def proven_optimal(self) -> bool:
        return self.lower_bound == self.total


class Finding(models.Model):
    """One thing wrong with a version, worst first within its kind.

    `amount` is a penalty before its weight, the students in a conflict, or the share of an
    unplaced class's placements that a blocker rules out. An `avoidable` blocker rules out none:
    its share is of those that are free. `by_edit` says that an edit of the term caused it.
    """

    class Kind(models.TextChoices):
        BROKEN = "broken", _("Broken hard rule")
        PENALISED = "penalised", _("Penalised rule")
        CONFLICT = "conflict", _("Student conflict")
        BLOCKER = "blocker", _("Keeps a class out")

    report = models.ForeignKey(Report, models.CASCADE, related_name="findings")
    kind = models.CharField(max_length=10, choices=Kind)
    key = models.TextField(default="")  # the same in each report that finds the same thing
    criterion = models.CharField(max_length=20, blank=True)
    message = models.TextField(blank=True)
    amount = models.FloatField(null=True)
    entries = models.ManyToManyField(Entry, related_name="findings")
    blocks = models.ForeignKey(Entry, models.CASCADE, null=True, related_name="blockers")
    by_distance = models.BooleanField(default=False)
    avoidable = models.BooleanField(default=False)
    by_edit = models.BooleanField(default=False)
    overridden_by = models.TextField(default="")  # who broke it by hand, knowingly
    evictions = models.PositiveBigIntegerField(default=0)  # by a blocker, during the solve
    students = models.JSONField(default=list)  # the first few in a conflict: {"id", "name"}

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.message or self.get_kind_display()


class Loss(models.Model):
    """The penalties of a class above the least that it could have. Most classes have no row."""

    entry = models.OneToOneField(Entry, models.CASCADE, related_name="loss")
    time = models.FloatField(default=0)
    room = models.FloatField(default=0)
    distribution = models.FloatField(default=0)

    def __str__(self) -> str:
        return str(self.entry)


class Walk(models.Model):
    """Two classes that an instructor teaches one straight after the other, on `days`."""

    report = models.ForeignKey(Report, models.CASCADE, related_name="walks")
    instructor = models.BigIntegerField()
    name = models.TextField()
    first = models.ForeignKey(Entry, models.CASCADE, related_name="+")
    second = models.ForeignKey(Entry, models.CASCADE, related_name="+")
    days = models.PositiveSmallIntegerField()
    changes_room = models.BooleanField()
    metres = models.FloatField()
    minutes_needed = models.PositiveBigIntegerField()
    minutes_free = models.PositiveIntegerField()
    penalty = models.FloatField()
    too_far = models.BooleanField()
    search = models.TextField()

    def __str__(self) -> str:
        return self.name


class CurriculumConflict(models.Model):
    """Students of a classification or a double major who cannot attend both of two courses.

    `kind`, `ref` and `name` are those of its `Subject`. `core` says that both courses are
    compulsory or elective for these students.
    """

    report = models.ForeignKey(Report, models.CASCADE, related_name="curriculum_conflicts")
    kind = models.CharField(max_length=20, choices=Subject.Kind)
    ref = models.BigIntegerField()
    name = models.TextField()
    curriculum = models.TextField()
    courses = models.JSONField()  # two of {"id", "name"}
    classes = models.JSONField()  # pairs of entries' `ref`
    students = models.FloatField()
    core = models.BooleanField()
    search = models.TextField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name
