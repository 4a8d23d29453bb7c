from typing import Any

from django.core.exceptions import ValidationError
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.errors import errors_by_field
from timetabling.api.jobs import JobSerializer, JobViewSet
from timetabling.api.queries import TermQuery
from timetabling.api.repairs import fields as shapes
from timetabling.domain.dated.today import usual_since
from timetabling.domain.repairs.applying import apply_point, edits_since, records_of, why_outdated
from timetabling.domain.repairs.happenings import MOST_HAPPENINGS, Happening, checked
from timetabling.domain.repairs.running import start_repair
from timetabling.models import RepairJob

OUTCOME = [
    *("term", "state", "cost_before", "points", "impossible", "obstacles", "drafts"),
    *("records", "outdated", "edits_since", "stop_requested", "error", "created_at", "finished_at"),
]


class RepairSerializer(JobSerializer):
    happenings = serializers.ListField(
        child=shapes.HappeningSerializer(), max_length=MOST_HAPPENINGS, default=list
    )
    points = shapes.RepairPointSerializer(many=True, read_only=True)
    obstacles = shapes.RepairObstacleSerializer(many=True, read_only=True)
    drafts = shapes.RepairChoiceSerializer(many=True, read_only=True)
    records = serializers.SerializerMethodField(help_text="What applying writes in the term.")
    outdated = serializers.SerializerMethodField(help_text="Why it can no longer be applied.")
    edits_since = serializers.SerializerMethodField(help_text="The term's edits that it missed.")

    class Meta:
        model = RepairJob
        fields = ["id", "version", "happenings", "since", "extra_changes", "seconds", *OUTCOME]
        read_only_fields = OUTCOME
        extra_kwargs = {
            "version": {"required": True, "allow_null": False},
            "since": {"help_text": "Earlier meetings stay. Left out: today, during the term."},
        }

    def get_records(self, job: RepairJob) -> list[str]:
        return [record.words for _one, record in records_of(job)]

    def get_outdated(self, job: RepairJob) -> str:
        return why_outdated(job)

    def get_edits_since(self, job: RepairJob) -> int:
        return edits_since(job)

    def create(self, validated_data: dict[str, Any]) -> RepairJob:
        version, happenings = validated_data["version"], []
        since = validated_data.setdefault("since", usual_since(version.term))
        for at, fields in enumerate(validated_data.pop("happenings")):
            try:
                happenings.append(checked(Happening(**fields), version, since))
            except ValidationError as error:
                found = {k.replace("klass", "class"): v for k, v in error.message_dict.items()}
                raise serializers.ValidationError({"happenings": {str(at): found}}) from None
        with errors_by_field():
            user = self.context["request"].user
            return start_repair(by=user, happenings=happenings, **validated_data)


@extend_schema_view(
    list=extend_schema(summary="List the repairs", parameters=[TermQuery]),
    create=extend_schema(summary="Start repairing a version after a disruption"),
    retrieve=extend_schema(summary="Read a repair's state, and its curve so far"),
    stop=extend_schema(summary="Stop a repair, keeping what it has found", request=None),
)
class RepairViewSet(JobViewSet):
    queryset = RepairJob.objects.select_related("term", "version").prefetch_related("drafts")
    serializer_class = RepairSerializer

    @extend_schema(
        summary="Save a point as a new draft, and record the disruption in the term",
        request=shapes.RepairChoiceSerializer,
        responses={201: shapes.RepairChoiceSerializer},
    )
    @action(detail=True, methods=["post"])
    def apply(self, request: Request, **_: Any) -> Response:
        job, body = self.get_object(), self.body(shapes.RepairChoiceSerializer)
        draft = apply_point(request.user, job, body["key"])
        return Response(shapes.RepairChoiceSerializer(draft.repair).data, status.HTTP_201_CREATED)
