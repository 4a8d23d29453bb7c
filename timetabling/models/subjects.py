"""Double-subject programmes: what planning in three phases knows of courses and students."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.model.time import SLOTS_PER_DAY
from timetabling.models.base import CODE_LENGTH, TermItem
from timetabling.models.courses import Offering
from timetabling.models.students import Student
from timetabling.models.terms import NOT_NEGATIVE, Department, Term

MOST_TERMS = 99
MOST_CREDITS = 2000
CREDITS = [*NOT_NEGATIVE, MaxValueValidator(MOST_CREDITS)]


class StudySubject(TermItem):
    """Such as English or chemistry. Every student takes two."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="study_subjects")
    department = models.ForeignKey(
        Department, models.SET_NULL, null=True, blank=True, related_name="study_subjects"
    )

    class Meta(TermItem.Meta):
        verbose_name = _("subject")
        verbose_name_plural = _("subjects")


class SubjectCourse(models.Model):
    """A course's place in the programme. Without a subject, every student takes it."""

    offering = models.ForeignKey(Offering, models.CASCADE, related_name="subject_courses")
    subject = models.ForeignKey(
        StudySubject, models.CASCADE, null=True, blank=True, related_name="courses"
    )
    study_term = models.PositiveSmallIntegerField(
        _("term of study"), validators=[MinValueValidator(1), MaxValueValidator(MOST_TERMS)]
    )
    ects = models.FloatField(_("ECTS"), validators=CREDITS)
    main = models.BooleanField(_("main lecture"), default=False)
    former_day = models.PositiveSmallIntegerField(  # 0 is Monday
        _("former day"), null=True, blank=True, validators=[MaxValueValidator(6)]
    )
    former_start = models.PositiveSmallIntegerField(
        _("former start"), null=True, blank=True, validators=[MaxValueValidator(SLOTS_PER_DAY - 1)]
    )
    prerequisites = models.ManyToManyField(Offering, blank=True, related_name="needed_for")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["offering"], name="one_subject_course")]

    def __str__(self) -> str:
        return self.offering.title

    def clean(self) -> None:
        if (self.former_day is None) != (self.former_start is None):
            missing = "former_day" if self.former_day is None else "former_start"
            raise ValidationError({missing: _("Give both the day and the time, or neither.")})


class TwoSubjects(models.Model):
    """Without `credits`, they are the sum of the student's exam records."""

    first = models.ForeignKey(
        StudySubject, models.CASCADE, related_name="+", verbose_name=_("first subject")
    )
    second = models.ForeignKey(
        StudySubject, models.CASCADE, related_name="+", verbose_name=_("second subject")
    )
    credits = models.FloatField(_("ECTS so far"), null=True, blank=True, validators=CREDITS)

    class Meta:
        abstract = True

    def clean(self) -> None:
        if self.first_id is not None and self.first_id == self.second_id:
            raise ValidationError({"second": _("Choose two different subjects.")})


class ExpectedStudent(TwoSubjects):
    """Someone known when the timetable is planned. Only their number and progress count."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="expected_students")
    code = models.CharField(_("code"), max_length=CODE_LENGTH)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["term", "code"], name="expectedstudent_code")
        ]

    def __str__(self) -> str:
        return self.code


class Registration(TwoSubjects):
    """A real student, months later, who is to be given places."""

    student = models.ForeignKey(Student, models.CASCADE, related_name="registrations")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["student"], name="one_registration")]

    def __str__(self) -> str:
        return str(self.student)


class ExamRecord(models.Model):
    """A course passed. The student is a code, since most records are of those who have left."""

    offering = models.ForeignKey(Offering, models.CASCADE, related_name="exam_records")
    student = models.CharField(_("student"), max_length=CODE_LENGTH)
    passed_in = models.PositiveSmallIntegerField(  # the student's own count of terms
        _("passed in term"), validators=[MinValueValidator(1), MaxValueValidator(MOST_TERMS)]
    )
    recent = models.BooleanField(_("passed since planning"), default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["student", "offering"], name="one_exam_record")
        ]

    def __str__(self) -> str:
        return f"{self.student}: {self.offering}"
