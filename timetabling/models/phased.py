"""Planning in three phases: its settings, its jobs, and the groups that a plan is made for."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.phased.model import Parameters
from timetabling.models.jobs import LONGEST_SOLVE, Job
from timetabling.models.students import Student
from timetabling.models.terms import Term
from timetabling.models.timetables import Timetable
from timetabling.models.workers import Queue

USUAL = Parameters()
MOST_SETTING = 1000


def _from(least: int, most: int = MOST_SETTING) -> list[MinValueValidator | MaxValueValidator]:
    return [MinValueValidator(least), MaxValueValidator(most)]


class PhasedSettings(models.Model):
    """The solver's `Parameters`, under their names, and the pairs of subjects to leave out."""

    term = models.OneToOneField(Term, models.CASCADE, related_name="phased_settings")
    isolation_weight = models.FloatField(
        _("cost of an isolated lecture"),
        help_text=_("A group has nothing in the period before it, or in the one after."),
        default=USUAL.isolation_weight,
        validators=_from(0),
    )
    mix_weight = models.FloatField(
        _("cost of each second subject in a section"),
        help_text=_("Raise it to keep students of the same two subjects together."),
        default=USUAL.mix_weight,
        validators=_from(0),
    )
    parallel_cap = models.PositiveSmallIntegerField(
        _("most sections of one course at once"),
        help_text=_("A low number spreads them over the week, so that rooms are easier to find."),
        default=USUAL.parallel_cap,
        validators=_from(1),
    )
    quantum_size = models.PositiveSmallIntegerField(
        _("students in a group"),
        help_text=_("Smaller groups fill the sections better, and take longer to solve."),
        default=USUAL.quantum_size,
        validators=_from(1),
    )
    target_credits = models.FloatField(
        _("ECTS to give each student"),
        help_text=_("Main lectures come on top. Students may choose further courses themselves."),
        default=USUAL.target_credits,
        validators=_from(1),
    )
    term_credits = models.FloatField(
        _("ECTS in a full term"),
        help_text=_("A student's ECTS so far, divided by this, give their term of study."),
        default=USUAL.term_credits,
        validators=_from(1),
    )
    degree_credits = models.FloatField(
        _("ECTS in the whole degree"),
        help_text=_("Those within one term of this are the first to get the places left."),
        default=USUAL.degree_credits,
        validators=_from(1),
    )
    late_threshold = models.FloatField(
        _("ECTS that make a pass late"),
        help_text=_("A pass is late if the student first passed more ECTS of later courses."),
        default=USUAL.late_threshold,
        validators=_from(0),
    )
    dropped_pairs = models.JSONField(default=list, blank=True)  # two subjects' codes, sorted

    class Meta:
        verbose_name = verbose_name_plural = _("settings of the three phases")

    def __str__(self) -> str:
        return str(self._meta.verbose_name).capitalize()


class PhasedJob(Job):
    """One run of one step. Its result is held by value: see `domain.phased`."""

    TASK = "termplan.phased"

    class Step(models.TextChoices):
        ALIGN = "align", _("Align the main lectures")
        PLAN = "plan", _("Timetable the sections")
        ALLOCATE = "allocate", _("Allocate the students")

    class Phase(models.TextChoices):
        LOADING = "loading", _("Loading the term")
        SEARCHING = "searching", _("Searching")
        REMEDIES = "remedies", _("No conflict-free plan so far. Trying remedies")
        SAVING = "saving", _("Saving")

    term = models.ForeignKey(Term, models.CASCADE, related_name="phased_jobs")
    step = models.CharField(max_length=10, choices=Step)
    seconds = models.PositiveIntegerField(
        _("time limit in seconds"), default=60, validators=_from(1, LONGEST_SOLVE)
    )
    seed = models.PositiveIntegerField(default=0, validators=[MaxValueValidator(2**31 - 1)])
    start = models.ForeignKey(  # the plan whose places are allocated
        Timetable, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    phase = models.CharField(max_length=10, choices=Phase, blank=True)
    progress = models.JSONField(default=list, blank=True)  # as a solve's; unplaced: missed courses
    read_at = models.DateTimeField(null=True, blank=True)
    fingerprint = models.CharField(max_length=64, blank=True)  # of the data that it read
    result = models.JSONField(null=True, blank=True)
    details = models.JSONField(default=dict, blank=True)  # what is long, or only for later steps
    version = models.ForeignKey(Timetable, models.SET_NULL, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return str(self.get_step_display())

    @property
    def queue(self) -> Queue:
        return Queue.LONG if self.step == self.Step.PLAN else Queue.SHORT


class StudentGroup(models.Model):
    """Expected students who are planned as one, and for whom `student` stands in.

    That student is generated and retired, so only the versions that seat it know of it.
    """

    student = models.OneToOneField(Student, models.CASCADE, related_name="group")
    subjects = models.JSONField()  # two codes
    study_term = models.PositiveSmallIntegerField()
    size = models.PositiveSmallIntegerField()

    def __str__(self) -> str:
        return str(self.student)
