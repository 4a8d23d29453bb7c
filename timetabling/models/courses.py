"""Offerings and their structure: configurations, subparts and classes."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import Named, TermItem
from timetabling.models.instructors import Instructor
from timetabling.models.patterns import DatePattern, TimePattern
from timetabling.models.terms import NOT_NEGATIVE, Department, Term


class Offering(TermItem):
    """A course, under its controlling name."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="offerings")
    department = models.ForeignKey(
        Department, models.SET_NULL, null=True, blank=True, related_name="offerings"
    )

    @property
    def title(self) -> str:
        named = f" {self.code} " in f" {self.name} "
        return self.name if named else f"{self.code} {self.name}".strip()


class CrossListing(TermItem):
    """Another name under which an offering is taught."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="cross_listings")
    offering = models.ForeignKey(Offering, models.CASCADE, related_name="cross_listings")


class Configuration(Named):
    """One way to take an offering. Each subpart's rooms must seat `limit` students in all."""

    offering = models.ForeignKey(Offering, models.CASCADE, related_name="configurations")
    limit = models.PositiveIntegerField(_("limit"), null=True, blank=True)

    class Meta(Named.Meta):
        constraints = [
            models.UniqueConstraint(fields=["offering", "code"], name="configuration_code")
        ]


class Needs(Named):
    """What a class needs. A field left empty on a class is taken from its subpart."""

    department = models.ForeignKey(
        Department, models.SET_NULL, null=True, blank=True, related_name="%(class)s_set"
    )
    room_count = models.PositiveSmallIntegerField(_("rooms needed"), null=True, blank=True)
    room_ratio = models.FloatField(
        _("seats per student"), null=True, blank=True, validators=NOT_NEGATIVE
    )
    time_patterns = models.ManyToManyField(TimePattern, blank=True, related_name="%(class)s_set")
    date_patterns = models.ManyToManyField(DatePattern, blank=True, related_name="%(class)s_set")

    class Meta(Named.Meta):
        abstract = True


class Subpart(Needs):
    """Alternative classes, such as the seminars, of which a student takes one."""

    configuration = models.ForeignKey(Configuration, models.CASCADE, related_name="subparts")
    parent = models.ForeignKey(
        "self", models.SET_NULL, null=True, blank=True, related_name="children"
    )

    class Meta(Named.Meta):
        constraints = [
            models.UniqueConstraint(fields=["configuration", "code"], name="subpart_code")
        ]


class Class(Needs, TermItem):
    """What gets a time and rooms. Without a subpart it belongs to no course.

    With a `min_limit` its size follows its rooms, from that many students up to `limit`.
    A `committed` class is timetabled elsewhere, and stays at its pin.
    """

    term = models.ForeignKey(Term, models.CASCADE, related_name="classes")
    subpart = models.ForeignKey(
        Subpart, models.CASCADE, null=True, blank=True, related_name="classes"
    )
    parent = models.ForeignKey(
        "self", models.SET_NULL, null=True, blank=True, related_name="children"
    )
    limit = models.PositiveIntegerField(_("limit"), default=0)
    min_limit = models.PositiveIntegerField(_("lowest limit"), null=True, blank=True)
    instructors = models.ManyToManyField(Instructor, blank=True, related_name="classes")
    only_listed_rooms = models.BooleanField(_("use only the listed rooms"), default=False)
    committed = models.BooleanField(_("timetabled elsewhere"), default=False)
    # A school's lesson takes its times from the term's bells, and not from patterns.
    periods = models.PositiveSmallIntegerField(_("periods"), null=True, blank=True)

    class Meta(TermItem.Meta):
        verbose_name_plural = "classes"

    def clean(self) -> None:
        if self.min_limit is not None and self.min_limit > (self.limit or 0):
            raise ValidationError({"min_limit": _("The lowest limit is above the limit.")})
        if self.parent and not (
            self.subpart
            and self.parent.subpart
            and self.parent.subpart != self.subpart
            and self.parent.subpart.configuration_id == self.subpart.configuration_id
        ):
            message = _("Choose a class of another subpart of the same configuration.")
            raise ValidationError({"parent": message})
