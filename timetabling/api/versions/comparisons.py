"""Two versions compared, as JSON."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from timetabling.api.queries import SearchQuery, SubjectQuery
from timetabling.api.sheets import PublicClassSerializer
from timetabling.api.versions.outcomes import AgainstQuery, CountsSerializer, FiguresSerializer
from timetabling.api.versions.reports import ScoreSerializer
from timetabling.domain.versions.comparing import MOVE_FILTERS, Affected
from timetabling.models import Subject


class MovedQuery(AgainstQuery, SearchQuery):
    only = serializers.ChoiceField(list(MOVE_FILTERS), required=False)
    kind = serializers.ChoiceField(Subject.Kind.values, required=False)
    subject = serializers.IntegerField(required=False, help_text="With `kind`: only its classes.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("kind" in attrs) != ("subject" in attrs):
            raise serializers.ValidationError(_("Give both kind and subject, or neither."))
        return attrs


class AffectedQuery(AgainstQuery, SubjectQuery):
    pass


class SideSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="version_id")
    name = serializers.CharField(source="version.name")
    score = ScoreSerializer(source="*")
    figures = FiguresSerializer()


class ComparisonSerializer(serializers.Serializer):
    before = SideSerializer(help_text="The other version. A term's only one is its own rival.")
    after = SideSerializer()
    changes = CountsSerializer(source="counts")
    affected = serializers.DictField(
        source="affected_counts", child=serializers.IntegerField(), help_text="Counts by kind."
    )


class MovedSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="entry.ref")
    change = serializers.CharField(help_text="time, room, both, placed or unplaced.")
    before = PublicClassSerializer(allow_null=True)
    after = PublicClassSerializer(allow_null=True)
    meetings = serializers.ListField(
        child=serializers.CharField(),
        help_text="If some dates differ from its regular time: the meetings before, and after.",
    )


class AffectedSerializer(serializers.Serializer):
    kind = serializers.CharField()
    id = serializers.IntegerField(source="ref")
    name = serializers.CharField()
    classes = serializers.SerializerMethodField(help_text="Its classes that moved.")
    swapped = serializers.IntegerField(help_text="How many of a student's classes are others.")

    @extend_schema_field(serializers.ListField(child=serializers.IntegerField()))
    def get_classes(self, one: Affected) -> list[int]:
        return sorted(one.classes)
