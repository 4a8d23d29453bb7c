from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.queries import Endpoint
from timetabling.domain.publishing import withdraw_timetable
from timetabling.domain.terms import count_contents, delete_term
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

    class Meta(TermSerializer.Meta):
        fields = [*TermSerializer.Meta.fields, "counts", "departments"]

    def get_counts(self, term: Term) -> dict[str, int]:
        return count_contents(term)


class UploadSerializer(serializers.Serializer):
    files = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True),
        allow_empty=False,
        help_text="A problem, and optionally solutions of it.",
    )
    name = serializers.CharField(
        default="", allow_blank=True, max_length=NAME_LENGTH, help_text="By default, the file's."
    )
    formulation = serializers.ChoiceField(FORMULATIONS, default="UD2", help_text="For `.ectt`.")


@extend_schema_view(
    list=extend_schema(summary="List the terms", responses=TermSerializer),
    retrieve=extend_schema(summary="Read a term"),
    destroy=extend_schema(summary="Delete a term, with its versions and what is published"),
)
class TermViewSet(
    mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, Endpoint
):
    queryset = Term.objects.all()
    parser_classes = [MultiPartParser]

    def get_serializer_class(self) -> type[TermSerializer]:
        return TermSerializer if self.action == "list" else TermDetailSerializer

    @extend_schema(
        summary="Upload a term", request=UploadSerializer, responses={201: TermDetailSerializer}
    )
    def create(self, request: Request) -> Response:
        term = upload_term(**self.body(UploadSerializer)).term
        return Response(TermDetailSerializer(term).data, status.HTTP_201_CREATED)

    def perform_destroy(self, instance: Term) -> None:
        delete_term(instance)

    @extend_schema(summary="Withdraw the published timetable", request=None, responses={204: None})
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, **_: Any) -> Response:
        withdraw_timetable(self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)
