"""Curricula: which courses the students of each programme and year are expected to take."""

from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.enrollment.model import MAX_STUDENTS
from timetabling.models.base import CODE_LENGTH, NAME_LENGTH, Named, TermItem, exactly_one_of
from timetabling.models.courses import Class
from timetabling.models.students import Student
from timetabling.models.terms import NOT_NEGATIVE, Department, Term
from timetabling.snapshot.curricula import projected

MOST_STUDENTS = MAX_STUDENTS


class Curriculum(TermItem):
    """`revision` rises with each save, so that a save from an older copy can be refused."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="curricula")
    academic_area = models.CharField(_("academic area"), max_length=NAME_LENGTH, blank=True)
    majors = models.JSONField(_("majors"), default=list, blank=True)
    department = models.ForeignKey(
        Department, models.SET_NULL, null=True, blank=True, related_name="curricula"
    )
    history_weight = models.FloatField(
        _("weight of last year"), default=0.5, validators=[*NOT_NEGATIVE, MaxValueValidator(1.0)]
    )
    reserved_classes = models.ManyToManyField(Class, blank=True, related_name="reserved_for")
    revision = models.PositiveIntegerField(default=1)
    updated_at = models.DateTimeField(auto_now=True)
    updated_by = models.CharField(max_length=NAME_LENGTH, blank=True)

    class Meta(TermItem.Meta):
        verbose_name_plural = "curricula"


class Classification(Named):
    """A year or semester of a curriculum. `students` holds the real and the generated ones.

    `fingerprint` identifies the input that its students were last generated from, and `distance`
    is how far their overlaps were from the targets.
    """

    curriculum = models.ForeignKey(Curriculum, models.CASCADE, related_name="classifications")
    position = models.PositiveIntegerField(default=0)
    last_like = models.PositiveIntegerField(_("last-like enrollment"), null=True, blank=True)
    projection = models.FloatField(
        _("percentage of last-like to expect"), null=True, blank=True, validators=NOT_NEGATIVE
    )
    requested = models.PositiveIntegerField(_("requested enrollment"), null=True, blank=True)
    students = models.ManyToManyField(Student, blank=True, related_name="classifications")
    fingerprint = models.CharField(max_length=64, blank=True)
    distance = models.PositiveIntegerField(null=True, blank=True)

    class Meta(Named.Meta):
        ordering = ["position", "id"]

    @property
    def projected(self) -> int | None:
        return projected(self.last_like, self.projection)

    @property
    def planned(self) -> int:
        """The students to plan for, unless its real students or double majors are more."""
        return (self.projected or 0) if self.requested is None else self.requested


class CourseGroup(models.Model):
    class Kind(models.TextChoices):
        TOGETHER = "together", _("Taken together")
        ONE_OF = "one_of", _("One of")

    curriculum = models.ForeignKey(Curriculum, models.CASCADE, related_name="groups")
    name = models.CharField(_("name"), max_length=CODE_LENGTH)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["curriculum", "kind", "name"], name="one_course_group")
        ]

    def __str__(self) -> str:
        return self.name


class CurriculumCourse(models.Model):
    """A row of the grid. `code` names an offering or a cross-listing, which may not exist."""

    class Role(models.TextChoices):
        COMPULSORY = "compulsory", _("Compulsory")
        ELECTIVE = "elective", _("Elective")
        OPTIONAL = "optional", _("Optional")

    curriculum = models.ForeignKey(Curriculum, models.CASCADE, related_name="courses")
    position = models.PositiveIntegerField(default=0)
    code = models.CharField(_("course"), max_length=CODE_LENGTH)
    role = models.CharField(_("role"), max_length=10, choices=Role, blank=True)
    groups = models.ManyToManyField(CourseGroup, blank=True, related_name="courses")

    class Meta:
        ordering = ["position", "id"]
        constraints = [
            models.UniqueConstraint(fields=["curriculum", "code"], name="one_curriculum_course")
        ]

    def __str__(self) -> str:
        return self.code


class CourseDemand(models.Model):
    """A cell of the grid: a percentage of the classification, or a head count."""

    course = models.ForeignKey(CurriculumCourse, models.CASCADE, related_name="demands")
    classification = models.ForeignKey(Classification, models.CASCADE, related_name="demands")
    percent = models.FloatField(
        null=True, blank=True, validators=[*NOT_NEGATIVE, MaxValueValidator(100.0)]
    )
    heads = models.PositiveIntegerField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["course", "classification"], name="one_course_demand"),
            exactly_one_of("percent", "heads", name="coursedemand_unit"),
        ]

    def __str__(self) -> str:
        return str(self.heads) if self.percent is None else f"{self.percent:.10g}%"


class PastEnrollment(models.Model):
    """A course that a student of the classification took in the last-like term. Both are codes."""

    classification = models.ForeignKey(Classification, models.CASCADE, related_name="history")
    student = models.CharField(_("student"), max_length=CODE_LENGTH)
    course = models.CharField(_("course"), max_length=CODE_LENGTH)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.student}: {self.course}"


class Combination(models.Model):
    """An allowed double major: so many students follow both classifications, and count in each."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="combinations")
    first = models.ForeignKey(Classification, models.CASCADE, related_name="combinations_first")
    second = models.ForeignKey(Classification, models.CASCADE, related_name="combinations_second")
    students = models.PositiveIntegerField(
        _("students"), validators=[MaxValueValidator(MOST_STUDENTS)]
    )
    fingerprint = models.CharField(max_length=64, blank=True)
    distance = models.PositiveIntegerField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["first", "second"], name="one_combination")]

    def __str__(self) -> str:
        return " + ".join(f"{c.curriculum.code} {c.code}" for c in (self.first, self.second))
