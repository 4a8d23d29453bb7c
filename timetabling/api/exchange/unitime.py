"""UniTime's files in and out, and a term as ITC 2019 XML or a school file."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import FileEndpoint
from timetabling.api.exchange.uploading import upload_place
from timetabling.exchange.downloads import download_itc2019, download_school, download_unitime
from timetabling.exchange.itc2019 import losses_of
from timetabling.exchange.unitime.importing import last_import
from timetabling.exchange.uploads import upload_unitime
from timetabling.models import Term, Timetable

XML_FILE = {(200, "application/xml"): OpenApiTypes.BINARY}


class RemarkSerializer(serializers.Serializer):
    message = serializers.CharField()
    file = serializers.CharField()
    line = serializers.IntegerField(allow_null=True, help_text="The first that it applies to.")
    count = serializers.IntegerField()


class ImportReportSerializer(serializers.Serializer):
    created = serializers.DictField(child=serializers.IntegerField())
    updated = serializers.DictField(child=serializers.IntegerField())
    removed = serializers.DictField(child=serializers.IntegerField())
    timetables = serializers.ListField(child=serializers.IntegerField(), help_text="Versions.")
    notes = serializers.ListField(child=serializers.CharField())
    missing = RemarkSerializer(many=True, help_text="References to data that is not there.")
    unused = RemarkSerializer(many=True, help_text="What the files hold and the term does not.")


class UniTimeFilesSerializer(serializers.Serializer):
    files = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True),
        allow_empty=False,
        help_text="Data exchange XML, in any order.",
    )
    preview = serializers.BooleanField(default=False, help_text="Report, and change nothing.")


class LossSerializer(serializers.Serializer):
    what = serializers.CharField()
    effect = serializers.CharField(help_text="What the file has in its place.")
    affected = serializers.IntegerField()
    examples = serializers.CharField()


class TermFilesViewSet(FileEndpoint):
    queryset = Term.objects.all()
    parser_classes = [MultiPartParser]

    @extend_schema(responses=ImportReportSerializer)
    @extend_schema(methods=["GET"], summary="Read the report of the last import from UniTime")
    @extend_schema(
        methods=["POST"], summary="Import UniTime's files", request=UniTimeFilesSerializer
    )
    @action(detail=True, methods=["get", "post"])
    def unitime(self, request: Request, **_: Any) -> Response:
        term, by = self.get_object(), request.user
        if request.method == "POST":
            with upload_place():
                imported = upload_unitime(term, by=by, **self.body(UniTimeFilesSerializer))
        else:
            imported = last_import(term)
        return Response(imported.summary())

    @extend_schema(
        summary="List what ITC 2019 XML cannot hold of the term",
        responses=LossSerializer(many=True),
    )
    @action(detail=True)
    def itc2019(self, request: Request, **_: Any) -> Response:
        return Response(LossSerializer(losses_of(self.get_object()), many=True).data)

    @extend_schema(summary="Download the term as ITC 2019 XML", responses=XML_FILE)
    @action(detail=True, url_path="itc2019/download")
    def itc2019_download(self, request: Request, **_: Any) -> HttpResponse:
        return download_itc2019(self.get_object()).as_response()

    @extend_schema(
        summary="Download the term, converted to a school",
        responses={(200, "text/plain"): OpenApiTypes.BINARY},
    )
    @action(detail=True, url_path="school/download")
    def school_download(self, request: Request, **_: Any) -> HttpResponse:
        return download_school(self.get_object()).as_response()


class VersionFilesViewSet(FileEndpoint):
    queryset = Timetable.objects.select_related("term")

    @extend_schema(summary="Download UniTime's course timetable XML", responses=XML_FILE)
    @action(detail=True)
    def unitime(self, request: Request, **_: Any) -> HttpResponse:
        return download_unitime(self.get_object()).as_response()
