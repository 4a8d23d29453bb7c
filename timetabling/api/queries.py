"""Query parameters that several views take."""

from rest_framework import serializers

from timetabling.api.fields import id_field
from timetabling.domain.sheets.browsing import CLASS_FILTERS, FINDING_FILTERS
from timetabling.models import Subject


class TermQuery(serializers.Serializer):
    term = id_field(required=False)


class SearchQuery(serializers.Serializer):
    q = serializers.CharField(default="", allow_blank=True, help_text="Words to search for.")


class SubjectQuery(SearchQuery):
    kind = serializers.ChoiceField(Subject.Kind.values, required=False)


class ClassQuery(SearchQuery):
    only = serializers.ChoiceField(
        CLASS_FILTERS,
        required=False,
        help_text="`time`, `room` and `distribution`: those that lose by it, worst first.",
    )


class FindingQuery(serializers.Serializer):
    only = serializers.ChoiceField(list(FINDING_FILTERS), required=False)


class WeekQuery(serializers.Serializer):
    kind = serializers.ChoiceField(Subject.Kind.values)
    subject = id_field()
    week = serializers.IntegerField(
        required=False, min_value=1, help_text="From 1. Without it, the whole term."
    )
