"""Distribution rules."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.errors import InputError
from solver.rules import KINDS
from solver.scoring.wording import join
from timetabling.models.base import CODE_LENGTH, exactly_one_of
from timetabling.models.courses import Class, Subpart
from timetabling.models.instructors import Instructor
from timetabling.models.preferences import LEVELS
from timetabling.models.rooms import Room
from timetabling.models.rule_words import demand_words, member_words
from timetabling.models.students import Cohort
from timetabling.models.terms import NOT_NEGATIVE, Term
from timetabling.snapshot.levels import Level, rule_meaning

Member = Class | Subpart | Instructor | Cohort
NAMED_ROWS = (
    "rooms",
    "members__klass",
    "members__subpart__configuration__offering",
    "members__instructor",
    "members__cohort",
)


class DistributionRule(models.Model):
    """A rule of a kind in `solver.rules.KINDS`, on the classes of its members.

    `penalty` replaces the penalty of a soft level. `rooms` are for kinds that name rooms.
    """

    term = models.ForeignKey(Term, models.CASCADE, related_name="rules")
    code = models.CharField(_("code"), max_length=CODE_LENGTH, blank=True)
    kind = models.CharField(_("kind"), max_length=50)
    parameters = models.JSONField(_("parameters"), default=list, blank=True)
    rooms = models.ManyToManyField(Room, blank=True, related_name="rules")
    level = models.SmallIntegerField(_("preference"), choices=LEVELS, default=Level.REQUIRED.value)
    penalty = models.FloatField(_("penalty"), null=True, blank=True, validators=NOT_NEGATIVE)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        """A sentence. For many rules, prefetch `NAMED_ROWS`."""
        demand = demand_words(self.kind, self.parameters, self.level)
        sentence = f"{member_words(self.named)} {demand}"
        names_rooms = self.pk and "rooms" in KINDS[self.kind].units
        return f"{sentence}: {join([*map(str, self.rooms.all())])}" if names_rooms else sentence

    @property
    def named(self) -> list[Member]:
        return [member.row for member in self.members.all()] if self.pk else []

    def clean(self) -> None:
        try:
            rule_meaning(self.kind, self.parameters, self.level)
        except InputError as error:
            raise ValidationError(str(error)) from error


class RuleMember(models.Model):
    """A class, or all the classes of a subpart, an instructor or a cohort."""

    rule = models.ForeignKey(DistributionRule, models.CASCADE, related_name="members")
    position = models.PositiveIntegerField(default=0)
    klass = models.ForeignKey(Class, models.CASCADE, null=True, blank=True)
    subpart = models.ForeignKey(Subpart, models.CASCADE, null=True, blank=True)
    instructor = models.ForeignKey(Instructor, models.CASCADE, null=True, blank=True)
    cohort = models.ForeignKey(Cohort, models.CASCADE, null=True, blank=True)

    class Meta:
        ordering = ["position", "id"]
        default_related_name = "rule_memberships"
        constraints = [
            exactly_one_of("klass", "subpart", "instructor", "cohort", name="rulemember_target")
        ]

    def __str__(self) -> str:
        return str(self.row)

    @property
    def row(self) -> Member:
        row = self.klass or self.subpart or self.instructor or self.cohort
        assert row
        return row
