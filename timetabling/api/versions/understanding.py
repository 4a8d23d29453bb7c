"""Comparing versions, and reading their walks, their use of rooms and the edits made since."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import Endpoint
from timetabling.api.history import EditSerializer
from timetabling.api.versions import comparisons, usage
from timetabling.api.versions.outcomes import AgainstQuery
from timetabling.domain.versions.comparing import Comparison, usual_rival
from timetabling.domain.versions.reports import report_of
from timetabling.domain.versions.rescoring import edits_since_made
from timetabling.domain.versions.room_use import room_use
from timetabling.domain.versions.walks import find_walks
from timetabling.models import Report, Timetable


class UnderstandingViewSet(Endpoint):
    queryset = Timetable.objects.select_related("report")

    def report(self) -> Report:
        return report_of(self.get_object())

    def compared(self, query: dict[str, Any]) -> Comparison:
        report = self.report()
        other = query.get("against") or usual_rival(report.version)
        return Comparison(report_of(other) if other else report, report)

    @extend_schema(
        summary="Compare a version with another",
        parameters=[AgainstQuery],
        responses=comparisons.ComparisonSerializer,
    )
    @action(detail=True)
    def compare(self, request: Request, **_: Any) -> Response:
        comparison = self.compared(self.query(AgainstQuery))
        return Response(comparisons.ComparisonSerializer(comparison).data)

    @extend_schema(
        summary="List the classes that another version has elsewhere",
        parameters=[comparisons.MovedQuery],
        responses=comparisons.MovedSerializer(many=True),
    )
    @action(detail=True, url_path="compare/classes")
    def moved(self, request: Request, **_: Any) -> Response:
        query = self.query(comparisons.MovedQuery)
        comparison = self.compared(query)
        of = comparison.one_affected(query["kind"], query["subject"]) if "kind" in query else None
        found = comparison.moves(query.get("only", ""), query["q"], of)
        return self.page(comparisons.MovedSerializer, found)

    @extend_schema(
        summary="List who has another week than in another version",
        parameters=[comparisons.AffectedQuery],
        responses=comparisons.AffectedSerializer(many=True),
    )
    @action(detail=True, url_path="compare/affected")
    def affected(self, request: Request, **_: Any) -> Response:
        query = self.query(comparisons.AffectedQuery)
        found = self.compared(query).affected(query.get("kind", ""), query["q"])
        return self.page(comparisons.AffectedSerializer, found)

    @extend_schema(
        summary="List instructors' back-to-back classes and walks, worst first",
        parameters=[usage.WalkQuery],
        responses=usage.WalkSerializer(many=True),
    )
    @action(detail=True)
    def walks(self, request: Request, **_: Any) -> Response:
        query = self.query(usage.WalkQuery)
        found = find_walks(self.report(), query.get("only", ""), query["q"])
        return self.page(usage.WalkSerializer, found)

    @extend_schema(
        summary="Read the use of rooms by day and hour",
        parameters=[usage.RoomUseQuery],
        responses=usage.RoomUseSerializer,
    )
    @action(detail=True, url_path="room-use")
    def rooms(self, request: Request, **_: Any) -> Response:
        use = room_use(self.report(), **self.query(usage.RoomUseQuery))
        return Response(usage.RoomUseSerializer(use).data)

    @extend_schema(
        summary="List the edits of the term since the version was solved or imported",
        responses=EditSerializer(many=True),
    )
    @action(detail=True, url_path="edits-since")
    def edits_since(self, request: Request, **_: Any) -> Response:
        return self.page(EditSerializer, edits_since_made(self.report()))
