"""Fields and abstract models that the tables share."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.model import Time
from solver.model.time import SLOTS_PER_DAY, WHOLE_WEEK

CODE_LENGTH = 200
NAME_LENGTH = 255


class DatesField(models.Field):
    """A set of the term's days: an int whose bit 0 is the Monday of the first week.

    No integer column is wide enough, so it is stored as a 0 or 1 for each day, in order.
    """

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *_: Any) -> int | None:
        return None if value is None else int(value[::-1], 2)

    def to_python(self, value: Any) -> int | None:
        if value is None or isinstance(value, int):
            return value
        if not value or set(value) - {"0", "1"}:
            raise ValidationError(_("Give a 0 or a 1 for each day."), code="invalid")
        return self.from_db_value(value)

    def get_prep_value(self, value: Any) -> str | None:
        mask = self.to_python(value)
        return None if mask is None else f"{mask:b}"[::-1]

    def value_to_string(self, obj: models.Model) -> Any:
        return self.get_prep_value(self.value_from_object(obj))


class Named(models.Model):
    """`code` identifies the row in files; `name` is what people read."""

    code = models.CharField(_("code"), max_length=CODE_LENGTH)
    name = models.CharField(_("name"), max_length=NAME_LENGTH, blank=True)

    class Meta:
        abstract = True
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name or self.code


class TermItem(Named):
    """A row whose code is unique in its term. Each subclass declares its `term`."""

    class Meta(Named.Meta):
        abstract = True
        constraints = [models.UniqueConstraint(fields=["term", "code"], name="%(class)s_code")]


class Weekly(models.Model):
    """Days of the week (bit 0 is Monday), and a start and a length in five-minute slots."""

    days = models.PositiveSmallIntegerField(_("days"), validators=[MaxValueValidator(WHOLE_WEEK)])
    start = models.PositiveSmallIntegerField(
        _("start"), validators=[MaxValueValidator(SLOTS_PER_DAY - 1)]
    )
    length = models.PositiveSmallIntegerField(
        _("length"), validators=[MinValueValidator(1), MaxValueValidator(SLOTS_PER_DAY)]
    )

    class Meta:
        abstract = True


class Blocked(Weekly):
    """A time at which something is unavailable: every week, or only on `dates`."""

    dates = DatesField(_("dates"), null=True, blank=True)
    reason = models.CharField(_("reason"), max_length=NAME_LENGTH, blank=True)

    class Meta:
        abstract = True


class Timed(Weekly):
    """A meeting time held by value. `length` includes the break at its end."""

    dates = DatesField(_("dates"))
    break_minutes = models.PositiveSmallIntegerField(_("break in minutes"), default=0)

    class Meta:
        abstract = True

    @property
    def time(self) -> Time:
        return Time(self.days, self.start, self.length, self.dates, self.break_minutes)


def exactly_one_of(*fields: str, name: str) -> models.CheckConstraint:
    condition = models.Q()
    for chosen in fields:
        condition |= models.Q(**{f"{field}__isnull": field != chosen for field in fields})
    return models.CheckConstraint(condition=condition, name=name)
