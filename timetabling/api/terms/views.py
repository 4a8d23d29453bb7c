from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import FormParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.curricula.drafts import CourseSerializer
from timetabling.api.endpoints import Endpoint
from timetabling.api.exchange.unitime import ImportReportSerializer
from timetabling.api.exchange.uploading import upload_place
from timetabling.api.parsers import JSONParser
from timetabling.api.queries import SearchQuery
from timetabling.domain.curricula.catalogue import search_courses
from timetabling.domain.curricula.enrollments import stale_enrollments
from timetabling.domain.releases.publishing import withdraw_timetable
from timetabling.domain.terms.managing import count_contents, delete_term
from timetabling.domain.terms.settings import change_settings
from timetabling.exchange.curricula import LOADERS, load_rows
from timetabling.exchange.uploads import FORMULATIONS, upload_term
from timetabling.models import Department, Term
from timetabling.models.base import NAME_LENGTH


class DepartmentSerializer(serializers.ModelSerializer):
    class Meta:
        model = Department
        fields = ["id", "code", "name"]


class TermSerializer(serializers.ModelSerializer):
    weeks = serializers.IntegerField(read_only=True)

    class Meta:
        model = Term
        fields = ["id", "name", "starts_on", "ends_on", "weeks", "time_zone", "source_format"]


class TermDetailSerializer(TermSerializer):
    counts = serializers.SerializerMethodField()
    departments = DepartmentSerializer(many=True, read_only=True)
    stale = serializers.SerializerMethodField(help_text="Whose generated students are out of date.")

    class Meta(TermSerializer.Meta):
        fields = [
            *TermSerializer.Meta.fields,
            "optional_importance",
            "counts",
            "departments",
            "stale",
        ]
        read_only_fields = TermSerializer.Meta.fields

    def get_stale(self, term: Term) -> list[str]:
        return stale_enrollments(term)

    def get_counts(self, term: Term) -> dict[str, int]:
        return count_contents(term)


class UploadedSerializer(TermDetailSerializer):
    imported = ImportReportSerializer(read_only=True)

    class Meta(TermDetailSerializer.Meta):
        fields = [*TermDetailSerializer.Meta.fields, "imported"]


class UploadSerializer(serializers.Serializer):
    files = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True),
        allow_empty=False,
        help_text="Spreadsheets, a problem and optionally solutions of it, or UniTime's files.",
    )
    name = serializers.CharField(
        default="", allow_blank=True, max_length=NAME_LENGTH, help_text="By default, the file's."
    )
    formulation = serializers.ChoiceField(FORMULATIONS, default="UD2", help_text="For `.ectt`.")


class RowsSerializer(serializers.Serializer):
    table = serializers.ChoiceField(list(LOADERS))
    file = serializers.FileField(allow_empty_file=True, help_text="CSV with a header.")
    preview = serializers.BooleanField(default=False, help_text="Check it, and change nothing.")


class LoadedSerializer(serializers.Serializer):
    added = serializers.IntegerField()
    replaced = serializers.IntegerField()
    notes = serializers.ListField(child=serializers.CharField())


@extend_schema_view(
    list=extend_schema(summary="List the terms", responses=TermSerializer),
    retrieve=extend_schema(summary="Read a term"),
    destroy=extend_schema(summary="Delete a term, with its versions and what is published"),
)
class TermViewSet(
    mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, Endpoint
):
    queryset = Term.objects.all()
    parser_classes = [MultiPartParser, FormParser, JSONParser]

    def get_serializer_class(self) -> type[TermSerializer]:
        return TermSerializer if self.action == "list" else TermDetailSerializer

    @extend_schema(
        summary="Upload a term",
        request={"multipart/form-data": UploadSerializer},
        responses={201: UploadedSerializer},
    )
    def create(self, request: Request) -> Response:
        with upload_place():
            imported = upload_term(**self.body(UploadSerializer), by=request.user)
        fields = {**TermDetailSerializer(imported.term).data, "imported": imported.summary()}
        return Response(fields, status.HTTP_201_CREATED)

    @extend_schema(summary="Change the weight of conflicts with optional courses")
    def partial_update(self, request: Request, **_: Any) -> Response:
        fields = TermDetailSerializer(self.get_object(), request.data, partial=True)
        fields.is_valid(raise_exception=True)
        change_settings(request.user, self.get_object(), fields.validated_data)
        return Response(TermDetailSerializer(self.get_object()).data)

    def perform_destroy(self, instance: Term) -> None:
        delete_term(instance, self.request.user)

    @extend_schema(summary="Withdraw the published timetable", request=None, responses={204: None})
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, **_: Any) -> Response:
        withdraw_timetable(self.get_object(), request.user)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(
        summary="Find the courses offered",
        parameters=[SearchQuery],
        responses=CourseSerializer(many=True),
    )
    @action(detail=True)
    def courses(self, request: Request, **_: Any) -> Response:
        found = search_courses(self.get_object(), self.query(SearchQuery)["q"])
        return self.page(CourseSerializer, found)

    @extend_schema(
        summary="Load curricula, double majors, last year's enrollments or real students",
        request=RowsSerializer,
        responses=LoadedSerializer,
    )
    @action(detail=True, methods=["post"], parser_classes=[MultiPartParser])
    def load(self, request: Request, **_: Any) -> Response:
        term, fields = self.get_object(), self.body(RowsSerializer)
        file, by = fields["file"], request.user.get_username()
        loaded = load_rows(
            term, fields["table"], file.read(), file.name, by=by, preview=fields["preview"]
        )
        return Response(LoadedSerializer(loaded).data)
