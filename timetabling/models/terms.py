"""A term, its settings, its holidays and its departments."""

from datetime import date, timedelta
from zoneinfo import available_timezones

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.model import Distances
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, WHOLE_WEEK
from timetabling.models.base import NAME_LENGTH, TermItem
from timetabling.snapshot.calendar import count_weeks, monday_of
from timetabling.snapshot.levels import Level

NOT_NEGATIVE = [MinValueValidator(0.0)]
USUAL = Distances()
MOST_WEEKS = 104
WISHED = [
    (Level.NEUTRAL.value, _("Off")),
    (Level.PREFERRED.value, _("Preferred")),
    (Level.STRONGLY_PREFERRED.value, _("Strongly preferred")),
]
WISHED_OR_REQUIRED = [*WISHED, (Level.REQUIRED.value, _("Required"))]


def _between(least: int, most: int, default: int) -> "models.PositiveSmallIntegerField[int, int]":
    limits = [MinValueValidator(least), MaxValueValidator(most)]
    return models.PositiveSmallIntegerField(default=default, validators=limits)


def validate_time_zone(name: str) -> None:
    if name not in available_timezones():
        raise ValidationError(_("Name a time zone such as Europe/Prague."), code="invalid")


class Term(models.Model):
    name = models.CharField(_("name"), max_length=NAME_LENGTH, unique=True)
    time_zone = models.CharField(
        _("time zone"), max_length=64, default="UTC", validators=[validate_time_zone]
    )
    starts_on = models.DateField(_("first day"))
    ends_on = models.DateField(_("last day"))
    created_at = models.DateTimeField(auto_now_add=True)
    requires_sign_in = models.BooleanField(
        _("only those signed in can view the published timetable"), default=False
    )

    # The format of the imported file, and what that file calls its problem.
    source_format = models.CharField(max_length=20, blank=True)
    source_name = models.CharField(max_length=NAME_LENGTH, blank=True)
    days = models.PositiveSmallIntegerField(
        _("days in a week"), default=7, validators=[MinValueValidator(1), MaxValueValidator(7)]
    )
    periods = models.JSONField(_("start slots of numbered periods"), default=list, blank=True)
    overbooking = models.BooleanField(_("stretch the limits of full courses"), default=False)

    separate_from_parents = models.BooleanField(_("no class overlaps its parent"), default=True)
    link_sole_classes = models.BooleanField(
        _("a course's classes without an alternative can all be attended"), default=True
    )
    spread_subparts = models.BooleanField(_("spread each subpart's classes"), default=True)

    optional_importance = models.FloatField(
        _("weight of a conflict with an optional course"),
        default=0.2,
        validators=[*NOT_NEGATIVE, MaxValueValidator(0.99)],  # 1 marks the other courses
    )

    # Time patterns offer only the times within these. Times of day are slots.
    teaching_days = _between(1, WHOLE_WEEK, default=WHOLE_WEEK)
    day_starts = _between(0, SLOTS_PER_DAY, default=0)
    day_ends = _between(0, SLOTS_PER_DAY, default=SLOTS_PER_DAY)
    daytime_ends = _between(0, SLOTS_PER_DAY, default=SLOTS_PER_DAY)  # later is discouraged
    spare_equipment = models.BooleanField(_("keep rare rooms for who needs them"), default=False)

    # What makes a good day; `snapshot.good_days` turns them into rules.
    student_compact = models.SmallIntegerField(choices=WISHED, default=0)
    student_lunch = models.SmallIntegerField(choices=WISHED_OR_REQUIRED, default=0)
    student_load = models.SmallIntegerField(choices=WISHED_OR_REQUIRED, default=0)
    student_hours = _between(1, 24, default=6)
    instructor_compact = models.SmallIntegerField(choices=WISHED, default=0)
    instructor_lunch = models.SmallIntegerField(choices=WISHED_OR_REQUIRED, default=0)
    instructor_load = models.SmallIntegerField(choices=WISHED_OR_REQUIRED, default=0)
    instructor_hours = _between(1, 24, default=6)
    lunch_starts = _between(0, SLOTS_PER_DAY, default=132)
    lunch_ends = _between(0, SLOTS_PER_DAY, default=168)
    lunch_minutes = _between(5, 240, default=30)

    # A term with bells is a school's. Each is the minutes at which a period starts and ends.
    bells = models.JSONField(_("bell times"), default=list, blank=True)
    long_break = _between(1, 240, default=25)  # in minutes; no lesson runs over one
    spread_lessons = models.SmallIntegerField(
        choices=WISHED_OR_REQUIRED, default=Level.STRONGLY_PREFERRED.value
    )

    # One for each field of solver.model.Weights, and of solver.model.Distances.
    weight_time = models.FloatField(default=1, validators=NOT_NEGATIVE)
    weight_room = models.FloatField(default=1, validators=NOT_NEGATIVE)
    weight_distribution = models.FloatField(default=1, validators=NOT_NEGATIVE)
    weight_student = models.FloatField(default=1, validators=NOT_NEGATIVE)
    weight_instructor = models.FloatField(default=1, validators=NOT_NEGATIVE)
    weight_spread = models.FloatField(default=1, validators=NOT_NEGATIVE)
    weight_avoidable_conflict = models.FloatField(default=1, validators=NOT_NEGATIVE)
    weight_distance_conflict = models.FloatField(default=1, validators=NOT_NEGATIVE)
    metres_per_minute = models.FloatField(
        default=USUAL.metres_per_minute, validators=[MinValueValidator(1.0)]
    )
    discouraged_over = models.FloatField(default=USUAL.discouraged_over, validators=NOT_NEGATIVE)
    strongly_discouraged_over = models.FloatField(
        default=USUAL.strongly_discouraged_over, validators=NOT_NEGATIVE
    )
    prohibited_over = models.FloatField(default=USUAL.prohibited_over, validators=NOT_NEGATIVE)

    class Meta:
        ordering = ["-starts_on", "name"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(ends_on__gte=models.F("starts_on")),
                name="term_dates_in_order",
                violation_error_message=_("The last day is before the first."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        errors = {}
        if self.starts_on and self.ends_on:
            if self.ends_on < self.starts_on:
                errors["ends_on"] = _("The last day is before the first.")
            elif self.weeks > MOST_WEEKS or not 1900 <= self.starts_on.year <= 2200:
                errors["ends_on"] = _("Check the years: a term lasts two years at most.")
        if self.day_ends - self.day_starts < 60 // SLOT_MINUTES:
            errors["day_ends"] = _("End the teaching day at least an hour after it starts.")
        if (self.lunch_ends - self.lunch_starts) * SLOT_MINUTES < self.lunch_minutes:
            errors["lunch_ends"] = _("The break does not fit. End later, or shorten the break.")
        if errors:
            raise ValidationError(errors)

    @property
    def first_monday(self) -> date:
        return monday_of(self.starts_on)

    @property
    def weeks(self) -> int:
        return count_weeks(self.starts_on, self.ends_on)

    def date_of(self, day: int) -> date:
        """The date that a bit of a date mask stands for."""
        return self.first_monday + timedelta(days=day)


class Holiday(models.Model):
    """Days on which no class meets, both ends included."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="holidays")
    name = models.CharField(_("name"), max_length=NAME_LENGTH)
    starts_on = models.DateField(_("first day"))
    ends_on = models.DateField(_("last day"))

    class Meta:
        ordering = ["starts_on"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(ends_on__gte=models.F("starts_on")),
                name="holiday_dates_in_order",
                violation_error_message=_("The last day is before the first."),
            )
        ]

    def __str__(self) -> str:
        return self.name


class Department(TermItem):
    term = models.ForeignKey(Term, models.CASCADE, related_name="departments")
