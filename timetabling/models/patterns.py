"""The dates and the weekly times that classes choose from."""

import math

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY, WHOLE_WEEK
from timetabling.models.base import DatesField, TermItem
from timetabling.models.terms import Term


class DatePattern(TermItem):
    """Days on which a class may meet, such as odd weeks. Holidays are taken out later."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="date_patterns")
    dates = DatesField(_("dates"))


def _all_within(values: object, least: int, most: int) -> bool:
    return isinstance(values, list) and all(type(v) is int and least <= v <= most for v in values)


class TimePattern(TermItem):
    """Such as "2 x 75": each set of days (bit 0 is Monday) at each start slot."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="time_patterns")
    minutes = models.PositiveSmallIntegerField(
        _("minutes of teaching"), validators=[MinValueValidator(1)]
    )
    break_minutes = models.PositiveSmallIntegerField(_("break in minutes"), default=10)
    day_sets = models.JSONField(_("days"))
    starts = models.JSONField(_("start times"))

    def clean(self) -> None:
        minutes = (self.minutes or 0) + (self.break_minutes or 0)
        if not _all_within(self.day_sets, 1, WHOLE_WEEK):
            raise ValidationError({"day_sets": _("Each choice needs at least one day.")})
        if not _all_within(self.starts, 0, SLOTS_PER_DAY - math.ceil(minutes / SLOT_MINUTES)):
            raise ValidationError({"starts": _("Each meeting must end by midnight.")})
