"""A course in a planner's terms: "3 hours a week, 2 lectures, seminars of 25"."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from solver.model.time import SLOT_MINUTES
from timetabling.domain.text import fold
from timetabling.models import Cohort, DatePattern, Feature, Instructor

MOST_STUDENTS = 100_000
MOST_GROUPS = 200
MOST_MEETINGS = 7
MOST_HOURS = 84
MOST_KINDS = 10
KIND_LENGTH = 60
SHORTEST, LONGEST = 15, 12 * 60  # minutes of one meeting


@dataclass(frozen=True, kw_only=True)
class Teaching:
    """One kind of teaching. `hours` are what a student has in a week, with the breaks."""

    name: str
    hours: float
    meetings: int = 1
    same_time: bool = False
    group_size: int | None = None
    instructors: Sequence[Instructor] = ()
    date_patterns: Sequence[DatePattern] = ()
    every_other_week: bool = False
    room_count: int = 1
    features: Sequence[Feature] = ()

    @property
    def minutes(self) -> int:
        return SLOT_MINUTES * round(60 * self.hours / self.meetings / SLOT_MINUTES)

    @property
    def classes_per_group(self) -> int:
        return 1 if self.same_time else self.meetings

    def limit(self, students: int) -> int:
        return min(students, self.group_size or students)

    def groups(self, students: int) -> int:
        return math.ceil(students / self.limit(students))

    def teachers(self, group: int, groups: int) -> Sequence[Instructor]:
        """Several instructors take the groups in turn, and teach together if they are more."""
        if len(self.instructors) >= groups:
            return self.instructors[group::groups]
        return [self.instructors[group % len(self.instructors)]] if self.instructors else []

    def check(self, students: int) -> None:
        if not math.isfinite(self.hours):
            raise ValidationError({"hours": _("Give a number of hours.")})
        if not SHORTEST <= self.minutes <= LONGEST:
            message = _(
                "A meeting would last %(minutes)d minutes. Choose hours and meetings that give"
                " from 15 minutes to 12 hours."
            )
            raise ValidationError({"hours": message % {"minutes": self.minutes}})
        if self.groups(students) > MOST_GROUPS:
            message = _("That makes %(groups)d groups, and the most is %(most)d. Enlarge them.")
            counts = {"groups": self.groups(students), "most": MOST_GROUPS}
            raise ValidationError({"group_size": message % counts})
        if self.features and not self.room_count:
            message = _("Teaching without a room cannot need a room's features. Choose one.")
            raise ValidationError({"features": message})
        if self.every_other_week and self.date_patterns:
            message = _("Choose date patterns or every other week, not both.")
            raise ValidationError({"date_patterns": message})


@dataclass(frozen=True, kw_only=True)
class Plan:
    students: int
    teaching: Sequence[Teaching]
    cohorts: Sequence[Cohort] = ()

    def check(self, taken: Sequence[str] = ()) -> None:
        """`taken` names the subparts that are there already."""
        if not self.teaching:
            raise ValidationError(_("Give the hours a week of at least one kind of teaching."))
        names = set(map(fold, taken))
        for kind in self.teaching:
            kind.check(self.students)
            if fold(kind.name) in names:
                message = _("There is already teaching called “%s”. Give this one another name.")
                raise ValidationError(message % kind.name)
            names.add(fold(kind.name))
