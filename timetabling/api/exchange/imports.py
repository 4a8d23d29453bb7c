"""Importing files of any kind: upload, read the preview, apply it."""

from typing import Any, cast

from django.contrib.auth.models import User
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import Endpoint
from timetabling.api.exchange.unitime import ImportReportSerializer
from timetabling.api.jobs import JobSerializer
from timetabling.domain.jobs.noticeboard import read_progress
from timetabling.domain.jobs.recovery import recover_abandoned
from timetabling.exchange.jobs import apply_import, cancel_import, preview_again, start_import
from timetabling.exchange.uploads import FORMULATIONS, read_uploads
from timetabling.models import ImportJob

OPTIONS = ["name", "date_order", "remove_missing"]


class ImportOptionsSerializer(serializers.ModelSerializer):
    class Meta:
        model = ImportJob
        fields = OPTIONS
        extra_kwargs = {
            "name": {"help_text": "Of a new term. By default, the one that the files suggest."},
            "date_order": {"help_text": "How to read a date such as 03/04/2027."},
            "remove_missing": {"help_text": "Remove the rows that these sheets do not list."},
        }


class NewImportSerializer(ImportOptionsSerializer):
    files = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True),
        allow_empty=False,
        help_text="Spreadsheets, UniTime's files, or a problem and optionally solutions of it.",
    )
    formulation = serializers.ChoiceField(FORMULATIONS, default="UD2", help_text="For `.ectt`.")
    apply = serializers.BooleanField(default=False, help_text="Apply it without a preview.")

    class Meta(ImportOptionsSerializer.Meta):
        fields = ["files", "term", *OPTIONS, "formulation", "apply"]


class CellChangeSerializer(serializers.Serializer):
    column = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class RowChangeSerializer(serializers.Serializer):
    action = serializers.ChoiceField(["added", "changed", "removed"])
    row = serializers.CharField()
    cells = CellChangeSerializer(many=True)


class SheetChangesSerializer(serializers.Serializer):
    sheet = serializers.CharField()
    added = serializers.IntegerField()
    changed = serializers.IntegerField()
    removed = serializers.IntegerField()
    rows = RowChangeSerializer(many=True, help_text="The first 100 of each action.")


class MistakeSerializer(serializers.Serializer):
    file = serializers.CharField()
    sheet = serializers.CharField()
    row = serializers.IntegerField(allow_null=True)
    column = serializers.CharField()
    cause = serializers.CharField()
    remedy = serializers.CharField()


class ImportSerializer(JobSerializer):
    file_names = serializers.ListField(child=serializers.CharField())
    ready = serializers.BooleanField(source="is_ready", help_text="Whether it can be applied.")
    kind = serializers.CharField(help_text="`spreadsheets`, `unitime` or `problem`.")
    changes = SheetChangesSerializer(many=True, help_text="Of spreadsheets.")
    report = ImportReportSerializer(allow_null=True, help_text="Of the other kinds.")
    mistakes = MistakeSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = ImportJob
        fields = [
            *("id", "term", "kind", "file_names", *OPTIONS),
            *("state", "done", "total", "stop_requested", "ready", "applied", "report"),
            *("changes", "mistakes", "mistake_count", "question", "notes", "error"),
            *("created_at", "finished_at"),
        ]
        extra_kwargs = {"question": {"help_text": "A date that needs `date_order` to be read."}}


@extend_schema_view(retrieve=extend_schema(summary="Read an import's progress and preview"))
class ImportViewSet(mixins.RetrieveModelMixin, Endpoint):
    queryset = ImportJob.objects.all()
    serializer_class = ImportSerializer

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        recover_abandoned()
        return queryset

    def get_object(self) -> ImportJob:
        job = super().get_object()
        read_progress(job)
        return job

    @extend_schema(
        summary="Upload files for a term, or for a new one, and preview them",
        request={"multipart/form-data": NewImportSerializer},
    )
    def create(self, request: Request) -> Response:
        fields = self.body(NewImportSerializer)
        files = read_uploads(fields.pop("files"))
        job = start_import(files, by=cast(User, request.user), **fields)
        return Response(ImportSerializer(job).data, status.HTTP_201_CREATED)

    @extend_schema(summary="Preview again, with other options", request=ImportOptionsSerializer)
    @action(detail=True, methods=["post"])
    def check(self, request: Request, **_: Any) -> Response:
        job, fields = self.get_object(), self.body(ImportOptionsSerializer)
        given = {name: value for name, value in fields.items() if name in request.data}
        return Response(ImportSerializer(preview_again(job, **given)).data)

    @extend_schema(summary="Apply the preview, in one transaction", request=None)
    @action(detail=True, methods=["post"])
    def apply(self, request: Request, **_: Any) -> Response:
        job = apply_import(self.get_object(), cast(User, request.user))
        return Response(ImportSerializer(job).data)

    @extend_schema(summary="Cancel an import that is under way", request=None)
    @action(detail=True, methods=["post"])
    def stop(self, request: Request, **_: Any) -> Response:
        job = self.get_object()
        cancel_import(job)
        return Response(ImportSerializer(job).data)
