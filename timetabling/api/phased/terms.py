"""Where a term stands in the three phases, its settings, and what its data says before solving."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import Endpoint
from timetabling.api.errors import errors_by_field
from timetabling.api.permissions import PlannersWrite
from timetabling.api.phased import fields as shapes
from timetabling.api.queries import SearchQuery
from timetabling.domain.phased.finding import matching
from timetabling.domain.phased.outlook import accept_sections, outlook_of
from timetabling.domain.phased.settings import PARAMETERS, change_settings, settings_of
from timetabling.domain.phased.steps import standings_of
from timetabling.models import PhasedSettings, Term


class PhasedSettingsSerializer(serializers.ModelSerializer):
    dropped_pairs = serializers.ListField(
        child=shapes.words(), required=False, help_text="Pairs of subjects' codes to leave out."
    )

    class Meta:
        model = PhasedSettings
        fields = [*PARAMETERS, "dropped_pairs"]


def listing(summary: str, row: type[serializers.Serializer], query: Any = SearchQuery) -> Any:
    return extend_schema(summary=summary, parameters=[query], responses=row(many=True))


class PhasedTermViewSet(Endpoint):
    queryset = Term.objects.all()
    serializer_class = PhasedSettingsSerializer

    @extend_schema(summary="Read where the three phases stand", responses=shapes.FlowSerializer)
    @action(detail=True)
    def phased(self, request: Request, **_: Any) -> Response:
        term = self.get_object()
        flow = {"steps": standings_of(term).values(), "counts": outlook_of(term).counts}
        return Response(shapes.FlowSerializer(flow).data)

    @extend_schema(summary="Read the settings of the three phases")
    @action(detail=True, url_path="phased/settings")
    def phased_settings(self, request: Request, **_: Any) -> Response:
        return Response(PhasedSettingsSerializer(settings_of(self.get_object())).data)

    @extend_schema(summary="Change the settings of the three phases")
    @phased_settings.mapping.patch
    def change_phased_settings(self, request: Request, **_: Any) -> Response:
        term, values = self.get_object(), self.body(PhasedSettingsSerializer)
        with errors_by_field():
            changed = change_settings(request.user, term, values)
        return Response(PhasedSettingsSerializer(changed).data)

    @listing("List the courses' delay factors and displaced sections", shapes.DelaySerializer)
    @action(detail=True, url_path="phased/delays")
    def delays(self, request: Request, **_: Any) -> Response:
        return self._rows("delays", shapes.DelaySerializer)

    @listing("List the groups of forecast students and their courses", shapes.CourseListSerializer)
    @action(detail=True, url_path="phased/groups")
    def groups(self, request: Request, **_: Any) -> Response:
        return self._rows("groups", shapes.CourseListSerializer)

    @listing("List the courses with too few places", shapes.ShortageSerializer)
    @action(detail=True, url_path="phased/shortages")
    def shortages(self, request: Request, **_: Any) -> Response:
        return self._rows("shortages", shapes.ShortageSerializer)

    @extend_schema(summary="Add the sections that the capacity check proposes")
    @action(
        detail=True,
        methods=["post"],
        url_path="phased/sections",
        serializer_class=shapes.ExtraSectionsSerializer,
        permission_classes=[PlannersWrite],
    )
    def extra_sections(self, request: Request, **_: Any) -> Response:
        term, courses = self.get_object(), self.body(shapes.ExtraSectionsSerializer).get("courses")
        return Response({"added": accept_sections(request.user, term, courses)})

    def _rows(self, name: str, shape: type[serializers.Serializer]) -> Response:
        rows = getattr(outlook_of(self.get_object()), name)
        return self.page(shape, matching(rows, self.query(SearchQuery)["q"]))
