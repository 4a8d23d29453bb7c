"""Running the steps of three-phase planning, and reading their results."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import EndpointWithDownload
from timetabling.api.jobs import JobSerializer, JobViewSet
from timetabling.api.phased import fields as shapes
from timetabling.api.phased.terms import listing
from timetabling.api.queries import SearchQuery, TermQuery
from timetabling.domain.phased.finding import find_rows
from timetabling.domain.phased.naming import Stored
from timetabling.domain.phased.outlook import outlook_of
from timetabling.domain.phased.remedies import apply_remedy
from timetabling.domain.phased.running import start_step
from timetabling.domain.phased.steps import outdated_reasons
from timetabling.exchange.allocations import download_students
from timetabling.models import PhasedJob

OUTCOME = [
    *("state", "phase", "progress", "result", "version", "outdated"),
    *("stop_requested", "error", "created_at", "finished_at"),
]


class PhasedJobSerializer(JobSerializer):
    phase = serializers.CharField(read_only=True, help_text=", ".join(PhasedJob.Phase.values))
    outdated = serializers.SerializerMethodField(help_text="What has changed since its result.")

    class Meta:
        model = PhasedJob
        fields = ["id", "term", "step", "seconds", "seed", "start", *OUTCOME]
        read_only_fields = OUTCOME
        extra_kwargs = {"start": {"help_text": "The plan to allocate. Without it, the latest."}}

    def get_outdated(self, job: PhasedJob) -> list[str]:
        return outdated_reasons(job, outlook_of(job.term)) if job.result else []

    def create(self, validated_data: dict[str, Any]) -> PhasedJob:
        return start_step(by=self.context["request"].user, **validated_data)


@extend_schema_view(
    list=extend_schema(summary="List the jobs of three-phase planning", parameters=[TermQuery]),
    create=extend_schema(summary="Align the main lectures, plan the sections, or allocate"),
    retrieve=extend_schema(summary="Read a step's state and result"),
    stop=extend_schema(summary="Stop a step. A plan keeps its best timetable", request=None),
)
class PhasedJobViewSet(JobViewSet, EndpointWithDownload):
    queryset = PhasedJob.objects.defer("details")
    serializer_class = PhasedJobSerializer

    @listing("List an alignment's lectures, before and after", shapes.AlignedLectureSerializer)
    @action(detail=True)
    def lectures(self, request: Request, **_: Any) -> Response:
        return self.page(shapes.AlignedLectureSerializer, self._rows("lectures"))

    @listing("List a plan's groups, the worst off first", shapes.PlannedGroupSerializer)
    @action(detail=True)
    def groups(self, request: Request, **_: Any) -> Response:
        return self.page(shapes.PlannedGroupSerializer, self._rows("groups"))

    @listing("List a plan's attended sections, most mixed first", shapes.PlannedSectionSerializer)
    @action(detail=True)
    def sections(self, request: Request, **_: Any) -> Response:
        return self.page(shapes.PlannedSectionSerializer, self._rows("sections"))

    @listing("List the allocated students", shapes.AllocatedStudentSerializer, shapes.StudentQuery)
    @action(detail=True)
    def students(self, request: Request, **_: Any) -> Response:
        return self.page(shapes.AllocatedStudentSerializer, self._students())

    @extend_schema(
        summary="Download the allocated students as an Excel workbook",
        parameters=[shapes.StudentQuery],
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    @action(detail=True)
    def download(self, request: Request, **_: Any) -> HttpResponse:
        return download_students(self._students()).as_response()

    @extend_schema(
        summary="Apply a remedy, and save the plan that showed it to work",
        request=shapes.RemedyChoiceSerializer,
        responses={201: PhasedJobSerializer},
    )
    @action(detail=True, methods=["post"])
    def apply(self, request: Any, **_: Any) -> Response:
        job, number = self.get_object(), self.body(shapes.RemedyChoiceSerializer)["remedy"]
        done = apply_remedy(request.user, job, number)
        return Response(self.get_serializer(done).data, status.HTTP_201_CREATED)

    def _rows(self, name: str) -> list[Stored]:
        return find_rows(self.get_object(), name, self.query(SearchQuery)["q"])

    def _students(self) -> list[Stored]:
        query = self.query(shapes.StudentQuery)
        return find_rows(self.get_object(), "students", query["q"], short=query["short"])
