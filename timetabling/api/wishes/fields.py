"""Slots, masks and levels as clock times, day names and words."""

from typing import Any

from rest_framework import serializers

from solver.model.time import DAY_NAMES, bits, clock, mask_of
from timetabling.domain.wishes.words import slot_of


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
        return [DAY_NAMES[day] for day in bits(data)]


class DatesField(serializers.ListField):
    """Reads dates, and writes a mask of the `term` in the context."""

    child = serializers.DateField()

    def to_representation(self, data: Any) -> list[str]:
        return [self.context["term"].date_of(day).isoformat() for day in bits(data)]
