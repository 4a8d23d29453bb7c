from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import EndpointWithDownload
from timetabling.api.jobs import JobSerializer, JobViewSet
from timetabling.api.queries import TermQuery
from timetabling.api.studies import fields as shapes
from timetabling.domain.studies.answers import answer_of
from timetabling.domain.studies.running import edits_since, start_study
from timetabling.domain.studies.timetables import in_words, narrowed
from timetabling.exchange.studies import download_point
from timetabling.models import StudyJob, StudyTimetable

OUTCOME = [
    *("words", "state", "answer", "result", "edits_since"),
    *("stop_requested", "error", "created_at", "finished_at"),
]


class StudySerializer(JobSerializer):
    conditions = shapes.StudyConditionsSerializer(default=dict)
    result = shapes.StudyResultSerializer(read_only=True, allow_null=True)
    answer = serializers.SerializerMethodField()
    edits_since = serializers.SerializerMethodField(help_text="The term's edits that it missed.")

    class Meta:
        model = StudyJob
        fields = ["id", "term", "question", "conditions", "seconds", *OUTCOME]
        read_only_fields = OUTCOME

    @extend_schema_field(shapes.StudyAnswerSerializer(allow_null=True))
    def get_answer(self, job: StudyJob) -> dict[str, Any] | None:
        answer = answer_of(job)
        return answer._asdict() if answer else None

    def get_edits_since(self, job: StudyJob) -> int:
        return edits_since(job)

    def create(self, validated_data: dict[str, Any]) -> StudyJob:
        try:
            return start_study(by=self.context["request"].user, **validated_data)
        except ValidationError as error:
            found = error.message_dict
            raise serializers.ValidationError(
                found if "term" in found else {"conditions": found}
            ) from None


@extend_schema_view(
    list=extend_schema(summary="List the capacity studies", parameters=[TermQuery]),
    create=extend_schema(summary="Ask a question about a term's rooms and hours"),
    retrieve=extend_schema(summary="Read a study's state, and its answer so far"),
    stop=extend_schema(summary="Stop a study, keeping what it has found", request=None),
    destroy=extend_schema(summary="Delete a study"),
)
class StudyViewSet(mixins.DestroyModelMixin, JobViewSet, EndpointWithDownload):
    queryset = StudyJob.objects.all()
    serializer_class = StudySerializer

    @extend_schema(
        summary="List the classes of a point's timetable",
        parameters=[shapes.PointClassQuery],
        responses=shapes.StudyClassSerializer(many=True),
    )
    @action(detail=True)
    def timetable(self, request: Request, **_: Any) -> Response:
        query = self.query(shapes.PointClassQuery)
        rows = narrowed(self._timetable().classes, query["room"], query["q"])
        return self.page(shapes.StudyClassSerializer, list(map(in_words, rows)))

    @extend_schema(
        summary="Download a point's timetable as an Excel workbook",
        parameters=[shapes.PointQuery],
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    @action(detail=True)
    def download(self, request: Request, **_: Any) -> HttpResponse:
        return download_point(self._timetable()).as_response()

    def _timetable(self) -> StudyTimetable:
        timetables = self.get_object().timetables
        if found := timetables.filter(number=self.query(shapes.PointQuery)["point"]).first():
            return found
        raise NotFound(gettext("No such timetable. A study saves its points' when it ends."))
