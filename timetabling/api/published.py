from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api import queries
from timetabling.api.sheets import PublicMeetingSerializer, SubjectSerializer, requested_week
from timetabling.domain.browsing import find_subjects
from timetabling.domain.publishing import published
from timetabling.models import Release


class ReleaseSerializer(serializers.ModelSerializer):
    published_at = serializers.DateTimeField(source="created_at")

    class Meta:
        model = Release
        fields = ["term", "title", "first_monday", "weeks", "time_zone", "published_at"]


@extend_schema_view(
    list=extend_schema(summary="List the published timetables"),
    retrieve=extend_schema(summary="Read a term's published timetable"),
)
class PublishedViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, queries.Endpoint):
    queryset = published()
    serializer_class = ReleaseSerializer
    lookup_field = "term"
    authentication_classes = []
    permission_classes = [AllowAny]

    @extend_schema(
        summary="Find rooms, instructors, cohorts and courses",
        parameters=[queries.SubjectQuery],
        responses=SubjectSerializer(many=True),
    )
    @action(detail=True)
    def subjects(self, request: Request, **_: Any) -> Response:
        query = self.query(queries.SubjectQuery)
        found = find_subjects(self.get_object(), query.get("kind", ""), query["q"])
        return self.page(SubjectSerializer, found)

    @extend_schema(
        summary="Read a subject's published week",
        parameters=[queries.WeekQuery],
        responses=PublicMeetingSerializer(many=True),
    )
    @action(detail=True, pagination_class=None)
    def week(self, request: Request, **_: Any) -> Response:
        release = self.get_object()
        meetings = requested_week(release, self.query(queries.WeekQuery))[1].meetings
        context = {"sheet": release}
        return Response(PublicMeetingSerializer(meetings, many=True, context=context).data)
