"""The fields that many endpoints share: ids, clock times, day names and dates."""

from typing import Any

from django.db.models import BigIntegerField
from django.utils.translation import gettext as _
from rest_framework import serializers

from solver.model.time import DAY_NAMES, bits, clock, mask_of, names_of_days
from timetabling.domain.wishes.words import slot_of

LARGEST_ID = BigIntegerField.MAX_BIGINT


def id_field(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=LARGEST_ID, **options)


def related(model: Any, **options: Any) -> Any:
    rows = model.objects.all()
    return serializers.PrimaryKeyRelatedField(queryset=rows, pk_field=id_field(), **options)


class Strict(serializers.Serializer):
    """Unknown fields are refused, since ignoring one could change more than was meant."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := set(data) - set(self.fields)):
            message = _("Use one of: %s.") % ", ".join(self.fields)
            raise serializers.ValidationError({name: [message] for name in unknown})
        return super().to_internal_value(data)


class ClockField(serializers.CharField):
    def to_internal_value(self, data: Any) -> Any:
        return slot_of(super().to_internal_value(data))

    def to_representation(self, value: Any) -> str:
        return clock(value)


class DaysField(serializers.ListField):
    child = serializers.ChoiceField(DAY_NAMES)

    def to_internal_value(self, data: Any) -> Any:
        return mask_of(map(DAY_NAMES.index, super().to_internal_value(data)))

    def to_representation(self, data: Any) -> list[str]:
        return names_of_days(data)


class DatesField(serializers.ListField):
    """Reads dates, and writes a mask of the `term` in the context."""

    child = serializers.DateField()

    def to_representation(self, data: Any) -> list[str]:
        return [self.context["term"].date_of(day).isoformat() for day in bits(data)]
