from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api import queries
from timetabling.api.endpoints import EndpointWithDownload
from timetabling.api.permissions import PlannersWrite
from timetabling.api.sheets import SubjectSerializer, requested_week
from timetabling.api.versions.outcomes import (
    AgainstQuery,
    CurriculumConflictQuery,
    CurriculumConflictSerializer,
    FiguresAndChangesSerializer,
)
from timetabling.api.versions.reports import (
    ClassSerializer,
    FindingSerializer,
    MeetingSerializer,
    VersionSerializer,
)
from timetabling.domain.curricula.outcomes import find_conflicts
from timetabling.domain.sheets.browsing import find_classes, find_findings, find_subjects
from timetabling.domain.sheets.weeks import mark_faults
from timetabling.domain.terms.managing import delete_version, rename_version
from timetabling.domain.versions.comparing import Comparison, started_from
from timetabling.domain.versions.pins import pin_states, set_pin
from timetabling.domain.versions.reports import report_of
from timetabling.exchange.downloads import download_solution
from timetabling.models import Report, Timetable


@extend_schema_view(
    list=extend_schema(summary="List the versions", parameters=[queries.TermQuery]),
    retrieve=extend_schema(summary="Read a version and its score"),
    destroy=extend_schema(summary="Delete a version"),
)
class VersionViewSet(
    mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, EndpointWithDownload
):
    queryset = Timetable.objects.select_related("report")
    serializer_class = VersionSerializer

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return self.of_term(queryset)

    def report(self) -> Report:
        return report_of(self.get_object())

    @extend_schema(summary="Rename a version")
    def partial_update(self, request: Request, **_: Any) -> Response:
        version = self.get_object()
        rename_version(version, self.body(VersionSerializer)["name"])
        return Response(VersionSerializer(version).data)

    def perform_destroy(self, instance: Timetable) -> None:
        delete_version(instance)

    @extend_schema(
        summary="List the classes with their times and rooms",
        parameters=[queries.ClassQuery],
        responses=ClassSerializer(many=True),
    )
    @action(detail=True)
    def classes(self, request: Request, **_: Any) -> Response:
        report, query = self.report(), self.query(queries.ClassQuery)
        rows = self.paginate_queryset(find_classes(report, query.get("only", ""), query["q"])) or []
        context = {"pins": pin_states(report, rows)}
        return self.get_paginated_response(ClassSerializer(rows, many=True, context=context).data)

    @extend_schema(request=None, responses={204: None})
    @extend_schema(methods=["PUT"], summary="Pin a class where this version has it")
    @extend_schema(methods=["DELETE"], summary="Unpin a class")
    @action(
        detail=True,
        methods=["put", "delete"],
        url_path="classes/<id:class_id>/pin",
        permission_classes=[PlannersWrite],
    )
    def pin(self, request: Request, class_id: int, **_: Any) -> Response:
        report = self.report()
        entry = get_object_or_404(report.entries, ref=class_id)
        set_pin(request.user, report, entry, pinned=request.method == "PUT")
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(
        summary="List student conflicts, broken and penalised rules, and what keeps classes out",
        parameters=[queries.FindingQuery],
        responses=FindingSerializer(many=True),
    )
    @action(detail=True)
    def findings(self, request: Request, **_: Any) -> Response:
        only = self.query(queries.FindingQuery).get("only", "")
        return self.page(FindingSerializer, find_findings(self.report(), only))

    @extend_schema(
        summary="Read a version's conflicts, satisfaction of preferences, and changes",
        parameters=[AgainstQuery],
        responses=FiguresAndChangesSerializer,
    )
    @action(detail=True)
    def figures(self, request: Request, **_: Any) -> Response:
        report, changes = self.report(), None
        if against := self.query(AgainstQuery).get("against") or started_from(report.version):
            counts = Comparison(report_of(against), report).counts
            changes = {"against": against.pk, **counts._asdict()}
        return Response(FiguresAndChangesSerializer(report.figures | {"changes": changes}).data)

    @extend_schema(
        summary="List student conflicts by curriculum and pair of courses",
        parameters=[CurriculumConflictQuery],
        responses=CurriculumConflictSerializer(many=True),
    )
    @action(detail=True, url_path="curriculum-conflicts")
    def curriculum_conflicts(self, request: Request, **_: Any) -> Response:
        query = self.query(CurriculumConflictQuery)
        found = find_conflicts(self.report(), query.get("only", ""), query["q"])
        return self.page(CurriculumConflictSerializer, found)

    @extend_schema(
        summary="Find classifications, rooms, instructors, cohorts, courses and students",
        parameters=[queries.SubjectQuery],
        responses=SubjectSerializer(many=True),
    )
    @action(detail=True)
    def subjects(self, request: Request, **_: Any) -> Response:
        query = self.query(queries.SubjectQuery)
        found = find_subjects(self.report(), query.get("kind", ""), query["q"])
        return self.page(SubjectSerializer, found)

    @extend_schema(
        summary="Read a subject's week, with its conflicts",
        parameters=[queries.WeekQuery],
        responses=MeetingSerializer(many=True),
    )
    @action(detail=True, pagination_class=None)
    def week(self, request: Request, **_: Any) -> Response:
        report = self.report()
        subject, week = requested_week(report, self.query(queries.WeekQuery))
        mark_faults(week, report, subject)
        return Response(MeetingSerializer(week.meetings, many=True, context={"sheet": report}).data)

    @extend_schema(
        summary="Download the solution in the term's source format",
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    @action(detail=True)
    def download(self, request: Request, **_: Any) -> HttpResponse:
        return download_solution(self.get_object()).as_response()
