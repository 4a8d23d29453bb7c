"""Preferences on times and rooms, set on a subpart, an instructor or a class.

Those on times can also be set on a cohort.
"""

from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import Weekly, exactly_one_of
from timetabling.models.courses import Class, Subpart
from timetabling.models.instructors import Instructor
from timetabling.models.patterns import TimePattern
from timetabling.models.rooms import Building, Feature, Room, RoomGroup
from timetabling.models.students import Cohort
from timetabling.models.terms import Term
from timetabling.snapshot.levels import Level

LEVELS = [
    (Level.REQUIRED.value, _("required")),
    (Level.STRONGLY_PREFERRED.value, _("strongly preferred")),
    (Level.PREFERRED.value, _("preferred")),
    (Level.NEUTRAL.value, _("neutral")),
    (Level.DISCOURAGED.value, _("discouraged")),
    (Level.STRONGLY_DISCOURAGED.value, _("strongly discouraged")),
    (Level.PROHIBITED.value, _("prohibited")),
]


class Preference(models.Model):
    term = models.ForeignKey(Term, models.CASCADE)
    subpart = models.ForeignKey(Subpart, models.CASCADE, null=True, blank=True)
    instructor = models.ForeignKey(Instructor, models.CASCADE, null=True, blank=True)
    klass = models.ForeignKey(Class, models.CASCADE, null=True, blank=True)
    level = models.SmallIntegerField(_("preference"), choices=LEVELS)

    class Meta:
        abstract = True
        constraints = [exactly_one_of("subpart", "instructor", "klass", name="%(class)s_owner")]

    def __str__(self) -> str:
        return f"{self.subpart or self.instructor or self.klass}: {self.get_level_display()}"


class TimePreference(Preference, Weekly):
    """A block of the week or, with a `time_pattern`, that pattern's cell at `days` and `start`."""

    time_pattern = models.ForeignKey(TimePattern, models.CASCADE, null=True, blank=True)
    cohort = models.ForeignKey(Cohort, models.CASCADE, null=True, blank=True)

    class Meta(Preference.Meta):
        default_related_name = "time_preferences"
        constraints = [
            exactly_one_of("subpart", "instructor", "klass", "cohort", name="timepreference_owner")
        ]

    def __str__(self) -> str:
        return f"{self.cohort}: {self.get_level_display()}" if self.cohort else super().__str__()


class RoomPreference(Preference):
    room = models.ForeignKey(Room, models.CASCADE, null=True, blank=True)
    building = models.ForeignKey(Building, models.CASCADE, null=True, blank=True)
    feature = models.ForeignKey(Feature, models.CASCADE, null=True, blank=True)
    group = models.ForeignKey(RoomGroup, models.CASCADE, null=True, blank=True)

    class Meta(Preference.Meta):
        default_related_name = "room_preferences"
        constraints = [
            *Preference.Meta.constraints,
            exactly_one_of("room", "building", "feature", "group", name="roompreference_target"),
        ]
