"""A term as a workbook or CSV, the templates, and what their sheets hold."""

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import FileEndpoint
from timetabling.exchange.spreadsheets.exporting import BY_SLUG, XLSX, export_term, template
from timetabling.exchange.spreadsheets.topics import TOPICS
from timetabling.models import Term

FILE = {(200, XLSX): OpenApiTypes.BINARY, (200, "text/csv"): OpenApiTypes.BINARY}


class SheetQuery(serializers.Serializer):
    sheet = serializers.ChoiceField(
        list(BY_SLUG), required=False, help_text="One sheet as CSV. Without it, the workbook."
    )
    topic = serializers.ChoiceField(
        list(TOPICS), required=False, help_text="Add the sheets of this topic, even if empty."
    )


class TemplateQuery(SheetQuery):
    filled = serializers.BooleanField(default=False, help_text="With a small synthetic faculty.")


class SheetColumnSerializer(serializers.Serializer):
    header = serializers.CharField()
    help = serializers.CharField()
    needed = serializers.BooleanField(source="required")


class SheetLayoutSerializer(serializers.Serializer):
    sheet = serializers.CharField(source="slug")
    title = serializers.CharField()
    about = serializers.CharField()
    topic = serializers.CharField(help_text="Empty for the sheets of every workbook.")
    columns = SheetColumnSerializer(many=True)


class SpreadsheetViewSet(FileEndpoint):
    @extend_schema(
        summary="List the sheets and their columns", responses=SheetLayoutSerializer(many=True)
    )
    def list(self, request: Request) -> Response:
        return Response(SheetLayoutSerializer(BY_SLUG.values(), many=True).data)

    @extend_schema(summary="Download a template", parameters=[TemplateQuery], responses=FILE)
    @action(detail=False)
    def template(self, request: Request) -> HttpResponse:
        return template(**self.query(TemplateQuery)).as_response()


class TermWorkbookViewSet(FileEndpoint):
    queryset = Term.objects.all()

    @extend_schema(
        summary="Download the term as a workbook or CSV", parameters=[SheetQuery], responses=FILE
    )
    @action(detail=True)
    def workbook(self, request: Request, **_: object) -> HttpResponse:
        return export_term(self.get_object(), **self.query(SheetQuery)).as_response()
