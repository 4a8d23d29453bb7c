"""A version and what the scorer found in it, as JSON."""

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from timetabling.api.sheets import (
    PublicClassSerializer,
    PublicMeetingSerializer,
    ReferenceSerializer,
)
from timetabling.domain.versions.reports import report_of
from timetabling.domain.versions.rescoring import edits_since_made, is_current
from timetabling.models import Entry, Finding, Loss, Report, Timetable


class CriterionSerializer(serializers.Serializer):
    name = serializers.CharField()
    cost = serializers.FloatField()
    weight = serializers.FloatField()


class ScoreSerializer(serializers.ModelSerializer):
    criteria = CriterionSerializer(many=True)
    conflicts = serializers.DictField(child=serializers.FloatField())
    current = serializers.SerializerMethodField(
        help_text="False if a move or an edit came after it. Reading one version scores it again."
    )
    edits_since = serializers.SerializerMethodField(
        help_text="Edits of the term since the version was solved or imported."
    )

    class Meta:
        model = Report
        fields = [
            *("hard", "total", "classes", "unplaced", "criteria", "conflicts"),
            *("lower_bound", "proven_optimal", "current", "edits_since"),
        ]
        extra_kwargs = {
            "lower_bound": {"help_text": "From the version's solve, until a move or an edit."}
        }

    def get_current(self, report: Report) -> bool:
        return is_current(report)

    def get_edits_since(self, report: Report) -> int:
        return edits_since_made(report).count()


class VersionSerializer(serializers.ModelSerializer):
    score = serializers.SerializerMethodField()

    class Meta:
        model = Timetable
        fields = ["id", "term", "name", "created_at", "score"]
        read_only_fields = ["term"]

    @extend_schema_field(ScoreSerializer)
    def get_score(self, version: Timetable) -> object:
        listed = isinstance(self.parent, serializers.ListSerializer)
        return ScoreSerializer(report_of(version, rescore=not listed)).data


class ClassLossSerializer(serializers.ModelSerializer):
    class Meta:
        model = Loss
        fields = ["time", "room", "distribution"]


class ClassSerializer(PublicClassSerializer):
    loss = ClassLossSerializer(allow_null=True, help_text="Penalties above its least.")
    pinned = serializers.SerializerMethodField(
        help_text="`here`, or `elsewhere` if pinned from a version that places it differently."
    )

    class Meta(PublicClassSerializer.Meta):
        fields = [
            *PublicClassSerializer.Meta.fields,
            *("placed", "committed", "pinned", "students", "limit", "time_penalty", "room_penalty"),
            "loss",
        ]

    def get_pinned(self, entry: Entry) -> str | None:
        return self.context["pins"].get(entry.ref)


class ClassReferenceSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="ref")
    name = serializers.CharField()


class FindingSerializer(serializers.ModelSerializer):
    classes = ClassReferenceSerializer(source="entries", many=True)
    blocks = ClassReferenceSerializer(allow_null=True, help_text="The class that is kept out.")
    students = ReferenceSerializer(many=True, help_text="The first few in a conflict.")

    class Meta:
        model = Finding
        fields = [
            *("kind", "criterion", "message", "amount", "classes"),
            *("blocks", "by_distance", "avoidable", "students", "evictions"),
            *("by_edit", "overridden_by"),
        ]


class MeetingSerializer(PublicMeetingSerializer):
    findings = FindingSerializer(many=True)
