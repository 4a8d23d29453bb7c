"""Time patterns, date patterns and holidays."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from rest_framework import serializers

from timetabling.api.entities import EntityViewSet
from timetabling.api.fields import ClockField, DaysField
from timetabling.domain.wishes.calendar import DATE_PATTERNS, HOLIDAYS, TIME_PATTERNS
from timetabling.domain.wishes.words import dates_in, mask_of_dates
from timetabling.models import DatePattern, Term


class DaySets(serializers.ListField):
    child = DaysField()


class Starts(serializers.ListField):
    child = ClockField()


class TimePatternViewSet(EntityViewSet):
    entity = TIME_PATTERNS
    overrides = {
        "day_sets": DaySets(help_text="The choices. A class meets on all the days of one."),
        "starts": Starts(help_text="Such as 9:30."),
    }


class PatternDates(serializers.ListField):
    child = serializers.DateField()

    def get_attribute(self, instance: DatePattern) -> list[date]:
        return dates_in(instance.term, instance.dates)


def _with_mask(term: Term, values: dict[str, Any], known: int = 0) -> dict[str, Any]:
    if "dates" not in values:
        return values
    try:
        return values | {"dates": mask_of_dates(term, values["dates"], known)}
    except ValidationError as error:
        raise ValidationError({"dates": error}) from error


class DatePatternViewSet(EntityViewSet):
    entity = DATE_PATTERNS
    overrides = {"dates": PatternDates(help_text="Holidays may be among them.")}

    def body(self, kind: type[serializers.Serializer]) -> dict[str, Any]:
        values = super().body(kind)
        return _with_mask(values["term"], values)

    def changes_to(self, row: DatePattern) -> dict[str, Any]:
        return _with_mask(row.term, super().changes_to(row), row.dates)


class HolidayViewSet(EntityViewSet):
    entity = HOLIDAYS
