from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import conditional_page
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.generics import get_object_or_404
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api import queries
from timetabling.api.endpoints import EndpointWithDownload
from timetabling.api.public import fields
from timetabling.api.sheets import SubjectSerializer, check_week
from timetabling.domain.sheets.weeks import arrange
from timetabling.domain.students import timetables
from timetabling.domain.students.handbook import Handbook, visible_handbook
from timetabling.domain.students.today import today_of
from timetabling.domain.visibility import SignInNeededError, visible_release, visible_releases
from timetabling.exchange.meetings import download_meetings
from timetabling.models import Release, Selection


@method_decorator([conditional_page, cache_control(private=True, no_cache=True)], "dispatch")
class PublishedEndpoint(EndpointWithDownload):
    permission_classes = [AllowAny]

    def handbook(self) -> Handbook:
        return visible_handbook(self.request.user, self.kwargs["term"])


@extend_schema_view(
    list=extend_schema(summary="List the published timetables"),
    retrieve=extend_schema(summary="Read a term's published timetable"),
)
class PublishedViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, PublishedEndpoint):
    queryset = Release.objects.none()  # for the schema
    serializer_class = fields.PublishedTimetableSerializer
    lookup_field = "term"

    def get_queryset(self) -> QuerySet[Release]:
        return visible_releases(self.request.user)

    def get_object(self) -> Release:
        return visible_release(self.request.user, self.kwargs["term"])

    def shown(self, query: dict[str, Any]) -> timetables.Shown:
        handbook, user = self.handbook(), self.request.user
        if "selection" in query:
            kept = Selection.objects.filter(term=handbook.release.term_id)
            return timetables.of_selection(
                handbook, get_object_or_404(kept, key=query["selection"])
            )
        if query["own"]:
            if not user.is_authenticated:
                raise SignInNeededError(_("Sign in to see your own timetable."))
            return timetables.of_account(handbook, user)
        if not {"kind", "subject"} <= query.keys():
            raise serializers.ValidationError(
                {"subject": [_("Give kind and subject, or selection, or own=true.")]}
            )
        whole = not query["compulsory"]
        return timetables.of_subject(handbook, query["kind"], query["subject"], whole=whole)

    @extend_schema(
        summary="Find programmes, courses, rooms and instructors",
        parameters=[queries.SubjectQuery],
        responses=SubjectSerializer(many=True),
    )
    @action(detail=True)
    def subjects(self, request: Request, term: int) -> Response:
        query, handbook = self.query(queries.SubjectQuery), self.handbook()
        kinds = [query["kind"]] if "kind" in query else handbook.kinds
        return self.page(SubjectSerializer, handbook.find(query["q"], kinds))

    @extend_schema(
        summary="Read a published week, or the whole term",
        parameters=[fields.WeekQuery],
        responses=fields.PublishedMeetingSerializer(many=True),
    )
    @action(detail=True, pagination_class=None)
    def week(self, request: Request, term: int) -> Response:
        query = self.query(fields.WeekQuery)
        shown = self.shown(query)
        release = shown.handbook.release
        check_week(release, query)
        meetings = arrange(release, shown.entries, query.get("week")).meetings
        shown.annotate(meetings)
        context = {"sheet": release}
        return Response(
            fields.PublishedMeetingSerializer(meetings, many=True, context=context).data
        )

    @extend_schema(
        summary="Read today's classes, and the next day's once they are over",
        parameters=[fields.WhoseQuery],
        responses=fields.TodaySerializer,
    )
    @action(detail=True)
    def today(self, request: Request, term: int) -> Response:
        shown = self.shown(self.query(fields.WhoseQuery))
        today = today_of(shown.handbook, shown.entries)
        shown.annotate([*today.meetings, *today.coming])
        context = {"sheet": shown.handbook.release}
        return Response(fields.TodaySerializer(today, context=context).data)

    @extend_schema(
        summary="List the changes to one timetable, or to all",
        parameters=[fields.WhoseQuery],
        responses=fields.PublishedChangeSerializer(many=True),
    )
    @action(detail=True)
    def changes(self, request: Request, term: int) -> Response:
        query = self.query(fields.WhoseQuery)
        is_narrowed = query["own"] or query.keys() & {"kind", "subject", "selection"}
        found = self.shown(query).changes() if is_narrowed else self.handbook().changes
        return self.page(fields.PublishedChangeSerializer, found)

    @extend_schema(
        summary="Download a timetable's meetings as CSV or Excel",
        parameters=[fields.FileQuery],
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    @action(detail=True)
    def download(self, request: Request, term: int) -> HttpResponse:
        query = self.query(fields.FileQuery)
        return download_meetings(self.shown(query), query["file"]).as_response()
